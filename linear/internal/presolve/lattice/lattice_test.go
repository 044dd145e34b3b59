package lattice

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

func problemOf(p modeltest.Problem) *presolve.Problem {
	return presolve.New(p.Model(), p.CostTerms(), nil, nil)
}

// forced reformulates a problem, worth it or not, with a block of all its two-sided rows that have only whole variables.
func forced(ctx context.Context, p *presolve.Problem, work fixpoint.Work) *presolve.Problem {
	var ids []model.RowID
	for r := range model.RowID(len(p.Model.Rows)) {
		if limits := p.Model.Limits(r); widthBits(limits) != openBits && hasOnlyWholeVars(p.Model, p.Model.AppendLeft(nil, r.Upper()), limits) {
			ids = append(ids, r)
		}
	}
	return reformulate(p, []*block{newBlock(p.Model, ids)}, &meter{ctx, work})
}

// plain reads a problem with small numbers back, for enumeration.
func plain(t *testing.T, p *presolve.Problem) (q modeltest.Problem) {
	t.Helper()
	small := func(n intervals.Int) int64 {
		v, ok := n.Int64()
		require.True(t, ok)
		return v
	}
	rangeOf := func(v intervals.Interval) modeltest.Range {
		r := modeltest.Range{Lower: -modeltest.Far, Upper: modeltest.Far}
		if lower, ok := v.Lower(); ok {
			r.Lower = small(lower)
		}
		if upper, ok := v.Upper(); ok {
			r.Upper = small(upper)
		}
		return r
	}
	for x := range p.Vars() {
		q.Box, q.Cost, q.Steps = append(q.Box, rangeOf(p.Model.Domain(x))), append(q.Cost, new(big.Int)), append(q.Steps, 0)
		if p.Model.IsReal(x) {
			q.Steps[x] = small(p.Model.StepsOf(x))
		}
	}
	for _, term := range p.Cost {
		q.Cost[term.Var] = term.Coef.Big()
	}
	for r := range model.RowID(len(p.Model.Rows)) {
		row := modeltest.Row{Range: rangeOf(p.Model.Limits(r))}
		for _, term := range p.Model.AppendLeft(nil, r.Upper()) {
			row.Terms = append(row.Terms, modeltest.Term{Coef: small(term.Coef), Var: term.Var})
		}
		q.Rows = append(q.Rows, row)
	}
	return q
}

// isContradiction reports whether p has a row with no terms, which is only kept if it is false.
func isContradiction(p modeltest.Problem) bool {
	return slices.ContainsFunc(p.Rows, func(row modeltest.Row) bool { return len(row.Terms) == 0 && !row.Contains(0) })
}

// draw returns a small problem with a cost. In one of three a row is moved, which may leave no solution.
func draw(random *rand.Rand, shape modeltest.Shape) modeltest.Problem {
	p, _ := shape.Plant(random)
	for range p.Box {
		p.Cost = append(p.Cost, big.NewInt(random.Int64N(19)-9))
	}
	if row := &p.Rows[random.IntN(len(p.Rows))]; random.IntN(3) == 0 && row.Lower > -modeltest.Far && row.Upper < modeltest.Far {
		row.Lower, row.Upper = row.Lower+1, row.Upper+1
	}
	return p
}

func TestSolutionsCorrespondOneForOne(t *testing.T) {
	changed := 0
	modeltest.Each(t, 400, func(random *rand.Rand) {
		p := draw(random, modeltest.Shape{Vars: 5, Rows: 1 + random.IntN(3), Terms: 5, Width: 7, Coef: 2 + random.Int64N(30), Slack: 4})
		before := problemOf(p)
		after := forced(t.Context(), before, budget)
		if after == before {
			return
		}
		changed++
		var lifted []modeltest.Point
		if q := plain(t, after); !isContradiction(q) {
			for _, lambda := range q.Enumerate().Solutions {
				point := after.Lift(presolve.Whole(lambda.Values()))
				x := modeltest.PointOf(point.Nums)
				require.Equal(t, p.CostAt(x).String(), after.CostAt(presolve.Whole(lambda.Values())).RatString(), "%v", p)
				require.True(t, slices.Equal(lambda, modeltest.PointOf(after.Project(point).Nums)), "%v", p)
				lifted = append(lifted, x)
			}
		}
		slices.SortFunc(lifted, slices.Compare)
		require.Equal(t, p.Enumerate().Solutions, lifted, "%v", p)
	})
	require.Greater(t, changed, 100)
}

