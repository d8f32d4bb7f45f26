package files

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Output is a file being written. It does not buffer, except to compress.
//
// A regular file is written under a temporary name beside its target, so the
// target is either as it was or complete. Pipes and devices are written directly.
type Output struct {
	name   string
	w      io.Writer
	packer io.WriteCloser // nil without compression
	file   *os.File
	shared bool   // file is the process's standard output or error
	target string // where Commit moves file to, if it is temporary
	err    error
	closed bool
}

// Create starts the file at path, or standard output for [Standard]. A name
// that ends in .gz or .zst is compressed. A symbolic link is followed, and an
// existing file keeps its permissions. Create refuses a path that is the same
// file as one of others: the inputs, and any other outputs. Empty strings
// among them are ignored, and [Standard] there means standard input.
//
// Once ctx ends, writes to a pipe or device fail. Those to a file go on, so
// that an interrupted run can still commit its statistics.
func Create(ctx context.Context, path string, others ...string) (*Output, error) {
	out := &Output{name: path}
	if path == Standard {
		out.name = "standard output"
	}
	if err := out.open(ctx, path, others); err != nil {
		out.Close()
		return nil, named(out.name, err)
	}
	return out, nil
}

func (out *Output) open(ctx context.Context, path string, others []string) error {
	info, err := stat(path, os.Stdout)
	if err != nil && (path == "" || !errors.Is(err, fs.ErrNotExist)) {
		return err
	}
	regular := info == nil || info.Mode().IsRegular()
	for _, other := range others {
		if regular && other != "" && same(path, info, other) {
			if other == Standard {
				other = "standard input"
			}
			return fmt.Errorf("the output would overwrite %s, which this command also uses", other)
		}
	}
	// Replacing the file behind /dev/stdout would lose what else is printed.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && !out.shared && os.SameFile(info, open) {
			out.file, out.shared = stream, true
		}
	}
	switch {
	case out.shared:
		err = nil
	case regular:
		err = out.openBeside(path, info)
	default:
		out.file, err = openFile(ctx, path, os.O_WRONLY)
	}
	if err != nil {
		return err
	}
	out.w = out.file
	if !regular {
		out.w = &patientWriter{ctx: ctx, w: out.file, buf: make([]byte, blockSize)}
	}
	packer, err := pack(out.w, path)
	if err == nil && packer != nil {
		out.w, out.packer = packer, packer
	}
	return err
}

// openBeside makes the temporary file. old describes the target, if it exists.
func (out *Output) openBeside(path string, old fs.FileInfo) error {
	target, err := resolve(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		// Renaming would get round a write protection.
		probe, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		probe.Close()
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(target), ".mulsat-"+rand.Text()[:12]+".tmp")
	if out.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		if old != nil {
			return fmt.Errorf("cannot make the new file beside the old one: %w", unnamed(err))
		}
		return err
	}
	out.target = target
	if old != nil {
		// This undoes the umask. Some file systems have no permissions to set.
		_ = out.file.Chmod(mode)
	}
	return nil
}

// Name returns the path, or "standard output".
func (out *Output) Name() string { return out.name }

// Write fails for good once it has failed, and then so does Commit.
func (out *Output) Write(b []byte) (int, error) {
	if out.err != nil {
		return 0, out.err
	}
	n, err := out.w.Write(b)
	out.err = named(out.name, err)
	return n, out.err
}

// Commit completes the output and puts it in place. If it fails, an existing
// file is as it was.
func (out *Output) Commit() error {
	if out.err == nil && !out.closed {
		out.err = named(out.name, out.commit())
	}
	err := out.err
	out.Close()
	return err
}

func (out *Output) commit() error {
	if out.packer != nil {
		if err := out.packer.Close(); err != nil {
			return err
		}
	}
	if out.shared {
		return nil
	}
	if err := out.file.Close(); err != nil || out.target == "" {
		return err
	}
	if err := os.Rename(out.file.Name(), out.target); err != nil {
		return err
	}
	out.target = ""
	return nil
}

// Close discards an output that was not committed. It may be called again,
// and after Commit.
func (out *Output) Close() error {
	if out.closed {
		return nil
	}
	out.closed, out.err = true, named(out.name, fs.ErrClosed)
	if out.file != nil && !out.shared {
		out.file.Close()
	}
	if out.target == "" {
		return nil
	}
	return named(out.name, os.Remove(out.file.Name()))
}

// stat describes the file at path, or standard for [Standard].
func stat(path string, standard *os.File) (fs.FileInfo, error) {
	if path == Standard {
		return standard.Stat()
	}
	return os.Stat(path)
}

// same reports whether other is the file at path, which info describes if it
// exists, or would be that file once both were created.
func same(path string, info fs.FileInfo, other string) bool {
	if otherInfo, err := stat(other, os.Stdin); err == nil {
		return os.SameFile(info, otherInfo)
	}
	a, errA := resolve(path)
	b, errB := resolve(other)
	return errA == nil && errB == nil && a == b
}

// resolve follows symbolic links to an absolute path, which need not exist.
func resolve(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		// Nothing is cleaned before its links are followed: "link/.." is not ".".
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		link, err := os.Readlink(path)
		if err != nil {
			return absolute(path)
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many symbolic links")
}

// absolute is filepath.Abs from the real working directory, which may have
// been entered through a link.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	dir, err := os.Getwd()
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	return filepath.Join(dir, path), err
}
