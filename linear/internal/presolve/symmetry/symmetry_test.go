package symmetry

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

func problemOf(p modeltest.Problem) *presolve.Problem {
	return presolve.New(p.Model(), p.CostTerms(), nil, nil)
}

// within returns p with the bounds and rows of m, a model over the same variables.
func within(p modeltest.Problem, m *model.Model) modeltest.Problem {
	rangeOf := func(v intervals.Interval) modeltest.Range {
		r := modeltest.Range{Lower: -modeltest.Far, Upper: modeltest.Far}
		if lower, ok := v.Lower(); ok {
			r.Lower, _ = lower.Int64()
		}
		if upper, ok := v.Upper(); ok {
			r.Upper, _ = upper.Int64()
		}
		return r
	}
	p.Box, p.Rows = nil, nil
	for x := range cuts.Var(len(m.Names)) {
		p.Box = append(p.Box, rangeOf(m.Domain(x)))
	}
	for r := range model.RowID(len(m.Rows)) {
		row := modeltest.Row{Range: rangeOf(m.Limits(r))}
		for _, t := range m.AppendLeft(nil, r.Upper()) {
			coef, _ := t.Coef.Int64()
			row.Terms = append(row.Terms, modeltest.Term{Coef: coef, Var: t.Var})
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// checkKept fails unless each solution of p is projected to one of equal cost, and broken has a solution like it:
// one with the same pairs of cost and value. That asks much more than that the optimum stays.
func checkKept(t *testing.T, p modeltest.Solved, broken *presolve.Problem) (lost int) {
	t.Helper()
	likeness := func(point modeltest.Point) (sum uint64) {
		for x, value := range point {
			sum += hash(label(p.Cost[x].Int64()<<8 + value))
		}
		return sum
	}
	after, isKept := within(p.Problem, broken.Model), map[uint64]bool{}
	for _, point := range p.Solutions {
		if after.Holds(point) {
			isKept[likeness(point)] = true
		} else {
			lost++
		}
	}
	for _, point := range p.Solutions {
		if !isKept[likeness(point)] {
			t.Fatalf("nothing like %v is left of\n%v\nin\n%v", point, p.Problem, after)
		}
		image := broken.Project(presolve.Whole(point.Values()))
		if !p.Holds(modeltest.PointOf(image.Nums)) || broken.CostAt(image).Cmp(new(big.Rat).SetInt(p.CostAt(point))) != 0 {
			t.Fatalf("%v is projected to %v in\n%v", point, image, p.Problem)
		}
	}
	return lost
}

func TestKeepsASolutionOfEveryKind(t *testing.T) {
	cases, cut := 0, 0
	modeltest.Each(t, 600, func(random *rand.Rand) {
		p := planted(random).Enumerate()
		broken := Break(t.Context(), problemOf(p.Problem))
		cases++
		cut += min(checkKept(t, p, broken), 1)
		// A restart meets the rows of the run before.
		checkKept(t, p, Break(t.Context(), broken))
	})
	if cut < cases/2 {
		t.Errorf("only %d of %d problems lost a solution", cut, cases)
	}
}

func TestIsSoundWhereverTheBudgetEnds(t *testing.T) {
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p := planted(random).Enumerate()
		checkKept(t, p, breakWithin(problemOf(p.Problem), &budget{ctx: t.Context(), left: random.IntN(2000)}))
	})
}

func TestKeepsTheOptimumOfMixedProblems(t *testing.T) {
	changed := 0
	modeltest.Each(t, 300, func(random *rand.Rand) {
		p := invariant(random, 4)
		if len(p.Rows) > 6 {
			return
		}
		// Two variables become real, whether or not that goes with the symmetries.
		p.Steps = make([]int64, len(p.Box))
		for _, x := range random.Perm(len(p.Box))[:min(2, len(p.Box)-2)] {
			p.Steps[x] = 1 + random.Int64N(5)/4
		}
		before := problemOf(p)
		broken := Break(t.Context(), before)
		if broken == before {
			return
		}
		changed++
		_, want := p.SolveMixed().Best()
		_, got := within(p, broken.Model).SolveMixed().Best()
		if (want == nil) != (got == nil) || want != nil && want.Cmp(got) != 0 {
			t.Fatalf("the optimum went from %v to %v in\n%v", want, got, p)
		}
	})
	if changed < 50 {
		t.Errorf("only %d problems were changed", changed)
	}
}

// Refinement seldom proposes a map that is no symmetry, so the check gets random ones.
func TestCheckerAgreesWithTheRows(t *testing.T) {
	accepted := 0
	modeltest.Each(t, 3000, func(random *rand.Rand) {
		p := invariant(random, 4)
		if random.IntN(2) == 0 {
			spoil(random, p)
		}
		g := newGraph(p.Model(), p.CostTerms())
		image := identity(len(g.colours))
		random.Shuffle(len(p.Box), func(i, j int) { image[i], image[j] = image[j], image[i] })
		if random.IntN(8) == 0 {
			image[0] = image[1]
		}
		// Each inequality goes to one over the images of its variables, whatever the numbers.
		isTaken := make([]bool, len(image))
		for v := g.vars; int(v) < len(image); v++ {
			for _, k := range random.Perm(len(g.halves)) {
				w := g.vars + vertex(k)
				isMissing := func(e edge) bool {
					return !slices.ContainsFunc(g.edgesOf(w), func(f edge) bool { return f.to == image[e.to] })
				}
				if !isTaken[w] && !slices.ContainsFunc(g.edgesOf(v), isMissing) {
					image[v], isTaken[w] = w, true
					break
				}
			}
		}
		var moves []move
		for v, w := range image {
			if vertex(v) != w {
				moves = append(moves, move{vertex(v), w})
			}
		}
		if len(moves) == 0 || !newChecker(g).isAutomorphism(moves) {
			return
		}
		accepted++
		for _, point := range p.Enumerate().Solutions {
			moved := make(modeltest.Point, len(point))
			for x, value := range point {
				moved[image[x]] = value
			}
			if !p.Holds(moved) || p.CostAt(moved).Cmp(p.CostAt(point)) != 0 {
				t.Fatalf("%v is no symmetry of\n%v", moves, p)
			}
		}
	})
	if accepted < 100 {
		t.Errorf("only %d maps were accepted", accepted)
	}
}

func TestTellsVariablesApart(t *testing.T) {
	one, huge := intervals.Of(1), intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), 80))
	box := intervals.New(0, 5)
	for name, c := range map[string]struct {
		coef        intervals.Int
		isReal      bool
		isSymmetric bool
	}{
		"equal large coefficients": {coef: huge, isSymmetric: true},
		"one more":                 {coef: huge.Add(one)},
		"the other sign":           {coef: huge.Neg()},
		"a real":                   {coef: huge, isReal: true},
	} {
		m := new(model.Model)
		m.AddVar("x", box)
		if c.isReal {
			m.AddReal("y", box, one)
		} else {
			m.AddVar("y", box)
		}
		m.AddRow([]cuts.Term{{Coef: huge, Var: 0}, {Coef: c.coef, Var: 1}}, intervals.AtMost(huge))
		if p := presolve.New(m, nil, nil, nil); (Break(t.Context(), p) != p) != c.isSymmetric {
			t.Errorf("%s: want symmetric = %v", name, c.isSymmetric)
		}
	}
}

