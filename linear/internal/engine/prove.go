package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A Prover turns the trail of an engine into the lines of a proof.
//
// Nothing is logged while the engine runs. A caller asks for the line of what it wants to
// claim, and the prover logs those moves that this rests on and that have no line yet.
// A nil *Prover stands for a run without a certificate: it logs nothing, and returns zero lines.
type Prover struct {
	e     *Engine
	frame *proof.Frame

	known    *Pos // moves is right up to here
	moves    []provedMove
	asserted []Pos // rising
	rooted   Pos   // the moves before this one, all of level 0, have lines
	literals map[literalKey]*assumedLiteral
	cutSteps stepLines // of the cuts in the engine, which later cuts share

	wanted []wantedMove // the moves that the next flush will log

	// Scratch.
	row    Combination
	uses   []proof.Use
	terms  []cuts.Term
	bySide []int32 // 1 + an index into some list, or 0; all 0 between uses
}

// A provedMove is what the prover knows of a move on the trail.
type provedMove struct {
	batch  *batch
	line   proof.Line
	wanted bool
}

type wantedMove struct {
	at   Pos
	step *cuts.Derivation // if a cut or a shortcut made it
}

func newProver(e *Engine, frame *proof.Frame) *Prover {
	return &Prover{e: e, frame: frame, known: e.NewCursor(), literals: map[literalKey]*assumedLiteral{}, cutSteps: stepLines{}}
}

// Prover returns the prover of e, which is nil unless [Config] gave it a frame.
func (e *Engine) Prover() *Prover { return e.prover }

// Frame returns the frame that p logs to.
func (p *Prover) Frame() *proof.Frame {
	if p == nil {
		return nil
	}
	return p.frame
}

// sync forgets the moves that have been rolled back, and makes room for the new ones.
func (p *Prover) sync() {
	kept, now := *p.known, p.e.Now()
	p.moves = slices.Grow(p.moves[:kept], int(now-kept))[:now]
	clear(p.moves[kept:])
	for len(p.asserted) > 0 && p.asserted[len(p.asserted)-1] >= kept {
		p.asserted = p.asserted[:len(p.asserted)-1]
	}
	*p.known = now
	if missing := len(p.e.low) - len(p.bySide); missing > 0 {
		p.bySide = extend(p.bySide, missing, 0)
	}
}

// bind records that line states the move at place at, if one has been made there.
func (p *Prover) bind(at Pos, line proof.Line) {
	if p == nil || at == p.e.Now() {
		return
	}
	p.sync()
	p.moves[at].line = line
	if p.e.moves[at].Why.Kind() == Asserted {
		p.asserted = append(p.asserted, at)
	}
}

// Bound returns the line of the present bound of s, or 0 if that is open.
func (p *Prover) Bound(s model.Side) proof.Line {
	if p == nil {
		return 0
	}
	p.sync()
	p.want(p.e.last[s])
	p.flush()
	return p.lineAt(s, p.e.last[s])
}

// Refutation returns a contradiction from the engine's conflict, or 0 if it has none.
func (p *Prover) Refutation() proof.Line {
	if p == nil || !p.e.empty {
		return 0
	}
	e := p.e
	if s := e.conflict.Side; s != NoSide {
		return p.frame.Refute(proof.Use{Line: p.Bound(s), Multiplier: one}, proof.Use{Line: p.Bound(s.Neg()), Multiplier: one})
	}
	p.sync()
	step := p.wantReasons(e.conflict.Why, NoSide, e.Now())
	p.flush()
	return p.infer(e.conflict.Why, NoSide, e.Now(), step)
}

// ProveRoot gives a line to every move of level 0. A reducer calls it before it forgets its notes of them.
func (p *Prover) ProveRoot() {
	if p == nil {
		return
	}
	p.sync()
	for end := p.e.RootEnd(); p.rooted < end; p.rooted++ {
		p.want(p.rooted)
		p.flush()
	}
}

// RootBound returns the line of the bound that s has at level 0, once [Prover.ProveRoot] has
// given it one. It logs nothing, so a reducer may call it while it is asked for a reason.
func (p *Prover) RootBound(s model.Side) proof.Line { return p.lineBefore(s, p.e.RootEnd()) }

