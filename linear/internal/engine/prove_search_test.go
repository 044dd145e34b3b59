package engine_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

var unit = intervals.Of(1)

// A surrogate is a linear reducer: the bounds rule on a fixed sum of the cost and some rows.
type surrogate struct {
	engine *engine.Engine
	sum    engine.Combination
}

func (s *surrogate) Combination(engine.Note) *engine.Combination { return &s.sum }

// gap returns the limit less the least sum, or false if a term is open.
func (s *surrogate) gap(terms []engine.WeightedSide) (intervals.Int, bool) {
	gap := s.sum.Limit
	for _, t := range terms {
		low, ok := s.engine.Low(t.Side)
		if !ok {
			return gap, false
		}
		gap = gap.Sub(t.Coef.Mul(low))
	}
	return gap, true
}

func (s *surrogate) Reduce() {
	gap, ok := s.gap(s.sum.Terms)
	if ok && gap.Sign() < 0 {
		s.engine.Refute(0)
	} else if ok {
		for _, t := range s.sum.Terms[:len(s.sum.Terms)-1] {
			low, _ := s.engine.Low(t.Side)
			width := gap.FloorDiv(t.Coef)
			if s.engine.IsReal(t.Side) {
				width = gap.CeilDiv(t.Coef)
			}
			s.engine.Deduce(t.Side.Neg(), low.Add(width).Neg(), 0)
		}
	}
}

func (s *surrogate) Explain(reasons []engine.Literal, claim engine.Literal, _ engine.Note, at engine.Pos) []engine.Literal {
	for i, t := range s.sum.Terms {
		if t.Side != claim.Side.Neg() || i == len(s.sum.Terms)-1 {
			reasons = append(reasons, engine.Literal{Low: s.engine.LowBefore(t.Side, at), Side: t.Side})
		}
	}
	return reasons
}

// A search is a depth-first branch and bound that uses every service of the prover, at random.
type search struct {
	t      *testing.T
	random *rand.Rand
	best   *big.Rat // the task's cost of the solution that will be claimed, or nil
	isReal bool     // the task's cost has a real term
	nodes  *int     // that may still be split

	model        *model.Model
	cost         []cuts.Term // the task's is offset + step·cost
	offset, step intervals.Int

	engine    *engine.Engine
	prover    *engine.Prover
	costSide  model.Side
	cuts      []*cuts.Derivation
	surrogate *surrogate // nil if there is no cost
	clauses   *learn.Clauses
}

func (s *search) run(frame *proof.Frame, lemmas []*cuts.Derivation) proof.Bound {
	s.engine = engine.New(s.model, engine.Config{Proof: frame, LeastGain: s.model.Reals != nil && s.random.IntN(2) == 0})
	s.prover, s.costSide, s.cuts = s.engine.Prover(), s.engine.Slot(s.cost), lemmas
	if s.random.IntN(2) == 0 {
		for _, cut := range cuts.Fast(s.t.Context(), s.model.Givens()) {
			if s.random.IntN(2) == 0 {
				cut = s.prover.Lemma(cut)
			}
			s.cuts = append(s.cuts, cut)
		}
	}
	for _, cut := range s.cuts {
		s.engine.AddCut(cut)
	}
	if s.costSide != engine.NoSide {
		s.addSurrogate()
	}
	s.clauses = learn.ClausesOf(s.engine)
	return s.node()
}

func (s *search) addSurrogate() {
	s.surrogate = &surrogate{engine: s.engine}
	sum, scale := &s.surrogate.sum, intervals.Of(1+s.random.Int64N(5))
	parts := []cuts.Premise{cuts.Given(cuts.Inequality{Terms: s.cost}, cuts.Slot{}).Times(scale)}
	for _, row := range s.model.Givens() {
		if m := intervals.Of(s.random.Int64N(4) - 1); m.Sign() > 0 {
			parts, sum.Uses = append(parts, row.Times(m)), append(sum.Uses, proof.Use{Line: s.prover.Prove(row), Multiplier: m})
		}
	}
	total, _ := cuts.Round(unit, parts...)
	scheme := []model.Side{s.costSide}
	for _, t := range total.Inequality().Terms {
		sum.Terms, scheme = append(sum.Terms, engine.WeightedSide{Side: model.SideOf(t), Coef: t.Coef.Abs()}), append(scheme, model.SideOf(t))
	}
	sum.Terms, sum.Limit = append(sum.Terms, engine.WeightedSide{Side: s.costSide, Coef: scale}), total.Inequality().Upper
	s.engine.AddReducer(s.surrogate, scheme)
}

// node returns a bound on the solutions in the box that are better than the best.
func (s *search) node() proof.Bound {
	e := s.engine
	if s.best != nil && s.costSide != engine.NoSide && s.random.IntN(3) == 0 { // the cutoff, or a weaker one
		most := s.cutoff().Add(intervals.Of(s.random.Int64N(3)))
		e.Assert(s.costSide, most.Neg(), s.prover.Frame().Cutoff(most))
	}
	if e.Run(s.t.Context(), fixpoint.Unlimited) == fixpoint.Empty {
		line := s.prover.Refutation()
		if s.clauses.Learn(s.t.Context(), 100) == learn.Refuted {
			line = s.clauses.Refutation()
		}
		return proof.Contradiction(line)
	}
	var free []cuts.Var
	for x := range cuts.Var(len(s.model.Names)) {
		if _, fixed := e.Interval(x).Value(); !fixed && !s.model.IsReal(x) {
			free = append(free, x)
		}
	}
	if *s.nodes--; len(free) == 0 || *s.nodes < 0 {
		return s.leaf(len(free) == 0)
	}
	if s.random.IntN(8) == 0 {
		return s.restart()
	}
	return s.branch(model.Plus(free[s.random.IntN(len(free))]))
}