func TestRealsKeepTheirOptimum(t *testing.T) {
	changed := 0
	modeltest.Each(t, 250, func(random *rand.Rand) {
		p := draw(random, modeltest.Shape{Vars: 5, Rows: 2, Terms: 4, Width: 4, Coef: 4, Slack: 3}).Relax(random, 1+random.IntN(2))
		before := problemOf(p)
		after := forced(t.Context(), before, budget)
		if after == before {
			return
		}
		changed++
		_, want := p.SolveMixed().Best()
		var got *big.Rat
		if q := plain(t, after); !isContradiction(q) {
			if best, cost := q.SolveMixed().Best(); cost != nil {
				got = after.OriginalCost(cost)
				nums, den := best.Values()
				point := after.Lift(presolve.Point{Nums: nums, Den: den})
				require.Equal(t, got.String(), point.Cost(before.Cost).String(), "%v", p)
			}
		}
		require.Equal(t, want == nil, got == nil, "%v", p)
		require.True(t, want == nil || want.Cmp(got) == 0, "%v for %v in %v", got, want, p)
	})
	require.Greater(t, changed, 25)
}

// Whatever the budget, and however large the numbers, a planted solution stays one.
func TestAPlantedSolutionSurvivesWideAndOpenBoxes(t *testing.T) {
	modeltest.Each(t, 100, func(random *rand.Rand) {
		huge := func() intervals.Int {
			return intervals.Of(random.Int64() >> random.IntN(50)).Mul(intervals.Of(random.Int64N(1<<20) - 1<<19))
		}
		m, planted := new(model.Model), make([]intervals.Int, 3+random.IntN(4))
		for x := range planted {
			planted[x] = huge()
			above, below := intervals.AtLeast(planted[x].Sub(huge().Abs())), intervals.AtMost(planted[x].Add(huge().Abs()))
			m.AddVar("x", []intervals.Interval{intervals.All(), above, below, above.Intersect(below)}[random.IntN(4)])
		}
		for range 1 + random.IntN(3) {
			var terms []cuts.Term
			for x := range planted {
				terms = append(terms, cuts.Term{Coef: huge(), Var: cuts.Var(x)})
			}
			sum := intervals.FromBig(presolve.Whole(planted).Cost(terms).Num())
			m.AddRow(terms, intervals.Between(sum, sum.Add(intervals.Of(random.Int64N(3)))))
		}
		after := forced(t.Context(), presolve.New(m, nil, nil, nil), 1<<(14+random.IntN(16)))
		lambda := after.Project(presolve.Whole(planted))
		require.True(t, slices.EqualFunc(planted, after.Lift(lambda).Nums, intervals.Int.Equal))
		for x := range after.Vars() {
			require.True(t, after.Model.Domain(x).Contains(lambda.Nums[x]))
		}
		for r := range model.RowID(len(after.Model.Rows)) {
			sum := lambda.Cost(after.Model.AppendLeft(nil, r.Upper())).Num()
			require.True(t, after.Model.Limits(r).Contains(intervals.FromBig(sum)))
		}
	})
}

