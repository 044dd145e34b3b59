package symmetry

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A packing row of a matrix has binaries of which at most one is 1: it puts an item in at most one block.
// If the columns are sorted by such rows, blocks are opened in order, each by an item of its own.
// So item i can only be in the blocks 0 to i (the packing orbitope of Kaibel and Pfetsch 2008).

// noLimit is a room that no two terms can fill.
const noLimit = label(math.MaxInt64)

func (l label) isSmall() bool { return model.Word(l).IsSmall() }

// rooms returns, for each inequality, by how much its sum can rise from its least, or noLimit if that takes large numbers to say.
func (g *graph) rooms() []label {
	rooms := make([]label, len(g.halves))
	for i := range rooms {
		v := g.vars + vertex(i)
		var least intervals.Sum
		isKnown := g.colours[v].upper.isSmall()
		for _, e := range g.edgesOf(v) {
			low := g.colours[e.to].lower
			if e.coef < 0 {
				low = g.colours[e.to].upper
			}
			isKnown = isKnown && low.isSmall() && e.coef.isSmall()
			least.AddProduct(intervals.Of(int64(e.coef)).Abs(), intervals.Of(int64(low)))
		}
		rooms[i] = noLimit
		if room, fits := intervals.Of(int64(g.colours[v].upper)).Sub(least.Int()).Int64(); fits && isKnown {
			rooms[i] = label(room)
		}
	}
	return rooms
}

// share returns the part of the room of an inequality that a binary takes when it is 1. The edge leads from the binary.
func (b *breaker) share(e edge) float64 {
	return max(float64(e.coef), 0) / float64(max(b.rooms[e.to-b.vars], 1))
}

// isExclusive reports whether the inequality of an edge from a binary has no room for two such terms at 1.
func (b *breaker) isExclusive(e edge) bool {
	return e.coef > 0 && 2*e.coef > b.rooms[e.to-b.vars]
}

// packingRows returns the packing rows of m.
func (b *breaker) packingRows(m *matrix) (rows []int) {
	for i, x := range m.columns[0] {
		// Some inequality keeps the first two from both being 1. By symmetry, that goes for any two.
		if b.isBinary(x) && b.clash(x, m.columns[1][i]) {
			rows = append(rows, i)
		}
	}
	return rows
}

// clash reports whether some inequality has both binaries with one coefficient, and no room for both at 1.
func (b *breaker) clash(x, y vertex) bool {
	others := b.edgesOf(y) // in order of inequality
	for _, e := range b.edgesOf(x) {
		for len(others) > 0 && others[0].to < e.to {
			others = others[1:]
		}
		if len(others) > 0 && others[0] == e && b.isExclusive(e) {
			return true
		}
	}
	return false
}

// orderPacking sorts the columns of m by some of its packing rows.
//
// The fixings of a clique cost a heuristic nothing, since each of its items needs a block of its own anyway. Further ones
// take away moves, and pay only if the blocks are few enough for a search to get through the assignments: on a few random models
// they raised the bound of scheduling on 5 to 8 machines, and slowed down packing into 20 to 30 bins.
// The orbitope's rows paid on neither, nor did rows that order equal items, so all items are pinned.
func (b *breaker) orderPacking(m *matrix, rows []int) {
	const fewBlocks = 12
	items, clique := b.rankItems(m, rows)
	if len(m.columns) > fewBlocks {
		items = items[:clique]
	}
	m.keys = items[:min(len(items), len(m.columns)-1)]
	for k, i := range m.keys {
		b.zeros = append(b.zeros, m.row(i)[k+1:]...)
	}
	for _, i := range rows {
		for _, x := range m.row(i) {
			b.pin(x)
		}
	}
}

// An item is a packing row, by what it does in the first block.
type item struct {
	row    int
	weight float64 // the sum of its shares
	rivals []int   // the items that cannot be in a block with it, in order
}

// rankItems orders the packing rows so that the first do the most. It starts with a clique of items no two of which fit in one block,
// and returns its size: each of those is left with a single block. The others follow by weight.
func (b *breaker) rankItems(m *matrix, rows []int) (ranked []int, clique int) {
	items := make([]item, len(rows))
	for k, i := range rows {
		items[k].row = i
		for _, e := range b.edgesOf(m.columns[0][i]) {
			items[k].weight += b.share(e)
		}
	}
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	b.findRivals(items, m.columns[0])
	best := b.largeClique(items)
	for _, k := range best {
		ranked = append(ranked, items[k].row)
	}
	for k, it := range items {
		if !slices.Contains(best, k) {
			ranked = append(ranked, it.row)
		}
	}
	return ranked, len(best)
}

func (b *breaker) findRivals(items []item, block []vertex) {
	index := make(map[vertex]int, len(items))
	for k, it := range items {
		index[block[it.row]] = k
	}
	for k := 0; k < len(items) && !b.budget.isSpent(); k++ {
		var rivals []int
		for _, e := range b.edgesOf(block[items[k].row]) {
			if e.coef < 0 || b.rooms[e.to-b.vars] == noLimit {
				continue
			}
			b.budget.charge(len(b.edgesOf(e.to)))
			for _, f := range b.edgesOf(e.to) {
				if f.coef < 0 || e.coef+f.coef <= b.rooms[e.to-b.vars] {
					continue
				}
				if other, ok := index[f.to]; ok && other != k {
					rivals = append(rivals, other)
				}
			}
		}
		slices.Sort(rivals)
		items[k].rivals = slices.Compact(rivals)
	}
}

// largeClique returns the largest of the cliques of rivals that grow greedily from the heaviest items and their rivals.
func (b *breaker) largeClique(items []item) []int {
	const mostSeeds = 16
	best := []int{0}
	for first := range min(len(items), 4*mostSeeds) {
		rivals := items[first].rivals
		for _, second := range rivals[:min(len(rivals), mostSeeds)] {
			if len(rivals) < len(best) || b.budget.isSpent() {
				break
			}
			clique := []int{first}
			for next, common := second, slices.Clone(rivals); ; next = common[0] {
				clique = append(clique, next)
				b.budget.charge(len(common))
				common = slices.DeleteFunc(common, func(k int) bool {
					_, isRival := slices.BinarySearch(items[next].rivals, k)
					return !isRival
				})
				if len(common) == 0 {
					break
				}
			}
			if len(clique) > len(best) {
				best = clique
			}
		}
	}
	return best
}
