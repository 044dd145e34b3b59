package linear

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A Step is one tightening: it proves Σ Terms ≤ Upper. One term is a bound on its variable, unless Cut is set,
// and no term with Upper < 0 is a contradiction. The numbers are whole: a bound on an integer has the
// coefficient 1 or −1, and one on a real variable its denominator, so that x ≤ 0.75 is 4x ≤ 3.
type Step struct {
	Terms Expr
	Upper intervals.Int
	// Before and After are the variable's interval, if the step is a bound. Those of a real variable
	// are [Step.Ranges], rounded outwards to integers.
	Before, After intervals.Interval
	// Cut is the name of the cut that the step tightens, if it is neither a bound nor a contradiction.
	Cut string

	Rule Rule
	// From names the rows, cuts or propagator that the rule used, or the real variable whose declared bound it used.
	From []string

	exact *rangeChange
	names []string // by term
}

// Ranges returns Before and After, with the exact ends of a real variable.
func (s Step) Ranges() (before, after Range) {
	return Change{Before: s.Before, After: s.After, exact: s.exact}.Ranges()
}

// A Rule is the kind of reasoning behind a step.
type Rule uint8

const (
	// ByBounds is the bounds rule on one row or cut.
	ByBounds Rule = iota
	// ByCut is the derivation of a cut from rows, bounds and other cuts.
	ByCut
	// ByShortcut goes at once to where the bounds rule would arrive after many laps of a cycle of rows.
	ByShortcut
	// ByPropagator is a [Propagator] of the caller's own.
	ByPropagator
)

// traceMove reports m, unless it is part of a probe: those moves rest on a guess, and are rolled back.
func (r *run) traceMove(m engine.Move) {
	if isProbing := r.cuts == FullCuts && r.engine.Level() > 0; !isProbing {
		r.trace(r.moveStep(m, r.engine.Now()))
	}
}

// moveStep describes m, the move at place at or else the latest.
func (r *run) moveStep(m engine.Move, at engine.Pos) Step {
	e := r.engine
	step := r.step(m.Why)
	step.Terms, step.Upper = r.stated(cuts.Inequality{Terms: e.Left(m.Side), Upper: e.Model().Pool.Unpack(m.Low).Neg()})
	step.names = r.namesOf(step.Terms)
	if slot := e.SlotOf(m.Side); slot.Kind == cuts.Cut {
		step.Cut = r.slotName(slot)
	} else {
		before, after := e.Intervals(m, at)
		c := r.change(m.Side.Var(), before, after)
		step.Before, step.After, step.exact = c.Before, c.After, c.exact
	}
	return step
}

func (r *run) namesOf(sum Expr) []string {
	names := make([]string, len(sum))
	for i, t := range sum {
		names[i] = r.engine.Model().Names[r.numbers.NewVar(cuts.Var(t.Var))]
	}
	return names
}

// traceConflict reports a contradiction that no move has shown.
func (r *run) traceConflict() {
	if c, _ := r.engine.Conflict(); r.trace != nil && c.Side == engine.NoSide {
		step := r.step(c.Why)
		step.Upper = one.Neg()
		r.trace(step)
	}
}

func (r *run) step(why engine.Cause) Step {
	step := Step{Rule: ByBounds, From: r.sources(why)}
	switch why.Kind() {
	case engine.ByCut:
		step.Rule = ByCut
	case engine.ByShortcut:
		step.Rule = ByShortcut
	case engine.ByReducer:
		step.Rule = ByPropagator
	default:
	}
	return step
}

// sources names the rows and cuts behind a cause.
func (r *run) sources(why engine.Cause) []string {
	switch why.Kind() {
	case engine.ByRow:
		return []string{r.slotName(r.engine.SlotOfHalf(why.Half()))}
	case engine.ByReducer:
		id, _ := r.engine.ReducerOf(why)
		return []string{r.propagators[id]}
	case engine.ByCut, engine.ByShortcut:
		var names []string
		named := map[string]bool{}
		for d := range r.engine.Derivation(why).Steps() {
			if kind := d.Slot().Kind; d.Rule() == cuts.IsGiven && kind != cuts.VarLower && kind != cuts.VarUpper {
				if name := r.slotName(d.Slot()); !named[name] {
					names, named[name] = append(names, name), true
				}
			}
		}
		return names
	default:
		return nil
	}
}

// slotName returns the name of the row, cut or variable that one of the engine's slots stands for.
func (r *run) slotName(slot cuts.Slot) string {
	if proof.IsLemma(slot) {
		return "probing"
	}
	switch slot.Kind {
	case cuts.Cut:
		return r.cutPrefix + strconv.Itoa(int(slot.Index)+1)
	case cuts.VarLower, cuts.VarUpper:
		return r.engine.Model().Names[slot.Index]
	default:
		if later := int(slot.Index) - len(r.model.Rows); later >= 0 {
			return r.laterRows[later].name
		}
		return r.sys.RowName(Row(r.numbers.OldRow(model.RowID(slot.Index))))
	}
}

// stated returns an inequality of the engine over the system's variables, in their order.
func (r *run) stated(q cuts.Inequality) (sum Expr, upper intervals.Int) {
	q = offGrid(r.engine.Model(), q)
	sum = make(Expr, len(q.Terms))
	for i, t := range q.Terms {
		sum[i] = Term{Coef: Whole(t.Coef), Var: Var(r.numbers.OldVar(t.Var))}
	}
	slices.SortFunc(sum, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	return sum, q.Upper
}
