package lin

import (
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/build"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// row reads a row, whose terms are valid until the next statement.
func (p *parser) row() (label string, c linear.Constraint, err error) {
	if p.kind == name && p.peek() == colon {
		label = string(p.text)
		p.Advance(len(":"))
		if err := p.next(); err != nil {
			return "", c, err
		}
	}
	indicator, err := p.condition()
	if err != nil {
		return "", c, err
	}
	var left, right side
	if err := p.side(&left); err != nil {
		return "", c, err
	}
	if !p.kind.isComparison() {
		return "", c, p.expected(`a comparison such as "<="`)
	}
	op, err := p.comparison(&right)
	switch {
	case err != nil:
	case p.kind.isComparison():
		err = p.ranged(&c, &left, op, &right)
	case left.constant.Infinite != 0, left.terms == 0 && right.terms > 0:
		err = p.limit(&c, &right, op.mirror(), &left)
	default:
		for i := left.terms; i < len(p.terms); i++ {
			p.terms[i].Coef = p.terms[i].Coef.Neg()
		}
		err = p.limit(&c, &left, op, &right)
	}
	if err != nil {
		return "", c, err
	}
	c.Sum = p.terms
	if c.Lower.IsStrict() || c.Upper.IsStrict() {
		if err := p.checkStrict(c.Sum, left.at); err != nil {
			return "", c, err
		}
		if len(p.early) > 0 {
			p.strict = append(p.strict, placedRow{linear.Row(p.sys.NumRows()), left.at})
		}
	}
	if indicator != nil {
		c = build.Conditional(c, indicator.Column, indicator.WhenOne)
		if err := p.checkIndicator(c, indicator.At); err != nil {
			return "", c, err
		}
		p.conditions = append(p.conditions, placedRow{linear.Row(p.sys.NumRows()), indicator.At})
		p.Keep(indicator.At)
	}
	return label, c, p.finish()
}

// A placedRow is a row that can be checked only once all is declared, and the place to point at then.
type placedRow struct {
	row linear.Row
	at  scan.Pos
}

// checkStrict refuses a real variable in a sum that has a strict limit: such a model may have no best solution.
func (p *parser) checkStrict(sum linear.Expr, at scan.Pos) error {
	for _, t := range sum {
		if p.sys.IsReal(t.Var) {
			return p.Errorf(at, "a row with the real variable %s cannot have a strict limit: write <= or >=, with a margin if you need one",
				scan.Quote(p.sys.Name(t.Var)))
		}
	}
	return nil
}

// checkIndicator refuses a conditional row whose condition is a real variable.
func (p *parser) checkIndicator(c linear.Constraint, at scan.Pos) error {
	if x, _, _ := c.Condition(); p.sys.IsReal(x) {
		return build.RealIndicator(p.Scanner, p.sys.Name(x), at)
	}
	return nil
}

// condition reads "c ->" or "!c ->", if the row starts with one.
func (p *parser) condition() (_ *build.Indicator, err error) {
	if p.kind != not && (p.kind != name || p.peek() != arrow) {
		return nil, nil
	}
	indicator := &build.Indicator{WhenOne: p.kind != not, At: p.at}
	if !indicator.WhenOne {
		if err := p.next(); err != nil {
			return nil, err
		}
	}
	if p.kind != name {
		return nil, p.expected("a variable")
	}
	if indicator.Column, err = p.variable(); err != nil {
		return nil, err
	}
	if p.kind != arrow {
		return nil, p.expected(`"->"`)
	}
	return indicator, p.next()
}

// checkCondition reports a conditional row that has no linear form within the declared intervals.
func (p *parser) checkCondition(c linear.Constraint, at scan.Pos) error {
	if _, err := p.sys.Linearize(c); err != nil {
		return p.Errorf(at, "%v", err)
	}
	return nil
}

// comparison reads a comparison and the side after it.
func (p *parser) comparison(after *side) (kind, error) {
	op := p.kind
	if err := p.next(); err != nil {
		return op, err
	}
	return op, p.side(after)
}

// ranged reads the rest of a row such as 1 <= x + y <= 10, from its second comparison.
func (p *parser) ranged(c *linear.Constraint, first *side, op kind, middle *side) error {
	if op == equal || p.kind == equal || op.faces(scan.Lower) != p.kind.faces(scan.Lower) {
		return p.Errorf(p.at, "two comparisons must point the same way, as in 1 <= x <= 9")
	}
	var last side
	second, err := p.comparison(&last)
	if err != nil {
		return err
	}
	for _, outer := range [...]*side{first, &last} {
		if outer.terms > 0 {
			return p.Errorf(outer.at, "with two comparisons, only the middle may have variables: write two rows")
		}
	}
	if err := p.limit(c, middle, op.mirror(), first); err != nil {
		return err
	}
	return p.limit(c, middle, second, &last)
}

// limit gives c the limits that "sum op bound" puts on the terms of the row.
func (p *parser) limit(c *linear.Constraint, sum *side, op kind, bound *side) (err error) {
	if sum.constant.Infinite != 0 {
		return p.Errorf(sum.at, "an infinity can only be the limit of a sum")
	}
	v := bound.constant
	if sum.constant.Finite.Sign() != 0 {
		v.Finite = v.Finite.Sub(sum.constant.Finite)
	}
	switch {
	case op == below && v.Infinite == 0:
		c.Upper = linear.Strict(v.Finite)
	case op == above && v.Infinite == 0:
		c.Lower = linear.Strict(v.Finite)
	default:
		if op.faces(scan.Lower) {
			c.Lower, err = p.Limit(v, scan.Lower, bound.at)
		}
		if op.faces(scan.Upper) && err == nil {
			c.Upper, err = p.Limit(v, scan.Upper, bound.at)
		}
	}
	return err
}

// faces reports whether "sum k limit" limits the sum on this side.
func (k kind) faces(side scan.Side) bool {
	return k == equal || (k == atLeast || k == above) == (side == scan.Lower)
}

// mirror returns the comparison that holds when the sides of k change places.
func (k kind) mirror() kind {
	return [...]kind{equal: equal, atMost: atLeast, below: above, atLeast: atMost, above: below}[k]
}
