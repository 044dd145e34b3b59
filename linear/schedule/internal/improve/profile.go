package improve

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A profile is how much of a resource or a stock is free: a step function of time, from 0 on.
type profile []step

// A step lasts until the next.
type step struct {
	from shop.Time
	free int64
}

// at returns the index of the step that holds a time.
func (p profile) at(t shop.Time) int {
	low, high := 0, len(p)
	for high-low > 1 {
		if middle := (low + high) / 2; p[middle].from <= t {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// longestScan limits the search for a gap: after this many steps, only the last
// longestScan steps are tried. Without it a long backlog would take quadratic time.
const longestScan = 256

// fit returns an early time from start on at which an amount is free for so long, or
// [shop.Never], and how many steps it has looked at.
func (p profile) fit(start, length shop.Time, amount int64) (_ shop.Time, steps int64) {
	for i := p.at(start); i < len(p) && p[i].from < start+length; i, steps = i+1, steps+1 {
		if p[i].free >= amount {
			continue
		}
		if i+1 == len(p) {
			return shop.Never, steps
		}
		if steps > longestScan {
			i = max(i, len(p)-longestScan)
		}
		start = p[i+1].from
	}
	return start, steps
}

// lastsFrom returns the first time from start on after which an amount is free for ever, or
// [shop.Never], and how many steps it has looked at.
func (p profile) lastsFrom(start shop.Time, amount int64) (_ shop.Time, steps int64) {
	for i, next := len(p)-1, shop.Never; next > start; i, next, steps = i-1, p[i].from, steps+1 {
		if p[i].free < amount {
			return next, steps
		}
	}
	return start, steps
}

// split makes a step begin at t, and returns its index.
func (p *profile) split(t shop.Time) int {
	i := p.at(t)
	if before := (*p)[i]; before.from < t {
		i++
		*p = slices.Insert(*p, i, step{t, before.free})
	}
	return i
}

// join removes step i if it changes nothing.
func (p *profile) join(i int) {
	if i > 0 && (*p)[i].free == (*p)[i-1].free {
		*p = slices.Delete(*p, i, i+1)
	}
}

// take uses up an amount from start to end.
func (p *profile) take(start, end shop.Time, amount int64) {
	first := p.split(start)
	after := p.split(end)
	for i := first; i < after; i++ {
		(*p)[i].free -= amount
	}
	p.join(after)
	p.join(first)
}

// add changes what is free from a time on, for ever, and returns how many steps that has changed.
func (p *profile) add(from shop.Time, amount int64) (steps int64) {
	if amount == 0 {
		return 0
	}
	first := p.split(from)
	for i := first; i < len(*p); i++ {
		(*p)[i].free += amount
	}
	return int64(len(*p) - first)
}
