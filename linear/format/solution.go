package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/listing"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// constantName is the variable, fixed at 1, whose cost in LP and MPS is the objective's constant.
const constantName = "~one"

// nearness is the inverse of how far from an integer a value may be and still stand for it.
// It is the loosest default among the solvers whose files are read, which is Gurobi's.
const nearness = 100_000

// A SolutionFile is what a file says of the variables of a model. [linear.System.Violations]
// tells whether that is a solution.
type SolutionFile struct {
	// Values has the integer nearest to each value in the file, and 0 where it gives none.
	Values linear.Solution
	// Fractional lists the values that are more than 0.00001 from an integer.
	// If there are any, the file holds no integer solution, whatever Values may be.
	Fractional []Fractional
	// Rounded counts the other values that were not integers, and Farthest is the most that one moved.
	Rounded  int
	Farthest linear.Number
	// Omitted counts the variables that the file leaves out, as most solvers do with zeros.
	Omitted int
	// Ignored counts the values of continuous variables that reading removed from the model.
	Ignored int
	// Objective is the value that the file states, if it does. Nothing rests on it.
	Objective linear.Limit
}

// A Fractional is a value that is not near an integer.
type Fractional struct {
	Var   linear.Var
	Value linear.Number
}

// ReadSolution reads values for the variables of m from a file by [WriteSolution], HiGHS, SCIP,
// CBC or Gurobi. The names may be the model's own, or those that [Write] gives them. The name
// appears in messages. Bad input is an [*Error], and so is a file that says it has no solution.
func ReadSolution(r io.Reader, name string, m *Model) (*SolutionFile, error) {
	s, err := scan.Open(r, name)
	if err != nil {
		return nil, err
	}
	list, err := listing.Read(s, func(word string) bool { _, ok := m.System.Lookup(word); return ok })
	if err != nil {
		return nil, err
	}
	file := &SolutionFile{Values: make(linear.Solution, m.System.NumVars()), Omitted: m.System.NumVars(), Objective: list.Objective}
	vars, lines := likeliestNames(m.System, list.Entries), map[string]int{}
	for _, e := range list.Entries {
		if line, again := lines[e.Name]; again {
			return nil, s.Errorf(e.At, "%s has a value already, on line %d", scan.Quote(e.Name), line)
		}
		lines[e.Name] = e.At.Line
		switch x, known := vars[e.Name]; {
		case known:
			file.set(x, e.Value)
		case e.Name == constantName:
		case m.removed[e.Name]:
			file.Ignored++
		default:
			return nil, s.Errorf(e.At, "the model has no variable %s", scan.Quote(e.Name))
		}
	}
	return file, nil
}

func (f *SolutionFile) set(x linear.Var, value linear.Number) {
	f.Omitted--
	nearest, distance := value.Floor(), value.Sub(linear.Whole(value.Floor()))
	if up := linear.Whole(value.Ceil()).Sub(value); up.Cmp(distance) < 0 {
		nearest, distance = value.Ceil(), up
	}
	f.Values[x] = nearest
	switch {
	case distance.Mul(linear.Int(nearness)).Cmp(linear.Int(1)) > 0:
		f.Fractional = append(f.Fractional, Fractional{x, value})
	case distance.Sign() > 0:
		if f.Rounded++; distance.Cmp(f.Farthest) > 0 {
			f.Farthest = distance
		}
	}
}

// likeliestNames returns the variables by name, in the spelling that knows the most entries.
// Spellings are never mixed, since one variable's own name may be another's written one.
func likeliestNames(sys *linear.System, entries []listing.Entry) (best map[string]linear.Var) {
	most := -1
	for _, f := range []Format{ownSpelling(sys), LP, MPS, Lin} {
		vars := make(map[string]linear.Var, sys.NumVars())
		for x := range linear.Var(sys.NumVars()) {
			vars[WrittenName(sys, x, f)] = x
		}
		known := 0
		for _, e := range entries {
			if _, ok := vars[e.Name]; ok {
				known++
			}
		}
		if known > most {
			best, most = vars, known
		}
		if known == len(entries) {
			break
		}
	}
	return best
}

// ownSpelling returns Lin, which keeps names as they are, unless one is not a single printable word.
func ownSpelling(sys *linear.System) Format {
	breaks := func(r rune) bool { return r == ' ' || r == utf8.RuneError || !unicode.IsPrint(r) }
	for x := range linear.Var(sys.NumVars()) {
		if name := sys.Name(x); len(name) > scan.MaxName || strings.ContainsFunc(name, breaks) {
			return LP
		}
	}
	return Lin
}

// WriteSolution writes a value for each variable of sys in MIPLIB's format, which SCIP and HiGHS
// read. If names is [LP] or [MPS], the file fits the model that [Write] writes in that format.
// Otherwise it has the model's own names, unless one has a blank or cannot be printed: then it is as for LP.
func WriteSolution(w io.Writer, sys *linear.System, values linear.Solution, names Format) error {
	if err := sys.Err(); err != nil {
		return err
	}
	if len(values) != sys.NumVars() {
		return errors.New("a solution needs one value for each variable")
	}
	if names != LP && names != MPS {
		names = ownSpelling(sys)
	}
	out := bufio.NewWriter(w) // it keeps the first failure for Flush
	line := func(name string, value fmt.Stringer) { _, _ = fmt.Fprintf(out, "%s %v\n", name, value) }
	line(listing.ObjectiveMark, sys.Objective().At(values))
	for x, value := range values {
		line(WrittenName(sys, linear.Var(x), names), value)
	}
	if names != Lin && sys.Objective().Constant.Sign() != 0 {
		line(constantName, intervals.Of(1))
	}
	return out.Flush()
}
