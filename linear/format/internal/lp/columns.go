package lp

import (
	"bytes"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A column is what the file has said of a variable, besides its bounds.
type column struct{ hasLower, bounded, binary bool }

// A mention is a place that is about a variable.
type mention struct {
	x  linear.Var
	at scan.Pos
}

// variable returns the variable that the current token names, which may be new.
func (r *reader) variable() linear.Var {
	// Lists and bounds mostly go through the variables in order, and a guess saves a search.
	if r.last++; r.current > rows && int(r.last) < len(r.columns) && r.model.Columns[r.last].Name == string(r.text) {
		return r.last
	}
	if x, ok := r.model.Lookup(r.text); ok {
		r.last = x
		return x
	}
	r.last = linear.Var(len(r.columns))
	const kept = 256 // excerpts, in case a variable turns out to be continuous; indicators need the rest
	if len(r.columns) < kept {
		r.Keep(r.at)
	}
	if r.text[0] == '(' && !bytes.Contains(r.text, []byte(")")) {
		r.Warnf(r.at, "%s is read as a name: parentheses do not group terms", scan.Quote(r.text))
	}
	if looksLikeArithmetic(r.text) {
		r.Warnf(r.at, "%s is read as one name: LP has no division, no != and no separators in numbers", scan.Quote(r.text))
	}
	r.columns = append(model.Roomy(r.columns, 1), column{})
	return r.model.AddColumn(r.text, r.at)
}

// looksLikeArithmetic reports whether a legal name is more likely part of x/2, x != 3 or 1_000.
func looksLikeArithmetic(name []byte) bool {
	stem := bytes.TrimRight(name, "0123456789")
	digits := len(name) - len(stem)
	return bytes.HasSuffix(name, []byte("!")) || digits > 0 && bytes.HasSuffix(stem, []byte("/")) || digits == 3 && string(stem) == "_"
}

// bound reads a line of the Bounds section.
func (r *reader) bound() (err error) {
	var left, right restriction
	if r.kind != name {
		if left, err = r.leftBound(); err != nil {
			return err
		}
	}
	x := r.variable()
	if err = r.next(); err != nil {
		return err
	}
	switch hasLeft := left.comparison.isComparison(); {
	case r.kind.isComparison() && hasLeft:
		right, err = r.secondRestriction(left)
	case r.kind.isComparison():
		right, err = r.restriction()
	case hasLeft:
	case r.kind == name && scan.Is(r.text, "free"):
		if _, bounded := r.model.Columns[x].Upper.Value(); bounded { // CBC writes this, and means the lower side only
			r.Warnf(r.at, "this also removes the earlier upper bound on %s", scan.Quote(r.previous.text))
		}
		left.comparison, left.Infinite, right.comparison, right.Infinite = atLeast, -1, atMost, +1
		err = r.next()
	default:
		err = r.expected(`a comparison or "free"`)
	}
	if err != nil {
		return err
	}
	if !r.startsLine && !r.kind.endsSection() && !r.startsAnother() {
		return r.expected("the end of the line after a bound")
	}
	if err = r.restrict(x, &left); err != nil {
		return err
	}
	return r.restrict(x, &right)
}

// leftBound reads the value and the comparison before the name in a bound.
func (r *reader) leftBound() (c restriction, err error) {
	if c.value, err = r.readValue(); err != nil {
		return c, err
	}
	if !r.kind.isComparison() {
		return c, r.expected("a comparison, as a bound has no coefficient")
	}
	c.comparison = r.kind.mirrored()
	if err = r.next(); err == nil && r.kind != name {
		err = r.expected("a name")
	}
	return c, err
}

func (r *reader) restrict(x linear.Var, c *restriction) error {
	given, target := &r.columns[x], &r.model.Columns[x]
	given.bounded = true
	given.hasLower = given.hasLower || c.comparison == atLeast || c.comparison == equal
	if c.comparison == atMost && c.Sign() < 0 && !given.hasLower {
		r.negative = append(r.negative, mention{x, c.at})
		r.Keep(c.at)
	}
	return c.apply(&target.Lower, &target.Upper, r.model.Bound)
}

// integers reads the names of a General or a Binary section.
func (r *reader) integers() error {
	// An unknown heading looks like one more name. It gives itself away by being new
	// and standing to the left of the names before it.
	indented := false
	for !r.kind.endsSection() {
		if r.kind != name {
			return r.Errorf(r.at, "expected the name of a variable or a heading, found %s", scan.Quote(r.text))
		}
		count, x := len(r.columns), r.variable()
		if r.at.Column > r.indent {
			indented = indented || r.startsLine
		} else if int(x) == count {
			if indented {
				return r.Errorf(r.at, "unknown section %s: indent it if it is a variable", scan.Quote(r.text))
			}
			r.Warnf(r.at, "%s is neither a heading nor a variable so far, and is read as a new variable", scan.Quote(r.text))
		}
		r.model.Columns[x].Integer = true
		r.columns[x].binary = r.columns[x].binary || r.current == binary
		if err := r.next(); err != nil {
			return err
		}
	}
	return nil
}

// finishColumns applies the rules that do not depend on the order of the sections.
func (r *reader) finishColumns() {
	zero, one := linear.Int(0), linear.Int(1)
	for _, m := range r.negative {
		target := &r.model.Columns[m.x]
		if upper, ok := target.Upper.Value(); ok && upper.Sign() < 0 && !r.columns[m.x].hasLower {
			r.columns[m.x].hasLower = true
			r.Warnf(m.at, "%s has a negative upper bound and keeps its lower bound of 0, so the model is infeasible", scan.Quote(target.Name))
		}
	}
	for x, given := range r.columns {
		if !given.binary {
			continue
		}
		target := &r.model.Columns[x]
		if lower, ok := target.Lower.Value(); !ok || lower.Sign() < 0 {
			target.Lower = linear.Inclusive(zero)
		}
		if upper, ok := target.Upper.Value(); !ok || upper.Cmp(one) > 0 {
			target.Upper = linear.Inclusive(one)
		}
	}
}
