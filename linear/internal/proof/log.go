// Package proof gathers the steps of a certificate, and writes it in the VIPR 1.0 format.
//
// One [Log] serves a whole call, with all its threads and restarts. It holds steps in a
// compact binary form and in the caller's numbering; a [Frame] is the log as one derived
// model sees it. Text is made only at the end, and only of the steps that the claim rests on.
//
// A nil *Log and a nil *Frame stand for a run without a certificate: their methods log
// nothing and return zero lines.
package proof

import (
	"errors"
	"math"
	"sync"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Line is a premise or a step of the log, which states an inequality a·x ≤ b. Zero is none.
type Line int32

// A Use is a line and the multiplier, not negative, that a step gives it.
type Use struct {
	Line       Line
	Multiplier intervals.Int
}

// An Objective is the model's own, without its constant: Cost·x · Num/Den, where
// Cost·x is to be made least. A negative Num makes it one to maximize. A real variable counts in steps, as in the model.
type Objective struct {
	Cost     []cuts.Term
	Num, Den intervals.Int
}

var one = intervals.Of(1)

// A Log holds the premises and steps of one certificate. It is safe for concurrent use.
type Log struct {
	names       []string
	reals       cuts.Reals
	steps       []intervals.Int // by variable, or nil: the text has x where the log has X = steps·x
	hasRealCost bool
	objective   Objective
	root        *Frame

	bounds   int  // how many premises are bounds; they come first
	premises Line // the last premise
	// cutoff assumes cost ≤ K − 1, where K is the cost of the solution that is claimed in the end.
	// That is no weaker than any cutoff on the way, so one line serves for them all.
	// If the cost has a real term, the line is cost ≤ K, which follows from that solution.
	cutoff Line

	mu    sync.Mutex
	last  Line
	spool spool
}

// NewLog returns a log whose premises are the bounds and rows of m. It must be closed.
func NewLog(m *model.Model, o Objective) *Log {
	l := &Log{names: m.Names, reals: m.Reals, steps: m.Steps, hasRealCost: m.HasReal(o.Cost), objective: o, spool: spool{blockSize: blockSize, memory: spoolMemory}}
	f := &Frame{log: l, cost: o.Cost, step: one, declared: make([]Line, len(m.Low)), halves: make([]Line, 2*len(m.Rows))}
	for s, low := range m.Low {
		if low != model.Open {
			q := cuts.Inequality{Terms: []cuts.Term{model.Signed(one, model.Side(s).Neg())}, Upper: m.Pool.Unpack(low).Neg()}
			f.declared[s] = f.add(premise, q, one, nil)
		}
	}
	l.bounds = int(l.last)
	var terms []cuts.Term
	for r := range model.RowID(len(m.Rows)) {
		for h := range m.Halves(r) {
			terms = m.AppendLeft(terms[:0], h)
			f.halves[h] = f.add(premise, cuts.Inequality{Terms: terms, Upper: m.Pool.Unpack(m.Limit(h))}, one, nil)
		}
	}
	l.root, l.premises = f, l.last
	// The writer fills in the right side of the cutoff.
	if l.hasRealCost {
		l.cutoff = l.add(&step{rule: bySolution, form: underObjective, per: one}, nil)
	} else {
		l.cutoff = f.Assume(cuts.Inequality{Terms: o.Cost, Upper: one.Neg()})
	}
	return l
}

// Frame returns the frame of the model that l was made from.
func (l *Log) Frame() *Frame {
	if l == nil {
		return nil
	}
	return l.root
}

// Close releases the space that the steps take.
func (l *Log) Close() {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.spool.close()
	}
}

// add appends s, whose variable x is the caller's outer[x] unless outer is nil.
func (l *Log) add(s *step, outer []cuts.Var) Line {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.last == math.MaxInt32-1 {
		l.spool.fail(errors.New("the proof has too many steps"))
		return 0
	}
	l.spool.add(s, outer)
	l.last++
	return l.last
}

// Lemma returns q, which line states, as a given for later derivations, so that its own derivation
// need not be kept. The line is stored in the slot, so any engine of the same frame can cite it.
func Lemma(reals cuts.Reals, q cuts.Inequality, line Line) *cuts.Derivation {
	return reals.Given(q, cuts.Slot{Index: ^int32(line)})
}

// IsLemma reports whether slot is that of a lemma.
func IsLemma(slot cuts.Slot) bool { return slot.Index < 0 }

// LemmaLine returns the line of the lemma that has this slot.
func LemmaLine(slot cuts.Slot) Line { return Line(^slot.Index) }
