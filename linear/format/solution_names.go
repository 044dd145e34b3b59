package format

import (
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/listing"
	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// constantName is the variable, fixed at 1, whose cost in LP and MPS is the objective's constant.
const constantName = "~one"

// respellings are what solvers make of a name that their own files cannot hold.
var respellings = []*strings.Replacer{
	strings.NewReplacer(" ", "_"),                     // HiGHS and SCIP
	strings.NewReplacer(" ", ""),                      // CBC and GLPK
	strings.NewReplacer("[", "(", "]", ")", "-", "~"), // GLPK, when it writes LP
}

// likeliestNames returns the variables by name, in the spelling that knows the most entries.
// Spellings are never mixed, since one variable's own name may be another's written one.
func likeliestNames(sys *linear.System, entries []listing.Entry, inCSV bool) (best map[string]linear.Var) {
	var spellings []func(linear.Var) string
	if inCSV {
		for _, f := range []Format{ownSpelling(sys, true), LP, MPS} {
			spellings = append(spellings, func(x linear.Var) string { return guarded(WrittenName(sys, x, f)) })
		}
	}
	for _, f := range []Format{ownSpelling(sys, inCSV), LP, MPS, Lin} {
		spellings = append(spellings, func(x linear.Var) string { return WrittenName(sys, x, f) })
	}
	for _, change := range respellings {
		spellings = append(spellings, func(x linear.Var) string { return change.Replace(sys.Name(x)) })
	}
	most := -1
	for _, spell := range spellings {
		vars := make(map[string]linear.Var, sys.NumVars())
		for x := range linear.Var(sys.NumVars()) {
			vars[spell(x)] = x
		}
		known := 0
		for _, e := range entries {
			if _, ok := vars[e.Name]; ok {
				known++
			}
		}
		if tellsApart := len(vars) == sys.NumVars(); known > most && tellsApart {
			best, most = vars, known
		}
		if most == len(entries) {
			break
		}
	}
	return best
}

// anySpelling returns the set of the names, each with its respellings.
func anySpelling(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
		for _, change := range respellings {
			set[change.Replace(name)] = true
		}
	}
	return set
}

// isAuxiliary reports whether name is that of a variable that a writer or a solver adds: the unit
// that carries the objective's constant, or SCIP's slack of an indicator row.
func isAuxiliary(name string) bool {
	return name == constantName || strings.HasPrefix(name, "indslack_")
}

// madeUpRowName matches what CBC calls a row that has no label, and any name that [Write] has changed.
var madeUpRowName = lazy.Regexp(`^(cons|R|r_?)\d+$|~`)

// withoutRows returns the entries of list, less any at its start that are about the rows of m.
func (m *Model) withoutRows(list *listing.Listing, vars map[string]linear.Var) []listing.Entry {
	if list.Unsure == 0 {
		return list.Entries
	}
	names := make([]string, m.System.NumRows())
	for r := range names {
		names[r] = m.System.RowName(linear.Row(r))
	}
	rows, n := anySpelling(names), 0
	for i, e := range list.Entries[:list.Unsure] {
		_, isVariable := vars[e.Name]
		_, isRemoved := m.removed[e.Name]
		if !isVariable && !isRemoved && !isAuxiliary(e.Name) && (rows[e.Name] || madeUpRowName().MatchString(e.Name)) {
			n = i + 1
		}
	}
	if n > 0 { // then all rows are there, also those that share a name with a variable
		n = max(n, min(list.Unsure, len(m.lines)))
	}
	return list.Entries[n:]
}

// columns returns the names of the variables in the order of the input, with those that reading removed.
func (m *Model) columns() []string {
	names := make([]string, m.System.NumVars()+len(m.removed))
	for name, place := range m.removed {
		names[place] = name
	}
	x := linear.Var(0)
	for place := range names {
		if names[place] == "" {
			names[place] = m.System.Name(x)
			x++
		}
	}
	return names
}
