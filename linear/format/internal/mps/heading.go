package mps

import (
	"strings"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

const quadratic = "quadratic terms"

// unsupportedSections says what each section holds that must be empty.
var unsupportedSections = map[string]string{
	"QUADOBJ": quadratic, "QMATRIX": quadratic, "QSECTION": quadratic, "QCMATRIX": quadratic,
	"SOS": "SOS constraints", "SETS": "SOS constraints", "CSECTION": "cones",
	"GENCONS": "general constraints", "PWLOBJ": "piecewise-linear objectives",
}

// sectionOf returns the section that a keyword in capitals opens, or nil.
func (r *reader) sectionOf(keyword string) section {
	switch keyword {
	case "OBJSENSE", "OBJSENS":
		return r.sense
	case "OBJNAME":
		return r.nameObjective
	case "ROWS", "LAZYCONS", "USERCUTS":
		return r.declareRow
	case "COLUMNS":
		return r.entries
	case "RHS":
		return r.rightSides
	case "RANGES":
		return r.ranges
	case "BOUNDS":
		return r.bound
	case "INDICATORS":
		return r.indicator
	case "ENDATA":
		return r.outside
	}
	if what, ok := unsupportedSections[keyword]; ok {
		return func(fields []field) error {
			return r.Errorf(fields[0].at, "%s are not supported, and the %s section has some", what, keyword)
		}
	}
	return nil
}

// isHeading reports whether the current line opens a section. Headings belong in column 1 and data
// does not, but the free layout is often written without that care. So the number of words decides
// where it can: a line of data has at least two, and only a few headings have more than one.
func (r *reader) isHeading(inColumn1 bool) bool {
	words := r.line.words
	if len(words) > 1 && !inColumn1 && len(r.rows) > 0 {
		return false
	}
	keyword := strings.ToUpper(string(words[0].text))
	switch known := r.sectionOf(keyword) != nil; {
	case r.awaitsWord():
		return known && inColumn1
	case len(words) == 1:
		return known || inColumn1
	default:
		return known && len(words) == 2
	}
}

// heading opens the section of a word, which the rest of its line follows.
func (r *reader) heading(word field, rest []field) error {
	keyword := strings.ToUpper(string(word.text))
	if r.section = r.sectionOf(keyword); r.section == nil {
		return r.Errorf(word.at, "unknown section %s", word)
	}
	switch keyword {
	case "OBJSENSE", "OBJSENS":
		r.senseHeading = word.at
	case "OBJNAME":
		if r.nameHeading = word.at; len(r.rows) > 0 {
			return r.Errorf(word.at, "OBJNAME must come before ROWS")
		}
	case "USERCUTS":
		r.Warnf(word.at, "user cuts are read as rows, so they hold even where the other rows do not imply them")
	case "ENDATA":
		r.ended = true
	}
	switch {
	case len(rest) == 0, unsupportedSections[keyword] != "": // the name of a row may follow
		return nil
	case strings.HasPrefix(keyword, "OBJ"):
		return r.section(rest)
	}
	return r.Errorf(rest[0].at, "expected nothing after %s", word)
}

// outside is the section before the first that has data.
func (r *reader) outside(fields []field) error {
	return r.Errorf(fields[0].at, "expected a section such as ROWS, found %s", fields[0])
}

// awaitsWord reports whether OBJSENSE or OBJNAME still lacks its one word.
func (r *reader) awaitsWord() bool {
	return len(r.rows) == 0 && r.nameHeading.Line != 0 && r.objectiveName == "" || r.senseHeading.Line != 0 && !r.hasSense
}

// sense is the OBJSENSE section.
func (r *reader) sense(fields []field) error {
	if r.hasSense || len(fields) > 1 {
		return r.Errorf(fields[len(fields)-1].at, "OBJSENSE takes only one word")
	}
	switch strings.ToUpper(string(fields[0].text)) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.model.Objective.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
	default:
		return r.Errorf(fields[0].at, "expected MAX or MIN after OBJSENSE, found %s", fields[0])
	}
	r.hasSense = true
	return nil
}

// nameObjective is the OBJNAME section, which says which of the N rows is the objective.
func (r *reader) nameObjective(fields []field) error {
	if r.objectiveName != "" || len(fields) > 1 {
		return r.Errorf(fields[len(fields)-1].at, "OBJNAME takes only one name")
	}
	r.objectiveName = string(fields[0].text)
	return nil
}

// isMarker reports whether text is a keyword of a marker line, whose quotes some writers leave out.
func isMarker(text []byte, keyword string) bool {
	if n := len(text); n > 2 && text[0] == '\'' && text[n-1] == '\'' {
		text = text[1 : n-1]
	}
	return scan.Is(text, keyword)
}
