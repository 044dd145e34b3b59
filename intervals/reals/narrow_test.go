package reals_test

import (
	"context"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals/reals"
)

// brief cuts short the runs that creep.
const brief fixpoint.Work = 600

func narrow(t *testing.T, loop fixpoint.Loop, b box, constraints ...reals.Constraint) (box, fixpoint.Outcome) {
	t.Helper()
	narrowed, outcome, err := reals.Narrow(t.Context(), loop, b, constraints...)
	require.NoError(t, err)
	return narrowed, outcome
}

// once applies c one time.
func once(t *testing.T, c reals.Constraint, b box) box {
	t.Helper()
	narrowed, _ := narrow(t, fixpoint.Loop{Budget: 1}, b, c)
	return narrowed
}

func requireWithin(t *testing.T, inner, outer box) {
	t.Helper()
	for x, v := range inner {
		require.Equal(t, v, v.Intersect(outer[x]), "%v is not within %v", inner, outer)
	}
}

func TestProductGivesTheSmallestBox(t *testing.T) {
	solve := func(p []*big.Rat, i int) *big.Rat {
		switch {
		case i == 2:
			return mul(p[0], p[1])
		case p[1-i].Sign() == 0:
			return nil
		default:
			return quo(p[2], p[1-i])
		}
	}
	isSolution := func(p []*big.Rat) bool { return mul(p[0], p[1]).Cmp(p[2]) == 0 }
	draw := newSource()
	for range 1000 {
		b := box{draw.interval(), draw.interval(), draw.interval()}
		require.Equal(t, hullOfSolutions(b, solve, isSolution), once(t, reals.Product(0, 1, 2), b), "%v", b)
	}
}

func TestLinearGivesTheSmallestBox(t *testing.T) {
	draw := newSource()
	for range 300 {
		// To the oracle, the row's value is a third variable with coefficient −1.
		b, coefs := box{draw.interval(), draw.interval(), draw.interval()}, []*big.Rat{rat(0), rat(0), rat(-1)}
		var terms []reals.Term
		for range 1 + draw.IntN(4) {
			term := reals.Term{Coef: draw.float(), Var: reals.Var(draw.IntN(2))}
			terms, coefs[term.Var] = append(terms, term), add(coefs[term.Var], rat(term.Coef))
		}
		value := func(p []*big.Rat) *big.Rat { return sub(add(mul(coefs[0], p[0]), mul(coefs[1], p[1])), p[2]) }
		solve := func(p []*big.Rat, i int) *big.Rat {
			if coefs[i].Sign() == 0 {
				return nil
			}
			return sub(p[i], quo(value(p), coefs[i]))
		}
		want := hullOfSolutions(b, solve, func(p []*big.Rat) bool { return value(p).Sign() == 0 })
		require.Equal(t, want[:2], once(t, reals.Linear(b[2], terms...), b[:2]), "%v in %v", terms, b)
	}
}

func TestARowIsRoundedOnlyOnce(t *testing.T) {
	row := reals.Linear(point(0),
		reals.Term{Coef: huge, Var: 0}, reals.Term{Coef: tiny, Var: 1},
		reals.Term{Coef: -huge, Var: 2}, reals.Term{Coef: -tiny, Var: 3})
	b := once(t, row, box{point(huge), point(tiny), point(huge), reals.New(-inf, inf)})
	assert.Equal(t, point(tiny), b[3])
}

// planted draws a system around a rational solution, which floats need not be able to hold.
// A variable may occur twice in a constraint.
func (s source) planted() (solution []*big.Rat, b box, constraints []reals.Constraint) {
	solution = []*big.Rat{rat(s.float()), quo(rat(s.float()), rat(3))}
	for range 4 {
		z := reals.Var(len(solution))
		x, y := reals.Var(s.IntN(int(z))), reals.Var(s.IntN(int(z)))
		if s.IntN(2) == 0 {
			solution, constraints = append(solution, add(solution[x], solution[y])), append(constraints, reals.Sum(x, y, z))
		} else {
			solution, constraints = append(solution, mul(solution[x], solution[y])), append(constraints, reals.Product(x, y, z))
		}
	}
	value, terms := rat(0), make([]reals.Term, 3)
	for i := range terms {
		terms[i] = reals.Term{Coef: s.float(), Var: reals.Var(s.IntN(len(solution)))}
		value = add(value, mul(rat(terms[i].Coef), solution[terms[i].Var]))
	}
	for _, r := range solution {
		b = append(b, s.around(r))
	}
	return solution, b, append(constraints, reals.Linear(s.around(value), terms...))
}

