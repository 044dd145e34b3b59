package cuts

import (
	"cmp"
	"context"
	"slices"
)

const (
	// smallSystem is the most left sides for which Fast tries every pair, in two rounds.
	smallSystem = 48
	// longestCut is the most terms in a cut that comes from an elimination. A longer
	// one is hard to read, and seldom has so little slack that it moves a bound.
	longestCut = 12
	// spareBits is how much wider a cut's coefficients may be than the widest in the rows.
	spareBits = 10
	// Besides bounds, Fast returns at most fewCuts cuts and one more for each rowsPerCut left sides.
	fewCuts    = 24
	rowsPerCut = 8
)

// Fast derives cuts from rows alone, in near-linear time. It
//
//   - divides each row by the gcd of its coefficients and rounds its right side,
//     unless it has a real variable;
//   - eliminates a variable between two rows: all pairs, and then pairs of the results,
//     on a small system, and rows that share two variables on a large one;
//   - runs Gauss–Jordan elimination on the equalities, which finds clashes of divisibility.
//     An equality is any two rows that, once rounded, leave their left side one value.
//
// If it finds a contradiction it returns 0 ≤ −1 alone. Otherwise it returns every bound
// that it found and the simplest of the other cuts, shortest first. No two have the
// same left side, and each is stronger than any row with its left side. The derivations
// share their inner steps, so a walk over one should remember those that it has seen.
//
// Effort is counted in terms, so the result depends only on the rows and their order.
// If ctx ends, Fast returns what it has found so far.
func Fast(ctx context.Context, rows []*Derivation) []*Derivation {
	s := newSeparator(rows)
	s.roundRows(s.allow(ctx, unlimited), rows)
	given := s.shortestFirst()
	equalities := equalitiesOf(given)

	pairs := s.allow(ctx, 1<<17+2*s.terms)
	if len(given) > smallSystem {
		s.eliminatePairs(pairs, given, pairing{shared: 2, reach: 16})
	} else {
		s.eliminatePairs(pairs, given, pairing{shared: 1, reach: smallSystem})
		s.eliminatePairs(pairs, s.shortestFirst(), pairing{shared: 2, reach: 4 * smallSystem})
	}
	s.eliminateEqualities(s.allow(ctx, 1<<20+2*termsOf(equalities)), equalities)

	if s.contradiction != nil {
		return []*Derivation{s.contradiction}
	}
	return s.best(fewCuts + len(given)/rowsPerCut)
}

// A separator holds what one call of [Fast] has derived.
type separator struct {
	table
	terms   effort // in the rows
	widest  int    // bits in the largest coefficient of the rows
	columns uint32
}

func newSeparator(rows []*Derivation) *separator {
	s := &separator{table: newTable(len(rows))}
	var last uint32
	for _, row := range rows {
		if row == nil {
			continue
		}
		terms := row.inequality.Terms
		s.terms += effort(len(terms))
		s.widest = max(s.widest, width(terms))
		for _, t := range terms {
			last = max(last, uint32(t.Var))
		}
	}
	s.columns = uint32(min(effort(last), s.terms+1<<16)) + 1
	return s
}

// column returns the place of x in a slice of length s.columns. Variables share a place
// only if their numbers are far larger than the system, and that only blurs a heuristic.
func (s *separator) column(x Var) uint32 { return uint32(x) % s.columns }

// roundRows enters the rows in the table, each divided by the gcd of its coefficients.
func (s *separator) roundRows(b *budget, rows []*Derivation) {
	for _, row := range rows {
		if row == nil {
			continue
		}
		q := row.inequality
		if !b.spend(cost(q.Terms)) {
			return
		}
		if g := content(q.Terms); g.Equal(one) {
			s.enter(row, false)
		} else {
			s.enter(combined(row.Times(one)), row.IsIntegral() && !q.Upper.Mod(g).IsZero())
		}
	}
}

// isSmallEnough reports whether the result of an elimination is fit to be returned.
func (s *separator) isSmallEnough(d *Derivation) bool {
	terms := d.inequality.Terms
	return len(terms) <= longestCut && width(terms) <= s.widest+spareBits
}

// best returns the cuts that are bounds, and up to quota of the others: those with
// the fewest terms, and among them those with the smallest coefficients.
func (s *separator) best(quota int) []*Derivation {
	found := s.cuts()
	slices.SortStableFunc(found, func(a, b *Derivation) int {
		p, q := a.inequality.Terms, b.inequality.Terms
		return cmp.Or(cmp.Compare(len(p), len(q)), cmp.Compare(width(p), width(q)))
	})
	bounds := 0
	for bounds < len(found) && len(found[bounds].inequality.Terms) == 1 {
		bounds++
	}
	return slices.Clone(found[:min(len(found), bounds+quota)])
}

// width returns the number of bits in the largest coefficient.
func width(terms []Term) int {
	bits := 0
	for _, t := range terms {
		bits = max(bits, t.Coef.BitLen())
	}
	return bits
}

// combined is [Combine] for premises that a separator has built. Those are never nil
// and their multipliers are positive, so the step cannot fail.
func combined(premises ...Premise) *Derivation {
	d, _ := Combine(premises...)
	return d
}