func TestGivesEachItemOfACliqueItsOwnBin(t *testing.T) {
	modeltest.Each(t, 5, func(random *rand.Rand) {
		// No two of the last four items fit in a bin, and the first two fit only with the lightest of those.
		p := modeltest.Join(random, assignment([]int64{4, 4, 6, 7, 7, 8}, 4, 10, atMost(1), nil))
		var full []modeltest.Point
		after := within(p, Break(t.Context(), problemOf(p)).Model)
		_, least := p.Enumerate().Best()
		for _, point := range after.Enumerate().Solutions {
			if p.CostAt(point).Cmp(least) == 0 {
				full = append(full, point)
			}
		}
		if len(full) == 0 || len(full) > 2 {
			t.Fatalf("%d of the 48 best packings are left, want 1 or 2", len(full))
		}
	})
}

func TestLeavesAProblemAlone(t *testing.T) {
	p := assignment([]int64{1, 2, 3}, 3, 4, atMost(1), nil)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if before := problemOf(p); Break(cancelled, before) != before {
		t.Error("it went on after the context had ended")
	}
	if before := presolve.New(p.Model(), p.CostTerms(), new(presolve.Propagators), nil); Break(t.Context(), before) != before {
		t.Error("it took no heed of propagators")
	}
	before := problemOf(p)
	if Break(t.Context(), before) == before || !slices.Equal(before.Model.Low, p.Model().Low) || len(before.Model.Rows) != len(p.Rows) {
		t.Error("it must return a new problem, and leave the old one as it was")
	}
}
