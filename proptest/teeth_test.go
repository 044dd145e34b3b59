package proptest_test

import (
	"flag"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// A flaw is a mistake that a propagator or a cut makes on purpose.
type flaw uint8

const (
	flawless flaw = iota
	truncates
	roundsUp
	wraps32
	wraps64
	usesFloats
	openIsZero
	idle
	tires
	forgetful
	boastful
	missesWakeUp
	remembers
	panics
	oneStep
	waitsForValues
	negativeMultiplier
	roundsCoefficientsUp
)

// triple is 3x ≤ y, with a flaw.
type triple struct {
	flaw flaw
	seen *intervals.Interval
}

func tripleSpec(f flaw) proptest.Spec {
	return proptest.Spec{
		Propagator:       linear.Propagator{Name: "3x <= y", Vars: []linear.Var{0, 1}, New: func() linear.Reducer { return &triple{flaw: f} }},
		Holds:            func(p proptest.Point) bool { return p[0].Mul(intervals.Of(3)).Cmp(p[1]) <= 0 },
		Idempotent:       true,
		BoundsConsistent: true,
	}
}

// sleeps reports whether the flaw makes r skip this box.
func (r *triple) sleeps(b *linear.Box) bool {
	x, before := b.Interval(0), r.seen
	r.seen = &x
	_, fixed := x.Value()
	switch r.flaw {
	case idle:
		return true
	case tires: // of a narrow interval, until it is fixed
		lower, _ := x.Lower()
		return !fixed && x.Within(intervals.Between(lower, lower.Add(intervals.Of(2))))
	case missesWakeUp: // when only y has changed
		return before != nil && before.Equal(x)
	case remembers: // a box from before a rollback
		return before != nil && !x.Within(*before)
	case waitsForValues:
		return !fixed
	case panics:
		b.Lower(2)
	default:
	}
	return false
}

func (r *triple) Reduce(b *linear.Box) {
	if r.sleeps(b) {
		return
	}
	if y, ok := b.Upper(1); ok || r.flaw == openIsZero {
		most := y.FloorDiv(intervals.Of(3))
		if x, ok := b.Upper(0); r.flaw == oneStep && ok && most.Cmp(x) < 0 {
			most = x.Sub(intervals.Of(1))
		}
		if !b.Tighten(linear.Bound{Place: 0, End: linear.Upper, Value: r.divided(y, most)}, 0) {
			return
		}
	}
	if x, ok := b.Lower(0); ok {
		b.Tighten(linear.Bound{Place: 1, End: linear.Lower, Value: r.tripled(x)}, 0)
	}
}

func (r *triple) divided(y, right intervals.Int) intervals.Int {
	switch {
	case r.flaw == truncates && y.Sign() < 0, r.flaw == roundsUp:
		return y.CeilDiv(intervals.Of(3))
	default:
		return right
	}
}

func (r *triple) tripled(x intervals.Int) intervals.Int {
	n, fits := x.Int64()
	switch {
	case r.flaw == wraps64 && fits:
		return intervals.Of(3 * n)
	case r.flaw == wraps32 && x.BitLen() < 32:
		return intervals.Of(int64(3 * int32(n)))
	case r.flaw == usesFloats && x.BitLen() < 60:
		return intervals.Of(int64(3 * float64(n)))
	default:
		return x.Mul(intervals.Of(3))
	}
}

func (r *triple) Explain(b *linear.Box, claim linear.Claim) []linear.Bound {
	bounds := slices.DeleteFunc(b.Bounds(), func(bound linear.Bound) bool {
		return bound.End != claim.Bound.End || bound.Place == claim.Bound.Place
	})
	switch {
	case claim.Failed, r.flaw == oneStep:
		return b.Bounds()
	case r.flaw == forgetful:
		return nil
	case r.flaw == boastful && claim.Bound.End == linear.Lower:
		bounds[0].Value = bounds[0].Value.Sub(intervals.Of(1))
	}
	return bounds
}

// rounded returns a Chvátal–Gomory cut, with a flaw: a sum of halves of rows, divided and rounded.
// The remainder of each coefficient is paid for by the lower end of its variable.
func rounded(f flaw) func(*rapid.T, proptest.Problem) []linear.Constraint {
	return func(t *rapid.T, p proptest.Problem) []linear.Constraint {
		least := int64(0)
		if f == negativeMultiplier {
			least = -1
		}
		coefs, limit := make([]intervals.Int, len(p.Box)), intervals.Int{}
		for _, h := range halvesOf(p) {
			m := intervals.Of(rapid.Int64Range(least, 1).Draw(t, "multiplier"))
			for x, a := range h.coefs {
				coefs[x] = coefs[x].Add(m.Mul(intervals.FromBig(a)))
			}
			limit = limit.Add(m.Mul(intervals.FromBig(h.limit)))
		}
		var cut linear.Constraint
		divisor := intervals.Of(rapid.Int64Range(1, 5).Draw(t, "divisor"))
		for x, a := range coefs {
			whole := a.FloorDiv(divisor)
			if f == roundsCoefficientsUp || f == truncates && a.Sign() < 0 {
				whole = a.CeilDiv(divisor)
			}
			rest := a.Sub(whole.Mul(divisor))
			lower, ok := p.Box[x].Lower()
			if !ok && !rest.IsZero() && f != openIsZero {
				return nil
			}
			limit = limit.Sub(rest.Mul(lower))
			cut.Sum = append(cut.Sum, linear.Term{Coef: linear.Whole(whole), Var: linear.Var(x)})
		}
		if limit = limit.FloorDiv(divisor); f == wraps64 {
			limit = intervals.Of(limit.Big().Int64())
		}
		cut.Upper = linear.Inclusive(linear.Whole(limit))
		return []linear.Constraint{cut}
	}
}

// A recorder keeps the failure of a test that is meant to fail.
type recorder struct {
	rapid.TB
	failure string
}

func (r *recorder) Logf(string, ...any)               {}
func (r *recorder) Log(...any)                        {}
func (r *recorder) Errorf(layout string, args ...any) { r.failure += fmt.Sprintf(layout, args...) }
func (r *recorder) Failed() bool                      { return r.failure != "" }
func (r *recorder) FailNow()                          { runtime.Goexit() }

// failureOf runs check, and shrinks its failure for at most the given time.
func failureOf(t *testing.T, shrink string, check func(rapid.TB)) string {
	t.Helper()
	setting := flag.Lookup("rapid.shrinktime").Value
	before := setting.String()
	require.NoError(t, setting.Set(shrink))
	r, done := &recorder{TB: t}, make(chan struct{})
	go func() {
		defer close(done)
		check(r)
	}()
	<-done
	require.NoError(t, setting.Set(before))
	return r.failure
}

func propagatorWith(f flaw) func(rapid.TB) {
	return func(t rapid.TB) { proptest.CheckPropagator(t, tripleSpec(f)) }
}

func cutWith(f flaw) func(rapid.TB) {
	return func(t rapid.TB) { proptest.CheckCuts(t, rounded(f)) }
}

func TestWithoutAFlawTheyPass(t *testing.T) {
	propagatorWith(flawless)(t)
	cutWith(flawless)(t)
}

func TestEachFlawBreaksItsLaw(t *testing.T) {
	for _, c := range []struct {
		name  string
		check func(rapid.TB)
		law   string
	}{
		{"reads a place that is not there", propagatorWith(panics), "only shrinks"},
		{"wraps around at 32 bits", propagatorWith(wraps32), "loses no solution"},
		{"wraps around at 64 bits", propagatorWith(wraps64), "loses no solution"},
		{"multiplies in floating point", propagatorWith(usesFloats), "loses no solution"},
		{"reads an open end as 0", propagatorWith(openIsZero), "keeps planted solutions"},
		{"does nothing", propagatorWith(idle), "rejects a fixed non-solution"},
		{"skips narrow intervals", propagatorWith(tires), "monotonic"},
		{"leaves a premise out", propagatorWith(forgetful), "reasons imply bounds"},
		{"weakens a premise by 1", propagatorWith(boastful), "reasons imply bounds"},
		{"misses a wake-up", propagatorWith(missesWakeUp), "same fixpoint in any order"},
		{"keeps state over a rollback", propagatorWith(remembers), "same fixpoint in any order"},
		{"moves a bound by 1 at a time", propagatorWith(oneStep), "idempotent"},
		{"waits until x is fixed", propagatorWith(waitsForValues), "bounds consistent"},
		{"truncates a quotient", propagatorWith(truncates), "bounds consistent"},
		{"takes the ceiling for the floor", propagatorWith(roundsUp), "bounds consistent"},
		{"cut with a negative multiplier", cutWith(negativeMultiplier), "loses no solution"},
		{"cut that truncates", cutWith(truncates), "loses no solution"},
		{"cut with the ceiling for the floor", cutWith(roundsCoefficientsUp), "loses no solution"},
		{"cut that wraps around", cutWith(wraps64), "loses no solution"},
		{"cut that reads an open end as 0", cutWith(openIsZero), "keeps planted solutions"},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.Contains(t, failureOf(t, "0s", c.check), "broken law: "+c.law+"\n")
		})
	}
}

