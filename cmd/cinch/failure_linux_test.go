package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Between them, these lines use every command and every flag that names an output, which is left to add.
var writingLines = []string{
	"solve week.lin -o",
	"solve week.lin --certificate",
	"propagate week.lin -o",
	"propagate week.lin --certificate",
	"explain week.lin --assume chairs>=99 -o",
	"convert week.lin",
	"schedule kitchen.json -o",
	"schedule kitchen.json --gantt",
	"schedule kitchen.json --html",
}

// printingLines returns a command line for each kind of text that goes to standard output.
func printingLines() []string {
	lines := []string{"", "--help", "--version", "help solve", "solve --help", "completion bash"}
	for _, line := range []string{
		"solve week.lin", "solve week.lin --count", "solve week.lin --all",
		"propagate week.lin", "propagate week.lin --trace",
		"explain week.lin", "explain week.lin chairs", "explain week.lin --assume chairs>=99",
		"verify balance.lin balance.vipr", "verify workshop.lin balance.vipr", "verify workshop.lin workshop.sol",
		"schedule kitchen.json --windows",
	} {
		lines = append(lines, line, line+" --json")
	}
	for _, line := range writingLines {
		lines = append(lines, line+" -")
	}
	return lines
}

// amongExamples moves the test to a copy of the manual's examples.
func amongExamples(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join("..", "..", "docs", "examples"))))
	t.Chdir(dir)
}

// spawn runs a program to its end. A nil stdout is discarded.
func spawn(t *testing.T, stdout *os.File, program string, args ...string) (code exitCode, stderr string) {
	t.Helper()
	var errs strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &errs
	if stdout != nil {
		cmd.Stdout = stdout
	}
	require.NoError(t, cmd.Start())
	return wait(cmd), errs.String()
}

func namesHere(t *testing.T) []string {
	t.Helper()
	names, err := filepath.Glob("*") // which matches hidden files too
	require.NoError(t, err)
	return names
}

func TestFullStandardOutput(t *testing.T) {
	amongExamples(t)
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	require.NoError(t, err)
	defer func() { assert.NoError(t, full.Close()) }()
	for _, line := range printingLines() {
		code, stderr := spawn(t, full, "cinch", strings.Fields(line)...)
		assert.Equal(t, exitError, code, line)
		assert.Equal(t, 1, strings.Count(stderr, "cinch: cannot write the output: no space left on device\n"), "%s: %s", line, stderr)
	}
}

func TestClosedPipeIsNoError(t *testing.T) {
	amongExamples(t)
	r, closedPipe, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, r.Close())
	defer func() { assert.NoError(t, closedPipe.Close()) }()
	for _, line := range printingLines() {
		args := strings.Fields(line)
		want, _ := spawn(t, nil, "cinch", args...)
		allowed := []exitCode{want}
		if slices.Contains(args, "--all") || slices.Contains(args, "--trace") {
			allowed = append(allowed, exitLimit) // these stop once nobody reads
		}
		code, stderr := spawn(t, closedPipe, "cinch", args...)
		assert.Contains(t, allowed, code, line)
		assert.NotEqual(t, exitError, code, line)
		assert.NotContains(t, stderr, "pipe", line)
	}
	for _, line := range writingLines {
		spawn(t, closedPipe, "cinch", strings.Fields(line+" out")...)
		assert.NotEmpty(t, contentOf(t, "out"), line)
		require.NoError(t, os.Remove("out"))
	}
}

func TestUnwritableOutput(t *testing.T) {
	amongExamples(t)
	require.NoError(t, os.Mkdir("folder", 0o777))
	before := namesHere(t)
	for name, cause := range map[string]string{
		"/dev/full":    "no space left on device",
		"missing/out":  "no such file or directory",
		"week.lin/out": "not a directory",
		"folder":       "it is a directory",
	} {
		for _, line := range writingLines {
			code, _, stderr := cinch("", append(strings.Fields(line), name)...)
			assert.Equal(t, exitError, code, "%s %s", line, name)
			assert.Equal(t, "cinch: cannot write "+name+": "+cause+"\n", stderr, line)
		}
	}
	assert.Equal(t, before, namesHere(t))
}

// A limit of 0 on the size of files lets one be created and then fails the write, as a full disk does.
func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	amongExamples(t)
	require.NoError(t, os.WriteFile("old", []byte("kept"), 0o666))
	before := namesHere(t)
	for _, line := range writingLines {
		for _, name := range []string{"old", "new.gz"} {
			args := slices.Concat([]string{"-c", `ulimit -f 0; exec cinch "$@"`, "sh"}, strings.Fields(line), []string{name})
			code, stderr := spawn(t, nil, "sh", args...)
			assert.Equal(t, exitError, code, line)
			assert.Equal(t, "cinch: cannot write "+name+": file too large\n", stderr, line)
			assert.Equal(t, "kept", contentOf(t, "old"), line)
			assert.Equal(t, before, namesHere(t), line)
		}
	}
}
