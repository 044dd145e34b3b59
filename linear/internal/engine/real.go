package engine

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The bounds of a real variable are whole too, but they are rounded outwards (Apt's Example 9):
//
//	sᵢ ≤ lᵢ + ⌈slack/aᵢ⌉.
//
// So the rule stays monotonic and loses no real point. A negative slack still empties the box.

// gainDivisor makes the least gain of [Config] a twentieth, which is also SCIP's default.
// An interval then halves in at most 14 moves.
const gainDivisor = 20

// AddReal adds a real variable; see [model.Model.AddReal].
func (e *Engine) AddReal(name string, domain intervals.Interval, steps intervals.Int) cuts.Var {
	x := e.model.AddReal(name, domain, steps)
	e.admitVars()
	return x
}

// IsReal reports whether s is a side of a real variable, or of a slot that has one. NoSide is not.
func (e *Engine) IsReal(s model.Side) bool { return e.realSides.Has(cuts.Var(s)) }

// SkipsSmallGains reports whether [Config] has LeastGain set.
func (e *Engine) SkipsSmallGains() bool { return e.leastGain }

// upperFrom returns the whole upper bound on s that divisor·s ≤ limit gives.
func (e *Engine) upperFrom(s model.Side, limit, divisor intervals.Int) intervals.Int {
	if e.IsReal(s) {
		return limit.CeilDiv(divisor)
	}
	return limit.FloorDiv(divisor)
}

// gainFor returns the least move of a real bound that is made, given the size that it is measured against.
func (e *Engine) gainFor(size intervals.Int) intervals.Int {
	if e.leastGain {
		if gain := size.FloorDiv(intervals.Of(gainDivisor)); gain.Sign() > 0 {
			return gain
		}
	}
	return one
}

// gainsEnough reports whether a rule that finds s ≥ low should move the bound.
func (e *Engine) gainsEnough(s model.Side, low intervals.Int) bool {
	if !e.leastGain || !e.IsReal(s) || e.low[s] == model.Open {
		return e.improves(s, low)
	}
	old := e.Value(e.low[s])
	size := e.model.StepsOf(s.Var())
	if negUpper, closed := e.Low(s.Neg()); closed {
		size = negUpper.Add(old).Neg()
	} else if old.Abs().Cmp(size) > 0 {
		size = old.Abs()
	}
	return low.Sub(old).Cmp(e.gainFor(size)) >= 0
}

// span returns the least slack at which the rule leaves the term coef·s alone, if its interval has this width.
func (e *Engine) span(s model.Side, coef, width intervals.Int) intervals.Int {
	if e.IsReal(s) && width.Sign() > 0 {
		return coef.Mul(width.Sub(e.gainFor(width))).Add(one)
	}
	return coef.Mul(width)
}
