package engine

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Cuts as constraint reduction functions (Apt's Example 6). A cut is the function
//
//	z := min(z, ⌊Σ mₖbₖ / divisor⌋)
//
// on the right side z of its slot (slot.go). The bₖ are the right sides of its premises,
// so it wakes when one of them falls. If the left side has a real variable, it rounds up instead.

// A cutFunc is a cut as a function: −target ≤ ⌊(fixed + Σ mₖbₖ over live) / divisor⌋.
type cutFunc struct {
	from    *cuts.Derivation
	target  model.Side    // −ℓ·x, or NoSide if ℓ is 0
	fixed   intervals.Int // Σ mₖbₖ over the premises that cannot fall
	live    []livePremise
	divisor intervals.Int
}

// A livePremise is one whose right side can fall.
type livePremise struct {
	side       model.Side // its right side is minus this side's bound
	multiplier intervals.Int
}

// AddCut adds the last step of d as a function. Every inequality that d takes as
// given must hold in the current state, and no checkpoint may be open.
// It returns the side that d bounds, which is NoSide if d has no terms.
func (e *Engine) AddCut(d *cuts.Derivation) model.Side {
	c := cutFunc{from: d, target: e.Slot(d.Inequality().Terms), fixed: d.Inequality().Upper, divisor: one}
	f := e.addFunction(cutFunction, len(e.cutFuncs))
	if isLive(d) {
		c.fixed, c.divisor = intervals.Int{}, d.Divisor()
		for _, p := range d.Premises() {
			if side := e.premiseSide(p.From); side != NoSide {
				c.live = append(c.live, livePremise{side, p.Multiplier})
				e.watch(side, watch{target: int32(f)})
			} else {
				c.fixed = c.fixed.Add(p.Multiplier.Mul(p.From.Inequality().Upper))
			}
		}
	}
	e.cutFuncs, e.targets[d] = append(e.cutFuncs, c), c.target
	e.size += len(c.live)
	e.pending = append(e.pending, f)
	return c.target
}

// isLive reports whether the cut follows its premises as they tighten. Any other cut is the
// constant function "once the premises are this tight", which they are when it is added.
func isLive(d *cuts.Derivation) bool {
	const mostPremises = 64 // with more, waking the cut costs more than it gains
	return d.Rule() == cuts.ByRounding && len(d.Premises()) <= mostPremises
}

// premiseSide returns the side that holds the right side of d, or NoSide if that is constant.
func (e *Engine) premiseSide(d *cuts.Derivation) model.Side {
	if d.Rule() == cuts.IsGiven {
		return e.SideOf(d.Slot())
	}
	if side, added := e.targets[d]; added {
		return side
	}
	return NoSide
}

// applyCut derives a cut again from the present right sides of its premises.
func (e *Engine) applyCut(index int32) {
	c := &e.cutFuncs[index]
	total := c.fixed
	for _, p := range c.live {
		low, ok := e.Low(p.side)
		if !ok {
			return
		}
		product := p.multiplier.Mul(low)
		total = total.Sub(product)
		e.work += exactWork(product, total)
	}
	e.work += fixpoint.Work(len(c.live))
	e.conclude(c.target, e.upperFrom(c.target, total, c.divisor), cause(ByCut, index))
}

// conclude acts on −s ≤ upper, which for NoSide is 0 ≤ upper.
func (e *Engine) conclude(s model.Side, upper intervals.Int, why Cause) {
	if s != NoSide {
		e.tighten(s, upper.Neg(), why)
	} else if upper.Sign() < 0 {
		e.fail(Conflict{NoSide, why})
	}
}

// Derivation returns the derivation behind a cause of kind ByCut or ByShortcut.
// That of a shortcut is over sides, each taken as a variable of its own.
func (e *Engine) Derivation(c Cause) *cuts.Derivation {
	if c.Kind() == ByShortcut {
		return e.cycles.lemmas[c.index()]
	}
	return e.cutFuncs[c.index()].from
}
