package limit

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestAwaitAbandonsOnlyWorkThatIgnoresTheEnd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := Context(t.Context(), time.Minute, 0)
		defer cancel()
		got, err := Await(ctx, func() (int, error) {
			<-ctx.Done()
			time.Sleep(Grace / 2)
			return 7, nil
		})
		if got != 7 || err != nil || !errors.Is(context.Cause(ctx), ErrTime) {
			t.Errorf("prompt work gave %d, %v; the cause is %v", got, err, context.Cause(ctx))
		}
		stuck := make(chan struct{})
		defer close(stuck)
		got, err = Await(ctx, func() (int, error) {
			<-stuck
			return 7, nil
		})
		if got != 0 || !errors.Is(err, ErrTime) {
			t.Errorf("stuck work gave %d, %v", got, err)
		}
	})
}
