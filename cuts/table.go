package cuts

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A band is what is known of one left side a·x whose coefficients have gcd 1: the
// inequalities a·x ≤ u and −a·x ≤ −l, in either order. One of them may be nil.
type band [2]*Derivation

// terms returns the left side of one of the band's halves.
func (b band) terms() []Term { return cmp.Or(b[0], b[1]).inequality.Terms }

// gap returns u − l for a band with both halves.
func (b band) gap() intervals.Int { return b[0].inequality.Upper.Add(b[1].inequality.Upper) }

func (b band) isEquality() bool { return b[0] != nil && b[1] != nil && b.gap().IsZero() }

// facing returns the half in which the coefficient of the i-th term has this sign, or nil.
func (b band) facing(i, sign int) *Derivation {
	for _, half := range b {
		if half != nil && half.inequality.Terms[i].Coef.Sign() == sign {
			return half
		}
	}
	return nil
}

func termsOf(bands []band) effort {
	var total effort
	for _, b := range bands {
		total += effort(len(b.terms()))
	}
	return total
}

// A table keeps the strongest inequality for each left side, in order of first arrival.
type table struct {
	entries       []entry
	byHash        map[uint64]int32 // places in entries; a hash that is taken passes to the next number
	contradiction *Derivation      // 0 ≤ −1, once it is derived
}

// An entry is a band, the half that starts with a positive coefficient first.
type entry struct {
	band  band
	isCut [2]bool // the half is worth returning, and not only a step towards others
}

func newTable(size int) table {
	return table{entries: make([]entry, 0, size), byHash: make(map[uint64]int32, size)}
}

// enter records d, which [Combine] cannot divide further, unless something as strong is known.
// On a tie, the inequality that is not marked as a cut wins, so that no cut repeats what is known without one.
func (t *table) enter(d *Derivation, isCut bool) {
	q := d.inequality
	if len(q.Terms) == 0 {
		t.refute(d)
		return
	}
	e, side := t.find(q.Terms), 0
	if q.Terms[0].Coef.Sign() < 0 {
		side = 1
	}
	if old := e.band[side]; old != nil {
		if order := q.Upper.Cmp(old.inequality.Upper); order > 0 || order == 0 && (isCut || !e.isCut[side]) {
			return
		}
	}
	e.band[side], e.isCut[side] = d, isCut
	t.checkGap(e.band)
}

// checkGap records a contradiction if the halves of b leave no value between them.
func (t *table) checkGap(b band) {
	if b[0] != nil && b[1] != nil && b.gap().Sign() < 0 {
		t.refute(combined(b[0].Times(one), b[1].Times(one)))
	}
}

// refute records d, which has no terms, if it is false. It divides 0 ≤ −n by n.
func (t *table) refute(d *Derivation) {
	if t.contradiction != nil || d.inequality.Upper.Sign() >= 0 {
		return
	}
	premises := []Premise{d.Times(one)}
	if d.rule == ByRounding && d.divisor.Equal(one) {
		premises = d.premises
	}
	t.contradiction = divide(d.inequality, d.inequality.Upper.Neg(), premises)
}

// find returns the entry for terms or their negation. The caller must fill a new one.
func (t *table) find(terms []Term) *entry {
	for key := hash(terms); ; key++ {
		at, taken := t.byHash[key]
		if !taken {
			t.byHash[key] = int32(len(t.entries))
			t.entries = append(t.entries, entry{})
			return &t.entries[len(t.entries)-1]
		}
		if e := &t.entries[at]; isParallel(e.band.terms(), terms) {
			return e
		}
	}
}

// hash gives terms and their negation the same number.
func hash(terms []Term) uint64 {
	const (
		odd   = 0x9e3779b97f4a7c15 // 2⁶⁴ divided by the golden ratio
		prime = 1<<61 - 1
	)
	var h uint64
	sign := intervals.Of(int64(terms[0].Coef.Sign()))
	for _, t := range terms {
		residue, _ := t.Coef.Mul(sign).Mod(intervals.Of(prime)).Int64()
		for _, word := range [...]uint64{uint64(t.Var), uint64(residue)} {
			h = (h ^ h>>32 + word) * odd
		}
	}
	return h
}

// isParallel reports whether a is b or its negation.
func isParallel(a, b []Term) bool {
	sign := intervals.Of(int64(a[0].Coef.Sign() * b[0].Coef.Sign()))
	return slices.EqualFunc(a, b, func(s, t Term) bool { return s.Var == t.Var && s.Coef.Equal(t.Coef.Mul(sign)) })
}

// shortestFirst returns the bands in order of length, so that a budget goes to the cheapest.
func (t *table) shortestFirst() []band {
	keys := make([]rank, len(t.entries))
	for i, e := range t.entries {
		keys[i] = rankOf(len(e.band.terms()), int32(i))
	}
	slices.Sort(keys)
	bands := make([]band, len(keys))
	for i, key := range keys {
		bands[i] = t.entries[key.place()].band
	}
	return bands
}

// A rank orders bands by length, and those of one length by their place in a list.
type rank uint64

func rankOf(length int, place int32) rank { return rank(length)<<32 | rank(place) }

func (r rank) place() int32 { return int32(uint32(r)) }

// cuts returns the inequalities that are worth returning.
func (t *table) cuts() []*Derivation {
	var found []*Derivation
	for _, e := range t.entries {
		for side, half := range e.band {
			if e.isCut[side] {
				found = append(found, half)
			}
		}
	}
	return found
}
