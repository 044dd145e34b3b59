package relax

import (
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// terms returns the dual row of d exactly, with the terms of the cost whose variables have no column.
func (r *Relaxation) terms(d *dual) []engine.WeightedSide {
	if d.epoch != r.epoch {
		return r.termsAfresh(d)
	}
	r.addUp(d)
	var terms []engine.WeightedSide
	for c := range r.vars {
		if s, ok := r.side(c); ok {
			terms = append(terms, engine.WeightedSide{Side: s, Coef: r.coefficient(c)})
		}
	}
	if scale := d.scale.exact(); !d.isRay() && len(r.costWords.cols) < len(r.costTerms) {
		for _, t := range r.costTerms {
			if r.colOf[t.Var] == noCol {
				terms = append(terms, engine.WeightedSide{Side: model.SideOf(t), Coef: scale.Mul(t.Coef.Abs())})
			}
		}
	}
	return terms
}

// termsAfresh is [Relaxation.terms] for a dual from before the columns were last chosen.
func (r *Relaxation) termsAfresh(d *dual) (terms []engine.WeightedSide) {
	premises := []cuts.Premise{r.reals.Given(cuts.Inequality{Terms: r.costTerms}, cuts.Slot{}).Times(d.scale.exact())}
	for _, m := range d.multipliers {
		premises = append(premises, m.half.Times(m.exact()))
	}
	sum, _ := cuts.Round(one, premises...)
	for _, t := range sum.Inequality().Terms {
		terms = append(terms, engine.WeightedSide{Side: model.SideOf(t), Coef: t.Coef.Abs()})
	}
	return terms
}

// Combination implements [engine.LinearReducer].
func (r *Relaxation) Combination(note engine.Note) *engine.Combination {
	why := r.reducer.reasons[note]
	return r.combination(why.dual, why.isBelowRoot)
}

// prepareProof proves what the combination of d cites. That cannot wait, since the prover must not be called while it asks for a reason.
func (r *Relaxation) prepareProof(d *dual) {
	for _, m := range d.multipliers {
		r.lineOf(m.half)
	}
	if r.reals != nil && r.engine.Level() > 0 {
		r.engine.Prover().ProveRoot()
	}
}

// combination returns the dual row of d for the prover. Below the root the reals are put at their
// root bounds at once, or the prover would cite their latest ones, with all that those rest on.
func (r *Relaxation) combination(d *dual, isBelowRoot bool) *engine.Combination {
	e, terms := r.engine, r.terms(d)
	c := &engine.Combination{Uses: make([]proof.Use, len(d.multipliers), len(d.multipliers)+len(terms)), Terms: terms[:0]}
	var limit intervals.Sum
	for i, m := range d.multipliers {
		c.Uses[i] = proof.Use{Line: m.half.line, Multiplier: m.exact()}
		limit.AddProduct(c.Uses[i].Multiplier, m.half.Inequality().Upper)
	}
	for _, t := range terms {
		if isBelowRoot && r.isReal(t.Side.Var()) {
			c.Uses = append(c.Uses, proof.Use{Line: e.Prover().RootBound(t.Side), Multiplier: t.Coef})
			limit.AddProduct(t.Coef, e.Value(e.LowBefore(t.Side, e.RootEnd())).Neg())
		} else {
			c.Terms = append(c.Terms, t)
		}
	}
	c.Limit = limit.Int()
	if !d.isRay() {
		c.Terms = append(c.Terms, engine.WeightedSide{Side: r.reducer.costSide, Coef: d.scale.exact()})
	}
	return c
}

// ProveBound returns the line that proves a cost of at least least, if a certificate is being written. That must
// be no more than the bound of res, or a cost that it reaches. The box must lie within the one that it was found for.
func (r *Relaxation) ProveBound(res Result, least *big.Rat) proof.Line {
	prover := r.engine.Prover()
	if prover == nil {
		return 0
	}
	r.prepareProof(res.dual)
	return prover.CostBound(r.combination(res.dual, r.engine.Level() > 0), r.reducer.costSide, least)
}
