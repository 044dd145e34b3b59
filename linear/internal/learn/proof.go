package learn

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A transcript is the steps of one analysis, from which the engine's prover proves the clause.
// It is kept only if the engine has a prover.
type transcript struct {
	conflict   []engine.Literal
	inferences []engine.Inference
	store      []engine.Literal // the reasons are parts of it, or of its earlier arrays
}

// begin starts the transcript of a conflict with these antecedents.
func (t *transcript) begin(conflict []engine.Literal) {
	t.store, t.inferences = t.store[:0], t.inferences[:0]
	t.conflict = t.keep(conflict)
}

// infer adds a step, and returns its copy of the reasons.
func (t *transcript) infer(claim engine.Literal, reasons []engine.Literal) []engine.Literal {
	reasons = t.keep(reasons)
	t.inferences = append(t.inferences, engine.Inference{Claim: claim, Reasons: reasons})
	return reasons
}

func (t *transcript) keep(literals []engine.Literal) []engine.Literal {
	t.store = append(t.store, literals...)
	return t.store[len(t.store)-len(literals):]
}

// Clause implements [engine.ClauseReducer].
func (c *Clauses) Clause(note engine.Note) ([]engine.Literal, proof.Line) {
	c.cited = c.cited[:0]
	for _, l := range c.literalsOf(clauseID(note)) {
		c.cited = append(c.cited, engine.Literal{Low: l.low, Side: l.side})
	}
	return c.cited, c.clauses[note].line
}

// Refutation returns the line of the contradiction, once [Clauses.Learn] has returned [Refuted].
func (c *Clauses) Refutation() proof.Line { return c.refutation }

// proveTranscript returns the line of the contradiction that the analysis has reached.
func (c *Clauses) proveTranscript() proof.Line {
	return c.prover.Resolve(c.transcript.conflict, c.transcript.inferences)
}

// strengthenReasons replaces each reason in the transcript of a resolution by the literal that
// has stood in for it: the one that was resolved at its place, or else the clause's on its side.
func (c *Clauses) strengthenReasons() {
	t, resolvedFrom := &c.transcript, c.engine.Now()
	if n := len(t.inferences); n > 0 {
		resolvedFrom = t.inferences[n-1].Claim.At
	}
	strengthen := func(reasons []engine.Literal) {
		for i, l := range reasons {
			if l.At >= resolvedFrom && !c.places[l.At].kept {
				reasons[i].Low = max(l.Low, c.places[l.At].need)
			} else {
				reasons[i].Low = c.strongest[l.Side].Low
			}
		}
	}
	strengthen(t.conflict)
	for _, in := range t.inferences {
		strengthen(in.Reasons)
	}
}

// transcribeDropped adds the steps by which the literals that minimization drops follow from the
// rest. Each may rest on earlier ones that are dropped too, so the latest goes first.
func (c *Clauses) transcribeDropped(dropped []engine.Literal) {
	slices.SortFunc(dropped, latestFirst)
	for _, l := range dropped {
		c.transcribeFollows(l, l.At)
	}
}

// transcribeFollows retraces a call of [Clauses.follows] that has succeeded.
func (c *Clauses) transcribeFollows(l engine.Literal, before engine.Pos) {
	c.reasons = c.engine.Antecedents(c.reasons[:0], l.At, l.Low, c.floor)
	reasons := c.transcript.infer(l, c.reasons)
	for i, reason := range reasons {
		if c.isImplied(reason, before) {
			reasons[i].Low = c.strongest[reason.Side].Low
		} else {
			c.transcribeFollows(reason, before)
		}
	}
}
