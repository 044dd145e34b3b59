package proptest_test

import (
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// This file is the slow twin of the bounds rule. It works from scratch in math/big,
// and knows no slacks, wake-ups or shortcuts.

// A half is Σ coefs[x]·x ≤ limit.
type half struct {
	coefs []*big.Int
	limit *big.Int
}

// halfOf returns the upper half of row for sign +1 and the lower for −1, or false if there
// is none. It multiplies by all the denominators, which leaves the bounds rule as it is.
func halfOf(row linear.Constraint, sign int64, vars int) (half, bool) {
	limit := row.Upper
	if sign < 0 {
		limit = row.Lower
	}
	value, ok := limit.Value()
	scale := new(big.Int).Mul(big.NewInt(sign), value.Den().Big())
	for _, t := range row.Sum {
		scale.Mul(scale, t.Coef.Den().Big())
	}
	whole := func(n linear.Number) *big.Int {
		product := new(big.Int).Mul(n.Num().Big(), scale)
		return product.Quo(product, n.Den().Big())
	}
	h := half{limit: whole(value)}
	if limit.IsStrict() {
		h.limit.Sub(h.limit, big.NewInt(1))
	}
	for range vars {
		h.coefs = append(h.coefs, new(big.Int))
	}
	for _, t := range row.Sum {
		h.coefs[t.Var].Add(h.coefs[t.Var], whole(t.Coef))
	}
	return h, ok
}

func halvesOf(p proptest.Problem) (halves []half) {
	for _, row := range p.Rows {
		for _, sign := range []int64{+1, -1} {
			if h, ok := halfOf(row, sign, len(p.Box)); ok {
				halves = append(halves, h)
			}
		}
	}
	return halves
}

// room returns the limit less the least value of the terms other than that of skip, or nil if they have none.
func (h half) room(b box, skip int) *big.Int {
	room := new(big.Int).Set(h.limit)
	for x, a := range h.coefs {
		if x == skip || a.Sign() == 0 {
			continue
		}
		end, ok := b[x].Lower()
		if a.Sign() < 0 {
			end, ok = b[x].Upper()
		}
		if !ok {
			return nil
		}
		least := end.Big()
		room.Sub(room, least.Mul(least, a))
	}
	return room
}

// narrowAll applies the halves to b all at once.
func narrowAll(b box, halves ...half) box {
	next := slices.Clone(b)
	for _, h := range halves {
		if h.first() < 0 && h.limit.Sign() < 0 {
			return slices.Repeat(box{intervals.New(1, 0)}, len(b))
		}
		for x, a := range h.coefs {
			if a.Sign() == 0 {
				continue
			}
			// Div gives the floor for a positive divisor and the ceiling for a negative one.
			switch room := h.room(b, x); {
			case room == nil:
			case a.Sign() > 0:
				next[x] = next[x].Intersect(intervals.AtMost(intervals.FromBig(room.Div(room, a))))
			default:
				next[x] = next[x].Intersect(intervals.AtLeast(intervals.FromBig(room.Div(room, a))))
			}
		}
	}
	return next
}

// first returns the first variable that occurs in h, or −1.
func (h half) first() int {
	return slices.IndexFunc(h.coefs, func(a *big.Int) bool { return a.Sign() != 0 })
}

// crawl applies the rows in turn until nothing changes, and reports whether that took at
// most so many rounds. If it did not, the box returned still contains the fixpoint.
func crawl(p proptest.Problem, rounds int) (box, bool) {
	b, halves := p.Box, halvesOf(p)
	for range rounds {
		before := b
		for _, h := range halves {
			b = narrowAll(b, h)
		}
		if isEmpty(b) || within(before, b) {
			return b, true
		}
	}
	return b, false
}