// The twin is Gram–Schmidt in fractions.
func TestABasisEndsReduced(t *testing.T) {
	modeltest.Each(t, 50, func(random *rand.Rand) {
		n, b := 2+random.IntN(5), new(basis)
		for i := range n + 1 {
			b.weights = append(b.weights, intervals.Of(1+random.Int64N(100)))
			if v := make(vector, n+1); i < n {
				v[i], v[n] = one, intervals.Of(random.Int64())
				b.vectors = append(b.vectors, v)
			}
		}
		require.True(t, b.reduce(&meter{t.Context(), budget}))
		mu, norms := make([][]*big.Rat, n), make([]*big.Rat, n)
		for i, v := range b.vectors {
			for j, w := range b.vectors[:i+1] {
				dot := new(big.Rat)
				for k := range v {
					dot.Add(dot, presolve.Rat(v[k].Mul(w[k]).Mul(b.weights[k])))
				}
				for k := range j {
					dot.Sub(dot, new(big.Rat).Mul(new(big.Rat).Mul(mu[i][k], mu[j][k]), norms[k]))
				}
				if j == i {
					norms[i] = dot
					break
				}
				mu[i] = append(mu[i], dot.Quo(dot, norms[j]))
				require.LessOrEqual(t, new(big.Rat).Abs(dot).Cmp(big.NewRat(1, 2)), 0)
			}
			if i > 0 {
				least := new(big.Rat).Sub(big.NewRat(99, 100), new(big.Rat).Mul(mu[i][i-1], mu[i][i-1]))
				require.GreaterOrEqual(t, norms[i].Cmp(least.Mul(least, norms[i-1])), 0)
			}
		}
	})
}

func row(lower, upper int64, coefs ...int64) modeltest.Row {
	r := modeltest.Row{Range: modeltest.Range{Lower: lower, Upper: upper}}
	for x, coef := range coefs {
		if coef != 0 {
			r.Terms = append(r.Terms, modeltest.Term{Coef: coef, Var: cuts.Var(x)})
		}
	}
	return r
}

func TestOnlyRareRowsAreRestated(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	dense := func(rows, vars int) (all []modeltest.Row) {
		for range rows {
			coefs := make([]int64, vars)
			for x := range coefs {
				coefs[x] = 1 + random.Int64N(99)
			}
			all = append(all, row(25*int64(vars), 25*int64(vars), coefs...))
		}
		return all
	}
	open, binaries := slices.Repeat(modeltest.Box{{Upper: modeltest.Far}}, 4), slices.Repeat(modeltest.Box{{Upper: 1}}, 30)
	for name, c := range map[string]struct {
		box  modeltest.Box
		rows []modeltest.Row
		want bool
	}{
		"remainders":        {open, []modeltest.Row{row(5, 5, 1, -1009), row(7, 7, 1, 0, -2003), row(9, 9, 1, 0, 0, -3001)}, true},
		"joined remainders": {open, []modeltest.Row{row(5, 5, 1, -1009), row(7, 7, 0, 0, 1, -2003), row(0, 0, 1, 0, -1)}, true},
		"thin strip":        {open, []modeltest.Row{row(3, 5, 700001, -900007)}, true},
		"market split":      {binaries, dense(4, 30), true},
		"thick strip":       {open, []modeltest.Row{row(3, 5000000, 700001, -900007)}, false},
		"definitions":       {open, []modeltest.Row{row(0, 0, 1, -1009, -2003), row(0, 0, 1, 0, -77, -1)}, false},
		"one subset sum":    {binaries, dense(1, 30), false},
		"partitioning":      {binaries, []modeltest.Row{row(1, 1, slices.Repeat([]int64{1}, 30)...), row(1, 1, 1, 0, 1, 1)}, false},
	} {
		p := problemOf(modeltest.Problem{Box: c.box, Rows: c.rows})
		require.Equal(t, c.want, Reformulate(t.Context(), p) != p, name)
		stopped, stop := context.WithCancel(t.Context())
		stop()
		require.Same(t, p, Reformulate(stopped, p), name)
	}
}

// The sum of the rows is 1009·(x + y + z) = 1, though each has solutions, and the two have real ones.
func TestEqualitiesWithNoWholeSolutionAreAContradiction(t *testing.T) {
	free := slices.Repeat(modeltest.Box{{Lower: -modeltest.Far, Upper: modeltest.Far}}, 3)
	p := problemOf(modeltest.Problem{Box: free, Rows: []modeltest.Row{row(0, 0, 301, 402, 705), row(1, 1, 708, 607, 304)}})
	require.True(t, isContradiction(plain(t, Reformulate(t.Context(), p))))
}
