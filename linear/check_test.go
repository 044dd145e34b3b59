package linear_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// notSeven forbids one value.
type notSeven struct{}

func (notSeven) Reduce(b *linear.Box) {
	if b.Interval(0).Equal(intervals.New(7, 7)) {
		b.Fail(0)
	}
}

func (notSeven) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func TestViolationsNameWhatIsBrokenAndByHowMuch(t *testing.T) {
	sys := linear.NewSystem()
	x, on := sys.Var("x", intervals.New(0, 9)), sys.Var("on", intervals.New(0, 1))
	sys.Add("strict", linear.Sum(x.Times(2)).Below(16))
	sys.Add("if", linear.Sum(x.Times(1)).AtLeast(3).OnlyIf(on))
	sys.Add("unless", linear.Sum(x.Times(1)).AtMost(5).Unless(on))
	sys.AddPropagator(linear.Propagator{Name: "own", Vars: []linear.Var{x}, New: func() linear.Reducer { return notSeven{} }})
	for values, want := range map[[2]int64]string{
		{5, 0}:  "",
		{3, 1}:  "",
		{6, 0}:  "unless:1 ",
		{7, 1}:  "own:0 ",
		{8, 1}:  "strict:1 ",
		{10, 1}: "x:1 strict:5 ",
		{-2, 1}: "x:2 if:5 ",
	} {
		all, err := sys.Violations(linear.Solution{intervals.Of(values[0]), intervals.Of(values[1])})
		require.NoError(t, err)
		got := ""
		for _, v := range all {
			got += fmt.Sprintf("%s:%v ", v.Name, v.Excess())
		}
		assert.Equal(t, want, got, values)
	}
	_, err := sys.Violations(nil)
	assert.EqualError(t, err, "there are 0 values for 2 variables")
}

func TestNothingKeepsToLimitsThatCross(t *testing.T) {
	sys := linear.NewSystem()
	sys.Add("crossed", linear.Sum(sys.Var("x", intervals.New(3, 1)).Times(1)).Between(3, 1))
	for n := range int64(5) {
		all, err := sys.Violations(linear.Solution{intervals.Of(n)})
		require.NoError(t, err)
		assert.Len(t, all, 2, n)
	}
}
