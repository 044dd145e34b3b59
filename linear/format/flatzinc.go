package format

import (
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/flatzinc"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A MiniZincTask is a [FlatZinc] model with what MiniZinc's solver protocol needs.
type MiniZincTask struct {
	// System is made for the search alone: a variable of the file may be missing from it.
	System *linear.System
	// Optimizes is false if any solution will do.
	Optimizes bool
	// Branchings and Hint are what the search annotations say.
	Branchings []linear.Branching
	Hint       linear.Hint
	// Shown are the variables that settle the output, for [linear.Distinct].
	Shown []linear.Var

	read *flatzinc.Task
}

// Output returns the lines in which MiniZinc expects a solution of t.System.
func (t *MiniZincTask) Output(values linear.Values) string { return t.read.Output(values) }

// ReadMiniZincTask reads a [FlatZinc] model from r. The name appears in messages. Bad input is an [*Error].
func ReadMiniZincTask(r io.Reader, name string) (*MiniZincTask, error) {
	s, err := scan.Open(r, name)
	if err != nil {
		return nil, err
	}
	s.SetStyle(FlatZinc.style())
	task, err := flatzinc.ReadTask(s)
	if s.Err() != nil {
		return nil, s.Err()
	}
	if err != nil {
		return nil, err
	}
	return &MiniZincTask{task.System, task.Optimizes, task.Branchings, task.Hint, task.Shown, task}, nil
}
