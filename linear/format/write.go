package format

import (
	"fmt"
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/lin"
)

// Write writes the variables, rows and objective of sys to w, so that [Read] gives
// back the same system. It fails if a name or a number is past what Read accepts.
// The notes tell the user of anything that f made it spell differently.
func Write(w io.Writer, sys *linear.System, f Format) (notes []string, err error) {
	if err := sys.Err(); err != nil {
		return nil, err
	}
	write := codecs[f].write
	if write == nil {
		return nil, fmt.Errorf("cannot write the %v format", f)
	}
	return write(w, sys)
}

// AppendName appends name as [Lin] spells it: in quotes, and with escapes, unless it
// is a plain word. The result is printable UTF-8, whatever name holds.
func AppendName(buf []byte, name string) []byte { return lin.AppendName(buf, name) }

// AppendConstraint appends c, whose variables must be those of sys, as a [Lin]
// formula such as 3x - 5y = 4.
func AppendConstraint(buf []byte, sys *linear.System, c linear.Constraint) []byte {
	return lin.AppendConstraint(buf, sys, c)
}
