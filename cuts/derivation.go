package cuts

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

// A Slot says where a given inequality comes from. Its left side is fixed, and
// its right side may fall as more becomes known.
type Slot struct {
	Kind  SlotKind
	Index int32 // of the row, variable or cut
}

// A SlotKind tells rows, bounds and earlier cuts apart.
type SlotKind uint8

// The kinds of slot. A lower limit l ≤ a·x is given as −a·x ≤ −l.
const (
	RowUpper SlotKind = iota
	RowLower
	VarUpper
	VarLower
	Cut
)

// A Rule is the way in which a derivation's last step follows from its premises.
type Rule uint8

const (
	// IsGiven marks an inequality that is taken as true. It has a slot and no premises.
	IsGiven Rule = iota
	// ByRounding marks the Gomory–Chvátal step of [Round].
	ByRounding
	// IsAssumed marks one side of a split; see [Assume].
	IsAssumed
	// BySplit marks the step of [Split]. Its premises are the assumption and the
	// conclusion of one case, and then those of the other.
	BySplit
)

// A Premise is an earlier inequality and the multiplier that a step gives it.
type Premise struct {
	From       *Derivation
	Multiplier intervals.Int
}

// A Derivation is an inequality with its proof. It is immutable, and the slices
// that its methods return must not be modified.
type Derivation struct {
	inequality Inequality
	premises   []Premise
	assumed    []*Derivation // the assumptions that no split has discharged
	reals      Reals
	divisor    intervals.Int
	slot       Slot
	rule       Rule
	isMixed    bool // the left side has a real variable
}

// Inequality returns what d proves.
func (d *Derivation) Inequality() Inequality { return d.inequality }

// Rule returns the rule of the last step.
func (d *Derivation) Rule() Rule { return d.rule }

// Premises returns what the last step uses.
func (d *Derivation) Premises() []Premise { return d.premises }

// Divisor returns the number by which a rounding step divides its sum.
func (d *Derivation) Divisor() intervals.Int { return d.divisor }

// Slot returns the origin of a given inequality.
func (d *Derivation) Slot() Slot { return d.slot }

// Steps yields every step of d once, each after its premises, so d comes last.
func (d *Derivation) Steps() iter.Seq[*Derivation] {
	return func(yield func(*Derivation) bool) {
		type frame struct {
			step *Derivation
			rest []Premise
		}
		seen := map[*Derivation]bool{d: true}
		for path := []frame{{d, d.premises}}; len(path) > 0; {
			top := &path[len(path)-1]
			if len(top.rest) == 0 {
				if !yield(top.step) {
					return
				}
				path = path[:len(path)-1]
				continue
			}
			next := top.rest[0].From
			top.rest = top.rest[1:]
			if !seen[next] {
				seen[next] = true
				path = append(path, frame{next, next.premises})
			}
		}
	}
}

// Times returns d as a premise with multiplier m.
func (d *Derivation) Times(m intervals.Int) Premise { return Premise{From: d, Multiplier: m} }

// Given starts a derivation from an inequality over integers that is known to hold.
// It may keep q's terms, which the caller must leave unchanged.
func Given(q Inequality, slot Slot) *Derivation { return Reals(nil).Given(q, slot) }

// Round is the Gomory–Chvátal step (Apt's Example 6). From premises aₖ·x ≤ bₖ with
// multipliers mₖ ≥ 0 it derives
//
//	(Σ mₖaₖ / divisor)·x ≤ ⌊Σ mₖbₖ / divisor⌋.
//
// The divisor must be positive and divide every coefficient of Σ mₖaₖ.
// If that sum has a real variable, the right side is rounded up instead.
// The result keeps the slice of premises.
func Round(divisor intervals.Int, premises ...Premise) (*Derivation, error) {
	if divisor.Sign() <= 0 {
		return nil, fmt.Errorf("the divisor %v is not positive", divisor)
	}
	total, err := sum(premises)
	if err != nil {
		return nil, err
	}
	for _, t := range total.Terms {
		if !t.Coef.Mod(divisor).IsZero() {
			return nil, fmt.Errorf("%v does not divide the coefficient %v of x%d", divisor, t.Coef, t.Var)
		}
	}
	return divide(total, divisor, premises), nil
}

