package probe

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// Implied raises s, a side with the two values l and l + 1, and returns as lemmas the implied-bound cuts
// that isWanted accepts, up to most of them. If the probe lifts a side t from b to b + m, then
//
//	t ≥ b + m·(s − l).
//
// If the probe fails, it returns s ≤ l instead.
func (p *Prober) Implied(s model.Side, most int, isWanted func(cuts.Inequality) bool) (lemmas []*cuts.Derivation) {
	sides, isSplit := p.split(s)
	if width, ok := p.width(s.Var()); !isSplit || !ok || !width.Equal(one) {
		return nil
	}
	e, stays, rises := p.Engine, sides[0], sides[1]
	start, prover := e.Now(), e.Prover()
	defer e.Rollback(0)
	t := p.try(rises)
	if t.outcome == fixpoint.Empty && e.IsEmpty() {
		return []*cuts.Derivation{p.refuted(rises)}
	}
	type implication struct {
		cut  cuts.Inequality
		side model.Side
		lift intervals.Int
		line proof.Line // of the lifted bound
	}
	var found []implication
	for _, r := range t.moved {
		before := e.LowBefore(r.side, start)
		if len(found) == most || before == model.Open || r.side.Var() == s.Var() {
			continue
		}
		lift := r.to.Sub(e.Value(before))
		cut := cuts.Inequality{Terms: []cuts.Term{model.Signed(lift, s), model.Signed(one, r.side.Neg())}, Upper: lift.Mul(rises.to).Sub(r.to)}
		if s.Var() > r.side.Var() {
			cut.Terms[0], cut.Terms[1] = cut.Terms[1], cut.Terms[0]
		}
		if isWanted(cut) {
			found = append(found, implication{cut, r.side, lift, prover.Bound(r.side)})
		}
	}
	if len(found) == 0 {
		return nil
	}
	up := prover.Literal(rises.side, rises.to)
	e.Rollback(0)
	down, frame := prover.Literal(stays.side, stays.to), prover.Frame()
	for _, f := range found {
		ifUp := frame.Round(f.cut, one, proof.Use{Line: f.line, Multiplier: one}, proof.Use{Line: prover.Bound(s.Neg()), Multiplier: f.lift})
		ifDown := frame.Round(f.cut, one, proof.Use{Line: prover.Bound(f.side), Multiplier: one}, proof.Use{Line: down, Multiplier: f.lift})
		line := frame.Split(f.cut, proof.Branch{Assumption: down, Conclusion: ifDown}, proof.Branch{Assumption: up, Conclusion: ifUp})
		lemmas = append(lemmas, proof.Lemma(e.Model().Reals, f.cut, line))
	}
	return lemmas
}
