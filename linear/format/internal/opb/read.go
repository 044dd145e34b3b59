// Package opb reads the linear OPB format of the pseudo-Boolean competitions.
//
//	file      = [("min" | "max") ":" {term | sign number} ";"] {row}
//	row       = {term} (">=" | "=" | "<=") [sign] number ";"
//	term      = [sign] [number ["*"]] ["~"] name
package opb

import (
	"bytes"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

type reader struct {
	*scan.Scanner
	model      *build.Builder
	mayComment bool // a * here starts a comment
	statements int

	headerAt scan.Pos // of the header, if there is one
	promised int64    // the number of rows in the header

	// The sum that is being read.
	terms    linear.Expr
	constant linear.Number
}

// Read reads a whole file. It returns the system and, by row, the line on which the row starts.
func Read(s *scan.Scanner) (*linear.System, []int, error) {
	r := &reader{Scanner: s, model: build.New(s), mayComment: true}
	for r.peek(); !r.AtEnd(); r.peek() {
		r.statements++
		if err := r.statement(); err != nil {
			return nil, nil, err
		}
		if !r.accept(';') {
			return nil, nil, r.expected(`";"`)
		}
		r.mayComment = true
	}
	hasHeader := r.headerAt.Line != 0
	if r.statements == 0 && (!hasHeader || r.promised > 0) {
		return nil, nil, r.Errorf(r.Pos(), "the file is empty: expected an objective or a row")
	}
	if rows := len(r.model.Rows); hasHeader && int64(rows) != r.promised {
		r.Warnf(r.headerAt, "the header gives %d as the number of rows, but the file has %d", r.promised, rows)
	}
	return r.model.Finish()
}

// statement reads up to a semicolon.
func (r *reader) statement() error {
	at, ahead := r.Pos(), r.Ahead()
	word := ahead[:nameClass.Len(ahead)]
	isKeyword := bytes.HasPrefix(bytes.TrimLeft(ahead[len(word):], " \t"), []byte(":"))
	switch {
	case ahead[0] == '[', isKeyword && scan.Is(word, "soft"):
		return r.Errorf(at, "soft constraints (the WBO format) are not supported")
	case !isKeyword:
		return r.row(at.Line)
	case !scan.Is(word, "min") && !scan.Is(word, "max"):
		return r.expected(`"min:", "max:" or a row`)
	case r.statements > 1:
		return r.Errorf(at, "a file has only one objective, which stands before the rows")
	}
	maximize := scan.Is(word, "max")
	r.Advance(len(word))
	r.accept(':')
	err := r.sum(true)
	r.model.Objective = linear.Objective{Sum: r.terms, Constant: r.constant, Maximize: maximize}
	r.terms = nil
	return err
}

func (r *reader) row(line int) error {
	if err := r.sum(false); err != nil {
		return err
	}
	ahead := r.Ahead()
	operator := ahead[:operatorClass.Len(ahead)]
	lower, upper := string(operator) == ">=", string(operator) == "<="
	if string(operator) == "=" {
		lower, upper = true, true
	}
	if !lower && !upper {
		if len(operator) == 1 && len(ahead) == 1 {
			r.Advance(1) // half an operator, at the end of the text
		}
		return r.expected(`a term or one of the operators ">=", "=" and "<="`)
	}
	r.Advance(len(operator))
	negative := r.sign()
	if !startsNumber(r.peek()) {
		return r.expected("a finite number")
	}
	limit, err := r.number(negative)
	if err != nil {
		return err
	}
	row := build.Row{Line: line}
	if limit = limit.Sub(r.constant); lower {
		row.Lower = linear.Inclusive(limit)
	}
	if upper {
		row.Upper = linear.Inclusive(limit)
	}
	r.LastLines = append(r.LastLines, r.Pos().Line)
	added := r.model.AddRow(row)
	for _, t := range r.terms {
		r.model.AddTerm(added, t)
	}
	return nil
}

// sign moves past a sign, if there is one, and reports whether it is a minus.
func (r *reader) sign() bool {
	c := r.peek()
	if c == '+' || c == '-' {
		r.Advance(1)
	}
	return c == '-'
}

// number reads the unsigned number that comes next.
func (r *reader) number(negative bool) (linear.Number, error) {
	at, ahead := r.Pos(), r.Ahead()
	n := scan.NumberLen(ahead)
	if n < len(ahead) && (ahead[n] == ',' || ahead[n] == '.') {
		n += wordClass.Len(ahead[n:]) // so that the refusal quotes the whole
	}
	value, err := r.Number(r.Take(n), at)
	if negative {
		value = value.Neg()
	}
	return value, err
}

// sum reads terms for as long as there are any. Only an objective may have a bare number.
func (r *reader) sum(isObjective bool) (err error) {
	r.terms, r.constant = r.terms[:0], linear.Number{}
	for c := r.peek(); err == nil && (c == '+' || c == '-' || startsNumber(c) || r.startsLiteral(c)); c = r.peek() {
		err = r.term(isObjective)
	}
	return err
}

func (r *reader) term(isObjective bool) (err error) {
	coef, negative := linear.Int(1), r.sign()
	c := r.peek()
	if startsNumber(c) {
		if coef, err = r.number(negative); err != nil {
			return err
		}
		if c = r.peek(); isObjective && (c == ';' || c == '+' || c == '-') {
			r.constant = r.constant.Add(coef)
			return nil
		}
		if c == '*' {
			r.Advance(1)
			c = r.peek()
		}
	} else if negative {
		coef = coef.Neg()
	}
	if c == '~' { // a·~x = a − a·x
		r.Advance(1)
		r.constant, coef, c = r.constant.Add(coef), coef.Neg(), r.peek()
	}
	if c == '~' || !r.startsLiteral(c) {
		return r.expected("a variable")
	}
	x, err := r.variable()
	if err != nil {
		return err
	}
	r.terms = append(model.Roomy(r.terms, 1), linear.Term{Coef: coef, Var: x})
	if c = r.peek(); c == '*' || r.startsLiteral(c) {
		return r.Errorf(r.Pos(), "%s is multiplied by another literal, and nonlinear terms are not supported", scan.Quote(r.model.Columns[x].Name))
	}
	return nil
}

// variable reads a name, which may be new.
func (r *reader) variable() (linear.Var, error) {
	at := r.Pos()
	name := r.Word(nameClass)
	if x, ok := r.model.Lookup(name); ok {
		return x, nil
	}
	if scan.IsInfinity(name) || scan.Is(name, "nan") {
		return 0, r.Errorf(at, "expected a finite number or a variable, found %s", scan.Quote(name))
	}
	if err := r.CheckName(name, at); err != nil {
		return 0, err
	}
	x := r.model.AddColumn(name, at)
	r.model.Columns[x].Upper, r.model.Columns[x].Integer = linear.Inclusive(linear.Int(1)), true
	return x, nil
}
