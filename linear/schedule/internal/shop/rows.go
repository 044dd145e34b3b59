package shop

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A Term is the start of a task that is not optional, times a coefficient.
type Term struct {
	Task Task
	Coef int64
}

// A Row keeps a sum within an interval.
type Row struct {
	Terms  []Term
	Limits intervals.Interval
	Rule   string
}

func exprOf(terms []Term) (sum linear.Expr) {
	for _, t := range terms {
		sum = append(sum, startVar(t.Task).Times(t.Coef))
	}
	return sum
}

func sumOf(terms []Term, p Plan) intervals.Int {
	var sum intervals.Sum
	for _, t := range terms {
		sum.AddProduct(intervals.Of(t.Coef), intervals.Of(int64(p.Starts[t.Task])))
	}
	return sum.Int()
}

// rows is the rule of linear limits on starts.
type rows struct{}

func (rows) post(m *Model) {
	for _, row := range m.shop.Rows {
		c := linear.Constraint{Sum: exprOf(row.Terms)}
		if lower, ok := row.Limits.Lower(); ok {
			c.Lower = linear.Inclusive(linear.Whole(lower))
		}
		if upper, ok := row.Limits.Upper(); ok {
			c.Upper = linear.Inclusive(linear.Whole(upper))
		}
		m.System.Add(m.label(row.Rule), c)
	}
}

func (rows) check(s *Shop, p Plan) error {
	for _, row := range s.Rows {
		if !row.Limits.Contains(sumOf(row.Terms, p)) {
			return broken(row.Rule)
		}
	}
	return nil
}

func (rows) stretch(s *Shop, h *horizon) { h.needsGaps = h.needsGaps || len(s.Rows) > 0 }

func (rows) keep(s *Shop, passes func(string) bool) {
	s.Rows = passing(s.Rows, func(row Row) string { return row.Rule }, passes)
}
