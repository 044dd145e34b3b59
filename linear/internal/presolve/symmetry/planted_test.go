package symmetry

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

func atMost(upper int64) modeltest.Range { return modeltest.Range{Lower: -modeltest.Far, Upper: upper} }

func addVar(p *modeltest.Problem, upper, cost int64) cuts.Var {
	p.Box, p.Cost = append(p.Box, modeltest.Range{Upper: upper}), append(p.Cost, big.NewInt(cost))
	return cuts.Var(len(p.Box) - 1)
}

// assignment puts items of these weights in identical bins, each of which costs 1 if it is used.
// Each item goes in so many bins, and those of a pair in apart never share one.
func assignment(weights []int64, bins int, capacity int64, copies modeltest.Range, apart [][2]int) (p modeltest.Problem) {
	items := make([]modeltest.Row, len(weights))
	for range bins {
		used := addVar(&p, 1, 1)
		load := modeltest.Row{Terms: []modeltest.Term{{Coef: -capacity, Var: used}}, Range: atMost(0)}
		for i, weight := range weights {
			x := addVar(&p, 1, -weight)
			load.Terms = append(load.Terms, modeltest.Term{Coef: weight, Var: x})
			items[i] = modeltest.Row{Terms: append(items[i].Terms, modeltest.Term{Coef: 1, Var: x}), Range: copies}
		}
		p.Rows = append(p.Rows, load)
		for _, pair := range apart {
			p.Rows = append(p.Rows, modeltest.Row{Terms: []modeltest.Term{{Coef: 1, Var: used + 1 + cuts.Var(pair[0])}, {Coef: 1, Var: used + 1 + cuts.Var(pair[1])}}, Range: atMost(1)})
		}
	}
	p.Rows = append(p.Rows, items...)
	return p
}

func randomAssignment(random *rand.Rand) modeltest.Problem {
	bins := 2 + random.IntN(3)
	weights := make([]int64, 2+random.IntN(6-bins))
	var apart [][2]int
	for i := range weights {
		weights[i] = 1 + random.Int64N(3)
		if i > 0 && random.IntN(3) == 0 {
			apart = append(apart, [2]int{random.IntN(i), i})
		}
	}
	copies := []modeltest.Range{{Lower: 1, Upper: 1}, {Lower: 1, Upper: 1}, atMost(1), {Lower: 1, Upper: 2}, {Lower: 2, Upper: 2}}[random.IntN(5)]
	return assignment(weights, bins, 3+random.Int64N(3), copies, apart)
}

// invariant draws a problem that one or two random permutations keep: its rows are the images of a few.
// The permutations rotate and swap the rows or the columns of a grid of variables.
func invariant(random *rand.Rand, mostVars int) (p modeltest.Problem) {
	width := 2 + random.IntN(min(mostVars/2, 4))
	height := 1 + random.IntN(mostVars/width)
	var generators [][]cuts.Var
	for range 1 + random.IntN(2) {
		across, down := random.Perm(width), random.Perm(height)
		if random.IntN(2) == 0 {
			slices.Sort(down)
		}
		var image []cuts.Var
		for x := range width * height {
			image = append(image, cuts.Var(down[x/width]*width+across[x%width]))
		}
		generators = append(generators, image)
	}
	box := modeltest.Range{Upper: 1}
	if width*height <= 6 && random.IntN(2) == 0 {
		box = modeltest.Range{Lower: -random.Int64N(2), Upper: 1 + random.Int64N(2)}
	}
	for range width * height {
		p.Box, p.Cost = append(p.Box, box), append(p.Cost, big.NewInt(random.Int64N(5)-3))
	}
	for range p.Box { // often enough to spread the least cost over each orbit
		for _, image := range generators {
			for x, y := range image {
				if p.Cost[x].Cmp(p.Cost[y]) < 0 {
					p.Cost[y] = p.Cost[x]
				}
			}
		}
	}
	for range 1 + random.IntN(2) {
		limit := random.Int64N(4)
		row := modeltest.Row{Range: []modeltest.Range{atMost(limit), atMost(limit), {Lower: limit - 2, Upper: limit}, {Lower: 1 - limit, Upper: modeltest.Far}}[random.IntN(4)]}
		for _, x := range random.Perm(len(p.Box))[:min(len(p.Box), 2+random.IntN(2))] {
			row.Terms = append(row.Terms, modeltest.Term{Coef: []int64{1, 1, 1, 2, -1}[random.IntN(5)], Var: cuts.Var(x)})
		}
		p.Rows = append(p.Rows, images(row, generators)...)
	}
	return p
}

// images returns the orbit of a row.
func images(row modeltest.Row, generators [][]cuts.Var) []modeltest.Row {
	rows := []modeltest.Row{row}
	for i := 0; i < len(rows); i++ {
		for _, image := range generators {
			next := renamed(rows[i], image)
			if !slices.ContainsFunc(rows, func(r modeltest.Row) bool { return slices.Equal(r.Terms, next.Terms) }) {
				rows = append(rows, next)
			}
		}
	}
	return rows
}

func renamed(row modeltest.Row, image []cuts.Var) modeltest.Row {
	row.Terms = slices.Clone(row.Terms)
	for i, t := range row.Terms {
		row.Terms[i].Var = image[t.Var]
	}
	slices.SortFunc(row.Terms, func(a, b modeltest.Term) int { return int(a.Var - b.Var) })
	return row
}

// spoil changes one number of p, so that some of its symmetries are only nearly so.
func spoil(random *rand.Rand, p modeltest.Problem) {
	x, row := random.IntN(len(p.Box)), &p.Rows[random.IntN(len(p.Rows))]
	switch random.IntN(5) {
	case 0:
		p.Cost[x] = big.NewInt(p.Cost[x].Int64() - 1)
	case 1:
		p.Box[x].Upper++
	case 2:
		p.Box[x].Lower--
	case 3:
		row.Terms[random.IntN(len(row.Terms))].Coef *= []int64{-1, 2}[random.IntN(2)]
	case 4:
		row.Upper = min(row.Upper+1, modeltest.Far)
	}
}

// planted draws a problem with symmetry, or one time in three with a little less, in a random order.
func planted(random *rand.Rand) modeltest.Problem {
	p := invariant(random, 9)
	if random.IntN(2) == 0 {
		p = randomAssignment(random)
	}
	if random.IntN(3) == 0 {
		spoil(random, p)
	}
	random.Shuffle(len(p.Rows), func(i, j int) { p.Rows[i], p.Rows[j] = p.Rows[j], p.Rows[i] })
	return modeltest.Join(random, p)
}