func TestNoRealSolutionIsLost(t *testing.T) {
	draw := newSource()
	for range 1000 {
		solution, b, constraints := draw.planted()
		narrowed, _ := narrow(t, fixpoint.Loop{Budget: 1 + fixpoint.Work(draw.IntN(100))}, b, constraints...)
		for x, r := range solution {
			require.True(t, holds(narrowed[x], r), "%v lost %v", narrowed[x], r)
		}
	}
}

func TestNarrowingIsInflationaryAndMonotonic(t *testing.T) {
	draw := newSource()
	for range 1000 {
		_, outer, constraints := draw.planted()
		inner, x := slices.Clone(outer), draw.IntN(len(outer))
		inner[x] = inner[x].Intersect(draw.interval())
		for _, c := range constraints {
			narrowed := once(t, c, outer)
			requireWithin(t, narrowed, outer)
			requireWithin(t, once(t, c, inner), narrowed)
		}
	}
}

func TestEveryOrderGivesTheSameBox(t *testing.T) {
	draw, outcomes := newSource(), map[fixpoint.Outcome]int{}
	for range 300 {
		_, b, constraints := draw.planted()
		b[0] = draw.interval()
		want, outcome := narrow(t, fixpoint.Loop{Budget: brief}, b, constraints...)
		if outcomes[outcome]++; outcome == fixpoint.Stopped {
			continue
		}
		for _, a := range []fixpoint.Algorithm{fixpoint.CI, fixpoint.CII, fixpoint.CIQ, fixpoint.CIIQ} {
			draw.Shuffle(len(constraints), func(i, j int) { constraints[i], constraints[j] = constraints[j], constraints[i] })
			loop := fixpoint.Loop{Algorithm: a, Agenda: fixpoint.Random(a, draw.Uint64()), Budget: 1000 * brief}
			got, _ := narrow(t, loop, b, constraints...)
			require.Equal(t, want, got)
		}
	}
	assert.Greater(t, outcomes[fixpoint.Stable], 50)
	assert.Greater(t, outcomes[fixpoint.Empty], 50)
}

func TestALimitStopsACreepingRun(t *testing.T) {
	b := box{reals.New(0, 1e15), reals.New(0, 1e15), point(1)}
	cycle := []reals.Constraint{reals.Sum(0, 2, 1), reals.Sum(1, 2, 0)}
	_, outcome := narrow(t, fixpoint.Loop{Budget: brief}, b, cycle...)
	assert.Equal(t, fixpoint.Stopped, outcome)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, outcome, err := reals.Narrow(ctx, fixpoint.Loop{}, b, cycle...)
	require.NoError(t, err)
	assert.Equal(t, fixpoint.Stopped, outcome)
	assert.Equal(t, b, got)
}

func TestAnEmptyIntervalEmptiesTheBox(t *testing.T) {
	got, outcome := narrow(t, fixpoint.Loop{}, box{point(1), none})
	assert.Equal(t, fixpoint.Empty, outcome)
	assert.Equal(t, box{none, none}, got)
	assert.Equal(t, box{none}, once(t, reals.Linear(none, reals.Term{Coef: 1}), box{reals.New(-inf, inf)}))
}

func TestBadInputIsAnError(t *testing.T) {
	for want, c := range map[string]reals.Constraint{
		"it has no variables":                   reals.Linear(point(0)),
		"variable 2 is not in a box of 2":       reals.Sum(0, 1, 2),
		"variable -1 is not in a box of 2":      reals.Product(0, -1, 1),
		"the coefficient of variable 0 is NaN":  reals.Linear(point(0), reals.Term{Coef: math.NaN()}),
		"the coefficient of variable 0 is +Inf": reals.Linear(point(0), reals.Term{Coef: inf}),
	} {
		_, _, err := reals.Narrow(t.Context(), fixpoint.Loop{}, make(box, 2), c)
		assert.EqualError(t, err, "constraint 0: "+want)
	}
	used := new(fixpoint.Queue)
	used.Add([]fixpoint.Func{7})
	_, _, err := reals.Narrow(t.Context(), fixpoint.Loop{Agenda: used}, nil)
	assert.ErrorContains(t, err, "another run")
}
