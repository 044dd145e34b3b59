package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"cinch": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "isjson": isJSON},
	})
}

// exits runs "exits CODE PROGRAM ARGS...", which demands that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, expected %s", code, args[0])
	}
}

// isJSON demands that standard output is one JSON value.
func isJSON(ts *testscript.TestScript, _ bool, _ []string) {
	if !json.Valid([]byte(ts.ReadFile("stdout"))) {
		ts.Fatalf("standard output is not JSON")
	}
}

// cinch runs a command line in this process.
func cinch(stdin string, args ...string) (code exitCode, stdout, stderr string) {
	var out, errs bytes.Buffer
	p := &process{start: time.Now(), stdin: strings.NewReader(stdin), stdout: &out, stderr: &errs}
	code = p.run(args)
	return code, out.String(), errs.String()
}

// pairs returns a model of n rows that share no variable. Each has a gcd of 2 and tightens two bounds.
func pairs(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "x%d, y%[1]d in 0..9\n2x%[1]d + 2y%[1]d <= 7\n", i)
	}
	return b.String()
}

type jsonResult struct {
	Status    string
	Variables []struct {
		Name         string
		Lower, Upper json.Number
	}
	Cuts  []struct{ Terms map[string]json.Number }
	Trace []struct{ Rule, Variable string }
}

func decode(t *testing.T, text string) jsonResult {
	t.Helper()
	var r jsonResult
	require.NoError(t, json.Unmarshal([]byte(text), &r))
	return r
}

func TestLongListsAreShortenedOnlyForPeople(t *testing.T) {
	_, text, _ := cinch(pairs(1500), "propagate", "-", "--json", "--trace")
	r := decode(t, text)
	assert.Len(t, r.Variables, 3000)
	assert.GreaterOrEqual(t, len(r.Trace), 3000)
	require.Greater(t, len(r.Cuts), longList)

	_, text, _ = cinch(pairs(1500), "propagate", "-")
	verdict, _, _ := strings.Cut(text, "\n")
	assert.Equal(t, "fixpoint: 3,000 of 3,000 variables tightened, "+count(len(r.Cuts), "cut"), verdict)
	assert.Contains(t, text, "… and 2,985 more")
	assert.Contains(t, text, "… and "+grouped(len(r.Cuts)-listSample)+" more")
	assert.Less(t, strings.Count(text, "\n"), 40)
}

func TestLongFormulaKeepsItsEnds(t *testing.T) {
	var names []string
	for i := range 100 {
		names = append(names, fmt.Sprintf("x%02d", i))
	}
	model := strings.Join(names, ", ") + " in 0..1\n2" + strings.Join(names, " + 2") + " <= 7\n"
	_, text, _ := cinch(model, "propagate", "-")
	assert.Regexp(t, `: x00 \+ x01 .{0,60} … .{0,30} x99 <= 3  \[100 terms\]\n`, text)
}

func TestQuotedAgreesWithTheStandardDecoder(t *testing.T) {
	for _, s := range []string{"", "x", `a"b`, `a\b`, "a\nb", "\x1b[2J", "\x7f", "größe", "\u2028", "<&>", "a\u202eb\u2066", "\u009b2J", "\U000e0041😀"} {
		var p printer
		p.quoted(s)
		var back string
		require.NoError(t, json.Unmarshal(p.buf, &back))
		assert.Equal(t, s, back)
		assert.Equal(t, printable(string(p.buf)), string(p.buf))
	}
}

func TestMessagesCannotDriveTheTerminal(t *testing.T) {
	code, _, stderr := cinch("", "propagate", "no\x1b[2Jsuch\u202e.lin")
	assert.Equal(t, exitError, code)
	assert.NotContains(t, stderr, "\x1b")
	assert.NotContains(t, stderr, "\u202e")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputIsAnError(t *testing.T) {
	for _, flag := range []string{"--json", "--trace", "--output=-"} {
		var stderr bytes.Buffer
		p := &process{stdin: strings.NewReader(pairs(1000)), stdout: fullDisk{}, stderr: &stderr}
		assert.Equal(t, exitError, p.run([]string{"propagate", "-", flag}), flag)
		assert.Contains(t, stderr.String(), "cinch: cannot write the output: no space left\n", flag)
	}
}

func TestEveryCommandShowsAnExample(t *testing.T) {
	for _, cmd := range new(process).rootCommand(nil).Commands() {
		code, stdout, _ := cinch("", "help", cmd.Name())
		assert.Equal(t, exitAnswer, code)
		assert.Regexp(t, `(?s)Examples:.*cinch `+cmd.Name(), stdout)
	}
}

func TestVersion(t *testing.T) {
	code, stdout, _ := cinch("", "--version")
	assert.Equal(t, exitAnswer, code)
	assert.Regexp(t, `^cinch (v\d\S+|\(devel\))\n$`, stdout)
}

func TestCompletion(t *testing.T) {
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		code, stdout, _ := cinch("", "completion", shell)
		assert.Equal(t, exitAnswer, code)
		assert.Contains(t, stdout, "# "+shell+" completion")
	}
	_, stdout, _ := cinch("", "__complete", "propagate", "--cuts", "")
	assert.Contains(t, stdout, "none\nfast\nfull\n")

	code, stdout, stderr := cinch("", "completion", "csh")
	assert.Equal(t, exitError, code)
	assert.Empty(t, stdout)
	assert.Contains(t, stderr, "bash, zsh, fish or powershell")
}

func TestEveryJSONReportRepeatsStandardError(t *testing.T) {
	const model = "min\n x\nst\n c: x >= 1\n c: x <= 3\ngen\n x\nend\n"
	dir := t.TempDir()
	solution, proof, damaged := filepath.Join(dir, "a.sol"), filepath.Join(dir, "a.vipr"), filepath.Join(dir, "b.vipr")
	require.NoError(t, os.WriteFile(damaged, []byte("VER 1.0\n"), 0o600))
	for _, args := range [][]string{
		{"solve", "-", "-o", solution, "--certificate", proof}, {"solve", "-", "--all"}, {"propagate", "-"},
		{"explain", "-", "-o", filepath.Join(dir, "core.lin")}, {"explain", "-", "x"},
		{"verify", "-", solution}, {"verify", "-", proof}, {"verify", "-", damaged},
	} {
		_, stdout, stderr := cinch(model, append(args, "--json")...)
		var report struct{ Warnings []string }
		require.NoError(t, json.Unmarshal([]byte(stdout), &report), args)
		assert.Contains(t, stderr, "both rows apply", args)
		assert.Equal(t, stderr, strings.Join(report.Warnings, "\n")+"\n", args)
	}
}
