package symmetry

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// ring returns binaries in a random order round a ring, with 2x + y ≤ 2 for each x and the next y. It can be turned, but not mirrored.
func ring(random *rand.Rand, size int) (p modeltest.Problem) {
	order := random.Perm(size)
	for i, x := range order {
		addVar(&p, 1, -1)
		terms := []modeltest.Term{{Coef: 2, Var: cuts.Var(x)}, {Coef: 1, Var: cuts.Var(order[(i+1)%size])}}
		p.Rows = append(p.Rows, modeltest.Row{Terms: terms, Range: atMost(2)})
	}
	return p
}

// A turn of a ring can take half of its variables to the other half, and yet not take those back.
func TestATurnIsNotTakenForASwapOfBlocks(t *testing.T) {
	swaps := 0
	modeltest.Each(t, 40, func(random *rand.Rand) {
		p := ring(random, 6).Enumerate()
		g := newGroup(newPartition(newGraph(p.Model(), p.CostTerms()), &budget{ctx: t.Context(), left: baseWork}))
		for other := vertex(1); other < g.vars; other++ {
			m := g.findMatrix(0, []vertex{0, other})
			if len(m.columns) < 2 {
				continue
			}
			swaps++
			for _, point := range p.Solutions {
				swapped := slices.Clone(point)
				for i, x := range m.columns[0] {
					y := m.columns[1][i]
					swapped[x], swapped[y] = point[y], point[x]
				}
				if !p.Holds(swapped) {
					t.Fatalf("the blocks %v are not interchangeable in\n%v", m.columns, p.Problem)
				}
			}
		}
	})
	if swaps == 0 {
		t.Error("the half turn, which is a swap, was never found")
	}
}
