//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReplacedFileKeepsItsPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, perm := range []fs.FileMode{0o600, 0o666} {
		require.NoError(t, store(t, "out.lin", "old", nil))
		require.NoError(t, os.Chmod("out.lin", perm))
		require.NoError(t, store(t, "out.lin", "new", nil))
		info, err := os.Stat("out.lin")
		require.NoError(t, err)
		assert.Equal(t, perm, info.Mode())
	}
}

func TestLinksAreWrittenThrough(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("a/b", 0o777))
	require.NoError(t, os.Symlink("a/b", "deep"))
	require.NoError(t, os.Symlink("../real.lin", "a/b/link.lin"))
	for _, text := range []string{"while it dangles", "once it exists"} {
		require.NoError(t, store(t, "deep/link.lin", text, nil))
		assert.Equal(t, text, contentOf(t, "a/real.lin"))
	}
	target, err := os.Readlink("a/b/link.lin")
	require.NoError(t, err)
	assert.Equal(t, "../real.lin", target)
}

// traced starts cinch on a model whose trace is far longer than a pipe holds, and
// returns once it has begun. The run cannot end until stdout is drained or closed.
func traced(t *testing.T, flags ...string) (cmd *exec.Cmd, stdout *bufio.Reader, pipe io.Closer, stderr *bytes.Buffer) {
	t.Helper()
	t.Chdir(t.TempDir())
	cmd = exec.CommandContext(t.Context(), "cinch", append([]string{"propagate", "-", "--cuts=none", "--trace", "--json"}, flags...)...)
	stderr = new(bytes.Buffer)
	cmd.Stdin, cmd.Stderr = strings.NewReader(pairs(tracedPairs)), stderr
	r, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	stdout = bufio.NewReader(r)
	_, err = stdout.Peek(1)
	require.NoError(t, err)
	return cmd, stdout, r, stderr
}

const tracedPairs = 30_000

func wait(cmd *exec.Cmd) exitCode {
	_ = cmd.Wait() // the exit code says it all
	return exitCode(cmd.ProcessState.ExitCode())
}

func TestInterruptReportsTheBoundsSoFar(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		cmd, stdout, _, _ := traced(t, "-o", "out.lin")
		require.NoError(t, cmd.Process.Signal(signal))
		time.Sleep(200 * time.Millisecond) // for the signal to arrive
		text, err := io.ReadAll(stdout)
		require.NoError(t, err)
		assert.Equal(t, exitLimit, wait(cmd))

		r := decode(t, string(text))
		assert.Equal(t, "limit", r.Status)
		require.Len(t, r.Variables, 2*tracedPairs)
		seen := map[string]bool{}
		for _, v := range r.Variables {
			seen[string(v.Lower+".."+v.Upper)] = true
		}
		assert.Equal(t, map[string]bool{"0..3": true, "0..9": true}, seen)
		assert.Equal(t, tracedPairs, strings.Count(contentOf(t, "out.lin"), "<= 7"))
	}
}

func TestSecondInterruptEndsTheProcess(t *testing.T) {
	cmd, _, _, _ := traced(t)
	done := make(chan exitCode)
	go func() { done <- wait(cmd) }()
	for {
		_ = cmd.Process.Signal(syscall.SIGTERM) // fails once the process has ended
		select {
		case code := <-done:
			assert.Equal(t, exitCode(-1), code)
			return
		case <-time.After(echoTime / 4):
		}
	}
}

func TestInterruptWhileReading(t *testing.T) {
	t.Chdir(t.TempDir())
	cmd := exec.CommandContext(t.Context(), "cinch", "propagate", "-", "-o", "out.lin")
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	stdin, err := cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	_, err = io.WriteString(stdin, pairs(tracedPairs)) // returns only once cinch is reading
	require.NoError(t, err)
	require.NoError(t, cmd.Process.Signal(os.Interrupt))

	assert.Equal(t, exitLimit, wait(cmd))
	assert.Equal(t, "limit: interrupted before the model was read\n", stdout.String())
	assert.Equal(t, "cinch: nothing was written to out.lin\n", stderr.String())
	assert.NoFileExists(t, "out.lin")
}

func TestClosedPipeStopsTheRunQuietly(t *testing.T) {
	cmd, _, pipe, stderr := traced(t)
	require.NoError(t, pipe.Close())
	assert.Equal(t, exitLimit, wait(cmd))
	assert.Empty(t, stderr.String())
}

func TestClosedPipeDoesNotCostTheFile(t *testing.T) {
	cmd, _, pipe, stderr := traced(t, "-o", "out.lin")
	require.NoError(t, pipe.Close())
	assert.Equal(t, exitAnswer, wait(cmd))
	assert.Empty(t, stderr.String())
	_, text, _ := cinch("", "propagate", "out.lin", "--cuts=none")
	assert.Equal(t, "fixpoint: 0 of 60,000 variables tightened, 0 cuts\n", text)
}
