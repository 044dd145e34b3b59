// Package mps reads the MPS format, in its fixed and its free layout.
package mps

import (
	"bytes"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/names"
)

// A section reads one line of data. If the fields do not have the right form, or
// name what is not declared, it fails before it changes anything: the line may
// then be tried in the other layout.
type section func(fields []field) error

type reader struct {
	*scan.Scanner
	model   *build.Builder
	line    line
	layout  layout
	section section
	ended   bool // ENDATA has been read

	rows         []row
	rowByName    names.Index[rowID]
	hasObjective bool

	columns []column // by variable
	marked  bool     // between INTORG and INTEND

	rhsSet, rangeSet, boundSet string
	negative                   []negativeBound

	senseHeading scan.Pos // of OBJSENSE, if there is one
	hasSense     bool
	senseComment scan.Pos // of *SENSE:Maximize, if there is one
}

// Read reads a whole file. It returns the system and, by row, the line that declares the row.
func Read(s *scan.Scanner) (*linear.System, []int, error) {
	r := &reader{Scanner: s, model: build.New(s)}
	r.section = r.outside
	for ; !r.AtEnd(); r.NextLine() {
		if err := r.readLine(); err != nil {
			if !r.ended && r.AtEnd() {
				break // the line itself is cut off, and that is the cause to report
			}
			return nil, nil, err
		}
	}
	switch {
	case !r.ended:
		return nil, nil, r.Errorf(r.Pos(), "the file ends without ENDATA, so it may be cut off")
	case r.senseHeading.Line != 0 && !r.hasSense:
		return nil, nil, r.Errorf(r.senseHeading, "OBJSENSE needs MAX or MIN")
	case r.senseComment.Line != 0 && !r.hasSense && !r.Options.Maximize:
		r.Warnf(r.senseComment, "*SENSE:Maximize is only a comment, so the objective is minimized: use --maximize to maximize it")
	}
	if err := r.finishRows(); err != nil {
		return nil, nil, err
	}
	r.finishColumns()
	return r.model.Finish()
}

func (r *reader) readLine() error {
	first := r.Ahead()[0]
	if first == '*' {
		r.comment()
		return nil
	}
	if scan.AtLineEnd(r.SkipBlanks()) {
		return nil
	}
	if r.ended {
		return r.Errorf(r.Pos(), "only comments may follow ENDATA")
	}
	if 'A' <= first && first <= 'Z' || 'a' <= first && first <= 'z' {
		return r.heading()
	}
	if err := r.line.read(r.Scanner); err != nil {
		return err
	}
	if r.awaitsSense() {
		return r.section(r.line.words)
	}
	return r.data()
}

func (r *reader) comment() {
	const pulp = "*SENSE:Maximize"
	if ahead := r.Ahead(); scan.Is(ahead[:min(len(pulp), len(ahead))], pulp) {
		r.senseComment = r.Pos()
		r.Keep(r.senseComment)
	}
}

// heading reads a line that opens a section.
func (r *reader) heading() error {
	at := r.Pos()
	word := field{text: bytes.Clone(r.Word(wordClass)), at: at}
	switch keyword := strings.ToUpper(string(word.text)); keyword {
	case "NAME":
		r.section = r.outside
		return nil // the rest of the line is the model's name
	case "OBJSENSE":
		r.section, r.senseHeading = r.sense, at
		if err := r.line.read(r.Scanner); err != nil || len(r.line.words) == 0 {
			return err
		}
		return r.sense(r.line.words)
	case "ROWS":
		r.section = r.declareRow
	case "COLUMNS":
		r.section = r.entries
	case "RHS":
		r.section = r.rightSides
	case "RANGES":
		r.section = r.ranges
	case "BOUNDS":
		r.section = r.bound
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		r.section = r.unsupported("quadratic terms", keyword)
		return nil // the name of a row may follow
	case "SOS", "SETS":
		r.section = r.unsupported("SOS constraints", keyword)
	case "INDICATORS":
		r.section = r.indicator
	case "ENDATA":
		r.ended = true
	default:
		if !r.awaitsSense() {
			return r.Errorf(at, "unknown section %s: a line of data must start with a blank", word)
		}
		if err := r.sense([]field{word}); err != nil {
			return err
		}
	}
	if !scan.AtLineEnd(r.SkipBlanks()) {
		return r.Errorf(r.Pos(), "expected nothing after %s: a line of data must start with a blank", word)
	}
	return nil
}

// outside is the section before the first that has data.
func (r *reader) outside(fields []field) error {
	return r.Errorf(fields[0].at, "expected a section such as ROWS in column 1, found %s", fields[0])
}

// unsupported returns a section that must be empty.
func (r *reader) unsupported(what, keyword string) section {
	return func(fields []field) error {
		return r.Errorf(fields[0].at, "%s are not supported, and the %s section has some", what, keyword)
	}
}

func (r *reader) awaitsSense() bool { return r.senseHeading.Line != 0 && !r.hasSense }

// sense is the OBJSENSE section.
func (r *reader) sense(fields []field) error {
	if r.hasSense || len(fields) > 1 {
		return r.Errorf(fields[len(fields)-1].at, "OBJSENSE takes only one word")
	}
	switch strings.ToUpper(string(fields[0].text)) {
	case "MAX", "MAXIMIZE":
		r.model.Objective.Maximize = true
	case "MIN", "MINIMIZE":
	default:
		return r.Errorf(fields[0].at, "expected MAX or MIN after OBJSENSE, found %s", fields[0])
	}
	r.hasSense = true
	return nil
}

// inSet checks that a line of a section belongs to the same named set as those before it.
func (r *reader) inSet(set *string, name field, section string) error {
	switch {
	case len(name.text) == 0, string(name.text) == *set:
	case *set == "":
		*set = string(name.text)
	default:
		return r.Errorf(name.at, "%s is a second set in %s, after %s: only one can apply", name, section, scan.Quote(*set))
	}
	return nil
}
