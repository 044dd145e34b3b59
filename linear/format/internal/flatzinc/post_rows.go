package flatzinc

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// A sum is terms plus a constant.
type sum struct {
	terms    linear.Expr
	constant linear.Number
}

func (s *sum) addView(coef linear.Number, v view) {
	if !v.isConstant() {
		s.terms = append(s.terms, linear.Term{Coef: coef.Mul(linear.Whole(v.scale)), Var: v.x})
	}
	s.constant = s.constant.Add(coef.Mul(linear.Whole(v.offset)))
}

// add adds coef·a to s.
func (c *compiler) add(s *sum, coef linear.Number, a atom) {
	if a.isVar {
		s.addView(coef, c.view(a))
	} else {
		s.constant = s.constant.Add(coef.Mul(c.number(a)))
	}
}

// compared returns the row that s stands in r to 0. The relation must not be unequal, and only integers can have a strict one.
func (s sum) compared(r relation) linear.Constraint {
	row, limit := linear.Constraint{Sum: s.terms}, s.constant.Neg()
	switch r {
	case below:
		limit = limit.Sub(linear.Int(1))
	case above:
		limit = limit.Add(linear.Int(1))
	default:
	}
	if r&below == 0 {
		row.Lower = linear.Inclusive(limit)
	}
	if r&above == 0 {
		row.Upper = linear.Inclusive(limit)
	}
	return row
}

// A comparison is the statement that a row holds.
type comparison linear.Constraint

func (r relation) toZero(s sum) statement {
	if r == unequal {
		return negation{comparison(s.compared(equal))}
	}
	return comparison(s.compared(r))
}

func (r relation) ofPair(c *compiler, args []argument) statement {
	return r.toZero(c.difference(args[0].one(), args[1].one()))
}

func (c *compiler) difference(a, b atom) (s sum) {
	c.add(&s, linear.Int(1), a)
	c.add(&s, linear.Int(-1), b)
	return s
}

func (r relation) ofSum(c *compiler, args []argument) statement { return r.toZero(c.excess(args)) }

// excess returns the left side of a linear built-in less the right.
func (c *compiler) excess(args []argument) sum {
	s := sum{terms: make(linear.Expr, 0, len(args[0].atoms))}
	for i, coef := range args[0].atoms {
		c.add(&s, c.number(coef), args[1].atoms[i])
	}
	c.add(&s, linear.Int(-1), args[2].one())
	return s
}

func (s comparison) require(c *compiler, when linear.Literal) {
	row := linear.Constraint(s)
	if c.isTrue(when) && len(row.Sum) > 1 {
		c.AddPart(c.name, row)
		return
	}
	c.When(c.name, row, when)
	if slices.ContainsFunc(row.Sum, func(t linear.Term) bool { return c.IsReal(t.Var) }) && c.Err() == nil && !c.isTrue(when.Not()) {
		if _, err := c.Linearize(c.Constraint(linear.Row(c.NumRows() - 1))); err != nil { // so that the refusal has a place
			c.Fail(err)
		}
	}
}

func (s comparison) forbid(c *compiler, when linear.Literal) {
	c.Forbid(c.name, linear.Constraint(s), when)
}

// reify returns a comparison, or its negation, as a literal.
func (c *compiler) reify(s statement) linear.Literal {
	if not, ok := s.(negation); ok {
		return c.reify(not.statement).Not()
	}
	row, _ := s.(comparison)
	return c.Reify(linear.Constraint(row))
}

// mostPairs limits the cells of an array for which its indexes are channelled.
const mostPairs = 1 << 12

// channel strengthens the equality k = n·i + j by which MiniZinc finds the cell [i, j] of an array. Bounds alone
// pass next to nothing between j and k, so each value of k is tied to the literals of its row and its column.
func (c *compiler) channel(args []argument) {
	coefs, terms := args[0].atoms, args[1].atoms
	if len(terms) != 3 || args[2].one().isVar {
		return
	}
	type axis struct {
		view
		size int64
	}
	var axes []axis
	for i, a := range terms {
		v := c.view(a).times(c.number(coefs[i]).Num())
		size, ok := c.size(v, mostPairs)
		if !ok {
			return
		}
		axes = append(axes, axis{v, size})
	}
	slices.SortStableFunc(axes, func(a, b axis) int { return int(a.size - b.size) })
	if axes[0].size*axes[1].size > mostPairs {
		return
	}
	cell := axes[2].times(one.Neg()).plus(c.number(args[2].one()).Num()) // the sum of the other two
	c.tieCells(cell, c.choices(axes[0].view), c.choices(axes[1].view))
}

// tieCells adds the clauses that follow from cell = row + column, if no two pairs have the same sum.
func (c *compiler) tieCells(cell view, rows, columns []choice) {
	isTaken := map[string]bool{}
	for _, row := range rows {
		for _, column := range columns {
			isTaken[row.n.Add(column.n).String()] = true
		}
	}
	if len(isTaken) < len(rows)*len(columns) {
		return
	}
	for _, value := range c.choices(cell) {
		if !isTaken[value.n.String()] {
			c.clause(value.is.Not())
		}
	}
	for _, axes := range [...][2][]choice{{rows, columns}, {columns, rows}} {
		for _, line := range axes[0] {
			support := []linear.Literal{line.is.Not()}
			for _, across := range axes[1] {
				isCell := c.equals(cell, line.n.Add(across.n))
				c.clause(isCell.Not(), line.is)
				support = append(support, isCell)
			}
			c.clause(support...)
		}
	}
}
