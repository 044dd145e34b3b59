package linear

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// hostedPropagators returns those of s for a search, or nil if it has none. Clauses join the engine's learnt ones.
func (s *System) hostedPropagators() *presolve.Propagators {
	if len(s.propagators) == 0 {
		return nil
	}
	hosted := &presolve.Propagators{Host: func(e *engine.Engine) {
		var opposites []engine.Literal
		for _, p := range s.propagators {
			reducer := newReducer(p)
			if c, isClause := reducer.(*clause); isClause {
				if opposites = c.opposites(opposites[:0], e, p.Vars); learn.CanHold(opposites) {
					learn.ClausesOf(e).Forbid(opposites)
					continue
				}
			}
			if reducer != nil {
				p.New = func() Reducer { return reducer }
			}
			host(e, p, model.Renumbering{})
		}
	}}
	for _, p := range s.propagators {
		for _, x := range p.Vars {
			hosted.Vars = append(hosted.Vars, cuts.Var(x))
		}
	}
	return hosted
}

// newReducer returns nil if p panics, which its host will report.
func newReducer(p Propagator) Reducer {
	defer func() { _ = recover() }()
	return p.New()
}

// opposites appends the bounds that hold together only if c is broken.
func (c *clause) opposites(all []engine.Literal, e *engine.Engine, vars []Var) []engine.Literal {
	for _, bound := range *c {
		not, side := bound.opposite(), model.Plus(cuts.Var(vars[bound.Place]))
		if not.End == Upper {
			not.Value, side = not.Value.Neg(), side.Neg()
		}
		all = append(all, e.Literal(side, not.Value))
	}
	return all
}
