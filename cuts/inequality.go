package cuts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/intervals"
)

// A Var is a variable, numbered from 0. It is an integer unless [Reals] has it.
type Var int32

// A Term is a variable times a coefficient.
type Term struct {
	Coef intervals.Int
	Var  Var
}

// An Inequality states Σ Terms ≤ Upper. In those that this package returns, the
// terms are in the order of their variables, with no repeats and no zeros.
type Inequality struct {
	Terms []Term
	Upper intervals.Int
}

// String writes the inequality over variables named x0, x1 and so on.
func (q Inequality) String() string {
	var text strings.Builder
	for i, t := range q.Terms {
		switch negative := t.Coef.Sign() < 0; {
		case negative && i == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		}
		if size := t.Coef.Abs(); !size.Equal(one) {
			text.WriteString(size.String())
		}
		fmt.Fprintf(&text, "x%d", t.Var)
	}
	return cmp.Or(text.String(), "0") + " <= " + q.Upper.String()
}

var one = intervals.Of(1)

// isTidy reports whether terms are in order, with no repeats and no zeros.
func isTidy(terms []Term) bool {
	for i, t := range terms {
		if t.Coef.IsZero() || i > 0 && terms[i-1].Var >= t.Var {
			return false
		}
	}
	return true
}

// tidy sorts terms in place, sums the repeats and drops the zeros.
func tidy(terms []Term) []Term {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == t.Var {
			merged[last].Coef = merged[last].Coef.Add(t.Coef)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t Term) bool { return t.Coef.IsZero() })
}

// content returns the gcd of the coefficients, and 1 if there are none.
func content(terms []Term) intervals.Int {
	var g intervals.Int
	for _, t := range terms {
		g = t.Coef.GCD(g)
		if g.Equal(one) {
			break
		}
	}
	if g.IsZero() {
		return one
	}
	return g
}
