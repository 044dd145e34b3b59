package presolve

import (
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A Point is a value for each variable, over one denominator. It never changes.
type Point struct {
	Nums []intervals.Int
	Den  intervals.Int // positive
}

// Whole returns the point with these values.
func Whole(values []intervals.Int) Point { return Point{values, one} }

// Floor returns the value of x rounded down, which loses nothing if x is an integer variable.
func (p Point) Floor(x cuts.Var) intervals.Int {
	if p.Den.Equal(one) {
		return p.Nums[x]
	}
	return p.Nums[x].FloorDiv(p.Den)
}

// Cost returns the value of a sum at p.
func (p Point) Cost(terms []cuts.Term) *big.Rat {
	var sum intervals.Sum
	for _, t := range terms {
		sum.AddProduct(t.Coef, p.Nums[t.Var])
	}
	return new(big.Rat).SetFrac(sum.Int().Big(), p.Den.Big())
}

// is reports whether p and q are one point in memory, and so equal for good.
func (p Point) is(q Point) bool {
	return len(p.Nums) == len(q.Nums) && (len(p.Nums) == 0 || &p.Nums[0] == &q.Nums[0]) && p.Den.Equal(q.Den)
}
