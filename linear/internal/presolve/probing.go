package presolve

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A prober has an engine over the matrix as it was when probing began. Probing loses no solution,
// so what the engine finds still holds as the matrix changes.
type prober struct {
	*matrix
	engine *engine.Engine
	newVar []cuts.Var // by column: its variable in the engine
	// patience is the work after which probing stops if it has found nothing.
	patience fixpoint.Work
	// By side of the engine: its bound with the present binary at its upper one, if seenFor is that binary.
	whenUp  []intervals.Int
	seenFor []*column
	isTied  []bool // by variable of the engine: it has become a function of a binary
}

// probe sets each binary to both its values in turn, and propagates. A value that fails is ruled out, and a bound that
// both give is kept. A variable that both fix is tied to the binary by an equation, which substitution then uses.
// And where a value leaves a row some slack that nothing can take up, the binary's coefficient takes it.
func probe(m *matrix, _ int) {
	const (
		basePatience, patiencePerTerm = 5e5, 300
		longestPatience               = 30e6 // a large model that gives nothing at first seldom does later
		rewardParts                   = 10   // each find earns one such part of it
		mostPatiences                 = 25   // in all, however much it finds
	)
	if m.hasProbed || !m.tightensReals {
		return
	}
	m.hasProbed = true
	m.sweep()
	binaries := slices.DeleteFunc(slices.Clone(m.columns), func(c *column) bool { return !c.isBinary() })
	if len(binaries) == 0 {
		return
	}
	slices.SortStableFunc(binaries, func(a, b *column) int { return len(b.entries) - len(a.entries) })
	snapshot, newVar := m.model()
	p := &prober{
		matrix: m, engine: engine.New(snapshot, engine.Config{History: true, LeastGain: true}), newVar: newVar,
		patience: min(basePatience+patiencePerTerm*fixpoint.Work(len(snapshot.Terms)), longestPatience),
		whenUp:   make([]intervals.Int, len(snapshot.Low)), seenFor: make([]*column, len(snapshot.Low)), isTied: make([]bool, len(m.columns)),
	}
	outcome, end := p.settle(), p.patience
	for _, y := range binaries {
		if outcome != fixpoint.Stable || p.engine.Spent() > min(end, mostPatiences*p.patience) || !m.spend(1) {
			break
		}
		if x := newVar[y.id]; !p.engine.IsFixed(x) && !p.isTied[x] && p.tryBoth(y) {
			outcome, end = p.settle(), min(end+p.patience/rewardParts, p.engine.Spent()+p.patience)
		}
	}
	if outcome == fixpoint.Empty {
		m.isInfeasible = true
		return
	}
	for _, c := range m.columns {
		for _, d := range directions {
			if bound := p.bound(c, d); bound.closed && c.gainsBy(d, bound.value) {
				m.tighten(c, d, bound.value)
			}
		}
	}
}

func (p *prober) settle() fixpoint.Outcome { return p.engine.Run(p.ctx, p.patience) }

// side returns d·c in the engine.
func (p *prober) side(c *column, d direction) model.Side {
	return model.Plus(p.newVar[c.id]) ^ model.Side(d)
}

// bound returns the engine's bound on d·c.
func (p *prober) bound(c *column, d direction) limit {
	low, closed := p.engine.Low(p.side(c, d.opposite()))
	return limit{low.Neg(), closed}
}

// tryBoth probes a binary, and reports whether that has gained a bound or an equation. The engine is then to be settled.
func (p *prober) tryBoth(y *column) bool {
	e := p.engine
	type rise struct {
		side model.Side
		to   intervals.Int
	}
	var common []rise
	found := false
	for _, d := range directions {
		e.Checkpoint()
		start := e.Now()
		e.Assume(p.side(y, d), y.bounds[d].value)
		if p.settle() == fixpoint.Empty {
			e.Rollback(0)
			e.Assume(p.side(y, d.opposite()), y.bounds[d.opposite()].value)
			return true
		}
		p.strengthen(y, d)
		for _, move := range e.Moves()[start:] {
			s := move.Side
			if move.Prev >= start || int(s) >= len(p.seenFor) {
				continue
			}
			to, _ := e.Low(s)
			switch {
			case d == up:
				p.whenUp[s], p.seenFor[s] = to, y
			case p.seenFor[s] == y:
				common = append(common, rise{s, slices.MinFunc([]intervals.Int{to, p.whenUp[s]}, intervals.Int.Cmp)})
			case p.seenFor[s.Neg()] == y:
				found = p.tieSide(y, s, start) || found
			}
		}
		e.Rollback(0)
	}
	for _, r := range common {
		e.Assume(r.side, r.to)
		found = found || !e.IsReal(r.side)
	}
	return found
}

// tieSide adds an equation if y at its lower bound has raised s to its upper one, and y at its upper bound has lowered s to its lower one.
// The trial of the first began at start.
func (p *prober) tieSide(y *column, s model.Side, start engine.Pos) bool {
	e, c := p.engine, p.columns[s.Var()]
	before := e.LowBefore(s, start)
	if c == y || p.isTied[s.Var()] || !e.IsFixed(s.Var()) || before == model.Open || !e.Value(before).Equal(p.whenUp[s.Neg()].Neg()) {
		return false
	}
	p.isTied[s.Var()] = true
	high, _ := e.Low(s)
	width := high.Sub(e.Value(before))
	// s = high − width·(y − its lower bound)
	r := p.addRow(exactly(high.Sub(width.Mul(y.bounds[down].value))))
	p.addTerm(r, c, direction(s&1).times(one))
	p.addTerm(r, y, width)
	return true
}

// strengthen tightens the short inequalities of y, which the engine has at its bound in direction d, to what their sums can then reach.
func (p *prober) strengthen(y *column, d direction) {
	const longestRow = 50
	for i := len(y.entries) - 1; i >= 0; i-- { // an entry may be removed
		own := y.entries[i]
		r := own.row
		side, ok := r.limits.onlySide()
		// A value that brings the limit nearer is left to the cuts, which lift a row only where that pays.
		if !ok || own.along(side) == d || len(r.entries) > longestRow {
			continue
		}
		p.work += len(r.entries) / 4
		slack := r.limits[side].value
		for _, e := range r.entries {
			bound := p.bound(e.column, e.along(side))
			slack, ok = slack.Sub(e.coef.Abs().Mul(bound.value)), ok && bound.closed
		}
		if ok && slack.Sign() > 0 {
			// Add slack·(d·y − its least value), which is slack at this value and 0 at the other.
			slack = slices.MinFunc([]intervals.Int{slack, own.coef.Abs()}, intervals.Int.Cmp)
			p.setCoef(own, own.coef.Add(side.times(d.times(slack))))
			p.setLimit(r, side, atMost(r.limits[side].value.Sub(slack.Mul(y.bounds[d.opposite()].value))))
		}
	}
}
