package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// The reasons for which a run stops early, worded for its verdict.
var (
	errInterrupted = errors.New("interrupted")
	errTimeUp      = errors.New("out of time")
	errGapReached  = errors.New("the gap is small enough")
	errNodeLimit   = errors.New("the node limit is reached")
	errBudgetSpent = errors.New("the work budget is spent (--time-limit replaces it)")
)

// stopWords are those reasons in JSON.
var stopWords = map[error]string{errInterrupted: "interrupt", errTimeUp: "time", errGapReached: "gap", errNodeLimit: "nodes"}

// echoTime is how long after an interrupt another counts as the same one. Wrappers
// such as timeout signal a process and then its whole group.
const echoTime = 500 * time.Millisecond

// context returns a context that ends at an interrupt, or once the process is as old as
// limit. The first interrupt asks for the result so far, and a later one ends the process.
func (p *process) context(limit timeLimit) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	interrupts, release := catchInterrupts()
	done := make(chan struct{})
	go func() {
		defer release()
		select {
		case <-interrupts:
			cancel(errInterrupted)
			time.Sleep(echoTime)
		case <-done:
		}
	}()
	stopClock := func() {}
	if limit > 0 {
		ctx, stopClock = context.WithDeadlineCause(ctx, p.start.Add(time.Duration(limit)), errTimeUp)
	}
	return ctx, func() {
		close(done)
		stopClock()
		cancel(nil)
	}
}

// catchInterrupts keeps Ctrl-C and kill from ending the process until release is called.
func catchInterrupts() (interrupts <-chan os.Signal, release func()) {
	c := make(chan os.Signal, 1)
	signal.Notify(c, os.Interrupt, syscall.SIGTERM)
	return c, func() { signal.Stop(c) }
}

// whyStopped returns the reason for which a run under ctx ended early.
func whyStopped(ctx context.Context) error {
	if cause := context.Cause(ctx); cause != nil {
		return cause
	}
	return errBudgetSpent
}
