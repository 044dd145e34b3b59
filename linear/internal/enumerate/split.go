package enumerate

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A splitter finds the parts of a box that no live constraint joins. A row is live
// unless every point of the box satisfies it, and a reducer always is.
type splitter struct {
	*Search
	on [][]constraint // by variable

	// A variable or a constraint has been visited in this call of split if its mark is the number of the round.
	round              uint64
	met, metConstraint []uint64

	queue, scope []cuts.Var
	terms        []cuts.Term
}

func newSplitter(s *Search) *splitter {
	constraints := len(s.model.Rows) + len(s.scopes)
	return &splitter{
		Search: s, on: s.constraintsByVar(), met: make([]uint64, len(s.model.Names)),
		metConstraint: make([]uint64, constraints),
	}
}

// split returns the widths of those of vars that are free, and the connected parts of the rest that
// are not fixed. The box must be a fixpoint, and no live constraint may join vars to another variable
// that is not fixed. The parts are stretches of vars, which is permuted, so nested ones take no memory.
func (p *splitter) split(vars []cuts.Var) (widths []intervals.Int, parts [][]cuts.Var) {
	p.round++
	p.queue = p.queue[:0]
	for _, x := range vars {
		start := len(p.queue)
		switch {
		case !p.meet(x) || p.isFixed(x):
		case p.spread(start):
			parts = append(parts, vars[start:len(p.queue)])
		default:
			widths = append(widths, p.width(x))
		}
	}
	copy(vars, p.queue)
	p.Charge(fixpoint.Work(len(vars)))
	return widths, parts
}

// meet queues x, unless it has been met.
func (p *splitter) meet(x cuts.Var) bool {
	if p.met[x] == p.round {
		return false
	}
	p.met[x], p.queue = p.round, append(p.queue, x)
	return true
}

// spread queues all that is joined to the queue from start on, and reports whether it met a live constraint.
func (p *splitter) spread(start int) (bound bool) {
	for i := start; i < len(p.queue); i++ {
		for _, c := range p.on[p.queue[i]] {
			if p.metConstraint[c] == p.round {
				continue
			}
			p.metConstraint[c], p.scope = p.round, p.appendScope(p.scope[:0], c)
			p.Charge(fixpoint.Work(2 * len(p.scope)))
			if !p.isLive(c) {
				continue
			}
			bound = true
			for _, x := range p.scope {
				if !p.isFixed(x) {
					p.meet(x)
				}
			}
		}
	}
	return bound
}

func (p *splitter) isLive(c constraint) bool {
	if int(c) >= len(p.model.Rows) {
		return true
	}
	for h := range p.model.Halves(model.RowID(c)) {
		p.terms = p.model.AppendLeft(p.terms[:0], h)
		if !p.engine.Implies(cuts.Inequality{Terms: p.terms, Upper: p.model.Pool.Unpack(p.model.Limit(h))}) {
			return true
		}
	}
	return false
}
