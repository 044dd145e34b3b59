package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// In a certificate, a clause is a contradiction that rests on one assumption for each
// of its literals. Resolution is then the step that joins the two sides of a split.

// A ClauseReducer is a reducer that denies a literal of a clause when the others are true.
type ClauseReducer interface {
	Reducer
	// Clause returns the literals behind a note, which are on different sides and need last only
	// until the next call, and a contradiction that rests on the [Prover.Literal] of each.
	Clause(note Note) ([]Literal, proof.Line)
}

func (p *Prover) clauseReducer(why Cause) (ClauseReducer, Note) {
	if why.Kind() != ByReducer {
		return nil, 0
	}
	id, note := p.e.ReducerOf(why)
	r, _ := p.e.reducers[id].Reducer.(ClauseReducer)
	return r, note
}

type literalKey struct {
	large string // the digits of a bound that is not small
	low   model.Word
	side  model.Side
}

// An assumedLiteral is the one assumption that a prover makes for a literal.
type assumedLiteral struct {
	line     proof.Line
	opposite *assumedLiteral // or nil until it is needed
	// refuted is a contradiction between the literal and the line against, the last that it met.
	against, refuted proof.Line
}

// Literal returns the assumption s ≥ low, which is the same line each time.
// Literal(s.Neg(), 1 − low) is the other side of its split, unless s is real and so has none.
func (p *Prover) Literal(s model.Side, low intervals.Int) proof.Line {
	if p == nil {
		return 0
	}
	return p.exactLiteral(s, low).line
}

func (p *Prover) literal(s model.Side, low model.Word) *assumedLiteral {
	return p.exactLiteral(s, p.e.Value(low))
}

func (p *Prover) exactLiteral(s model.Side, low intervals.Int) *assumedLiteral {
	small, fits := low.Int64()
	key := literalKey{low: model.Word(small), side: s}
	if !fits {
		key.large = low.String()
	}
	l := p.literals[key]
	if l == nil {
		l = &assumedLiteral{line: p.frame.Assume(p.statement(s, low))}
		p.literals[key] = l
	}
	return l
}

// split returns the assumptions s ≥ low and s < low.
func (p *Prover) split(s model.Side, low intervals.Int) (holds, fails *assumedLiteral) {
	holds = p.exactLiteral(s, low)
	if holds.opposite == nil {
		holds.opposite = p.exactLiteral(s.Neg(), one.Sub(low))
	}
	return holds, holds.opposite
}

// Otherwise returns a line for s < low, given a contradiction that rests on Literal(s, low).
func (p *Prover) Otherwise(s model.Side, low intervals.Int, refuted proof.Line) proof.Line {
	if p == nil {
		return 0
	}
	holds, fails := p.split(s, low)
	return p.frame.Split(p.statement(s.Neg(), one.Sub(low)),
		proof.Branch{Assumption: holds.line, Conclusion: refuted}, proof.Branch{Assumption: fails.line, Conclusion: fails.line})
}

// Discharge returns a contradiction that no longer rests on the assumption l, which must now be true.
func (p *Prover) Discharge(refuted proof.Line, l Literal) proof.Line {
	if p == nil {
		return 0
	}
	return p.discharge(refuted, l, p.Bound(l.Side))
}

// discharge makes a contradiction rest on bound, a line that implies l, and not on the assumption l.
func (p *Prover) discharge(refuted proof.Line, l Literal, bound proof.Line) proof.Line {
	holds, fails := p.split(l.Side, p.e.Value(l.Low))
	if bound == holds.line {
		return refuted
	}
	if fails.against != bound {
		fails.against = bound
		fails.refuted = p.frame.Refute(proof.Use{Line: bound, Multiplier: one}, proof.Use{Line: fails.line, Multiplier: one})
	}
	return p.resolve(holds, refuted, fails.refuted)
}

// resolve joins a contradiction under a literal with one under its opposite.
func (p *Prover) resolve(l *assumedLiteral, ifHolds, ifFails proof.Line) proof.Line {
	return p.frame.Split(proof.Absurd(),
		proof.Branch{Assumption: l.line, Conclusion: ifHolds}, proof.Branch{Assumption: l.opposite.line, Conclusion: ifFails})
}

// inferByClause logs the move of a side by a clause, or its conflict.
func (p *Prover) inferByClause(r ClauseReducer, note Note, moved model.Side) proof.Line {
	literals, line := r.Clause(note)
	denied := slices.IndexFunc(literals, func(l Literal) bool { return l.Side == moved.Neg() })
	for i, l := range literals {
		if i != denied {
			line = p.discharge(line, l, p.lineAt(l.Side, p.e.reaching(l.Side, l.Low)))
		}
	}
	if denied < 0 {
		return line
	}
	return p.Otherwise(moved.Neg(), p.e.Value(literals[denied].Low), line)
}
