package fixpoint_test

import (
	"context"
	"fmt"

	"github.com/cinch-solver/cinch/fixpoint"
)

// Days is a set of weekdays, one bit each. A smaller set is higher in the order.
type Days uint8

func (d Days) Equal(other Days) bool { return d == other }
func (d Days) IsEmpty() bool         { return d == 0 }

// Three meetings fall on successive days of a five-day week, and the second cannot be on day 2.
func Example() {
	week := fixpoint.NewProduct[Days](0b11111, 0b11011, 0b11111)
	dayAfter := func(d []Days) { d[0], d[1] = d[0]&(d[1]>>1), d[1]&(d[0]<<1) }
	week.Add(dayAfter, 0, 1)
	week.Add(dayAfter, 1, 2)

	var loop fixpoint.Loop
	outcome := loop.Run(context.Background(), week, week.Funcs()...)
	fmt.Printf("%v %05b\n", outcome, week.Values())
	// Output: stable [00101 01010 10100]
}
