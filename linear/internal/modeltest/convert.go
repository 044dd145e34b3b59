package modeltest

import (
	"fmt"
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// Model returns p for the engine. Its variables are named x0, x1 and so on.
func (p Problem) Model() *model.Model {
	m := new(model.Model)
	for x, r := range p.Box {
		if p.IsReal(cuts.Var(x)) {
			m.AddReal(fmt.Sprint("x", x), r.interval(), intervals.Of(p.Steps[x]))
		} else {
			m.AddVar(fmt.Sprint("x", x), r.interval())
		}
	}
	for _, row := range p.Rows {
		var terms []cuts.Term
		for _, t := range row.Terms {
			terms = append(terms, cuts.Term{Coef: intervals.Of(t.Coef), Var: t.Var})
		}
		m.AddRow(terms, row.interval())
	}
	return m
}

func (r Range) interval() intervals.Interval {
	v := intervals.All()
	if r.Lower > -Far {
		v = intervals.AtLeast(intervals.Of(r.Lower))
	}
	if r.Upper < Far {
		v = v.Intersect(intervals.AtMost(intervals.Of(r.Upper)))
	}
	return v
}

// CostTerms returns the cost in order of variable, with no zeros.
func (p Problem) CostTerms() (terms []cuts.Term) {
	for x, c := range p.Cost {
		if c.Sign() != 0 {
			terms = append(terms, cuts.Term{Coef: intervals.FromBig(c), Var: cuts.Var(x)})
		}
	}
	return terms
}

// CheckerModel returns p for the checker of certificates.
func (p Problem) CheckerModel() *vipr.Model {
	m := &vipr.Model{Constant: new(big.Rat)}
	for x, r := range p.Box {
		m.Vars = append(m.Vars, vipr.Variable{Name: fmt.Sprint("x", x), Range: r.over(p.stepsOf(cuts.Var(x))), Real: p.IsReal(cuts.Var(x))})
	}
	for _, row := range p.Rows {
		var terms []vipr.Term
		for _, t := range row.Terms {
			terms = append(terms, p.checkerTerm(big.NewInt(t.Coef), t.Var))
		}
		m.Rows = append(m.Rows, vipr.Row{Terms: terms, Range: row.over(1)})
	}
	for _, t := range p.CostTerms() {
		m.Objective = append(m.Objective, p.checkerTerm(p.Cost[t.Var], t.Var))
	}
	return m
}

// checkerTerm returns a term in the caller's units.
func (p Problem) checkerTerm(coef *big.Int, x cuts.Var) vipr.Term {
	return vipr.Term{Var: vipr.Var(x), Coef: new(big.Rat).SetInt(new(big.Int).Mul(coef, big.NewInt(p.stepsOf(x))))}
}

func (r Range) over(den int64) (ends vipr.Range) {
	if r.Lower > -Far {
		ends.Lower = big.NewRat(r.Lower, den)
	}
	if r.Upper < Far {
		ends.Upper = big.NewRat(r.Upper, den)
	}
	return ends
}

// PointOf reads the solver's values. One that passes int64 becomes Far, which is in no finite box.
func PointOf(values []intervals.Int) (point Point) {
	for _, value := range values {
		v, fits := value.Int64()
		if !fits {
			v = Far
		}
		point = append(point, v)
	}
	return point
}

// PointIn reads the lower ends of the first vars intervals of a solver's box.
func PointIn(box func(cuts.Var) intervals.Interval, vars int) Point {
	values := make([]intervals.Int, vars)
	for x := range values {
		values[x], _ = box(cuts.Var(x)).Lower()
	}
	return PointOf(values)
}

// Values is the inverse of [PointOf].
func (p Point) Values() (values []intervals.Int) {
	for _, v := range p {
		values = append(values, intervals.Of(v))
	}
	return values
}

// Side returns the value of a variable or of its negation.
func (p Point) Side(s model.Side) int64 {
	if s.IsMinus() {
		return -p[s.Var()]
	}
	return p[s.Var()]
}

// Satisfies reports whether q holds at p.
func (p Point) Satisfies(q cuts.Inequality) bool {
	var sum, product big.Int
	for _, t := range q.Terms {
		sum.Add(&sum, product.Mul(t.Coef.Big(), big.NewInt(p[t.Var])))
	}
	return sum.Cmp(q.Upper.Big()) <= 0
}

// Raise narrows b to s ≥ low.
func (b Box) Raise(s model.Side, low int64) {
	if r := &b[s.Var()]; s.IsMinus() {
		r.Upper = min(r.Upper, -low)
	} else {
		r.Lower = max(r.Lower, low)
	}
}

// Low returns the least value of s in b.
func (b Box) Low(s model.Side) int64 {
	if s.IsMinus() {
		return -b[s.Var()].Upper
	}
	return b[s.Var()].Lower
}
