package improve

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// stocks is the [rule] that no stock falls below 0. A task may take only what those placed before it can spare.
type stocks struct {
	supplies []profile // by stock: its level if no task is done
	levels   []profile
	work     *int64
}

// newStocks returns nil if s has none.
func newStocks(s *shop.Shop, work *int64) *stocks {
	if len(s.Stocks) == 0 {
		return nil
	}
	k := &stocks{levels: make([]profile, len(s.Stocks)), work: work}
	for _, stock := range s.Stocks {
		supply := profile{{0, stock.Amount}}
		for _, d := range stock.Deliveries {
			supply.add(max(d.At, 0), d.Amount)
		}
		k.supplies = append(k.supplies, supply)
	}
	return k
}

func (k *stocks) reset() {
	for id, supply := range k.supplies {
		k.levels[id] = append(k.levels[id][:0], supply...)
		*k.work += int64(5 + len(supply))
	}
}

// earliest looks for a start from which what o keeps is spare for ever, and all that it takes is spare while it runs.
func (k *stocks) earliest(o *option, start, end shop.Time) shop.Time {
	length := end - start
	for _, f := range o.Flows {
		var looked, lookedMore int64
		level := k.levels[f.Stock]
		if f.Takes > f.Gives {
			start, looked = level.lastsFrom(start, f.Takes-f.Gives)
		}
		if f.Takes > 0 && f.Gives > 0 && length > 0 && start != shop.Never {
			start, lookedMore = level.fit(start, length, f.Takes)
		}
		*k.work += 10 + looked + 3*lookedMore
		if start == shop.Never {
			break
		}
	}
	return start
}

func (k *stocks) add(o *option, start, end shop.Time) {
	for _, f := range o.Flows {
		level := &k.levels[f.Stock]
		*k.work += 50 + level.add(start, -f.Takes) + level.add(end, f.Gives)
	}
}

// shortage returns how far the stocks fall below 0, in all.
func (k *stocks) shortage() (total float64) {
	for _, level := range k.levels {
		least := int64(0)
		for _, s := range level {
			least = min(least, s.free)
		}
		total -= float64(least)
	}
	return total
}

// A budget is what is left of each stock in the end, given a mode for each task. A task
// whose mode is open counts with the least that it can use up, so the budget tells
// which modes leave enough for the tasks that are still to come.
type budget struct {
	supply, left []int64       // by stock
	least        [][]shop.Flow // by task
}

func newBudget(s *shop.Shop, maySkip []bool) *budget {
	b := &budget{least: make([][]shop.Flow, s.Tasks())}
	for _, stock := range s.Stocks {
		total := stock.Amount
		for _, d := range stock.Deliveries {
			total += d.Amount
		}
		b.supply = append(b.supply, total)
	}
	for t, a := range s.Activities {
		for _, mode := range a.Modes {
			for _, f := range mode.Flows {
				if slices.ContainsFunc(b.least[t], func(other shop.Flow) bool { return other.Stock == f.Stock }) {
					continue
				}
				least := f.Takes - f.Gives
				for _, other := range a.Modes {
					least = min(least, usedUp(other.Flows, f.Stock))
				}
				if maySkip[t] {
					least = min(least, 0)
				}
				b.least[t] = append(b.least[t], shop.Flow{Stock: f.Stock, Takes: least})
			}
		}
	}
	return b
}

func usedUp(flows []shop.Flow, stock shop.StockID) int64 {
	for _, f := range flows {
		if f.Stock == stock {
			return f.Takes - f.Gives
		}
	}
	return 0
}

func (b *budget) reset() { b.left = append(b.left[:0], b.supply...) }

// exchange gives back what one mode uses up, and books another.
func (b *budget) exchange(from, to []shop.Flow) {
	for _, f := range from {
		b.left[f.Stock] += f.Takes - f.Gives
	}
	for _, f := range to {
		b.left[f.Stock] -= f.Takes - f.Gives
	}
}

// overdraft returns by how much an exchange of two modes of t would add to the deficits.
func (b *budget) overdraft(t shop.Task, from, to []shop.Flow) (total float64) {
	for _, f := range b.least[t] {
		left := b.left[f.Stock]
		total += float64(min(left, 0) - min(left+usedUp(from, f.Stock)-usedUp(to, f.Stock), 0))
	}
	return total
}

// deficit returns how much more is booked than there is, in all.
func (b *budget) deficit() (total float64) {
	for _, left := range b.left {
		total -= float64(min(left, 0))
	}
	return total
}
