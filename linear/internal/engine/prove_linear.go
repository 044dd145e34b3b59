package engine

import (
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A LinearReducer is a reducer that applies the bounds rule to a sum of lines. All moves of one
// application carry the same note, lie together on the trail and rest on the bounds before the first.
type LinearReducer interface {
	Reducer
	// Combination returns the sum behind a note. It need last only until the next call.
	Combination(note Note) *Combination
}

// A Combination is the inequality Σ Coef·Side ≤ Limit, as a sum of lines. The side of a slot stands
// for minus the slot's left side. So the uses and the bounds of all terms add up to 0 ≤ Limit − Σ Coef·low.
type Combination struct {
	Uses  []proof.Use
	Terms []WeightedSide // a side may repeat; a term on the cost's side comes last
	Limit intervals.Int
}

// A WeightedSide is a side times a positive coefficient.
type WeightedSide struct {
	Side model.Side
	Coef intervals.Int
}

// combination returns the inequality to which why applied the bounds rule, or nil if it is no such cause.
// The result lasts until the next call.
func (p *Prover) combination(why Cause) *Combination {
	e := p.e
	if why.Kind() == ByReducer {
		id, note := e.ReducerOf(why)
		if r, ok := e.reducers[id].Reducer.(LinearReducer); ok {
			return r.Combination(note)
		}
	}
	if why.Kind() != ByRow {
		return nil
	}
	h, c := why.Half(), &p.row
	c.Uses, c.Terms, c.Limit = c.Uses[:0], c.Terms[:0], e.Value(e.model.Limit(h))
	if line := p.frame.Half(h); line != 0 { // the row of a slot needs none: it says 0 ≤ 0
		c.Uses = append(c.Uses, proof.Use{Line: line, Multiplier: one})
	}
	for _, t := range e.model.RowTerms(h.Row()) {
		c.Terms = append(c.Terms, WeightedSide{t.Side ^ h.Flip(), e.Value(t.Coef)})
	}
	return c
}

// wantTerms wants the bounds from which c moved a side at place at, or found a contradiction.
func (p *Prover) wantTerms(c *Combination, moved model.Side, at Pos) {
	if moved != NoSide {
		if b := p.formBatch(c, at); b != nil {
			moved, at = NoSide, b.start
		}
	}
	for _, t := range c.Terms {
		if t.Side != moved.Neg() {
			p.want(p.e.moveBefore(t.Side, at))
		}
	}
}

// inferLinear logs a move or a conflict in one step: c, and the bounds that cancel all its other terms.
func (p *Prover) inferLinear(c *Combination, moved model.Side, at Pos) proof.Line {
	var divisor intervals.Int
	p.uses = append(p.uses[:0], c.Uses...)
	for _, t := range c.Terms {
		if t.Side == moved.Neg() {
			divisor = divisor.Add(t.Coef)
		} else {
			p.use(p.lineBefore(t.Side, at), t.Coef)
		}
	}
	if moved == NoSide {
		return p.frame.Refute(p.uses...)
	}
	return p.frame.Round(p.statement(moved, p.e.Value(p.e.moves[at].Low)), divisor, p.uses...)
}

func (p *Prover) use(line proof.Line, multiplier intervals.Int) {
	p.uses = append(p.uses, proof.Use{Line: line, Multiplier: multiplier})
}

// CostBound returns the line, for a [proof.Bound], that the frame's cost is at least least in the present box.
// That may be no more than c gives there, rounded up only if the task's cost has no real term.
// The last term of c must be on costSide, which is −cost, unless the cost has no terms and that is NoSide.
func (p *Prover) CostBound(c *Combination, costSide model.Side, least *big.Rat) proof.Line {
	if p == nil {
		return 0
	}
	if costSide == NoSide {
		return p.frame.CostAtLeast(least, one)
	}
	e, last := p.e, len(c.Terms)-1
	// Proving the bounds may call the reducer that owns c, so c is read first.
	uses := append(make([]proof.Use, 0, len(c.Uses)+last), c.Uses...)
	terms, scale := append([]WeightedSide(nil), c.Terms[:last]...), c.Terms[last].Coef
	p.sync()
	for _, t := range terms {
		p.want(e.last[t.Side])
	}
	p.flush()
	for _, t := range terms {
		if e.low[t.Side] == model.Open {
			return 0
		}
		uses = append(uses, proof.Use{Line: p.lineAt(t.Side, e.last[t.Side]), Multiplier: t.Coef})
	}
	return p.frame.CostAtLeast(least, scale, uses...)
}