// cutoff returns the least limit on the frame's cost that the log can prove.
func (s *search) cutoff() intervals.Int {
	den := intervals.FromBig(s.best.Denom())
	own, step := intervals.FromBig(s.best.Num()).Sub(s.offset.Mul(den)), s.step.Mul(den)
	switch {
	case !s.isReal:
		return own.Sub(unit).FloorDiv(step)
	case s.model.HasReal(s.cost):
		return own.CeilDiv(step)
	}
	return own.FloorDiv(step)
}

// A decision is the assumption side ≥ low.
type decision struct {
	side model.Side
	low  intervals.Int
}

func (s *search) branch(side model.Side) proof.Bound {
	e := s.engine
	low, _ := e.Low(side)
	var path []decision
	for _, m := range e.Moves() {
		if m.Why.Kind() == engine.Assumed {
			path = append(path, decision{m.Side, e.Value(m.Low)})
		}
	}
	var cases [2]proof.Case
	for i, d := range [2]decision{{side, low.Add(unit)}, {side.Neg(), low.Neg()}} {
		if i > 0 { // learning has jumped back, so the path is replayed
			e.Rollback(0)
			for _, d := range path {
				e.Run(s.t.Context(), fixpoint.Unlimited)
				e.Checkpoint()
				e.Assume(d.side, d.low)
			}
		}
		e.Checkpoint()
		cases[i].Assumption = s.prover.Literal(d.side, d.low)
		e.AssumeBy(d.side, d.low, cases[i].Assumption)
		cases[i].Bound = s.node()
	}
	return s.prover.Frame().Join(cases[0], cases[1])
}

// leaf bounds the cost by the box, which is exact at a point, or else by the surrogate.
func (s *search) leaf(isPoint bool) proof.Bound {
	by, least := s.surrogate, new(big.Rat)
	if isPoint || by == nil {
		by = &surrogate{engine: s.engine}
		for _, t := range s.cost {
			by.sum.Terms = append(by.sum.Terms, engine.WeightedSide{Side: model.SideOf(t), Coef: t.Coef.Abs()})
		}
		by.sum.Terms = append(by.sum.Terms, engine.WeightedSide{Side: s.costSide, Coef: unit})
	}
	last := len(by.sum.Terms) - 1
	if gap, _ := by.gap(by.sum.Terms[:last]); s.costSide != engine.NoSide {
		least.SetFrac(gap.Neg().Big(), by.sum.Terms[last].Coef.Big())
		if !s.isReal {
			least.SetInt(gap.Neg().CeilDiv(by.sum.Terms[last].Coef).Big())
		}
	}
	task := new(big.Rat).SetInt(s.step.Big())
	task.Mul(task, least).Add(task, new(big.Rat).SetInt(s.offset.Big()))
	return proof.Bound{Line: s.prover.CostBound(&by.sum, s.costSide, least), Least: task}
}

// restart goes on in a model without the fixed variables.
func (s *search) restart() proof.Bound {
	r := s.model.Restrict(s.engine.Interval, s.random.IntN(5) == 0)
	cost, constant := r.Substitute(nil, s.cost)
	var factor intervals.Int
	for _, t := range cost {
		factor = factor.GCD(t.Coef)
	}
	for i, t := range cost {
		cost[i].Coef = t.Coef.FloorDiv(factor)
	}
	if factor.IsZero() {
		factor = unit
	}
	var lemmas []*cuts.Derivation
	for _, cut := range s.cuts[:min(len(s.cuts), 5)] {
		terms, fixed := r.Substitute(nil, cut.Inequality().Terms)
		lemmas = append(lemmas, proof.Lemma(r.Reals, cuts.Inequality{Terms: terms, Upper: cut.Inequality().Upper.Sub(fixed)}, s.prover.Carry(cut, r)))
	}
	next := search{
		t: s.t, random: s.random, best: s.best, isReal: s.isReal, nodes: s.nodes,
		model: r.Model, cost: cost, offset: s.offset.Add(s.step.Mul(constant)), step: s.step.Mul(factor),
	}
	return next.run(s.prover.Restrict(r, cost, factor), lemmas)
}

// searchOf searches p, splitting at most so many nodes. best is a solution or nil.
func searchOf(t *testing.T, random *rand.Rand, p modeltest.Problem, best modeltest.Point, nodes int) (modeltest.Certifier, proof.Bound) {
	if best == nil {
		return searchBelow(t, random, p, nil, nodes)
	}
	return searchBelow(t, random, p, new(big.Rat).SetInt(p.CostAt(best)), nodes)
}

// searchBelow is searchOf, given the cost of the solution.
func searchBelow(t *testing.T, random *rand.Rand, p modeltest.Problem, best *big.Rat, nodes int) (modeltest.Certifier, proof.Bound) {
	c := p.Certifier(t, []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(3, 10), big.NewRat(-7, 1)}[random.IntN(4)])
	s := search{t: t, random: random, nodes: &nodes, model: p.Model(), cost: p.CostTerms(), step: unit}
	s.best, s.isReal = best, s.model.HasReal(s.cost)
	return c, s.run(c.Frame(), nil)
}
