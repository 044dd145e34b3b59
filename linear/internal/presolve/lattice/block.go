package lattice

import (
	"math"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A block is some rows, and the variables in them, all of which are whole in every solution.
type block struct {
	vars      []cuts.Var           // in order
	box       []intervals.Interval // by index in vars
	isPenalty []bool               // likewise; see [survey.isPenalty]
	ids       []model.RowID
	rows      []exact.Row // over the indices in vars
}

// newBlock returns the block of these rows, within the declared box.
func newBlock(m *model.Model, ids []model.RowID) *block {
	b := &block{ids: ids}
	for _, r := range ids {
		for _, t := range m.RowTerms(r) {
			b.vars = append(b.vars, t.Side.Var())
		}
	}
	slices.Sort(b.vars)
	b.vars = slices.Compact(b.vars)
	b.isPenalty = make([]bool, len(b.vars))
	for _, x := range b.vars {
		b.box = append(b.box, m.Domain(x))
	}
	for _, r := range ids {
		terms := m.AppendLeft(nil, r.Upper())
		for i, t := range terms {
			index, _ := slices.BinarySearch(b.vars, t.Var)
			terms[i].Var = cuts.Var(index)
		}
		b.rows = append(b.rows, exact.Row{Terms: terms, Limits: m.Limits(r)})
	}
	return b
}

// withSums appends the sums of the rows to the values of the variables.
func (b *block) withSums(values vector) vector {
	for _, row := range b.rows {
		var sum intervals.Sum
		for _, t := range row.Terms {
			sum.AddProduct(t.Coef, values[t.Var])
		}
		values = append(values, sum.Int())
	}
	return values
}

const (
	openBits = math.MaxInt32 // the width of an open interval
	mostBits = 1024          // of a coefficient in a block; a wider interval counts as open
)

// widthBits returns the number of bits in upper − lower: 0 for a single value, and 1 for a binary.
func widthBits(v intervals.Interval) int {
	lower, hasLower := v.Lower()
	upper, hasUpper := v.Upper()
	if bits := upper.Sub(lower).BitLen(); hasLower && hasUpper && bits <= mostBits {
		return bits
	}
	return openBits
}

func powerOfTwo(n int) intervals.Int {
	return intervals.FromBig(new(big.Int).SetBit(new(big.Int), n, 1))
}

func largestCoef(terms []cuts.Term) (largest intervals.Int) {
	for _, t := range terms {
		if t.Coef.Abs().Cmp(largest) > 0 {
			largest = t.Coef.Abs()
		}
	}
	return largest
}

func commonFactor(terms []cuts.Term) (factor intervals.Int) {
	for _, t := range terms {
		factor = factor.GCD(t.Coef)
	}
	return factor
}
