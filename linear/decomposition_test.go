package linear_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func TestAWrongDecompositionGivesNoAnswer(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Var("x", intervals.New(0, 5))
	sys.AddPart("small", linear.SumOf(x).AtMost(2))
	sys.AddCheck(linear.Check{Name: "small", Holds: func(at linear.Values) bool { return at[x].Cmp(linear.Int(2)) < 0 }})
	sys.Maximize(linear.SumOf(x))
	_, err := linear.Solve(t.Context(), sys)
	assert.ErrorIs(t, err, linear.ErrInternal)

	sys.Add("large", linear.SumOf(x).AtLeast(3))
	_, err = linear.RepairLimits(t.Context(), sys, linear.Leeway{})
	assert.ErrorIs(t, err, linear.ErrInternal)
}

func TestARepairLeavesADecompositionAlone(t *testing.T) {
	for name, rule := range map[string]func(*linear.System, linear.Var){
		"a part":         func(sys *linear.System, x linear.Var) { sys.AddPart("", linear.SumOf(x).AtMost(5)) },
		"an implied row": func(sys *linear.System, x linear.Var) { sys.AddImplied("", linear.SumOf(x).AtMost(5)) },
		"an interval":    (*linear.System).RelyOn,
	} {
		sys := linear.NewSystem()
		x := sys.Var("x", intervals.New(0, 5))
		rule(sys, x)
		large := sys.Add("large", linear.SumOf(x).AtLeast(6))
		repair, err := linear.RepairLimits(t.Context(), sys, linear.Leeway{KeepRows: []linear.Row{large}})
		require.NoError(t, err, name)
		assert.Equal(t, linear.Infeasible, repair.Status, name)
	}
}

func TestARealThatIsReliedOnCannotBeWidened(t *testing.T) {
	sys, first := linear.NewSystem(), closedRange(linear.Int(0), quotient(1, 2))
	x := sys.Real("x", first)
	sys.RelyOn(x)
	sys.SetRange(x, closedRange(linear.Int(9), linear.Int(8)))
	sys.SetRange(x, first)
	require.NoError(t, sys.Err())
	sys.SetRange(x, closedRange(linear.Int(0), quotient(3, 4)))
	require.EqualError(t, sys.Err(), `"x" cannot be widened to 0..0.75, since a constraint was stated for 0..0.5`)

	missing := linear.NewSystem()
	missing.RelyOn(0)
	assert.Error(t, missing.Err())
}
