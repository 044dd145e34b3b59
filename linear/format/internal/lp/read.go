// Package lp reads the CPLEX LP format.
//
//	file      = {section} "end"
//	section   = ("min" | "max") [label] [sum] | "st" {row} | "bounds" {bound} | ("gen" | "bin") {name}
//	row       = [label] [name "=" ("0" | "1") "->"] relation
//	relation  = [sum] comparison value | value comparison sum [comparison value]
//	bound     = name "free" | [value comparison] name [comparison value]
//	sum       = {sign} term {sign {sign} term}
//	term      = number | [number] name
//	value     = {sign} (number | "inf")
package lp

import (
	"bytes"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/names"
)

type reader struct {
	lexer
	model   *build.Builder
	current section
	indent  int  // the column of the current section's heading
	ended   bool // End has been read
	runsOn  bool // a heading has stood in the middle of a line

	hasObjective bool
	labels       names.Index[linear.Row]
	terms        linear.Expr // of the row that is being read
	columns      []column    // by variable
	last         linear.Var  // the variable that was named last
	negative     []mention   // the upper bounds below 0
}

// Read reads a whole file. It returns the system and, by row, the line on which the row starts.
func Read(s *scan.Scanner) (*linear.System, []int, error) {
	r := &reader{lexer: lexer{Scanner: s, lineBreak: true, names: nameClass}, model: build.New(s)}
	if s.Style() == scan.Fields {
		r.names = typesetNameClass
	}
	if r.skipSpace(); r.AtEnd() {
		return nil, nil, r.Errorf(r.Pos(), "the file is empty: expected a model, from Minimize or Maximize to End")
	}
	err := r.sections()
	if !r.ended && r.current != none && r.onLastLine() {
		// Whatever else is wrong with the last line, this is the likely cause.
		err = r.Errorf(r.Pos(), "the file ends without End, so it may be cut off")
	}
	if err != nil {
		return nil, nil, err
	}
	r.finishColumns()
	r.warnOfTypesetNames()
	return r.model.Finish()
}

// onLastLine reports whether the text ends soon, with no line break before.
func (r *reader) onLastLine() bool {
	ahead := r.Ahead()
	return len(ahead) == 0 || !r.lineBreak && len(ahead) < scan.MaxName && !bytes.ContainsAny(ahead, "\r\n")
}

// sections reads up to the end of the text.
func (r *reader) sections() error {
	if err := r.next(); err != nil {
		return err
	}
	if r.kind != heading {
		return r.Errorf(r.at, "expected a heading such as Minimize, Maximize or Subject To, with no colon, found %s", scan.Quote(r.text))
	}
	for r.kind == heading {
		r.current, r.indent = r.section, r.at.Column
		switch {
		case r.current == unsupported:
			return r.Errorf(r.at, "the section %s is not supported", scan.Quote(r.text))
		case r.current == end && !r.AtEnd():
			r.Caveatf(r.Pos(), "the text after End is passed over")
			r.SkipRest()
			return nil
		case scan.Is(r.text, "user cuts"):
			r.Warnf(r.at, "user cuts are read as rows, so they hold even where the other rows do not imply them")
		}
		if err := r.next(); err != nil {
			return err
		}
		for !r.kind.endsSection() {
			if err := r.statement(); err != nil {
				return err
			}
		}
	}
	return nil
}

// statement reads one item of the current section.
func (r *reader) statement() error {
	switch r.current {
	case minimize, maximize:
		return r.objective()
	case rows:
		return r.row()
	case bounds:
		return r.bound()
	case general, binary:
		return r.integers()
	case semi:
		return r.Errorf(r.at, "semi-continuous and semi-integer variables are not supported, and this section lists some")
	default:
		return r.Errorf(r.at, "SOS constraints are not supported, and this section has some")
	}
}

func (r *reader) objective() error {
	if r.hasObjective {
		return r.Errorf(r.at, "this is a second objective, and a model has only one")
	}
	if r.kind == label {
		if err := r.next(); err != nil {
			return err
		}
	}
	r.terms = nil
	var constant linear.Number
	if !r.kind.endsSection() {
		if err := r.sum(&constant); err != nil {
			return err
		}
	}
	r.model.Objective = linear.Objective{Sum: r.terms, Constant: constant, Maximize: r.current == maximize}
	r.terms, r.hasObjective = nil, true
	switch {
	case r.kind.endsSection():
		return nil
	case r.kind == label && r.startsLine, r.kind.isComparison():
		return r.Errorf(r.at, "%s cannot stand in the objective: a model has only one, and its rows come after Subject To", scan.Quote(r.text))
	}
	return r.expected("a sign")
}
