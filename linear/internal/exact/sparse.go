package exact

import (
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// lines holds the rows or the columns of a sparse matrix, end to end.
type lines[T any] struct {
	items []T
	ends  []int32
}

func (l *lines[T]) len() int32 { return int32(len(l.ends)) }

func (l *lines[T]) at(i int32) []T {
	if i == 0 {
		return l.items[:l.ends[0]]
	}
	return l.items[l.ends[i-1]:l.ends[i]]
}

func (l *lines[T]) add(item T) { l.items = append(l.items, item) }

// endLine makes a line of the items added since the last one.
func (l *lines[T]) endLine() { l.ends = append(l.ends, int32(len(l.items))) }

func (l *lines[T]) reserve(count, items int) {
	l.ends, l.items = slices.Grow(l.ends, count), slices.Grow(l.items, items)
}

// transpose returns the columns of a matrix of the given width.
func transpose(rows *lines[cuts.Term], width int) lines[cuts.Term] {
	next := make([]int32, width+1)
	for _, t := range rows.items {
		next[t.Var+1]++
	}
	for j := range width {
		next[j+1] += next[j]
	}
	items := make([]cuts.Term, len(rows.items))
	for i := range rows.len() {
		for _, t := range rows.at(i) {
			items[next[t.Var]] = cuts.Term{Coef: t.Coef, Var: cuts.Var(i)}
			next[t.Var]++
		}
	}
	return lines[cuts.Term]{items, next[:width]}
}

// A multiplicand is a list of integers made ready for many products.
// [intervals.Sum] allocates for each product with a long number; this does not.
type multiplicand struct {
	nums          []intervals.Int
	long          []*big.Int // the nums that do not fit a word; nil if all do
	coef, product big.Int
	meter         *meter
}

func newMultiplicand(m *meter, nums []intervals.Int) *multiplicand {
	x := &multiplicand{nums: nums, meter: m}
	for j, n := range nums {
		if _, ok := n.Int64(); ok {
			continue
		}
		if x.long == nil {
			x.long = make([]*big.Int, len(nums))
		}
		x.long[j] = n.Big()
		m.spend(300 + n.BitLen()/8)
	}
	m.spend(2 * len(nums))
	return x
}

// A total is a sum of products, with the short and the long ones apart.
type total struct {
	short intervals.Sum
	long  *big.Int
}

func (t *total) value() intervals.Int {
	if t.long == nil {
		return t.short.Int()
	}
	return intervals.FromBig(t.long).Add(t.short.Int())
}

// addTo adds coef times the number j to t.
func (x *multiplicand) addTo(t *total, coef intervals.Int, j cuts.Var) {
	if x.long == nil || x.long[j] == nil {
		t.short.AddProduct(coef, x.nums[j])
		return
	}
	factor := &x.coef
	if n, ok := coef.Int64(); ok {
		factor.SetInt64(n)
	} else {
		factor = coef.Big()
	}
	if t.long == nil {
		t.long = new(big.Int)
	}
	t.long.Add(t.long, x.product.Mul(factor, x.long[j]))
	x.meter.spend(60 + (1+factor.BitLen()/64)*x.long[j].BitLen()/32)
}

// dot returns the sum of the terms at x.
func (x *multiplicand) dot(terms []cuts.Term) intervals.Int {
	var sum total
	for _, t := range terms {
		if !x.nums[t.Var].IsZero() {
			x.addTo(&sum, t.Coef, t.Var)
		}
	}
	x.meter.spend(15 + 5*len(terms))
	return sum.value()
}
