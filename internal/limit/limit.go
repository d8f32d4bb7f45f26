// Package limit ends a run when its time or memory is used up, and stops
// waiting for work that is slow to notice.
package limit

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// The causes with which a limit ends a context.
var (
	ErrTime   = errors.New("the time limit was reached")
	ErrMemory = errors.New("the memory limit was reached")
)

const (
	// Grace is how long Await waits after its context has ended.
	Grace = 500 * time.Millisecond

	memoryInterval = 5 * time.Millisecond
)

// Context returns a context that ends after timeout, or once the process holds
// more than memory bytes. A zero sets no limit. The memory limit applies to the
// whole process, and makes the collector work harder as it comes near.
func Context(parent context.Context, timeout time.Duration, memory int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	if timeout > 0 {
		timer := time.AfterFunc(timeout, func() { cancel(ErrTime) })
		context.AfterFunc(ctx, func() { timer.Stop() })
	}
	if memory > 0 {
		// The collector aims lower, so that garbage alone never ends a run.
		debug.SetMemoryLimit(memory - memory/8)
		go func() {
			for ctx.Err() == nil && held() <= uint64(memory) {
				time.Sleep(memoryInterval)
			}
			cancel(ErrMemory)
		}()
	}
	return ctx, func() { cancel(nil) }
}

// held returns the memory that the runtime has mapped and not given back.
func held() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

// Later returns a context that ends some delay after ctx does.
func Later(ctx context.Context, delay time.Duration) context.Context {
	later, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() {
		time.AfterFunc(delay, func() { cancel(context.Cause(ctx)) })
	})
	return later
}

// Await returns what work returns. If work is still running Grace after ctx has
// ended, Await abandons it and returns the cause, and the process should exit.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-Later(ctx, Grace).Done():
		var none T
		return none, context.Cause(ctx)
	}
}
