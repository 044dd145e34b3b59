// Package model holds a system of linear rows with whole coefficients in flat, pointer-free slices,
// in the form that the engine reads directly.
package model

import (
	"iter"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A Side is a variable x or its negation −x. An upper bound on x is a lower bound
// on −x, so every rule is written once, for lower bounds and positive coefficients.
type Side int32

// Plus returns the side x.
func Plus(x cuts.Var) Side { return Side(2 * x) }

// Minus returns the side −x.
func Minus(x cuts.Var) Side { return Side(2*x + 1) }

// Neg returns the opposite side.
func (s Side) Neg() Side { return s ^ 1 }

// IsMinus reports whether s is the negation of its variable.
func (s Side) IsMinus() bool { return s&1 == 1 }

// Var returns the variable of s.
func (s Side) Var() cuts.Var { return cuts.Var(s >> 1) }

// A Term is a side times a positive coefficient.
type Term struct {
	Coef Word
	Side Side
}

// A RowID is the index of a row.
type RowID int32

// A Half is one of a row's two inequalities: Σ ≤ upper, or −Σ ≤ −lower.
type Half int32

// Upper returns the half Σ ≤ upper.
func (r RowID) Upper() Half { return Half(2 * r) }

// Lower returns the half −Σ ≤ −lower.
func (r RowID) Lower() Half { return Half(2*r + 1) }

// Row returns the row that h belongs to.
func (h Half) Row() RowID { return RowID(h >> 1) }

// Flip returns 1 for a lower half and 0 for an upper: the side that h has in a
// term t of its row is t.Side ^ h.Flip().
func (h Half) Flip() Side { return Side(h & 1) }

// Slot returns the name that derivations have for h.
func (h Half) Slot() cuts.Slot {
	return cuts.Slot{Kind: cuts.RowUpper + cuts.SlotKind(h.Flip()), Index: int32(h.Row())}
}

// HalfOf is the inverse of [Half.Slot].
func HalfOf(slot cuts.Slot) Half { return RowID(slot.Index).Upper() + Half(slot.Kind-cuts.RowUpper) }

// A Row limits a sum of terms, in which no variable repeats, from above, below or both.
type Row struct {
	Limit      [2]Word // the right sides of the upper and the lower half; Open for none
	Start, End int32   // of its terms
}

// A Model is a box and the rows over it.
type Model struct {
	Names []string // by variable
	Low   []Word   // by side: its declared lower bound
	Rows  []Row
	Terms []Term
	Pool  Pool

	// By variable, and both nil in a model of integers; see real.go.
	Reals cuts.Reals
	Steps []intervals.Int
}

// AddVar adds an integer variable and returns it.
func (m *Model) AddVar(name string, domain intervals.Interval) cuts.Var {
	plus, minus := m.Pool.PackInterval(domain)
	m.Names, m.Low = append(Roomy(m.Names, 1), name), append(Roomy(m.Low, 2), plus, minus)
	if m.Reals != nil {
		m.Reals, m.Steps = append(m.Reals, false), append(m.Steps, one)
	}
	return cuts.Var(len(m.Names) - 1)
}

// AddRow adds the row "Σ terms lies within limits". No variable may repeat in terms.
func (m *Model) AddRow(terms []cuts.Term, limits intervals.Interval) RowID {
	row := Row{Limit: [2]Word{Open, Open}, Start: int32(len(m.Terms))}
	m.Terms = Roomy(m.Terms, len(terms))
	for _, t := range terms {
		switch t.Coef.Sign() {
		case 1:
			m.Terms = append(m.Terms, Term{m.Pool.Pack(t.Coef), Plus(t.Var)})
		case -1:
			m.Terms = append(m.Terms, Term{m.Pool.Pack(t.Coef.Neg()), Minus(t.Var)})
		}
	}
	row.End = int32(len(m.Terms))
	if upper, ok := limits.Upper(); ok {
		row.Limit[0] = m.Pool.Pack(upper)
	}
	if lower, ok := limits.Lower(); ok {
		row.Limit[1] = m.Pool.Pack(lower.Neg())
	}
	m.Rows = append(Roomy(m.Rows, 1), row)
	return RowID(len(m.Rows) - 1)
}

// Roomy returns s with room for n more. It doubles where append would add a
// quarter, and so copies a large slice twice in all instead of five times.
func Roomy[E any](s []E, n int) []E {
	if cap(s)-len(s) >= n {
		return s
	}
	// Unlike slices.Grow, make does not write to fresh memory, so the pages that are never filled cost nothing.
	return append(make([]E, 0, len(s)+max(n, len(s), 4)), s...)
}

// Domain returns the declared interval of x.
func (m *Model) Domain(x cuts.Var) intervals.Interval {
	return m.Pool.Interval(m.Low[Plus(x)], m.Low[Minus(x)])
}

// RowTerms returns the terms of r as they are stored.
func (m *Model) RowTerms(r RowID) []Term { return m.Terms[m.Rows[r].Start:m.Rows[r].End] }

// Limit returns the right side of h, which is Open if the row lacks that half.
func (m *Model) Limit(h Half) Word { return m.Rows[h.Row()].Limit[h.Flip()] }

// Halves yields those halves of r that have a limit.
func (m *Model) Halves(r RowID) iter.Seq[Half] {
	return func(yield func(Half) bool) {
		for h := r.Upper(); h <= r.Lower(); h++ {
			if m.Limit(h) != Open && !yield(h) {
				return
			}
		}
	}
}

// Limits returns the interval within which r keeps its sum.
func (m *Model) Limits(r RowID) intervals.Interval {
	limits := intervals.All()
	if w := m.Limit(r.Upper()); w != Open {
		limits = intervals.AtMost(m.Pool.Unpack(w))
	}
	if w := m.Limit(r.Lower()); w != Open {
		limits = limits.Intersect(intervals.AtLeast(m.Pool.Unpack(w).Neg()))
	}
	return limits
}

// AppendLeft appends the left side of h, with signed coefficients, to terms.
func (m *Model) AppendLeft(terms []cuts.Term, h Half) []cuts.Term {
	terms = slices.Grow(terms, len(m.RowTerms(h.Row())))
	for _, t := range m.RowTerms(h.Row()) {
		terms = append(terms, Signed(m.Pool.Unpack(t.Coef), t.Side^h.Flip()))
	}
	return terms
}

// Signed returns coef·s as a term over the variable of s.
func Signed(coef intervals.Int, s Side) cuts.Term {
	if s.IsMinus() {
		coef = coef.Neg()
	}
	return cuts.Term{Coef: coef, Var: s.Var()}
}

// SideOf returns the side of which t is a positive multiple.
func SideOf(t cuts.Term) Side {
	if t.Coef.Sign() < 0 {
		return Minus(t.Var)
	}
	return Plus(t.Var)
}

// Givens returns every half of every row as the start of a derivation.
func (m *Model) Givens() []*cuts.Derivation {
	givens := make([]*cuts.Derivation, 0, len(m.Rows))
	for r := range RowID(len(m.Rows)) {
		for h := range m.Halves(r) {
			givens = append(givens, m.Given(h))
		}
	}
	return givens
}

// Given returns h, which must have a limit, as the start of a derivation.
func (m *Model) Given(h Half) *cuts.Derivation {
	return m.Reals.Given(cuts.Inequality{Terms: m.AppendLeft(nil, h), Upper: m.Pool.Unpack(m.Limit(h))}, h.Slot())
}

// Fork returns a model that starts as m does and can be added to without touching m.
// The two share their rows until then.
func (m *Model) Fork() *Model {
	return &Model{
		Names: slices.Clip(m.Names),
		Low:   slices.Clip(m.Low),
		Rows:  slices.Clip(m.Rows),
		Terms: slices.Clip(m.Terms),
		Pool:  slices.Clip(m.Pool),
		Reals: slices.Clip(m.Reals),
		Steps: slices.Clip(m.Steps),
	}
}

// IsWide reports whether some integer's interval is so wide that a search could not get through it without the fast cuts.
func (m *Model) IsWide() bool {
	const wideInterval = 1 << 20
	for x := range cuts.Var(len(m.Names)) {
		plus, minus := m.Low[Plus(x)], m.Low[Minus(x)]
		if !m.IsReal(x) && (!plus.IsSmall() || !minus.IsSmall() || -minus-plus > wideInterval) {
			return true
		}
	}
	return false
}
