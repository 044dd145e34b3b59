// Package mps reads the MPS format, in its fixed and its free layout.
package mps

import (
	"slices"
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
	hasTail bool // and text after it

	rows          []row
	rowByName     names.Index[rowID]
	hasObjective  bool
	nameHeading   scan.Pos // of OBJNAME, if there is one
	objectiveName string   // that it gives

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
	case r.nameHeading.Line != 0 && !r.hasObjective:
		return nil, nil, r.Errorf(r.nameHeading, "OBJNAME needs the name of a row that ROWS declares as N")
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
		return r.afterEnd()
	}
	at, ahead := r.Pos(), r.Ahead()
	if (at.Column == 1 || len(r.rows) == 0 && !r.awaitsWord()) && scan.Is(ahead[:wordClass.Len(ahead)], "NAME") {
		r.section = r.outside
		return nil // the rest of the line is the model's name
	}
	if err := r.line.read(r.Scanner, r.startsComment); err != nil {
		return err
	}
	switch {
	case r.isHeading(at.Column == 1):
		return r.heading(r.line.words[0], r.line.words[1:])
	case r.awaitsWord():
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

// startsComment reports whether word, which follows some others on its line, opens a $ comment.
// A name may start with $ as well, so it does only where no new name can stand and no old one is meant.
func (r *reader) startsComment(word field, others int) bool {
	if word.text[0] != '$' || others == 0 {
		return false
	}
	if r.layout == fixed && slices.ContainsFunc(fixedFields[:3], func(f columnRange) bool { return f.first < word.at.Column && word.at.Column <= f.last }) {
		return false // it is within a name that has a blank
	}
	_, isRow := r.rowByName.Get(string(word.text))
	_, isColumn := r.model.Lookup(word.text)
	return !isRow && !isColumn && (others > 1 || len(word.text) == 1)
}

// afterEnd passes over a line after ENDATA, as other readers do, unless it makes the model quadratic.
func (r *reader) afterEnd() error {
	at := r.Pos()
	if keyword := strings.ToUpper(string(r.Word(wordClass))); at.Column == 1 && unsupportedSections[keyword] == quadratic {
		return r.Errorf(at, "%s are not supported, and a %s section follows ENDATA", quadratic, keyword)
	}
	if !r.hasTail {
		r.hasTail = true
		r.Caveatf(at, "the text after ENDATA is passed over")
	}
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