// Combine is [Round] with the greatest divisor that is allowed, which gives the strongest cut.
// If the sum has a real variable, the divisor also divides the right side, so that nothing is lost.
func Combine(premises ...Premise) (*Derivation, error) {
	total, err := sum(premises)
	if err != nil {
		return nil, err
	}
	divisor := content(total.Terms)
	if !divisor.Equal(one) && realsOf(premises).occurIn(total.Terms) {
		divisor = divisor.GCD(total.Upper)
	}
	return divide(total, divisor, premises), nil
}

// divide finishes a rounding step, in place on total.
func divide(total Inequality, divisor intervals.Int, premises []Premise) *Derivation {
	reals := realsOf(premises)
	isMixed := reals.occurIn(total.Terms)
	if !divisor.Equal(one) {
		for i, t := range total.Terms {
			total.Terms[i].Coef = t.Coef.FloorDiv(divisor)
		}
		if isMixed {
			total.Upper = total.Upper.CeilDiv(divisor)
		} else {
			total.Upper = total.Upper.FloorDiv(divisor)
		}
	}
	d := &Derivation{inequality: total, premises: premises, divisor: divisor, rule: ByRounding, reals: reals, isMixed: isMixed}
	for _, p := range premises {
		d.inherit(p.From, nil)
	}
	return d
}

// sum returns Σ mₖaₖ·x ≤ Σ mₖbₖ.
func sum(premises []Premise) (Inequality, error) {
	for _, p := range premises {
		if p.From == nil {
			return Inequality{}, errors.New("a premise is nil")
		}
		if p.Multiplier.Sign() < 0 {
			return Inequality{}, fmt.Errorf("the multiplier %v is negative", p.Multiplier)
		}
	}
	return Inequality{Terms: sumTerms(premises), Upper: sumUppers(premises)}, nil
}

// sumUppers returns Σ mₖbₖ.
func sumUppers(premises []Premise) intervals.Int {
	var total intervals.Sum
	for _, p := range premises {
		total.AddProduct(p.Multiplier, p.From.inequality.Upper)
	}
	return total.Int()
}

// sumTerms returns Σ mₖaₖ in a new slice.
func sumTerms(premises []Premise) []Term {
	first, last, count := int64(math.MaxInt32), int64(math.MinInt32), int64(0)
	for _, p := range premises {
		if terms := p.From.inequality.Terms; len(terms) > 0 {
			first, last, count = min(first, int64(terms[0].Var)), max(last, int64(terms[len(terms)-1].Var)), count+int64(len(terms))
		}
	}
	if count == 0 {
		return nil
	}
	if len(premises) <= 2 || last-first > 8*count {
		return mergeTerms(premises)
	}
	sums, nonzero := make([]intervals.Sum, last-first+1), 0
	for _, p := range premises {
		for _, t := range p.From.inequality.Terms {
			sums[int64(t.Var)-first].AddProduct(p.Multiplier, t.Coef)
		}
	}
	for i := range sums {
		if sums[i] != (intervals.Sum{}) {
			nonzero++
		}
	}
	terms := make([]Term, 0, nonzero)
	for i := range sums {
		if coef := sums[i].Int(); !coef.IsZero() {
			terms = append(terms, Term{coef, Var(first + int64(i))})
		}
	}
	return terms
}

// mergeTerms is sumTerms for few terms among many variables. It merges by halves.
func mergeTerms(premises []Premise) []Term {
	operand := func(part []Premise) ([]Term, intervals.Int) {
		switch len(part) {
		case 0:
			return nil, one
		case 1:
			return part[0].From.inequality.Terms, part[0].Multiplier
		}
		return mergeTerms(part), one
	}
	a, m := operand(premises[:len(premises)/2])
	b, n := operand(premises[len(premises)/2:])
	return merge(a, m, b, n)
}

// merge returns m·a + n·b for tidy a and b.
func merge(a []Term, m intervals.Int, b []Term, n intervals.Int) []Term {
	merged := make([]Term, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		var t Term
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Var < b[0].Var:
			t, a = Term{a[0].Coef.Mul(m), a[0].Var}, a[1:]
		case len(a) == 0 || b[0].Var < a[0].Var:
			t, b = Term{b[0].Coef.Mul(n), b[0].Var}, b[1:]
		default:
			t, a, b = Term{a[0].Coef.Mul(m).Add(b[0].Coef.Mul(n)), a[0].Var}, a[1:], b[1:]
		}
		if !t.Coef.IsZero() {
			merged = append(merged, t)
		}
	}
	return merged
}
