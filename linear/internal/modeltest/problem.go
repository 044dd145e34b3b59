// Package modeltest gives the solver's tests random problems, and their solutions by brute force.
//
// It calculates in int64 and math/big alone, and uses the solver's types only to hand
// a problem over and to read a result. So it shares no reasoning with what it checks.
package modeltest

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cinch-solver/cinch/cuts"
)

// A Range is the integers from Lower to Upper.
type Range struct{ Lower, Upper int64 }

// Far stands for an open upper end, and −Far for an open lower one. Every sum of a row stays far below it.
const Far = 1 << 60

// Contains reports whether v lies in r.
func (r Range) Contains(v int64) bool { return r.Lower <= v && v <= r.Upper }

// A Box is a range for each variable.
type Box []Range

// Contains reports whether point lies in b.
func (b Box) Contains(point Point) bool {
	for x, r := range b {
		if !r.Contains(point[x]) {
			return false
		}
	}
	return true
}

// A Term is a variable times a coefficient that is not 0.
type Term struct {
	Coef int64
	Var  cuts.Var
}

// A Row keeps a sum, in which no variable repeats, within a range.
type Row struct {
	Terms []Term
	Range
}

// A Problem is a box, rows over it, and a cost to be made least.
type Problem struct {
	Box  Box
	Rows []Row
	Cost []*big.Int // by variable; nil for none
	// Steps is nil, or by variable 0 for an integer and the grid of a real. All else counts a real in steps.
	Steps []int64
}

// A Point is a value for each variable.
type Point []int64

func (r Row) sumAt(point Point) (sum int64) {
	for _, t := range r.Terms {
		sum += t.Coef * point[t.Var]
	}
	return sum
}

// Holds reports whether point is a solution.
func (p Problem) Holds(point Point) bool {
	if len(point) != len(p.Box) {
		return false
	}
	for _, row := range p.Rows {
		if !row.Contains(row.sumAt(point)) {
			return false
		}
	}
	return p.Box.Contains(point)
}

// CostAt returns the cost of point.
func (p Problem) CostAt(point Point) *big.Int {
	var sum, product big.Int
	for x, c := range p.Cost {
		sum.Add(&sum, product.Mul(c, big.NewInt(point[x])))
	}
	return &sum
}

// String writes p as a .lin file, so that a failure can be repeated with the command.
// A real variable counts in steps there, and a comment marks it.
func (p Problem) String() string {
	var text strings.Builder
	for x, r := range p.Box {
		fmt.Fprintf(&text, "\nx%d in %d..%d", x, r.Lower, r.Upper)
		if p.IsReal(cuts.Var(x)) {
			fmt.Fprintf(&text, " # real, with %d steps", p.Steps[x])
		}
	}
	for _, row := range p.Rows {
		text.WriteString("\n")
		if row.Lower > -Far {
			fmt.Fprintf(&text, "%d <= ", row.Lower)
		}
		for _, t := range row.Terms {
			fmt.Fprintf(&text, "%+d x%d ", t.Coef, t.Var)
		}
		if row.Upper < Far {
			fmt.Fprintf(&text, "<= %d", row.Upper)
		}
	}
	if p.Cost != nil {
		text.WriteString("\nminimize")
	}
	for x, c := range p.Cost {
		fmt.Fprintf(&text, " %+d x%d", c, x)
	}
	return text.String()
}
