package format

import (
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/export"
	"github.com/cinch-solver/cinch/linear/format/internal/flatzinc"
	"github.com/cinch-solver/cinch/linear/format/internal/lin"
	"github.com/cinch-solver/cinch/linear/format/internal/lp"
	"github.com/cinch-solver/cinch/linear/format/internal/mps"
	"github.com/cinch-solver/cinch/linear/format/internal/nl"
	"github.com/cinch-solver/cinch/linear/format/internal/opb"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A Format is a way to write a system in a file. The zero value is no format.
type Format int

// The formats.
const (
	Lin      Format = iota + 1 // cinch's own: one statement a line, written as on paper
	MPS                        // in fixed or free layout
	LP                         // CPLEX's
	OPB                        // of the pseudo-Boolean competitions, with linear rows only
	NL                         // AMPL's, in text or binary, which Pyomo writes too; with linear rows only
	FlatZinc                   // what MiniZinc compiles a model to; its floats must be linear
)

// A codec is all that this package knows about one format.
type codec struct {
	extension string
	// read returns the system and, by row, the line on which the row starts.
	read func(*scan.Scanner) (*linear.System, []int, error)
	// write returns notes for the user. It is nil for a format that is only read.
	write func(io.Writer, *linear.System) ([]string, error)
}

var codecs = map[Format]codec{
	Lin:      {"lin", lin.Read, lin.Write},
	MPS:      {"mps", mps.Read, export.MPS},
	LP:       {"lp", lp.Read, export.LP},
	OPB:      {"opb", opb.Read, nil},
	NL:       {"nl", nl.Read, nil},
	FlatZinc: {"fzn", flatzinc.Read, nil},
}

// String returns the extension of f's files, without the dot.
func (f Format) String() string {
	if c, ok := codecs[f]; ok {
		return c.extension
	}
	return "Format(" + strconv.Itoa(int(f)) + ")"
}

// ByName returns the format that a file's extension stands for, or false if there
// is none. Letter case and a final .gz make no difference.
func ByName(path string) (Format, bool) {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	for f, c := range codecs {
		if extension == "."+c.extension {
			return f, true
		}
	}
	return 0, false
}
