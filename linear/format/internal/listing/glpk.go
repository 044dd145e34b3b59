package listing

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

// HiGHS can write GLPK's two layouts as well.
var (
	glpkReportSign = lazy.Regexp(`[\r\n]Status: `)
	glpkRawSign    = lazy.Regexp(`(^|[\r\n])s (mip|bas|ipt) \d+ \d+ `)
)

// glpkReport reads the layout for people, of glpsol -o. A column has its number, its name, perhaps a mark
// of integrality or a status in the basis, and its value. After a long name, the rest is on the next line.
func (r *reader) glpkReport() error {
	for !strings.HasPrefix(r.line, "No. Column name") {
		status, isStatus := strings.CutPrefix(r.line, "Status: ")
		switch {
		case isStatus && (isFailure(status) || strings.Contains(status, "EMPTY") || strings.Contains(status, "UNDEFINED")):
			return r.none(status, r.words[0].at)
		case r.words[0].text == "Objective:" && len(r.words) > 2:
			r.objectiveIs(r.words[len(r.words)-2]) // before (MINimum)
		}
		if !r.next() {
			return r.expected("the table of columns")
		}
	}
	r.next() // the rule under the headings
	for r.next() && r.words[0].text == strconv.Itoa(len(r.Entries)+1) {
		if len(r.words) < 2 {
			return r.expected("a column's number and name")
		}
		name, rest := r.words[1], r.words[2:]
		if len(rest) == 0 && r.next() {
			rest = r.words
		}
		if len(rest) > 0 && slices.Contains([]string{"*", "B", "NL", "NU", "NF", "NS"}, rest[0].text) {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			return r.expected("a column's value")
		}
		if err := r.entry(name, rest[0]); err != nil {
			return err
		}
	}
	for r.line != "End of output" {
		if !r.next() {
			return r.expected(`"End of output"`)
		}
	}
	return nil
}

// glpkRaw reads the layout of glpsol -w, which numbers the columns and does not name them.
func (r *reader) glpkRaw() error {
	for r.words[0].text != "s" {
		if !r.next() {
			return r.expected("a status line")
		}
	}
	if len(r.words) < 6 { // s, the kind of solution, the numbers of rows and columns, a status and the objective
		return r.expected("a status line")
	}
	if status := r.words[4].text; status != "o" && status != "f" {
		return r.none(r.line, r.words[0].at)
	}
	columns, value := r.model.Columns(), 2
	if r.words[3].text != strconv.Itoa(len(columns)) {
		return r.s.Errorf(r.words[3].at, "the file numbers its columns, so it must have as many as the model, which is %d", len(columns))
	}
	if r.words[1].text == "bas" {
		value++ // after the status in the basis
	}
	r.objective()
	for r.next() && r.words[0].text != "e" {
		if r.words[0].text != "j" {
			continue
		}
		n := len(r.Entries)
		if n == len(columns) || len(r.words) <= value || r.words[1].text != strconv.Itoa(n+1) {
			return r.expected("the next column's number and value")
		}
		if err := r.entry(word{columns[n], r.words[1].at}, r.words[value]); err != nil {
			return err
		}
	}
	if len(r.Entries) < len(columns) {
		return r.expected("the next column's number and value")
	}
	return nil
}
