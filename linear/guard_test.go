package linear_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

const guardX, guardOn linear.Var = 0, 1

var justX = linear.Sum(guardX.Times(1))

// highest returns the system that maximizes x in a domain, under rows over x and a switch that is on.
func highest(domain intervals.Interval, rows ...linear.Constraint) *linear.System {
	sys := linear.NewSystem()
	sys.Var("x", domain)
	sys.Var("on", intervals.New(1, 1))
	for _, c := range rows {
		sys.Add("cap", c)
	}
	sys.Maximize(justX)
	return sys
}

func requireRefusal(t *testing.T, err error, cause string) {
	t.Helper()
	require.ErrorIs(t, err, linear.ErrInternal)
	require.ErrorContains(t, err, cause)
	require.ErrorContains(t, err, "please report it")
}

func TestNoSolutionLeavesThatBreaksTheSystemAsWritten(t *testing.T) {
	digit := intervals.New(0, 9)
	for cause, written := range map[string][]*linear.System{
		`the bounds of "x"`: {highest(intervals.New(0, 6), justX.AtMost(7))},
		`the row "cap"`: {
			highest(digit, justX.AtMost(6)), highest(digit, justX.Below(7)), highest(digit, justX.Above(7)),
			highest(digit, justX.AtMost(6).OnlyIf(guardOn)), highest(digit, linear.Sum(guardX.Times(1), guardX.Times(1)).AtMost(7)),
		},
	} {
		for _, sys := range written {
			sys = sys.Mistranslated(highest(digit, justX.Equal(7)))
			for _, method := range []linear.Method{linear.BranchAndCut, linear.ClauseLearning} {
				var certificate bytes.Buffer
				opts := []linear.Option{linear.WithMethod(method)}
				if method == linear.BranchAndCut {
					opts = append(opts, linear.WithCertificate(&certificate))
				}
				answer, err := linear.Solve(t.Context(), sys, opts...)
				requireRefusal(t, err, cause)
				assert.Nil(t, answer)
				assert.Zero(t, certificate.Len())

				_, err = linear.Solve(t.Context(), sys, linear.WithMethod(method), linear.WithImprovements(func(values linear.Solution, _ linear.Number) {
					t.Errorf("%v was reported", values)
				}))
				requireRefusal(t, err, cause)
			}
			var last error
			for values, err := range linear.Solutions(t.Context(), sys) {
				assert.Nil(t, values)
				last = err
			}
			requireRefusal(t, last, cause)
			_, err := linear.Propagate(t.Context(), sys)
			requireRefusal(t, err, cause)
		}
	}
}

// lenient accepts all, which a search that lost its propagator would do.
type lenient struct{ notSeven }

func (lenient) Reduce(*linear.Box) {}

func TestNoSolutionLeavesThatAPropagatorRejects(t *testing.T) {
	sys, made := highest(intervals.New(7, 7)), 0
	sys.AddPropagator(linear.Propagator{Name: "own", Vars: []linear.Var{guardX}, New: func() linear.Reducer {
		if made++; made == 1 {
			return lenient{}
		}
		return notSeven{}
	}})
	_, err := linear.Propagate(t.Context(), sys)
	requireRefusal(t, err, `the propagator "own"`)
}

func TestNoWrongObjectiveLeaves(t *testing.T) {
	solved := highest(intervals.New(0, 9))
	solved.Maximize(linear.Sum(guardX.Times(2)))
	_, err := linear.Solve(t.Context(), highest(intervals.New(0, 9)).Mistranslated(solved))
	requireRefusal(t, err, "the objective 9, not 18")
}

func TestNoFalseRayLeaves(t *testing.T) {
	natural := intervals.AtLeast(intervals.Of(0))
	open := highest(natural, justX.AtLeast(0))
	for cause, written := range map[string]*linear.System{
		`ray found breaks the bounds of "x"`: highest(intervals.New(0, 1e15), justX.AtLeast(0)),
		`ray found breaks the row "cap"`:     highest(natural, justX.AtMost(1e15)),
	} {
		_, err := linear.Solve(t.Context(), written.Mistranslated(open))
		requireRefusal(t, err, cause)
		_, _, err = linear.Count(t.Context(), written.Mistranslated(open))
		requireRefusal(t, err, cause)
	}
	least := open.Clone()
	least.Minimize(justX)
	_, err := linear.Solve(t.Context(), least.Mistranslated(open))
	requireRefusal(t, err, "does not improve the objective")

	answer, err := linear.Solve(t.Context(), highest(natural, justX.AtMost(3).Unless(guardOn)))
	require.NoError(t, err)
	assert.Equal(t, linear.Unbounded, answer.Status, "a row that is switched off stops no ray")
}

// The solver here reads x < 7 as x ≤ 5 or as x ≤ 7, and writes a sound proof of what it has read.
func TestVerifyRefusesTheProofOfAMisreadStrictLimit(t *testing.T) {
	digit := intervals.New(0, 9)
	for limit, reason := range map[int64]string{5: "no row or bound of the model", 6: "", 7: "the solution breaks the row"} {
		for _, when := range []func(linear.Constraint) linear.Constraint{
			func(c linear.Constraint) linear.Constraint { return c },
			func(c linear.Constraint) linear.Constraint { return c.OnlyIf(guardOn) },
		} {
			misread := highest(digit, when(justX.AtMost(limit)))
			var certificate bytes.Buffer
			_, err := linear.Solve(t.Context(), misread, linear.WithCertificate(&certificate))
			require.NoError(t, err)
			_, err = linear.Verify(t.Context(), highest(digit, when(justX.Below(7))).Mistranslated(misread), &certificate)
			if reason == "" {
				assert.NoError(t, err)
			} else {
				assert.ErrorContains(t, err, reason)
			}
		}
	}
}
