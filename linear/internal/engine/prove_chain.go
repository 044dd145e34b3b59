package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// An Inference is a step of conflict analysis: the cause of the move at Claim.At takes Reasons to Claim.
// The reasons are those of [Engine.Antecedents] above level 0, but each may be replaced by a stronger literal.
type Inference struct {
	Claim   Literal
	Reasons []Literal
}

// Resolve proves a learnt clause. It starts from the engine's conflict, whose antecedents are as in
// an [Inference], and replaces the claim of each inference in turn by its reasons. The result is
// a contradiction that rests on the literals that are left, on level 0, and on what was asserted.
func (p *Prover) Resolve(conflict []Literal, inferences []Inference) proof.Line {
	if p == nil {
		return 0
	}
	e := p.e
	p.ProveRoot()
	line := p.contradict(e.conflict.Why, Inference{Literal{Side: NoSide, At: e.Now()}, conflict})
	for _, in := range inferences {
		claim, _ := p.split(in.Claim.Side, e.Value(in.Claim.Low))
		line = p.resolve(claim, line, p.contradict(e.moves[in.Claim.At].Why, in))
	}
	return line
}

// contradict returns a contradiction under the reasons of an inference and the opposite of its claim, if it has one.
func (p *Prover) contradict(why Cause, in Inference) proof.Line {
	e, claim := p.e, in.Claim
	for i, l := range in.Reasons {
		if had := p.bySide[l.Side]; had == 0 || e.model.Pool.Compare(l.Low, in.Reasons[had-1].Low) > 0 {
			p.bySide[l.Side] = int32(i + 1)
		}
	}
	defer func() {
		for _, l := range in.Reasons {
			p.bySide[l.Side] = 0
		}
	}()
	var denial proof.Line
	if claim.Side != NoSide {
		_, fails := p.split(claim.Side, e.Value(claim.Low))
		denial = fails.line
	}
	cite := func(s model.Side) proof.Line {
		if s == claim.Side.Neg() {
			return denial
		}
		return p.reason(s, in.Reasons)
	}

	if s := e.conflict.Side; claim.Side == NoSide && s != NoSide {
		return p.frame.Refute(proof.Use{Line: cite(s), Multiplier: one}, proof.Use{Line: cite(s.Neg()), Multiplier: one})
	}
	if c := p.combination(why); c != nil {
		p.uses = append(p.uses[:0], c.Uses...)
		for _, t := range c.Terms {
			p.use(cite(t.Side), t.Coef)
		}
		return p.frame.Refute(p.uses...)
	}
	if r, note := p.clauseReducer(why); r != nil {
		literals, line := r.Clause(note)
		for _, l := range literals {
			line = p.discharge(line, l, cite(l.Side))
		}
		return line
	}
	step := e.derive(why, claim.Side, claim.At)
	if step == nil {
		return 0
	}
	line := p.logCause(why, step, func(s model.Side, at Pos) proof.Line {
		if at < p.rooted {
			return p.lineAt(s, at)
		}
		return p.reason(s, in.Reasons)
	})
	if claim.Side == NoSide {
		return line
	}
	return p.frame.Refute(proof.Use{Line: line, Multiplier: one}, proof.Use{Line: denial, Multiplier: one})
}

// reason returns the line of the strongest bound on s that an inference may cite: a fact
// that was asserted, one of its reasons, which bySide indexes, or the bound at level 0.
func (p *Prover) reason(s model.Side, reasons []Literal) proof.Line {
	e, i := p.e, p.bySide[s]
	for _, at := range slices.Backward(p.asserted) {
		if at < p.rooted {
			break
		}
		if m := &e.moves[at]; m.Side == s && (i == 0 || e.model.Pool.Compare(m.Low, reasons[i-1].Low) >= 0) {
			return p.moves[at].line
		}
	}
	if i > 0 {
		return p.literal(s, reasons[i-1].Low).line
	}
	return p.lineBefore(s, p.rooted)
}
