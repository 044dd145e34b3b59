package format

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/listing"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// ownSpelling returns Lin, which keeps names as they are, unless a file cannot hold one. Only in CSV may a name have blanks within.
func ownSpelling(sys *linear.System, inCSV bool) Format {
	breaks := func(r rune) bool { return r == ' ' && !inCSV || r == utf8.RuneError || !unicode.IsPrint(r) }
	for x := range linear.Var(sys.NumVars()) {
		if name := sys.Name(x); len(name) > scan.MaxName || strings.ContainsFunc(name, breaks) || name != strings.TrimSpace(name) {
			return LP
		}
	}
	return Lin
}

// WriteSolution writes a value for each variable of sys in MIPLIB's format, which SCIP and HiGHS
// read. If names is [LP] or [MPS], the file fits the model that [Write] writes in that format.
// Otherwise it has the model's own names, unless one has a blank or cannot be printed: then it is as for LP.
func WriteSolution(w io.Writer, sys *linear.System, values linear.Solution, names Format) error {
	return WriteValues(w, sys, values.Values(), names)
}

// WriteValues is [WriteSolution] for values that need not be whole. One that has no decimal
// is written as a fraction such as 5/3, which only exact solvers read.
func WriteValues(w io.Writer, sys *linear.System, values linear.Values, names Format) error {
	if err := checkFit(sys, values); err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps the first failure for Flush
	_, _ = fmt.Fprintf(out, "%s %v\n", listing.ObjectiveMark, sys.Objective().ValueAt(values))
	listValues(sys, values, names, false, func(name string, value linear.Number) { _, _ = fmt.Fprintf(out, "%s %v\n", name, value) })
	return out.Flush()
}

// WriteValuesCSV is [WriteValues] for a spreadsheet: a table with the columns name and value, in which
// names keep their blanks. One that would be taken for a formula gets an apostrophe before it.
func WriteValuesCSV(w io.Writer, sys *linear.System, values linear.Values, names Format) error {
	if err := checkFit(sys, values); err != nil {
		return err
	}
	out := csv.NewWriter(w) // it keeps the first failure for Error
	_ = out.Write([]string{"name", "value"})
	listValues(sys, values, names, true, func(name string, value linear.Number) { _ = out.Write([]string{guarded(name), value.String()}) })
	out.Flush()
	return out.Error()
}

// guarded returns name as a cell that a spreadsheet shows and does not compute. No two names give the same cell.
func guarded(name string) string {
	if strings.IndexAny(name, "=+-@'") == 0 {
		return "'" + name
	}
	return name
}

func checkFit(sys *linear.System, values linear.Values) error {
	if err := sys.Err(); err != nil {
		return err
	}
	if len(values) != sys.NumVars() {
		return errors.New("a solution needs one value for each variable")
	}
	return nil
}

// listValues calls line for each variable of the model that a solution with these names is to fit.
func listValues(sys *linear.System, values linear.Values, names Format, inCSV bool, line func(string, linear.Number)) {
	if names != LP && names != MPS {
		names = ownSpelling(sys, inCSV)
	}
	for x, value := range values {
		line(WrittenName(sys, linear.Var(x), names), value)
	}
	if names != Lin && sys.Objective().Constant.Sign() != 0 {
		line(constantName, linear.Int(1))
	}
}
