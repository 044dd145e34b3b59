// Package prooflog writes certificates in the VIPR 1.0 format.
//
// Nothing is logged while the engine runs. A caller asks for the proof of what it
// wants to claim, and the log writes just the moves of the trail that this rests on.
package prooflog

import (
	"math"
	"strconv"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Line is a premise or a step of the certificate, as an inequality a·x ≤ b. It is the
// line's number, or ^number if the certificate has it turned round as −a·x ≥ −b.
type Line int64

const noLine Line = math.MinInt64

var one = intervals.Of(1)

// A Log gathers the steps of a certificate about the model of an engine, which must keep its history.
type Log struct {
	engine *engine.Engine
	model  *model.Model

	declared []Line // by side
	halves   []Line // by half
	moves    []Line // by place on the trail
	lemmas   []Line
	known    *engine.Pos
	written  map[*cuts.Derivation]Line // the steps of cuts, which later cuts share

	premises, next Line
	steps          spool
	buf            []byte
}

// New returns an empty log for e, which was made from m. It must be closed.
func New(e *engine.Engine, m *model.Model) *Log {
	l := &Log{engine: e, model: m, known: e.NewCursor(), written: map[*cuts.Derivation]Line{}}
	l.declared, l.halves = make([]Line, len(m.Low)), make([]Line, 2*len(m.Rows))
	for s, low := range m.Low {
		if l.declared[s] = l.next; low != model.Open {
			l.next++
		}
	}
	for r := range model.RowID(len(m.Rows)) {
		for h := range m.Halves(r) {
			l.halves[h], l.next = l.next, l.next+1
		}
	}
	l.premises = l.next
	return l
}

// Close releases the space that the steps take.
func (l *Log) Close() {
	if l != nil {
		l.steps.close()
	}
}

// Prove logs d, and whatever its givens rest on, and returns its line.
// Its givens must be rows, and bounds and cuts that hold in the engine's present state.
func (l *Log) Prove(d *cuts.Derivation) Line {
	l.sync()
	l.engine.Cone(d, func(p engine.Pos) bool { return l.moves[p] == noLine }, l.logMove)
	return l.write(d, map[*cuts.Derivation]Line{})
}

// sync forgets the moves that have been rolled back, and makes room for the new ones.
func (l *Log) sync() {
	l.moves = l.moves[:*l.known]
	for *l.known = l.engine.Now(); len(l.moves) < int(*l.known); {
		l.moves = append(l.moves, noLine)
	}
}

func (l *Log) logMove(p engine.Pos, step *cuts.Derivation) {
	switch m := l.engine.Moves()[p]; m.Why.Kind() {
	case engine.Assumed:
		l.moves[p] = l.Assume(l.engine.Statement(p))
	case engine.ByCut:
		l.moves[p] = l.write(step, l.written)
	default:
		l.moves[p] = l.write(step, map[*cuts.Derivation]Line{})
	}
}

// Move returns the line of the move at p. For one that was assumed, that is an assumption.
func (l *Log) Move(p engine.Pos) Line {
	return l.Prove(cuts.Given(l.engine.Statement(p), l.engine.SlotOf(l.engine.Moves()[p].Side)))
}

// Lemma returns q, which line states, as a given for later derivations, so that its own need not be kept.
// l may be nil, for a run that writes no certificate.
func (l *Log) Lemma(q cuts.Inequality, line Line) *cuts.Derivation {
	if l == nil {
		return cuts.Given(q, cuts.Slot{Index: -1})
	}
	l.lemmas = append(l.lemmas, line)
	return cuts.Given(q, cuts.Slot{Index: -int32(len(l.lemmas))})
}

// Freeze logs d and returns it as a lemma. l may be nil.
func (l *Log) Freeze(d *cuts.Derivation) *cuts.Derivation {
	if l == nil {
		return l.Lemma(d.Inequality(), 0)
	}
	return l.Lemma(d.Inequality(), l.Prove(d))
}

// Bind records that line states the move at p, which the engine took as assumed.
func (l *Log) Bind(p engine.Pos, line Line) {
	l.sync()
	l.moves[p] = line
}

// IsLemma reports whether slot is that of a lemma.
func IsLemma(slot cuts.Slot) bool { return slot.Index < 0 }

// write logs the steps of d that have no line yet, and notes their lines in done.
func (l *Log) write(d *cuts.Derivation, done map[*cuts.Derivation]Line) Line {
	if d.Rule() == cuts.IsGiven {
		return l.lineOf(d)
	}
	line, ok := done[d]
	if !ok {
		line, ok = l.written[d]
	}
	if ok {
		return line
	}
	uses := make([]Use, len(d.Premises()))
	for i, p := range d.Premises() {
		uses[i] = Use{l.write(p.From, done), p.Multiplier}
	}
	switch d.Rule() {
	case cuts.IsAssumed:
		line = l.Assume(d.Inequality())
	case cuts.BySplit:
		line = l.Split(d.Inequality(), Case{uses[0].Line, uses[1].Line}, Case{uses[2].Line, uses[3].Line})
	default:
		line = l.Round(d.Inequality(), d.Divisor(), uses...)
	}
	done[d] = line
	return line
}

// lineOf returns a line that states a given inequality, or one with a lower right side.
func (l *Log) lineOf(given *cuts.Derivation) Line {
	slot := given.Slot()
	if IsLemma(slot) {
		return l.lemmas[^slot.Index]
	}
	side := l.engine.SideOf(slot)
	if side == engine.NoSide {
		return l.halves[model.HalfOf(slot)]
	}
	if p := l.engine.Source(given); p != engine.NoPos {
		return l.moves[p]
	}
	return l.declared[side]
}

// A Use is a line and the multiplier that a step gives it.
type Use struct {
	Line       Line
	Multiplier intervals.Int
}

// Round logs that q follows by rounding from the sum of the uses over divisor.
func (l *Log) Round(q cuts.Inequality, divisor intervals.Int, uses ...Use) Line {
	rule := "rnd "
	if divisor.BitLen() == 1 {
		rule = "lin "
	}
	l.begin(q, rule)
	l.buf = strconv.AppendInt(l.buf, int64(len(uses)), 10)
	for _, u := range uses {
		if u.Line < 0 {
			u.Multiplier = u.Multiplier.Neg()
		}
		l.buf = appendFraction(appendLine(l.buf, u.Line), u.Multiplier, divisor)
	}
	return l.end()
}

// Assume logs q as an assumption.
func (l *Log) Assume(q cuts.Inequality) Line {
	// A split must be written as a·x ≤ b and a·x ≥ b + 1, so one side is turned round.
	turned := q.IsContradiction() || len(q.Terms) > 0 && q.Terms[0].Coef.Sign() < 0
	l.buf = append(appendConstraint(l.buf, 'd', l.next, q, turned), " { asm"...)
	if turned {
		return ^l.end()
	}
	return l.end()
}

// A Case is the line that [Log.Assume] returned for one side of a split, and that of its conclusion.
type Case struct{ Assumption, Conclusion Line }

// Split logs that q follows in both cases.
func (l *Log) Split(q cuts.Inequality, a, b Case) Line {
	for _, c := range [2]*Case{&a, &b} {
		if c.Conclusion < 0 { // an assumption is its own conclusion, and must face the way that q does
			c.Conclusion = l.Round(q, one, Use{c.Conclusion, one})
		}
	}
	l.begin(q, "uns")
	for _, c := range [2]Case{a, b} {
		l.buf = appendLine(appendLine(l.buf, c.Conclusion), c.Assumption)
	}
	return l.end()
}

func (l *Log) begin(q cuts.Inequality, rule string) {
	l.buf = append(append(appendConstraint(l.buf, 'd', l.next, q, false), " { "...), rule...)
}

func (l *Log) end() Line {
	l.buf = append(l.buf, " } -1\n"...)
	l.steps.write(l.buf)
	l.buf = l.buf[:0]
	l.next++
	return l.next - 1
}
