package format

import (
	"fmt"
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/export"
	"github.com/cinch-solver/cinch/linear/format/internal/lin"
)

// Write writes the variables, rows and objective of sys to w, with no rounding. From [Lin],
// [Read] gives back the same system. From [LP] and [MPS] it gives one with the same
// solutions, stated in the forms that other solvers read alike; the notes tell the user
// what that changed. Write fails if a name or a number is past what Read accepts.
func Write(w io.Writer, sys *linear.System, f Format) (notes []string, err error) {
	if err := sys.Err(); err != nil {
		return nil, err
	}
	if own := sys.Propagators(); len(own) > 0 {
		return nil, fmt.Errorf("no file can hold the propagator %s", own[0].Name)
	}
	write := codecs[f].write
	if write == nil {
		return nil, fmt.Errorf("cannot write the %v format", f)
	}
	return write(w, sys)
}

// WrittenName returns the name under which [Write] writes x, a variable of sys, as f.
// No two variables share one, so it leads from another solver's solution back to sys.
func WrittenName(sys *linear.System, x linear.Var, f Format) string {
	switch f {
	case LP:
		return export.LPName(sys, x)
	case MPS:
		return export.MPSName(sys, x)
	default:
		return sys.Name(x)
	}
}

// AppendName appends name as [Lin] spells it: in quotes, and with escapes, unless it
// is a plain word. The result is printable UTF-8, whatever name holds.
func AppendName(buf []byte, name string) []byte { return lin.AppendName(buf, name) }

// AppendConstraint appends c, whose variables must be those of sys, as a [Lin]
// formula such as 3x - 5y = 4.
func AppendConstraint(buf []byte, sys *linear.System, c linear.Constraint) []byte {
	return lin.AppendConstraint(buf, sys, c)
}
