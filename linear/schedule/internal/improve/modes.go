package improve

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// mostSpeed limits the speeds that are drawn for [breeder.burden]. On projects with a budget, 0.1 did worse and 1 no better.
const mostSpeed = 0.5

// pickModes gives the tasks the modes of least burden that the stocks can pay for. It is Lagrangian relaxation:
// each stock has a price, which doubles until the stock suffices and is then narrowed by bisection.
func (b *breeder) pickModes(genes []gene, speed float64) {
	const rounds = 20
	prices, steps := make([]float64, len(b.Stocks)), slices.Repeat([]float64{b.aims.haste / 16}, len(b.Stocks))
	hasSufficed := make([]bool, len(b.Stocks))
	picked := slices.DeleteFunc(slices.Clone(b.flexible), b.areInterchangeable)
	markups := make([]float64, len(picked)) // so that equal tasks do not all change their modes at one price
	for i := range markups {
		markups[i] = 1 + b.random.Float64()/8
	}
	for range rounds {
		for i, t := range picked {
			genes[t].mode = b.cheapestMode(t, speed, prices, markups[i])
		}
		b.book(genes)
		if b.budget.deficit() == 0 && !slices.ContainsFunc(prices, func(price float64) bool { return price > 0 }) {
			return
		}
		for id, left := range b.budget.left {
			hasSufficed[id] = hasSufficed[id] || left >= 0 && prices[id] > 0
			if hasSufficed[id] {
				steps[id] /= 2
			} else if left < 0 {
				steps[id] *= 2
			}
			prices[id] = max(prices[id]-steps[id]*float64(cmp.Compare(left, 0)), 0)
		}
	}
	b.balance(genes, speed)
}

// cheapestMode returns the mode of t, or Skipped, whose burden is least once what it uses up is paid at some prices, by stock.
func (b *breeder) cheapestMode(t shop.Task, speed float64, prices []float64, markup float64) shop.ModeID {
	best, least := shop.Skipped, math.Inf(1)
	if b.maySkip[t] {
		least = b.burden(t, shop.Skipped, speed)
	}
	for m := range shop.ModeID(len(b.options[t])) {
		burden := b.burden(t, m, speed)
		for _, f := range b.flows(t, m) {
			burden += markup * prices[f.Stock] * float64(f.Takes-f.Gives)
		}
		if burden < least {
			best, least = m, burden
		}
		b.work += 12
	}
	return best
}

// areInterchangeable reports whether the modes of t differ only in which resources they hold. The greedy choice is then hard to beat.
func (b *breeder) areInterchangeable(t shop.Task) bool {
	first := &b.options[t][0]
	return !b.maySkip[t] && !slices.ContainsFunc(b.options[t], func(o option) bool {
		return o.Duration != first.Duration || o.Cost != first.Cost || !slices.Equal(o.Flows, first.Flows)
	})
}

// burden estimates what a mode adds to the goal wherever it is placed. With a speed of 0 time is
// lost by the load on the resources alone, and with 1 by the duration alone.
func (b *breeder) burden(t shop.Task, m shop.ModeID, speed float64) float64 {
	if m == shop.Skipped {
		return b.aims.tasks[t].skipCost
	}
	o := &b.options[t][m]
	return float64(o.Cost) + b.aims.haste*(speed*float64(o.Duration)+(1-speed)*o.load)
}

// balance changes modes until the stocks suffice, or it gives up. Each change is
// that among a few which adds the least burden for what it saves.
func (b *breeder) balance(genes []gene, speed float64) {
	const few = 4 // on projects with a budget, 20 did worse than 3 or 8
	if b.stocks == nil {
		return
	}
	b.book(genes)
	for tries := 0; b.budget.deficit() > 0 && tries < 3*len(b.flexible); tries++ {
		task, mode, least := shop.Task(-1), anyMode, math.Inf(1)
		for range few {
			t := b.flexible[b.random.IntN(len(b.flexible))]
			from, to := genes[t].mode, b.otherMode(t, genes[t].mode)
			saved := -b.budget.overdraft(t, b.flows(t, from), b.flows(t, to))
			if from == anyMode || saved <= 0 {
				continue
			}
			if ratio := (b.burden(t, to, speed) - b.burden(t, from, speed)) / saved; ratio < least {
				task, mode, least = t, to, ratio
			}
		}
		if task >= 0 {
			b.budget.exchange(b.flows(task, genes[task].mode), b.flows(task, mode))
			genes[task].mode = mode
		}
		b.work += 60 * few
	}
}

// otherMode draws a mode of a flexible task, or Skipped, that differs from m.
func (b *breeder) otherMode(t shop.Task, m shop.ModeID) shop.ModeID {
	first := shop.ModeID(0)
	if b.maySkip[t] {
		first = shop.Skipped
	}
	for {
		if other := first + shop.ModeID(b.random.IntN(len(b.options[t])-int(first))); other != m {
			return other
		}
	}
}
