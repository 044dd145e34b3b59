package build

import (
	"iter"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A matrix holds terms in their order of arrival, in 16 bytes each if they are whole.
type matrix struct {
	entries []entry
	others  []linear.Number // the coefficients that are not small integers
}

type entry struct {
	row    linear.Row
	column linear.Var
	coef   model.Word // a small integer, or model.Large + an index into others
}

func (m *matrix) add(r linear.Row, t linear.Term) {
	small, fits := t.Coef.Num().Int64()
	coef := model.Word(small)
	if !fits || !coef.IsSmall() || !t.Coef.IsWhole() {
		coef = model.Large + model.Word(len(m.others))
		m.others = append(model.Roomy(m.others, 1), t.Coef)
	}
	m.entries = append(model.Roomy(m.entries, 1), entry{r, t.Var, coef})
}

func (m *matrix) term(e entry) linear.Term {
	if e.coef.IsSmall() {
		return e.column.Times(int64(e.coef))
	}
	return linear.Term{Coef: m.others[e.coef-model.Large], Var: e.column}
}

// rows yields each of the n rows with its terms, which are valid until the next.
// It is a counting sort, so a row's terms keep their order.
func (m *matrix) rows(n int) iter.Seq2[linear.Row, linear.Expr] {
	return func(yield func(linear.Row, linear.Expr) bool) {
		next := make([]int, n+1) // by row: its start in sorted, and in the end its end
		longest := 0
		for _, e := range m.entries {
			next[e.row+1]++
		}
		for r := range n {
			longest = max(longest, next[r+1])
			next[r+1] += next[r]
		}
		sorted := make([]entry, len(m.entries))
		for _, e := range m.entries {
			sorted[next[e.row]] = e
			next[e.row]++
		}
		sum, start := make(linear.Expr, 0, longest), 0
		for r, end := range next[:n] {
			sum = sum[:0]
			for _, e := range sorted[start:end] {
				sum = append(sum, m.term(e))
			}
			if !yield(linear.Row(r), sum) {
				return
			}
			start = end
		}
	}
}

// Append adds t to a sum over some number of variables. Once the sum has far more terms than
// that, it is merged, so that a line that repeats a few terms cannot fill the memory.
func Append(sum linear.Expr, t linear.Term, variables int) linear.Expr {
	if len(sum) > 2*variables+1024 {
		sum = append(sum[:0], Merged(sum)...)
	}
	return append(model.Roomy(sum, 1), t)
}
