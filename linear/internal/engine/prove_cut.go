package engine

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// The proofs of derivations: those of cuts and shortcuts, and those that callers bring.

// stepLines holds the lines of steps that have been logged.
type stepLines map[*cuts.Derivation]proof.Line

// A citer returns the line to cite for a bound of s, which the move at place at made true.
type citer func(s model.Side, at Pos) proof.Line

// Prove logs d, and whatever its givens rest on, and returns its line.
// Its givens must be rows, lemmas, and bounds and slots that hold in the present state.
func (p *Prover) Prove(d *cuts.Derivation) proof.Line {
	if p == nil {
		return 0
	}
	p.sync()
	var seen stepLines
	if d.Rule() != cuts.IsGiven {
		seen = stepLines{}
	}
	p.wantGivens(d, seen)
	p.flush()
	return p.logSteps(d, seen, p.lineAt)
}

// Lemma proves d and returns it as a given, so that its steps need not be kept. A nil prover does the latter too.
func (p *Prover) Lemma(d *cuts.Derivation) *cuts.Derivation {
	return proof.Lemma(d.Reals(), d.Inequality(), p.Prove(d))
}

// wantGivens wants the moves behind the givens of d. It enters the steps that it has seen with no line.
func (p *Prover) wantGivens(d *cuts.Derivation, seen stepLines) {
	if d.Rule() == cuts.IsGiven {
		p.want(p.e.Source(d))
		return
	}
	if _, again := seen[d]; again || p.cutSteps[d] != 0 {
		return
	}
	seen[d] = 0
	for _, premise := range d.Premises() {
		p.wantGivens(premise.From, seen)
	}
}

// logCause logs the derivation that [Engine.derive] made for why. A cut's own steps rest
// on level 0 and are logged once, but the last step of a live cut is new each time.
func (p *Prover) logCause(why Cause, d *cuts.Derivation, cite citer) proof.Line {
	switch {
	case why.Kind() == ByShortcut:
		return p.logSteps(d, stepLines{}, cite)
	case d == p.e.Derivation(why):
		return p.logSteps(d, p.cutSteps, cite)
	}
	return p.logLastStep(d, p.cutSteps, cite)
}

// logSteps logs the steps of d that have no line yet, and notes their lines in done.
func (p *Prover) logSteps(d *cuts.Derivation, done stepLines, cite citer) proof.Line {
	if d.Rule() == cuts.IsGiven {
		slot := d.Slot()
		if proof.IsLemma(slot) {
			return proof.LemmaLine(slot)
		}
		if s := p.e.SideOf(slot); s != NoSide {
			return cite(s, p.e.Source(d))
		}
		return p.frame.Half(model.HalfOf(slot))
	}
	if line := p.cutSteps[d]; line != 0 {
		return line
	}
	if done[d] == 0 {
		done[d] = p.logLastStep(d, done, cite)
	}
	return done[d]
}

func (p *Prover) logLastStep(d *cuts.Derivation, done stepLines, cite citer) proof.Line {
	uses := make([]proof.Use, len(d.Premises()))
	for i, premise := range d.Premises() {
		uses[i] = proof.Use{Line: p.logSteps(premise.From, done, cite), Multiplier: premise.Multiplier}
	}
	switch d.Rule() {
	case cuts.IsAssumed:
		return p.frame.Assume(d.Inequality())
	case cuts.BySplit:
		return p.frame.Split(d.Inequality(),
			proof.Branch{Assumption: uses[0].Line, Conclusion: uses[1].Line},
			proof.Branch{Assumption: uses[2].Line, Conclusion: uses[3].Line})
	default:
		return p.frame.Round(d.Inequality(), d.Divisor(), uses...)
	}
}
