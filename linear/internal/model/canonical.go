package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/cuts"
)

// A Renumbering leads from the variables and rows of one model to those of another.
// The zero value leaves every number as it is.
type Renumbering struct {
	oldVars, newVars []cuts.Var
	oldRows          []RowID
	oldReals         cuts.Reals
	owned            RowID
	owners           []RowID
}

// OldVar returns the original number of x.
func (p Renumbering) OldVar(x cuts.Var) cuts.Var { return through(p.oldVars, x) }

// NewVar is the inverse of OldVar.
func (p Renumbering) NewVar(x cuts.Var) cuts.Var { return through(p.newVars, x) }

// OldRow returns the original number of r.
func (p Renumbering) OldRow(r RowID) RowID {
	r = through(p.oldRows, r)
	if p.owners != nil && r >= p.owned {
		return p.owners[r-p.owned]
	}
	return r
}

// WithOwners returns p with one more step in [Renumbering.OldRow]: the original row first+i becomes owners[i].
// That leads from the second half of a linearized conditional row back to the row itself.
func (p Renumbering) WithOwners(first RowID, owners []RowID) Renumbering {
	p.owned, p.owners = first, owners
	return p
}

func through[N ~int32](table []N, n N) N {
	if table == nil {
		return n
	}
	return table[n]
}

// Canonical returns m with its variables in order of name, and its rows and their terms
// in order of content. Whatever is computed from it does not depend on the order of the input.
func (m *Model) Canonical() (*Model, Renumbering) {
	p := Renumbering{oldVars: identity[cuts.Var](len(m.Names)), newVars: make([]cuts.Var, len(m.Names)), oldRows: identity[RowID](len(m.Rows))}
	slices.SortFunc(p.oldVars, func(x, y cuts.Var) int { return strings.Compare(m.Names[x], m.Names[y]) })
	c := &Model{Names: make([]string, len(m.Names)), Low: make([]Word, 0, len(m.Low)), Pool: slices.Clip(m.Pool)}
	for x, old := range p.oldVars {
		p.newVars[old], c.Names[x] = cuts.Var(x), m.Names[old]
		c.Low = append(c.Low, m.Low[Plus(old)], m.Low[Minus(old)])
		if m.Reals != nil {
			c.Reals, c.Steps = append(c.Reals, m.Reals[old]), append(c.Steps, m.Steps[old])
		}
	}
	p.oldReals = m.Reals

	renamed := &Model{Rows: m.Rows, Terms: make([]Term, len(m.Terms)), Pool: m.Pool}
	for i, t := range m.Terms {
		renamed.Terms[i] = Term{t.Coef, Plus(p.newVars[t.Side.Var()]) | t.Side&1}
	}
	// The first term decides most comparisons, and the key saves fetching it.
	keys := make([]Side, len(m.Rows))
	for r := range RowID(len(m.Rows)) {
		terms := renamed.RowTerms(r)
		slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Side, b.Side) })
		if len(terms) > 0 {
			keys[r] = terms[0].Side
		}
	}
	slices.SortFunc(p.oldRows, func(r, s RowID) int {
		if keys[r] != keys[s] {
			return cmp.Compare(keys[r], keys[s])
		}
		return cmp.Or(renamed.compareRows(r, s), cmp.Compare(r, s))
	})
	c.Rows, c.Terms = make([]Row, len(m.Rows)), make([]Term, 0, len(m.Terms))
	for r, old := range p.oldRows {
		start := len(c.Terms)
		c.Terms = append(c.Terms, renamed.RowTerms(old)...)
		c.Rows[r] = Row{Limit: m.Rows[old].Limit, Start: int32(start), End: int32(len(c.Terms))}
	}
	return c, p
}

func identity[N ~int32](n int) []N {
	numbers := make([]N, n)
	for i := range numbers {
		numbers[i] = N(i)
	}
	return numbers
}

func (m *Model) compareRows(r, s RowID) int {
	byTerms := slices.CompareFunc(m.RowTerms(r), m.RowTerms(s), func(a, b Term) int {
		return cmp.Or(cmp.Compare(a.Side, b.Side), m.Pool.Compare(a.Coef, b.Coef))
	})
	if byTerms != 0 {
		return byTerms
	}
	return slices.CompareFunc(m.Rows[r].Limit[:], m.Rows[s].Limit[:], m.Pool.Compare)
}

// Restore returns d, a derivation over the new numbers, over the original ones.
func (p Renumbering) Restore(d *cuts.Derivation) *cuts.Derivation {
	r := Restater{Term: func(t cuts.Term) cuts.Term { return cuts.Term{Coef: t.Coef, Var: p.OldVar(t.Var)} }}
	r.Given = func(d *cuts.Derivation) *cuts.Derivation {
		reals := p.oldReals
		if p.oldVars == nil {
			reals = d.Reals()
		}
		return reals.Given(r.Inequality(d.Inequality()), p.oldSlot(d.Slot()))
	}
	return r.Restate(d)
}

func (p Renumbering) oldSlot(slot cuts.Slot) cuts.Slot {
	switch slot.Kind {
	case cuts.RowUpper, cuts.RowLower:
		slot.Index = int32(p.OldRow(RowID(slot.Index)))
	case cuts.VarUpper, cuts.VarLower:
		slot.Index = int32(p.OldVar(cuts.Var(slot.Index)))
	case cuts.Cut:
	}
	return slot
}