func TestAFailureShowsTheShrunkCase(t *testing.T) {
	failure := failureOf(t, "20s", propagatorWith(forgetful))
	require.Regexp(t, `broken law: reasons imply bounds\npropagator "3x <= y" on \[(-?\d\.\.-?\d ?){2}\]\n.* does not imply .*\nlost point \[.*\]`, failure)
	require.Regexp(t, `-rapid.seed=\d+`, failure)
}

func TestABadSpecIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*proptest.Spec){
		"needs both":                func(s *proptest.Spec) { s.Holds = nil },
		"has no variables":          func(s *proptest.Spec) { s.Propagator.Vars = nil },
		"1 domains for 2 variables": func(s *proptest.Spec) { s.Domains = box{intervals.All()} },
		"a domain is empty":         func(s *proptest.Spec) { s.Domains = box{intervals.All(), intervals.New(1, 0)} },
	} {
		spec := tripleSpec(flawless)
		spoil(&spec)
		require.Contains(t, failureOf(t, "0s", func(t rapid.TB) { proptest.CheckPropagator(t, spec) }), want)
	}
}

// exclusive keeps tasks from overlapping: none may start where it would meet the part that another surely occupies.
type exclusive struct{ durations []intervals.Int }

func (r exclusive) Reduce(b *linear.Box) {
	for p := range b.Len() {
		for q := range b.Len() {
			// The domains are finite and not negative, so the ends exist.
			earliest, _ := b.Lower(q)
			latest, _ := b.Upper(q)
			if earliest.Sign() < 0 || latest.Sign() < 0 || latest.BitLen() > 65 {
				panic("the box is outside the domains")
			}
			start, _ := b.Lower(p)
			if p != q && start.Add(r.durations[p]).Cmp(latest) > 0 &&
				!b.Tighten(linear.Bound{Place: p, End: linear.Lower, Value: earliest.Add(r.durations[q])}, 0) {
				return
			}
		}
	}
}

func (exclusive) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func TestAFamilyStaysWithinItsDomains(t *testing.T) {
	horizon, far := intervals.Of(1<<62).Mul(intervals.Of(4)), 0
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		durations := rapid.SliceOfN(rapid.Map(rapid.Int64Range(1, 4), intervals.Of), 2, 4).Draw(t, "durations")
		return proptest.Spec{
			Propagator: linear.Propagator{Name: "one machine", Vars: make([]linear.Var, len(durations)), New: func() linear.Reducer { return exclusive{durations} }},
			Domains:    slices.Repeat(box{intervals.Between(intervals.Of(0), horizon)}, len(durations)),
			Holds: func(start proptest.Point) bool {
				far += count(start[0].BitLen() > 62)
				for p := range start {
					for q := range p {
						if start[p].Add(durations[p]).Cmp(start[q]) > 0 && start[q].Add(durations[q]).Cmp(start[p]) > 0 {
							return false
						}
					}
				}
				return true
			},
		}
	})
	require.Positive(t, far)
}
