package format

import (
	"io"

	"github.com/cinch-solver/cinch/linear/format/internal/flatzinc"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A MiniZincTask is a [FlatZinc] model with what MiniZinc's solver protocol needs. It has these fields:
//
//	System     *linear.System     // made for the search alone: a variable of the file may be missing from it
//	Optimizes  bool               // false if any solution will do
//	Branchings []linear.Branching // from the search annotations
//	Hint       linear.Hint        // from warm_start
//	Shown      []linear.Var       // those that settle the output, for [linear.Distinct]
//
// Its method Output(linear.Values) string gives the lines in which MiniZinc expects a solution.
type MiniZincTask = flatzinc.Task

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
	return task, err
}
