package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The last stretch of a slow cycle of real variables.
//
// Elimination (eliminate.go) allows for the most that outward rounding can lose in every row at once.
// The plain rule may go on from there, a step or two a lap, for 1/(1 − ratio) laps. But then
// it repeats itself. Say that some laps take the bounds from L to L + d. Shifted by d, each of their
// moves has a margin that differs by a fixed drift. So they can be repeated until the first margin
// runs out, and the plain rule gets at least that far.
//
// That is no proof, but the elimination has one: with the rows' own limits, it gives the bound
// that the cycle tends to without rounding, which lies further still.

// mostLaps is the longest period that is looked for. Rows with a ratio near p/q repeat within about q laps.
const mostLaps = 32

// A pace is an unknown in the trial laps.
type pace struct {
	start, now intervals.Int
	margin     intervals.Int // the least by which its row could be looser and still make its moves
	reach      intervals.Int // the fixpoint lies here or beyond
}

// stride moves each real side that closes a cycle as far as repeating some laps would.
func (el *elimination) stride() {
	isTarget := func(u *unknown) bool { return u.isHead && el.e.IsReal(u.side) }
	if el.e.leastGain || el.isOver() || !slices.ContainsFunc(el.finished, isTarget) {
		return
	}
	for _, u := range el.finished {
		u.now, _ = el.e.Low(u.side)
	}
	el.lap() // which brings the sides into step
	for _, u := range el.finished {
		u.start, u.reach, u.margin = u.now, u.now, coefOf(u.own, u.side).Neg()
	}
	isEndless := false
	for laps := 0; laps < mostLaps && !isEndless && !el.isOver() && el.lap(); laps++ {
		var repeats intervals.Int
		repeats, isEndless = el.repeats()
		for _, u := range el.finished {
			u.reach = slices.MaxFunc([]intervals.Int{u.reach, u.now.Add(repeats.Mul(u.now.Sub(u.start)))}, intervals.Int.Cmp)
		}
	}
	for _, u := range el.finished {
		if isTarget(u) && !el.e.empty {
			el.advance(u, isEndless)
		}
	}
}

// lap applies the row of each unknown once, to the trial bounds, and reports whether any has moved.
func (el *elimination) lap() (moved bool) {
	for _, u := range el.finished {
		q, own := u.own.Inequality(), coefOf(u.own, u.side).Neg()
		excess := el.sumOver(q.Terms, func(v *unknown) intervals.Int { return v.now }).Sub(q.Upper)
		if excess.Sign() > 0 {
			u.now, moved = u.now.Add(excess.CeilDiv(own)), true
			u.margin = slices.MinFunc([]intervals.Int{u.margin, excess.Sub(one).Mod(own)}, intervals.Int.Cmp)
		}
	}
	return moved
}

// repeats returns how often the trial laps so far can be made again, or reports that there is no end to it.
func (el *elimination) repeats() (count intervals.Int, isEndless bool) {
	isEndless = true
	for _, u := range el.finished {
		drift := el.sumOver(u.own.Inequality().Terms, func(v *unknown) intervals.Int { return v.now.Sub(v.start) })
		if drift.Sign() >= 0 {
			continue
		}
		if n := u.margin.FloorDiv(drift.Neg()); isEndless || n.Cmp(count) < 0 {
			count, isEndless = n, false
		}
	}
	return count, isEndless
}

func (el *elimination) sumOver(terms []cuts.Term, value func(*unknown) intervals.Int) intervals.Int {
	var sum intervals.Sum
	for _, t := range terms {
		v := value(el.unknowns[model.Side(t.Var)])
		sum.AddProduct(t.Coef, v)
		el.e.work += exactWork(t.Coef, v)
	}
	return sum.Int()
}

// advance moves u to its reach, or as near as the rows prove.
func (el *elimination) advance(u *unknown, isEndless bool) {
	low, _ := el.e.Low(u.side)
	if u.solved != nil {
		lemma := el.lower(el.lemma(u.side, u.solved))
		el.conclude(u.side, slices.MaxFunc([]intervals.Int{u.reach.Neg(), lemma.Inequality().Upper}, intervals.Int.Cmp), lemma)
		return
	}
	// Without rounding the cycle never ends. With it, it may, so the contradiction is spent on a bound.
	switch lemma := el.lower(el.lemma(NoSide, u.reduced)); {
	case !lemma.Inequality().IsContradiction():
	case isEndless:
		el.conclude(NoSide, lemma.Inequality().Upper, lemma)
	case u.reach.Cmp(low) > 0:
		el.conclude(u.side, u.reach.Neg(), el.combine(el.bound(u.side).Times(one), lemma.Times(u.reach.Sub(low))))
	}
}
