// Package learn is clause learning over bounds: it turns each conflict into a set of
// bounds that cannot all hold, and searches by the bounds that conflicts involve most.
//
// The whole database of clauses is one function of the engine's loop. It follows the
// trail with a cursor, so single clauses never enter the agenda.
package learn

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A literal states side ≥ low, for a small low.
type literal struct {
	low  model.Word
	side model.Side
}

func (l literal) isTrue(low []model.Word) bool  { return low[l.side] >= l.low }
func (l literal) isFalse(low []model.Word) bool { return low[l.side.Neg()] > -l.low }

// A clause is literals, on different sides, that cannot all be true. The first two are watched.
type clause struct {
	start, length int32
	levels        int32      // how many its literals had when it was learnt; few make it useful
	line          proof.Line // a contradiction under its literals, if the engine has a prover
	used          bool       // since the last clean-up
}

type clauseID int32

// A watcher hangs on the side of a watched literal. While its blocker is false the clause need not be fetched.
type watcher struct {
	low, blockerLow model.Word
	blockerSide     model.Side
	clause          clauseID
}

// Clauses is the database of the clauses of one engine, given and learnt, which must keep its history.
type Clauses struct {
	engine            *engine.Engine
	cursor            *engine.Pos
	literals          []literal
	clauses           []clause
	watchers          [][]watcher // by side
	fresh             []clauseID  // learnt since the last application
	given             int         // the clauses at the front, which are part of the problem and never move
	permanent         int         // those and any later ones that are part of it
	permanentLiterals int
	limit             int     // the number of clauses at which to clean up
	glue              float64 // a moving average of the levels in a learnt clause
	analysis

	prover     *engine.Prover // or nil
	transcript transcript
	refutation proof.Line
	cited      []engine.Literal // scratch, for Clause
}

// The number of clauses at which to clean up starts at firstLimit, and grows by a step each time.
const firstLimit, limitStep, mostClauses = 2000, 300, 100_000

// ClausesOf returns the database of e, which it adds if e has none. Its clauses can have only the variables that e has now.
func ClausesOf(e *engine.Engine) *Clauses {
	c, exists := e.Eager().(*Clauses)
	if !exists {
		c = &Clauses{engine: e, prover: e.Prover(), cursor: e.NewCursor(), limit: firstLimit, analysis: analysis{known: e.NewCursor()}}
		e.AddEagerReducer(c)
	}
	more := len(e.Words()) - len(c.watchers)
	c.watchers, c.strongest = append(c.watchers, make([][]watcher, more)...), append(c.strongest, make([]engine.Literal, more)...)
	return c
}

func (c *Clauses) literalsOf(id clauseID) []literal {
	return c.literals[c.clauses[id].start:][:c.clauses[id].length]
}

// add stores a clause, whose first literal is the last to have become true and whose second the one before.
func (c *Clauses) add(literals []literal, levels int32, line proof.Line) {
	id := clauseID(len(c.clauses))
	c.clauses = append(c.clauses, clause{int32(len(c.literals)), int32(len(literals)), levels, line, true})
	c.literals = append(c.literals, literals...)
	c.fresh = append(c.fresh, id)
	if levels == forEver {
		c.permanent, c.permanentLiterals = c.permanent+1, c.permanentLiterals+len(literals)
	}
	if len(literals) > 1 {
		c.watch(id, literals[0], literals[1])
		c.watch(id, literals[1], literals[0])
	}
	c.engine.WakeEager()
}

func (c *Clauses) watch(id clauseID, l, blocker literal) {
	c.watchers[l.side] = append(c.watchers[l.side], watcher{l.low, blocker.low, blocker.side, id})
}

// Reduce implements [engine.Reducer].
func (c *Clauses) Reduce() {
	e, low := c.engine, c.engine.Words()
	for _, id := range c.fresh {
		if literals := c.literalsOf(id); !slices.ContainsFunc(literals[1:], func(l literal) bool { return !l.isTrue(low) }) {
			c.deny(literals[0], id)
		}
	}
	c.fresh = c.fresh[:0]
	for ; *c.cursor < e.Now() && !e.IsEmpty(); *c.cursor++ {
		if m := &e.Moves()[*c.cursor]; int(m.Side) < len(c.watchers) && len(c.watchers[m.Side]) > 0 {
			c.visit(m.Side, m.From, m.Low)
		}
	}
}

// deny makes l false, because the rest of its clause is true.
func (c *Clauses) deny(l literal, id clauseID) {
	if l.isTrue(c.engine.Words()) {
		c.engine.Refute(engine.Note(id))
	} else {
		c.engine.Deduce(l.side.Neg(), intervals.Of(int64(1-l.low)), engine.Note(id))
	}
}

