package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/mulsat/mulsat/internal/files"
	"github.com/mulsat/mulsat/internal/limit"
)

// runLimits are the flags that end a command early.
type runLimits struct {
	timeout time.Duration
	memory  int64
}

func (l *runLimits) addFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&parsedFlag{kind: "time", parse: func(text string) (err error) {
		l.timeout, err = timeLimit(text)
		return err
	}}, "timeout", "give up after this long, such as 60s or 5m")
	cmd.Flags().Var(&parsedFlag{kind: "size", parse: func(text string) (err error) {
		l.memory, err = memoryLimit(text)
		return err
	}}, "memory", "give up on using this much memory, such as 512M or 4G")
}

// start returns a context that a limit, SIGINT or SIGTERM ends. After release
// those signals end the process again, so it is called once no file is half made.
func (l *runLimits) start() (ctx context.Context, release func()) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	ctx, cancel := limit.Context(ctx, l.timeout, l.memory)
	return ctx, func() {
		stop()
		cancel()
	}
}

// stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(b []byte) (int, error) {
	if s.ctx.Err() != nil {
		return 0, context.Cause(s.ctx)
	}
	return s.w.Write(b)
}

// produce runs work under the limits and puts what it writes at path, unless
// it fails or is stopped.
func (l *runLimits) produce(path string, inputs []string, work func(context.Context, io.Writer) error) error {
	ctx, release := l.start()
	defer release()
	out, err := files.Create(ctx, path, inputs...)
	if err == nil {
		defer out.Close()
		_, err = limit.Await(ctx, func() (struct{}, error) { return struct{}{}, work(ctx, stoppable{ctx, out}) })
	}
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return err
	}
	return out.Commit()
}
