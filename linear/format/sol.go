package format

import (
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/nl"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// An AMPLAnswer is what a solver returns for a model in the [NL] format.
type AMPLAnswer struct {
	// Message is shown to the user. It may have several lines.
	Message string
	// Result is AMPL's solve_result_num: from 0 solved, 200 infeasible, 300 unbounded, 400 stopped and 500 failed.
	Result int
	// Objective is the one given to [ChooseObjective], or 0 for the first.
	Objective int
	// Values, Duals and Reduced are as in [linear.Answer], whose signs are AMPL's. Each may be nil.
	Values         linear.Values
	Duals, Reduced []linear.Number
}

// WriteAMPLAnswer writes a .sol file, with each number as the nearest double and the reduced costs as the suffix rc.
// It repeats a part of the model's header, so model must give that input again. An answer with
// only a message and a result is written even if the header cannot be read.
func WriteAMPLAnswer(w io.Writer, model io.Reader, answer AMPLAnswer) error {
	s, _ := scan.OpenMixed(model, "", nl.TextLen) // nil if it fails
	return nl.WriteSol(w, s, nl.Sol(answer))
}
