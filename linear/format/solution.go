package format

import (
	"io"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/listing"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// nearness is the inverse of how far from an integer a value may be and still stand for it.
// It is the loosest default among the solvers whose files are read, which is Gurobi's.
const nearness = 100_000

// A SolutionFile is what a file says of the variables of a model. [linear.System.Violations]
// tells whether that is a solution.
type SolutionFile struct {
	// Values has the integer nearest to each value in the file, and 0 where it gives none.
	Values linear.Solution
	// Exact has each value as the file gives it, and 0 where it gives none. For a real variable, use it and not Values.
	Exact linear.Values
	// Fractional lists the values of integer variables that are more than 0.00001 from an integer.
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

// ReadSolution reads values for the variables of m from a file by [WriteSolution], [WriteValuesCSV],
// HiGHS, SCIP, CBC, GLPK, Gurobi, CPLEX, lp_solve or a pseudo-Boolean solver.
// The names may be the model's own, or those that [Write] gives them. The name
// appears in messages. Bad input is an [*Error], and so is a file that says it has no solution.
func ReadSolution(r io.Reader, name string, m *Model) (*SolutionFile, error) {
	all, err := readValues(r, name, m, false)
	if err != nil {
		return nil, err
	}
	file := &SolutionFile{
		Values: make(linear.Solution, m.System.NumVars()), Exact: make(linear.Values, m.System.NumVars()),
		Omitted: m.System.NumVars(), Ignored: all.ignored, Objective: all.objective,
	}
	for _, x := range all.order {
		file.set(x, all.values[x], m.System.IsReal(x))
	}
	return file, nil
}

// ReadHint is [ReadSolution] for a file that may be partial or out of date. It returns
// the values that it gives, and in their order the names that the model lacks.
func ReadHint(r io.Reader, name string, m *Model) (hint linear.Hint, unknown []string, err error) {
	all, err := readValues(r, name, m, true)
	return all.values, all.unknown, err
}

// namedValues are the entries of a solution file, sorted by what they name.
type namedValues struct {
	values    linear.Hint
	order     []linear.Var
	unknown   []string
	ignored   int
	objective linear.Limit
}

func readValues(r io.Reader, name string, m *Model, mayBeStale bool) (all namedValues, _ error) {
	s, err := scan.Open(r, name)
	if err != nil {
		return all, err
	}
	list, err := listing.Read(s, listing.Model{
		Has:      func(word string) bool { _, ok := m.System.Lookup(word); return ok },
		Columns:  m.columns,
		Size:     m.System.NumVars() + len(m.removed) + m.System.NumRows(),
		HasReals: m.System.NumReals() > 0,
	})
	if err != nil {
		return all, err
	}
	all.values, all.objective = linear.Hint{}, list.Objective
	vars, lines := likeliestNames(m.System, list.Entries, list.IsCSV), map[string]int{}
	removed := anySpelling(slices.Collect(maps.Keys(m.removed)))
	for _, e := range m.withoutRows(list, vars) {
		if line, again := lines[e.Name]; again {
			return namedValues{}, s.Errorf(e.At, "%s has a value already, on line %d", scan.Quote(e.Name), line)
		}
		lines[e.Name] = e.At.Line
		switch x, known := vars[e.Name]; {
		case known:
			all.values[x], all.order = e.Value, append(all.order, x)
		case removed[e.Name]:
			all.ignored++
		case isAuxiliary(e.Name):
		case mayBeStale:
			all.unknown = append(all.unknown, e.Name)
		default:
			return namedValues{}, s.Errorf(e.At, "the model has no variable %s", scan.Quote(e.Name))
		}
	}
	return all, nil
}

// Point returns the values that the file stands for in sys, the system that it was read for:
// the nearest integer for an integer variable, and the exact value for a real one.
func (f *SolutionFile) Point(sys *linear.System) linear.Values {
	point := slices.Clone(f.Exact)
	for x, nearest := range f.Values {
		if !sys.IsReal(linear.Var(x)) {
			point[x] = linear.Whole(nearest)
		}
	}
	return point
}

func (f *SolutionFile) set(x linear.Var, value linear.Number, isReal bool) {
	f.Omitted--
	nearest, distance := value.Floor(), value.Sub(linear.Whole(value.Floor()))
	if up := linear.Whole(value.Ceil()).Sub(value); up.Cmp(distance) < 0 {
		nearest, distance = value.Ceil(), up
	}
	f.Values[x], f.Exact[x] = nearest, value
	switch {
	case isReal:
	case distance.Mul(linear.Int(nearness)).Cmp(linear.Int(1)) > 0:
		f.Fractional = append(f.Fractional, Fractional{x, value})
	case distance.Sign() > 0:
		if f.Rounded++; distance.Cmp(f.Farthest) > 0 {
			f.Farthest = distance
		}
	}
}
