//go:build !unix

package main

import (
	"errors"
	"runtime"
	"syscall"
)

// ignorePipeSignal has nothing to do where a closed pipe raises no signal.
func ignorePipeSignal() {}

// isClosedPipe reports whether err says that the reader has gone, as head does.
func isClosedPipe(err error) bool {
	if runtime.GOOS == "windows" {
		const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}