// Restrict returns the frame of r, which is the frame's model restricted to the present box.
// The cost of p's frame must be a constant plus step·cost there.
func (p *Prover) Restrict(r *model.Restriction, cost []cuts.Term, step intervals.Int) *proof.Frame {
	if p == nil {
		return nil
	}
	return p.frame.Restrict(p.e.model, r, p.Bound, cost, step)
}

// Carry returns a line for d with the variables that r takes out put at their values.
// r must be a restriction to the present box.
func (p *Prover) Carry(d *cuts.Derivation, r *model.Restriction) proof.Line {
	if p == nil {
		return 0
	}
	return p.frame.Carry(d.Inequality(), p.Prove(d), r, p.Bound)
}

// want has the next flush log the move at place at, unless that is NoPos or has a line.
func (p *Prover) want(at Pos) {
	if at != NoPos && p.moves[at].line == 0 && !p.moves[at].wanted {
		p.moves[at].wanted = true
		p.wanted = append(p.wanted, wantedMove{at: at})
	}
}

// flush logs the wanted moves and all that they rest on, in the order of the trail.
func (p *Prover) flush() {
	for i := 0; i < len(p.wanted); i++ { //nolint:intrange // the list grows meanwhile
		at := p.wanted[i].at
		step := p.wantReasons(p.e.moves[at].Why, p.e.moves[at].Side, at)
		p.wanted[i].step = step
	}
	slices.SortFunc(p.wanted, func(a, b wantedMove) int { return int(a.at - b.at) })
	for _, w := range p.wanted {
		m := &p.e.moves[w.at]
		p.moves[w.at].line = p.infer(m.Why, m.Side, w.at, w.step)
	}
	clear(p.wanted)
	p.wanted = p.wanted[:0]
}

// wantReasons wants the moves on which why rests when it moves a side at place at, or
// finds a contradiction if moved is NoSide. It returns the derivation of a cut or a shortcut.
func (p *Prover) wantReasons(why Cause, moved model.Side, at Pos) *cuts.Derivation {
	if moved != NoSide && p.moves[at].batch != nil {
		return nil // they were wanted when it was formed
	}
	if c := p.combination(why); c != nil {
		p.wantTerms(c, moved, at)
		return nil
	}
	if r, note := p.clauseReducer(why); r != nil {
		literals, _ := r.Clause(note)
		for _, l := range literals {
			if l.Side != moved.Neg() {
				p.want(p.e.reaching(l.Side, l.Low))
			}
		}
		return nil
	}
	step := p.e.derive(why, moved, at)
	if step != nil {
		p.wantGivens(step, stepLines{})
	}
	return step
}

// infer logs what wantReasons has prepared. It returns 0 for the work of a reducer that gives no proofs.
func (p *Prover) infer(why Cause, moved model.Side, at Pos, step *cuts.Derivation) proof.Line {
	if step != nil {
		return p.logCause(why, step, p.lineAt)
	}
	if why.Kind() == Assumed {
		return p.literal(moved, p.e.moves[at].Low).line
	}
	if moved != NoSide && p.moves[at].batch != nil {
		return p.inferInBatch(at)
	}
	if c := p.combination(why); c != nil {
		return p.inferLinear(c, moved, at)
	}
	if r, note := p.clauseReducer(why); r != nil {
		return p.inferByClause(r, note, moved)
	}
	return 0
}

// lineAt returns the line of the bound that the move at place at gave s, or of its declared bound for NoPos.
func (p *Prover) lineAt(s model.Side, at Pos) proof.Line {
	if at == NoPos {
		return p.frame.Declared(s)
	}
	return p.moves[at].line
}

// lineBefore returns the line of the bound that s had before place at.
func (p *Prover) lineBefore(s model.Side, at Pos) proof.Line {
	return p.lineAt(s, p.e.moveBefore(s, at))
}

// statement returns s ≥ low as an inequality, which lasts until the next call.
func (p *Prover) statement(s model.Side, low intervals.Int) cuts.Inequality {
	p.terms = p.e.appendLeft(p.terms[:0], s)
	return cuts.Inequality{Terms: p.terms, Upper: low.Neg()}
}