// visit finds a new watch for each clause whose literal on s has just become true.
func (c *Clauses) visit(s model.Side, from, to model.Word) {
	low, watchers := c.engine.Words(), c.watchers[s]
	const fetchWork = 8 // of reaching a clause in memory
	work := len(watchers) / 2
	for i := 0; i < len(watchers); i++ {
		w := &watchers[i]
		if w.low > to || w.low <= from || low[w.blockerSide.Neg()] > -w.blockerLow {
			continue
		}
		literals := c.literalsOf(w.clause)
		if literals[0].side == s {
			literals[0], literals[1] = literals[1], literals[0]
		}
		first, k := literals[0], 2
		if w.blockerLow, w.blockerSide = first.low, first.side; first.isFalse(low) {
			continue
		}
		for k < len(literals) && literals[k].isTrue(low) {
			k++
		}
		if work += fetchWork + k; k == len(literals) {
			if c.deny(first, w.clause); c.engine.IsEmpty() {
				break
			}
			continue
		}
		literals[1], literals[k] = literals[k], literals[1]
		c.watch(w.clause, literals[1], first)
		*w, watchers = watchers[len(watchers)-1], watchers[:len(watchers)-1]
		i--
	}
	c.watchers[s] = watchers
	c.engine.Charge(fixpoint.Work(work))
}

// Explain implements [engine.Reducer].
func (c *Clauses) Explain(reasons []engine.Literal, claim engine.Literal, note engine.Note, _ engine.Pos) []engine.Literal {
	c.clauses[note].used = true
	for _, l := range c.literalsOf(clauseID(note)) {
		if l.side != claim.Side.Neg() {
			reasons = append(reasons, engine.Literal{Low: l.low, Side: l.side})
		}
	}
	return reasons
}

// IsCrowded reports whether it is time for [Clauses.CleanUp].
func (c *Clauses) IsCrowded() bool {
	const mostLiterals = 1 << 22
	return len(c.clauses)-c.permanent > c.limit || len(c.literals)-c.permanentLiterals > mostLiterals
}

func (c *Clauses) givenLiterals() int {
	if c.given == len(c.clauses) {
		return len(c.literals)
	}
	return int(c.clauses[c.given].start)
}

// CleanUp drops the worse half of the learnt clauses, and what the box has settled of the rest.
// No checkpoint may be open, so that no clause is the reason for a move that will be explained.
func (c *Clauses) CleanUp() {
	const (
		glue                    = 2     // a clause with so few levels is good even when idle
		idleFactor, idlePenalty = 3, 10 // any other idle clause ranks as if it had more
	)
	rank := func(k clause) int32 {
		if k.used || k.levels <= glue {
			return k.levels
		}
		return idleFactor*k.levels + idlePenalty
	}
	c.prover.ProveRoot() // while the notes of its moves still name their clauses
	front := c.givenLiterals()
	old, literals, low := slices.Clone(c.clauses[c.given:]), slices.Clone(c.literals[front:]), c.engine.Words()
	worse := (len(old) + c.permanent - c.given) / 2 // the permanent ones come first
	slices.Reverse(old)                             // the newer first, among equals
	slices.SortStableFunc(old, func(a, b clause) int { return cmp.Compare(rank(a), rank(b)) })
	c.clauses, c.literals = c.clauses[:c.given], c.literals[:front]
	c.permanent, c.permanentLiterals = c.given, front
	c.fresh = slices.DeleteFunc(c.fresh, func(id clauseID) bool { return int(id) >= c.given })
	c.limit = min(c.limit+limitStep, mostClauses)
	for s := range c.watchers {
		c.watchers[s] = slices.DeleteFunc(c.watchers[s], func(w watcher) bool { return int(w.clause) >= c.given })
	}
	for i, k := range old {
		kept := literals[int(k.start)-front:][:k.length]
		if i > worse && k.length > 1 || slices.ContainsFunc(kept, func(l literal) bool { return l.isFalse(low) }) {
			continue
		}
		kept, k.line = c.dropTrue(kept, k.line)
		c.add(kept, k.levels, k.line)
		c.clauses[len(c.clauses)-1].used = false
	}
}

// dropTrue removes the true literals of a clause, in place, and returns the rest and their line.
// If all are true the first stays, as a conflict that is yet to be found.
func (c *Clauses) dropTrue(literals []literal, line proof.Line) ([]literal, proof.Line) {
	low, kept := c.engine.Words(), literals[:0]
	isConflict := !slices.ContainsFunc(literals, func(l literal) bool { return !l.isTrue(low) })
	for i, l := range literals {
		if !l.isTrue(low) || isConflict && i == 0 {
			kept = append(kept, l)
		} else {
			line = c.prover.Discharge(line, engine.Literal{Low: l.low, Side: l.side})
		}
	}
	return kept, line
}
