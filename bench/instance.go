package bench

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mulsat/mulsat/circuit"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/internal/files"
)

// instance is a problem that has not been read or encoded yet.
type instance struct {
	name   string
	bits   int64
	digest string
	// spec is "signed" or "unsigned" for a circuit, and empty for a formula.
	spec   string
	script bool // in SMT-LIB
	// load writes the instance into a directory for the solvers to read.
	load func(ctx context.Context, dir string) (*input, error)
}

// input is an instance as solvers get it.
type input struct {
	// formula is in formulaPath, without notes. For a circuit it is the miter
	// against multiplication.
	formula           *cnf.Formula
	formulaPath       string
	circuitPath, spec string
	layout            encode.Layout // of the circuit
	miter             *encode.Miter
	// A script has no formula until blast makes it.
	scriptPath  string
	incremental bool
}

func writeInput(dir string, f *cnf.Formula) (*input, error) {
	f.Notes = nil
	in := &input{formula: f, formulaPath: filepath.Join(dir, "formula.cnf")}
	return in, writeScratch(in.formulaPath, func(w io.Writer) error { return cnf.Write(w, f) })
}

func writeScratch(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

func identityInstances(identity string, opts encode.Options, widths []int) ([]instance, error) {
	widths = slices.Compact(slices.Sorted(slices.Values(widths)))
	if len(widths) == 0 || widths[0] < 1 || widths[len(widths)-1] > encode.MaxBits {
		return nil, fmt.Errorf("give at least one width, each from 1 to %d", encode.MaxBits)
	}
	opts.Bits = widths[0]
	if _, err := encode.Identity(identity, opts); err != nil {
		return nil, err
	}
	var instances []instance
	for _, bits := range widths {
		load := func(_ context.Context, dir string) (*input, error) {
			opts.Bits = bits
			miter, err := encode.Identity(identity, opts)
			if err != nil {
				return nil, fmt.Errorf("at %d bits: %w", bits, err)
			}
			return writeInput(dir, miter.Formula)
		}
		instances = append(instances, instance{name: identityName(identity, opts), bits: int64(bits), load: load})
	}
	return instances, nil
}

// identityName tells apart all that makes a different family of formulas.
func identityName(identity string, opts encode.Options) string {
	name := printable(strings.Join(strings.Fields(identity), " ")) + ", " + opts.Left.String()
	if opts.Right != opts.Left {
		name += " against " + opts.Right.String()
	}
	switch opts.Adder {
	case encode.Ripple:
		name += ", ripple adder"
	case encode.Lookahead:
		name += ", lookahead adder"
	}
	if opts.Signed {
		name += ", signed"
	}
	if opts.Truncate {
		name += ", truncated"
	}
	return name
}

// fileInstances names each file by its path from the directory that holds the
// argument, so that the data means the same on another machine.
func fileInstances(ctx context.Context, arguments []string, signed bool) ([]instance, error) {
	var instances []instance
	paths := map[string]string{} // by name
	for _, argument := range arguments {
		root, err := filepath.Abs(argument)
		if err != nil {
			return nil, err
		}
		found, err := listFiles(argument)
		if err != nil {
			return nil, err
		}
		for _, relative := range found {
			path := filepath.Join(root, relative)
			in, err := fileInstance(ctx, path, filepath.Join(filepath.Base(root), relative), signed)
			if err != nil {
				return nil, err
			}
			if other, ok := paths[in.name]; !ok {
				paths[in.name] = path
				instances = append(instances, in)
			} else if other != path {
				return nil, fmt.Errorf("%s and %s would both be named %s: give their directories instead", other, path, in.name)
			}
		}
	}
	return instances, nil
}

// listFiles returns the instances below a directory, or "." for a file.
func listFiles(root string) (found []string, err error) {
	info, err := os.Stat(root)
	switch {
	case err != nil:
		return nil, err
	case info.Mode().IsRegular():
		return []string{"."}, nil
	case !info.IsDir():
		return nil, fmt.Errorf("%s is neither a regular file nor a directory", root)
	}
	// The separator at the end makes the walk follow a root that is a link.
	err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") ||
			!slices.Contains([]string{".cnf", ".dimacs", ".smt2", ".aig", ".aag"}, files.Ext(path)) {
			return err
		}
		relative, err := filepath.Rel(root, path)
		found = append(found, relative)
		return err
	})
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("%s holds no .cnf, .dimacs, .smt2, .aig or .aag file", root)
	}
	return found, err
}

func fileInstance(ctx context.Context, path, name string, signed bool) (instance, error) {
	file, err := files.Open(ctx, path)
	if err != nil {
		return instance{}, err
	}
	defer file.Close()
	in := instance{name: printable(filepath.ToSlash(name))}
	in.script = file.Format() == files.SMTLIB || files.Ext(path) == ".smt2"
	if file.Format() == files.AIGER {
		if in.spec = "unsigned"; signed {
			in.spec = "signed"
			in.name += ", signed"
		}
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return in, fmt.Errorf("%s: %w", path, err)
	}
	in.digest = fmt.Sprintf("sha256:%x", hash.Sum(nil)[:8])
	in.load = func(ctx context.Context, dir string) (*input, error) {
		file, err := files.Open(ctx, path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		loaded, err := in.loadFile(file, dir)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return loaded, nil
	}
	return in, nil
}

func (in instance) loadFile(r io.Reader, dir string) (*input, error) {
	switch {
	case in.spec != "":
		return loadCircuit(r, in.spec, dir)
	case in.script:
		return loadScript(r, dir)
	}
	f, err := cnf.Read(r, cnf.ReadOptions{})
	if err != nil {
		return nil, err
	}
	return writeInput(dir, f)
}

// loadCircuit gives solvers the circuit as it was written, only unpacked.
func loadCircuit(r io.Reader, spec, dir string) (*input, error) {
	path := filepath.Join(dir, "circuit.aig")
	var c *circuit.Circuit
	err := writeScratch(path, func(w io.Writer) (err error) {
		if c, err = circuit.ReadAIGER(io.TeeReader(r, w)); err == nil {
			_, err = io.Copy(w, r)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	miter, err := encode.Specification(c, spec == "signed")
	if err != nil {
		return nil, err
	}
	in, err := writeInput(dir, miter.Formula)
	if err != nil {
		return nil, err
	}
	in.circuitPath, in.spec, in.miter = path, spec, miter
	in.layout, err = encode.ParseLayout(miter.Layout)
	return in, err
}
