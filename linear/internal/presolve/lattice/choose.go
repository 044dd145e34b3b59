package lattice

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Branching on the variables fails where rows pass between nearly all integer points, and the relaxation cannot see it.
// The rarity of a row is about log₂ of the number of points near it for each that satisfies it.
// A block pays if its rows are rare for its size, and if few other rows would become dense.

const (
	mostVars    = 80 // in a block, since a reduction takes about n⁴ steps
	penaltyBits = 1  // the width that a penalty is expected to have in a good solution
)

// A survey is the search of a model for blocks.
type survey struct {
	*model.Model
	cost   []cuts.Term
	rarity map[model.RowID]int        // of the rows that may still join a block
	thinOf map[cuts.Var][]model.RowID // those rows at the start, by variable
	uses   []int                      // by variable: the number of its rows in the model
}

// chooseBlocks returns the blocks that are likely to pay. No two share a variable.
func chooseBlocks(ctx context.Context, m *model.Model, cost []cuts.Term) (blocks []*block) {
	s := &survey{Model: m, cost: cost, rarity: map[model.RowID]int{}, thinOf: map[cuts.Var][]model.RowID{}, uses: make([]int, len(m.Names))}
	var thin []model.RowID
	for r := range model.RowID(len(m.Rows)) {
		if ctx.Err() != nil {
			return nil
		}
		rarity, isThin := s.rarityOf(r)
		if isThin {
			s.rarity[r], thin = rarity, append(thin, r)
		}
		for _, t := range m.RowTerms(r) {
			x := t.Side.Var()
			s.uses[x]++
			if isThin {
				s.thinOf[x] = append(s.thinOf[x], r)
			}
		}
	}
	s.dropDefinitions(ctx, thin)
	for _, r := range thin {
		if _, ok := s.rarity[r]; !ok || ctx.Err() != nil {
			continue
		}
		ids, rarity := s.takeConnected(r)
		if rarity == 0 || len(ids) > mostVars {
			continue
		}
		b := newBlock(m, ids)
		for i, x := range b.vars {
			b.isPenalty[i] = s.isPenalty(x)
		}
		if s.pays(b, rarity) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

func (s *survey) isBinary(x cuts.Var) bool { return widthBits(s.Domain(x)) <= 1 }

// rarityOf returns the rarity of r, and whether it is thin enough for a block. An equality
// with small coefficients is, if it has no binaries: it may be what joins the rare ones.
func (s *survey) rarityOf(r model.RowID) (rarity int, isThin bool) {
	const leastRarity = 3
	if n := len(s.RowTerms(r)); n < 2 || n > mostVars || s.Limit(r.Upper()) == model.Open || s.Limit(r.Lower()) == model.Open {
		return 0, false
	}
	terms, limits := s.AppendLeft(nil, r.Upper()), s.Limits(r)
	if largestCoef(terms).BitLen() > mostBits || !hasOnlyWholeVars(s.Model, terms, limits) {
		return 0, false
	}
	// One large coefficient on a binary is a big-M, which a single branching undoes. So binaries count by the median.
	factor, sizes, size, hasBinary := commonFactor(terms), make([]int, len(terms)), 0, false
	for i, t := range terms {
		sizes[i] = t.Coef.Abs().FloorDiv(factor).BitLen() - 1
		if s.isBinary(t.Var) {
			hasBinary = true
		} else {
			size = max(size, sizes[i])
		}
	}
	slices.Sort(sizes)
	width := widthBits(limits)
	rarity = max(size, sizes[(len(sizes)-1)/2]) - max(width-factor.BitLen()+1, 0)
	return rarity, rarity >= leastRarity || width == 0 && !hasBinary
}

// hasOnlyWholeVars reports whether every variable of a row is whole in every solution. One real
// variable is, if the row is an equality and its coefficient divides the others and the right side.
func hasOnlyWholeVars(m *model.Model, terms []cuts.Term, limits intervals.Interval) bool {
	at := slices.IndexFunc(terms, func(t cuts.Term) bool { return m.IsReal(t.Var) })
	if at < 0 {
		return true
	}
	value, isEquality := limits.Value()
	return isEquality && !m.HasReal(terms[at+1:]) && commonFactor(terms).GCD(value).Equal(terms[at].Coef.Abs())
}

// isPenalty reports whether x only measures by how much a row of binaries is missed, at a cost.
// The search is then about points at which x is small, however wide its interval.
func (s *survey) isPenalty(x cuts.Var) bool {
	hasCost := func(y cuts.Var) bool {
		_, found := slices.BinarySearchFunc(s.cost, y, func(t cuts.Term, y cuts.Var) int { return int(t.Var - y) })
		return found
	}
	return s.uses[x] == 1 && hasCost(x) && !slices.ContainsFunc(s.RowTerms(s.thinOf[x][0]), func(t model.Term) bool {
		y := t.Side.Var()
		return s.isBinary(y) == hasCost(y) || hasCost(y) && s.uses[y] > 1
	})
}

// dropDefinitions drops, one after another, the rows that only give a value to a variable that no other thin row has.
func (s *survey) dropDefinitions(ctx context.Context, thin []model.RowID) {
	left := make([]int, len(s.Names)) // by variable: its thin rows
	for x, rows := range s.thinOf {
		left[x] = len(rows)
	}
	for queue := slices.Clone(thin); len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		r := queue[0]
		if _, ok := s.rarity[r]; !ok {
			continue
		}
		terms := s.AppendLeft(nil, r.Upper())
		factor, largest := commonFactor(terms), largestCoef(terms)
		if !slices.ContainsFunc(terms, func(t cuts.Term) bool {
			return left[t.Var] == 1 && t.Coef.Abs().Equal(factor) && !s.isPenalty(t.Var) &&
				widthBits(s.Domain(t.Var)) >= largest.FloorDiv(factor).BitLen()
		}) {
			continue
		}
		delete(s.rarity, r)
		for _, t := range terms {
			left[t.Var]--
			if left[t.Var] == 1 {
				queue = append(queue, s.thinOf[t.Var]...)
			}
		}
	}
}

// takeConnected takes out the thin rows that shared variables connect with first, and returns them and their total rarity.
func (s *survey) takeConnected(first model.RowID) (ids []model.RowID, rarity int) {
	seen := map[cuts.Var]bool{}
	take := func(r model.RowID) {
		if own, ok := s.rarity[r]; ok {
			ids, rarity = append(ids, r), rarity+own
			delete(s.rarity, r)
		}
	}
	take(first)
	for next := 0; next != len(ids); next++ { // ids grows meanwhile
		for _, t := range s.RowTerms(ids[next]) {
			if x := t.Side.Var(); !seen[x] {
				seen[x] = true
				for _, r := range s.thinOf[x] {
					take(r)
				}
			}
		}
	}
	return ids, rarity
}

// pays reports whether a block is likely to be searched faster over a reduced basis.
func (s *survey) pays(b *block, rarity int) bool {
	const (
		leastRarity  = 8       // or a few hundred nodes find a point, unless an open interval lets the search run away
		leastBoxBits = 16      // a smaller box is soon searched in any way
		mostFill     = 1 << 14 // terms that other rows may gain
	)
	binaries, boxBits, otherUses, isOpen := 0, 0, 0, false
	for i, x := range b.vars {
		bits := widthBits(b.box[i])
		boxBits, otherUses, isOpen = boxBits+min(bits, mostBits), otherUses+s.uses[x], isOpen || bits > leastBoxBits
		if bits <= 1 {
			binaries++
		}
	}
	for _, row := range b.rows {
		otherUses -= len(row.Terms)
	}
	n := len(b.vars)
	switch {
	case n > mostVars || boxBits < leastBoxBits || otherUses*n > mostFill:
		return false
	case 2*binaries > n && otherUses > 2*n: // the other rows would lose their cliques and covers
		return false
	}
	// With less than half a bit for each binary, or a quarter for any other variable, solutions are plentiful.
	return (rarity >= leastRarity || isOpen) && 4*rarity >= n+binaries
}
