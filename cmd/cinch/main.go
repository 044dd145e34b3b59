// Cinch solves and tightens linear and mixed-integer programs, exactly.
//
// Usage:
//
//	cinch solve FILE [flags]
//	cinch propagate FILE [flags]
//	cinch explain FILE [VARIABLE] [flags]
//	cinch verify FILE ANSWER [flags]
//	cinch convert IN OUT [flags]
//	cinch schedule FILE [flags]
//	cinch setup CALLER [DIR]
//	cinch flatzinc FILE [flags]
//	cinch completion SHELL
//	cinch STUB[.nl] -AMPL [key=value ...]
//
// Run "cinch help COMMAND" for the flags. The command only reads flags, prints
// and sets the exit code: all reasoning is in packages linear and schedule.
package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

func main() {
	ignorePipeSignal()
	p := &process{start: time.Now(), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	ballast := make([]byte, ballastSize)
	code := p.run(os.Args[1:])
	runtime.KeepAlive(ballast)
	os.Exit(int(code))
}

// ballastSize is that of a block which is never touched, but which the collector counts as live. Without it,
// a short run is collected every few megabytes, which cost 8 to 20% of the time on three mid-sized Netlib LPs.
// It adds a millisecond to the start, and lets a process grow by its size.
const ballastSize = 16 << 20

// An exitCode tells a script how a command ended.
type exitCode int

const (
	exitAnswer     exitCode = 0
	exitInfeasible exitCode = 1
	exitInvalid    exitCode = 1 // a certificate or a solution
	exitError      exitCode = 2 // bad input or usage, or output that could not be written
	exitLimit      exitCode = 3
)

func exitCodeOf(status linear.Status) exitCode {
	switch status {
	case linear.Infeasible:
		return exitInfeasible
	case linear.Stopped:
		return exitLimit
	default:
		return exitAnswer
	}
}

// A process is what all commands share: the streams, the clock and the exit code.
type process struct {
	start          time.Time
	stdin          io.Reader
	stdout, stderr io.Writer
	code           exitCode // set by a command that reaches a verdict
	said           transcript
}

// rootCommand returns the tree of commands, which writes help, the version and completions to out.
func (p *process) rootCommand(out io.Writer) *cobra.Command {
	root := &cobra.Command{
		Use:   "cinch",
		Short: "Cinch solves and tightens linear and mixed-integer programs, exactly.",
		Long: `Cinch solves and tightens linear and mixed-integer programs, exactly.

Pyomo calls it as SolverFactory("cinch"), by AMPL's protocol: cinch STUB -AMPL key=value.
For PuLP and MiniZinc, see cinch help setup.`,
		Example: `  cinch solve plan.lin
  cinch schedule kitchen.json --gantt kitchen.svg
  cinch help solve`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(out)
	root.SetErr(p.stderr)
	root.SetVersionTemplate("cinch {{.Version}}\n")
	root.Flags().Bool("version", false, "print the version") // or cobra would take -v for it
	root.AddCommand(p.solveCommand(), p.propagateCommand(), p.explainCommand(), p.verifyCommand(), p.convertCommand(), p.scheduleCommand(), p.setupCommand(), p.flatZincCommand(), completionCommand())
	return root
}

// version returns the tag or commit that the go command recorded in this build.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// run carries out one command line.
func (p *process) run(args []string) exitCode {
	if call, ok := amplCall(args); ok {
		if err := call(p); err != nil {
			p.complain(err)
			return exitError
		}
		return exitAnswer
	}
	var help bytes.Buffer // held back, since cobra would not notice a failed write
	root := p.rootCommand(&help)
	root.SetArgs(args)

	// An error from before a command starts is about the command line itself.
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	cmd, err := root.ExecuteC()
	if err == nil {
		started = true
		err = (&printer{w: p.stdout, buf: help.Bytes()}).finish()
	}
	if err == nil {
		return p.code
	}
	p.complain(err)
	if !started {
		p.say("Run '%s --help' for usage.", cmd.CommandPath())
	}
	return exitError
}

// complain prints err. A fault in a model starts with its place, as editors expect,
// and is followed by the line that holds it.
func (p *process) complain(err error) {
	fault, ok := errors.AsType[*format.Error](err)
	if !ok {
		p.say("cinch: %v", err)
		return
	}
	p.say("%v", err)
	if excerpt := fault.Excerpt(); excerpt != "" {
		p.say("%s", excerpt)
	}
}
