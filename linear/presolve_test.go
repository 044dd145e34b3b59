package linear_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// A blockModel is copies of one random block, with a few rows over all of them, around a planted solution. It has
// what is out of reach of the enumeration in presolve's own tests: numbers past 64 bits, conditions, and several open ends.
type blockModel struct {
	*rand.Rand
	sys     *linear.System
	columns [][]linear.Var // by variable of the block: its copies
	planted linear.Values
	isVast  bool
}

func (m *blockModel) coef() linear.Number {
	n := linear.Int([]int64{1, 1, 1, 1, 1, 2, 3, 6}[m.IntN(8)] * (1 - 2*m.Int64N(2)))
	switch kind := m.IntN(12); {
	case kind == 0:
		return n.Mul(linear.Int(10_000 + m.Int64N(50)))
	case kind == 1 && m.isVast:
		return n.Mul(linear.Whole(vast(m.Int64N(3))))
	}
	return n
}

// addColumn adds one variable to each block. The first column has the binaries that serve as conditions.
func (m *blockModel) addColumn(blocks int, mayBeReal, mayBeOpen bool) {
	lower, width, isReal := linear.Int(0), int64(1), false
	if len(m.columns) > 0 && m.IntN(3) > 0 {
		lower, width, isReal = linear.Int(m.Int64N(5)-2), []int64{1, 2, 5, 40, 3000}[m.IntN(5)], mayBeReal && m.IntN(2) == 0
		if m.isVast && m.IntN(3) == 0 {
			lower = lower.Mul(linear.Whole(vast(1)))
		}
		if isReal {
			lower = lower.Add(over(m.Int64N(3), 3))
		}
	}
	r := between(lower, lower.Add(linear.Int(width)))
	if mayBeOpen && len(m.columns) > 0 {
		r = []linear.Range{r, r, {Lower: r.Lower}, {Upper: r.Upper}, {}}[m.IntN(5)]
	}
	var column []linear.Var
	for range blocks {
		name, x := fmt.Sprint("x", m.sys.NumVars()), linear.Var(m.sys.NumVars())
		if isReal {
			m.sys.Real(name, r)
		} else {
			m.sys.Var(name, intervals.All())
			m.sys.SetRange(x, r)
		}
		column, m.planted = append(column, x), append(m.planted, lower.Add(linear.Int(m.Int64N(width+1))))
	}
	m.columns = append(m.columns, column)
}

// addRows limits some sums alike, and so that the planted solution keeps all the rows.
func (m *blockModel) addRows(sums []linear.Expr, isConditional bool) {
	var least, most linear.Number
	for i, sum := range sums {
		var value linear.Number
		for _, t := range sum {
			value = value.Add(t.Coef.Mul(m.planted[t.Var]))
		}
		if i == 0 || value.Cmp(least) < 0 {
			least = value
		}
		if i == 0 || value.Cmp(most) > 0 {
			most = value
		}
	}
	c := linear.Constraint{Lower: linear.Inclusive(least), Upper: linear.Inclusive(most)}
	switch slack := linear.Int(m.Int64N(3)); m.IntN(3) {
	case 0:
		c = linear.Constraint{Lower: linear.Inclusive(least.Sub(slack))}
	case 1:
		c = linear.Constraint{Upper: linear.Inclusive(most.Add(slack))}
	}
	for i, sum := range sums {
		c.Sum = sum
		if isConditional {
			c = c.OnlyIf(m.columns[0][i])
		}
		m.sys.Add("", c)
	}
}

// sums returns one random sum over so many columns, for each block.
func (m *blockModel) sums(terms int) []linear.Expr {
	sums := make([]linear.Expr, len(m.columns[0]))
	for _, k := range m.Perm(len(m.columns))[:min(terms, len(m.columns))] {
		coef := m.coef()
		for i, x := range m.columns[k] {
			sums[i] = append(sums[i], linear.Term{Coef: coef, Var: x})
		}
	}
	return sums
}

func (m *blockModel) total(terms int) (total linear.Expr) {
	for _, sum := range m.sums(terms) {
		total = append(total, sum...)
	}
	return total
}

func randomBlockModel(random *rand.Rand) *blockModel {
	m := &blockModel{Rand: random, sys: linear.NewSystem(), isVast: random.IntN(3) == 0}
	blocks, hasReals, hasOpenEnds := 1+m.IntN(4), m.IntN(2) == 0, m.IntN(3) == 0
	for range 2 + m.IntN(3+6/blocks) {
		m.addColumn(blocks, hasReals, hasOpenEnds)
	}
	for range 1 + m.IntN(len(m.columns)) {
		m.addRows(m.sums(2+m.IntN(3)), !hasOpenEnds && m.IntN(4) == 0)
	}
	for range m.IntN(4) {
		m.addRows([]linear.Expr{m.total(1 + m.IntN(2))}, false)
	}
	m.sys.Minimize(m.total(1 + m.IntN(len(m.columns))))
	return m
}

func TestPresolveChangesNoAnswer(t *testing.T) {
	cases, compared := 0, 0
	modeltest.Each(t, 300, func(random *rand.Rand) {
		m := randomBlockModel(random)
		solve := func(opts ...linear.Option) *linear.Answer {
			answer, err := linear.Solve(t.Context(), m.sys, append(opts, linear.WithThreads(1), linear.WithBudget(2e7))...)
			require.NoError(t, err)
			require.NotEqual(t, linear.Infeasible, answer.Status)
			return answer
		}
		opts := []linear.Option{linear.WithMethod([]linear.Method{linear.BranchAndCut, linear.ClauseLearning}[m.IntN(2)])}
		if m.IntN(2) == 0 { // which symmetry breaking may well rule out
			opts = append(opts, linear.WithStartValues(m.planted))
		}
		with, without := solve(opts...), solve(linear.WithPresolve(false))
		// Whether or not a search ends, its bound cannot pass the other's solution.
		for _, pair := range [][2]*linear.Answer{{with, without}, {without, with}} {
			if bound, ok := pair[0].Bound.Value(); ok && pair[1].Values != nil {
				require.NotEqual(t, linear.Unbounded, pair[1].Status)
				require.LessOrEqual(t, bound.Cmp(pair[1].Objective), 0)
			}
		}
		cases++
		if with.Status == linear.Optimal && without.Status == linear.Optimal {
			compared++
			require.Equal(t, without.Objective.String(), with.Objective.String())
		}
	})
	require.Greater(t, compared, cases/2)
}
