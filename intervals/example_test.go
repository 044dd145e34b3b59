package intervals_test

import (
	"fmt"
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

func ExampleInt() {
	largest := intervals.Of(math.MaxInt64)
	fmt.Println(largest.Add(intervals.Of(1)))
	fmt.Println(intervals.Of(-7).FloorDiv(intervals.Of(2)), intervals.Of(-7).CeilDiv(intervals.Of(2)))
	// Output:
	// 9223372036854775808
	// -4 -3
}

func ExampleInterval() {
	digits, large := intervals.New(0, 9), intervals.AtLeast(intervals.Of(7))
	fmt.Println(large, digits.Intersect(large), digits.Within(large))
	// Output: 7.. 7..9 false
}
