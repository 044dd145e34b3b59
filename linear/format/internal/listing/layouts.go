package listing

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// pairs reads lines of a name and a value, under the headings of MIPLIB, SCIP, Gurobi or lp_solve, or none.
// A line that starts with # is a comment, unless a variable has that name.
func (r *reader) pairs() error {
	for more := true; more; more = r.next() {
		first, lower := r.words[0], strings.ToLower(r.line)
		switch status, isStatus := strings.CutPrefix(r.line, "solution status: "); {
		case isStatus && isFailure(status):
			return r.none(status, first.at)
		case isStatus, lower == "actual values of the variables:", len(r.Entries) == 0 && r.isHeader():
		case r.line == "=infeas=", r.line == "no solution available", strings.HasPrefix(r.line, "This problem is ") && isFailure(r.line):
			return r.none(r.line, first.at)
		case lower == "actual values of the constraints:":
			return nil
		case first.text == ObjectiveMark && r.isAtStart(), strings.HasPrefix(lower, "objective value:"),
			strings.HasPrefix(lower, "# objective value ="), strings.HasPrefix(lower, "value of objective function:"):
			r.objective()
		case first.text[0] == '#' && (len(r.words) < 2 || !r.model.Has(first.text)):
		default:
			if err := r.pair(); err != nil {
				return err
			}
		}
	}
	if r.isAtStart() {
		return r.expected("a variable's name and its value")
	}
	return nil
}

// pair reads a name, perhaps =, and a value, before any remark. A name with blanks must be the model's.
func (r *reader) pair() error {
	words := r.words
	for i := 2; i < len(words); i++ {
		if isRemark(words[i].text) {
			words = words[:i]
		}
	}
	name, value := words[:len(words)-1], words[len(words)-1]
	if len(name) > 1 && name[len(name)-1].text == "=" {
		name = name[:len(name)-1]
	}
	if len(name) == 0 || len(name) > 1 && !r.model.Has(joined(name).text) {
		return r.expected("a variable's name and its value")
	}
	return r.entry(joined(name), value)
}

// isHeader reports whether the line has the headings of a table of names and values.
func (r *reader) isHeader() bool {
	return len(r.words) == 2 && valueHeading().MatchString(r.last().text)
}

// isFailure reports whether a solver's status says that it has no solution to give.
func isFailure(status string) bool {
	return slices.ContainsFunc([]string{"infeasible", "unbounded", "no integer solution"}, func(failure string) bool {
		return strings.Contains(strings.ToLower(status), failure)
	})
}

// isAtStart reports whether no value has been read, not even the objective's.
func (r *reader) isAtStart() bool {
	_, stated := r.Objective.Value()
	return !stated && len(r.Entries) == 0
}

// isRemark reports whether text starts a comment, or SCIP's reminder of a cost.
func isRemark(text string) bool { return text[0] == '#' || strings.HasPrefix(text, "(obj:") }

// highs reads HiGHS's usual layout. A negative number of columns means that zeros are
// left out, and that each line ends in the column's index.
func (r *reader) highs() error {
	if !r.next() {
		return r.expected("a status")
	}
	status, at := r.line, r.words[0].at
	for !strings.HasPrefix(r.line, "# Columns ") {
		switch {
		case !r.next():
			return r.expected(`"# Columns"`)
		case r.line == "None":
			return r.none(status, at)
		case r.words[0].text == "Objective":
			r.objective()
		}
	}
	n, err := strconv.Atoi(r.last().text)
	if err != nil {
		return r.expected("the number of columns")
	}
	width := 2
	if n < 0 {
		n, width = -n, 3
	}
	for range n {
		if !r.next() || len(r.words) != width {
			return r.expected("a variable's name and its value")
		}
		if err := r.entry(r.words[0], r.words[1]); err != nil {
			return err
		}
	}
	return nil
}

// highsTable reads HiGHS's layout for people. A line has the index, perhaps a status,
// two bounds, the value, perhaps a dual value and a type, and the name.
func (r *reader) highsTable() error {
	r.next() // the headings
	for r.next() && r.line != "Rows" {
		value := 3
		if len(r.words) > 1 && strings.ToLower(r.words[1].text) != r.words[1].text {
			value++ // a status is in capitals, and a bound has none
		}
		if len(r.words) < value+2 {
			return r.expected("a column with its bounds, value and name")
		}
		if err := r.entry(r.last(), r.words[value]); err != nil {
			return err
		}
	}
	if r.line != "Rows" {
		return r.expected(`"Rows"`)
	}
	for r.next() {
		if strings.HasPrefix(r.line, "Objective value:") {
			r.objective()
		}
	}
	return nil
}

// cbcObjective follows the status on the first line of CBC's layout.
const cbcObjective = " - objective value "

// cbcDefaultName matches what CBC calls every column once it dislikes the name of one: x and the
// column's index. That leads back to the model only if it has no such names of its own.
var cbcDefaultName = lazy.Regexp(`^x\d+$`)

// cbc reads lines of an index, a name, a value and a dual value. Where CBC has no
// solution it still lists values, which are those of a relaxation.
func (r *reader) cbc() error {
	status, _, _ := strings.Cut(r.line, cbcObjective)
	if isFailure(status) {
		return r.none(status, r.words[0].at)
	}
	r.objective()
	pastRows, columns := false, r.model.Columns()
	if slices.ContainsFunc(columns, cbcDefaultName().MatchString) {
		columns = nil
	}
	for previous := -1; r.next(); {
		words := r.words
		if words[0].text == "**" { // the mark of a value past its bounds
			words = words[1:]
		}
		if len(words) != 4 {
			return r.expected("an index, a name and two numbers")
		}
		index, err := strconv.Atoi(words[0].text)
		if err != nil {
			return r.expected("an index, a name and two numbers")
		}
		switch {
		case index <= previous: // those so far were the rows
			r.Entries, r.Unsure, pastRows = nil, 0, true
		case !pastRows && index == len(r.Entries): // all rows are listed, but the columns at 0 need not be
			r.Unsure++
		}
		previous = index
		if words[1].text == "x"+words[0].text && 0 <= index && index < len(columns) {
			words[1].text = columns[index]
		}
		if err := r.entry(words[1], words[2]); err != nil {
			return err
		}
	}
	return nil
}
