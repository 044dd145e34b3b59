//go:build unix

package main

import (
	"errors"
	"os/signal"
	"syscall"
)

// ignorePipeSignal turns a write to a closed pipe into an error. The signal would
// end the process before it had written its files.
func ignorePipeSignal() { signal.Ignore(syscall.SIGPIPE) }

// isClosedPipe reports whether err says that the reader has gone, as head does.
func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
