package learn

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// analysis is the scratch space of [Clauses.Learn].
type analysis struct {
	// Work counts the literals that analyses have looked at.
	Work fixpoint.Work

	known  *engine.Pos // places is right up to here
	places []place

	floor     engine.Pos       // where level 1 starts
	marked    []engine.Pos     // those with a need
	strongest []engine.Literal // by side: its literal in the clause; At is 0 for none, and else 1 + the place
	reasons   []engine.Literal
	found     []engine.Literal
	learnt    []literal
	inClause  uint64        // a bit for each level, modulo 64
	until     fixpoint.Work // at which minimization ends

	involved func(literal) // if set, is told of each literal that a conflict rests on
}

// A place is what an analysis knows of a move.
type place struct {
	need  model.Word // how much of it the conflict rests on; Open for none
	level engine.Level
	kept  bool // it was of the last level, and resolution has put it in the clause
	stays bool // it has been found not to follow from the clause
}

// A Lesson is what came of a conflict.
type Lesson uint8

const (
	// Learnt means that a clause has been added, and the engine rolled back to where it applies.
	Learnt Lesson = iota
	// Refuted means that the conflict rests on no assumption above level 0.
	Refuted
	// Skipped means that the clause was too long or had a large number, that the conflict
	// rests directly on a real bound above level 0, or that the context ended. The engine is as it was.
	Skipped
)

// glueMemory is about how many clauses the average of their levels looks back on.
const glueMemory = 128

// Learn resolves the engine's conflict back to the first unique implication point,
// and keeps the resulting clause if it has at most this many literals.
func (c *Clauses) Learn(ctx context.Context, longest int) Lesson {
	e := c.engine
	if e.Level() == 0 {
		c.refutation = c.prover.Refutation()
		return Refuted
	}
	c.floor = e.Start(1)
	c.syncLevels()
	defer c.forget()
	if !c.explainConflict() || e.Fault() != nil {
		return Skipped
	}
	if len(c.reasons) == 0 {
		c.refutation = c.proveTranscript()
		return Refuted
	}
	start := c.Work
	if !c.resolve(ctx, 8*longest) {
		return Skipped
	}
	c.minimize(ctx, minimizeWork+minimizeFactor*(c.Work-start))
	if len(c.found) > longest {
		return Skipped
	}
	slices.SortFunc(c.found, latestFirst)
	levels, back := int32(0), engine.Level(0)
	c.learnt = c.learnt[:0]
	for i, l := range c.found {
		if i == 0 || c.places[l.At].level != c.places[c.found[i-1].At].level {
			if levels++; levels == 2 {
				back = c.places[l.At].level
			}
		}
		c.learnt = append(c.learnt, literal{l.Low, l.Side})
	}
	line := c.proveTranscript()
	e.Rollback(back)
	c.add(c.learnt, levels, line)
	c.glue += (float64(levels) - c.glue) / glueMemory
	return Learnt
}

func latestFirst(a, b engine.Literal) int { return int(b.At - a.At) }

// explainConflict sets c.reasons to the literals that the analysis starts from, or reports false if one is real.
func (c *Clauses) explainConflict() bool {
	e := c.engine
	c.reasons = e.ConflictAntecedents(c.reasons[:0], c.floor)
	if c.hasReal(c.reasons) {
		return false
	}
	if c.prover != nil {
		c.transcript.begin(c.reasons)
	}
	conflict, _ := e.Conflict()
	if kind := conflict.Why.Kind(); len(c.reasons) > 0 && conflict.Side != engine.NoSide && kind != engine.Assumed && kind != engine.Asserted {
		// Two bounds that cross make a clause that says nothing, so start from the reasons of the later.
		crossing := c.reasons[0]
		c.reasons = slices.Delete(c.reasons, 0, 1)
		return c.explain(crossing)
	}
	return true
}

// explain appends the antecedents of l to c.reasons. If one is real it appends none, and reports false.
func (c *Clauses) explain(l engine.Literal) bool {
	start := len(c.reasons)
	c.reasons = c.engine.Antecedents(c.reasons, l.At, l.Low, c.floor)
	c.Work += fixpoint.Work(max(c.engine.RowLength(l.At)-len(c.reasons[start:]), 0)) // the caller charges for the reasons
	if c.hasReal(c.reasons[start:]) {
		c.reasons = c.reasons[:start]
		return false
	}
	if c.prover != nil {
		c.transcript.infer(l, c.reasons[start:])
	}
	return true
}

// hasReal reports whether a literal is on a real side. Its opposite would be strict, so no clause can have it.
func (c *Clauses) hasReal(literals []engine.Literal) bool {
	return c.engine.Model().Reals != nil && slices.ContainsFunc(literals, func(l engine.Literal) bool { return c.engine.IsReal(l.Side) })
}

// syncLevels records the level of each move that has been made since the last time.
func (c *Clauses) syncLevels() {
	e := c.engine
	c.places = slices.Grow(c.places[:*c.known], int(e.Now()-*c.known))[:e.Now()]
	for p, level := e.Now()-1, e.Level(); p >= *c.known; p-- {
		for level > 0 && p < e.Start(level) {
			level--
		}
		c.places[p] = place{need: model.Open, level: level}
	}
	*c.known = e.Now()
}

func (c *Clauses) forget() {
	for _, p := range c.marked {
		c.places[p] = place{need: model.Open, level: c.places[p].level}
	}
	for _, l := range c.found {
		c.strongest[l.Side].At = 0
	}
	c.marked, c.found = c.marked[:0], c.found[:0]
}

// resolve replaces moves of the conflict's last level by their reasons until one is left,
// besides any that were assumed or rest on a real bound.
// It gives up at a large number, past most literals, or when ctx ends.
func (c *Clauses) resolve(ctx context.Context, most int) bool {
	e := c.engine
	p := slices.MaxFunc(c.reasons, func(a, b engine.Literal) int { return int(a.At - b.At) }).At
	level, open := c.places[p].level, 0
	for ; ; p-- {
		c.Work += fixpoint.Work(4 + len(c.reasons))
		for _, l := range c.reasons {
			at := &c.places[l.At]
			if !l.Low.IsSmall() || !(1 - l.Low).IsSmall() {
				return false
			}
			if at.need == model.Open {
				if c.marked = append(c.marked, l.At); at.level == level {
					open++
				}
			}
			at.need = max(at.need, l.Low)
		}
		if len(c.marked) > most || e.Fault() != nil || ctx.Err() != nil {
			return false
		}
		for c.places[p].need == model.Open {
			p--
		}
		m := &e.Moves()[p]
		l := engine.Literal{Low: c.places[p].need, Side: m.Side, At: p}
		c.reasons, open = c.reasons[:0], open-1
		if open == 0 || m.Why.Kind() == engine.Assumed || !c.explain(l) {
			c.include(l)
			c.places[p].kept = true
		}
		if open == 0 {
			break
		}
	}
	for _, p := range c.marked {
		at, side := &c.places[p], e.Moves()[p].Side
		if at.level != level {
			c.include(engine.Literal{Low: at.need, Side: side, At: p})
		}
		if c.involved != nil {
			c.involved(literal{at.need, side})
		}
	}
	c.inClause = 0
	for i, l := range c.found {
		c.found[i] = c.strongest[l.Side]
		c.found[i].At--
		c.inClause |= 1 << (c.places[c.found[i].At].level & 63)
	}
	return true
}

// include puts l in the clause, which keeps only the strongest literal of each side.
func (c *Clauses) include(l engine.Literal) {
	had := &c.strongest[l.Side]
	if had.At == 0 {
		c.found = append(c.found, l)
	}
	if l.At++; l.At > had.At {
		*had = l
	}
}

// Minimization may do minimizeWork, and minimizeFactor times the work of the resolution before it.
// With no limit it is quadratic in the length of a row: each of n literals has a reason of n more.
const minimizeWork, minimizeFactor = 1 << 14, 16

// minimize drops the literals that the others imply, until it has done this much work or ctx ends.
// The first literal found is the one that the clause will deny, and stays.
func (c *Clauses) minimize(ctx context.Context, work fixpoint.Work) {
	kept := 1
	c.until = c.Work + work
	for i := 1; i < len(c.found); i++ {
		c.reasons = c.reasons[:0]
		if ctx.Err() != nil || !c.follows(c.found[i], c.found[i].At, 0) {
			c.found[kept], c.found[i] = c.found[i], c.found[kept]
			kept++
		}
	}
	if c.prover != nil {
		c.strengthenReasons()
		c.transcribeDropped(c.found[kept:])
	}
	for _, l := range c.found[kept:] {
		c.strongest[l.Side].At = 0
	}
	c.found = c.found[:kept]
}

// isImplied reports whether the clause has a literal that is no weaker than l, and was true before a place.
func (c *Clauses) isImplied(l engine.Literal, before engine.Pos) bool {
	have := &c.strongest[l.Side]
	return have.At != 0 && have.At <= before && l.Low.IsSmall() && have.Low >= l.Low
}

// follows reports whether l follows from literals of the clause that were true before a place.
// Only earlier ones may be used, so that two literals cannot stand in for each other.
func (c *Clauses) follows(l engine.Literal, before engine.Pos, depth int) bool {
	const deepest = 6
	e, at := c.engine, &c.places[l.At]
	if c.isImplied(l, before) {
		return true
	}
	if e.IsReal(l.Side) || depth > 0 && at.stays || depth > deepest || c.Work > c.until || c.inClause>>(at.level&63)&1 == 0 || e.Moves()[l.At].Why.Kind() == engine.Assumed {
		return false
	}
	start := len(c.reasons)
	c.reasons = e.Antecedents(c.reasons, l.At, l.Low, c.floor)
	end := len(c.reasons)
	c.Work += fixpoint.Work(4 + max(end-start, e.RowLength(l.At)))
	for i := start; i < end; i++ {
		if !c.follows(c.reasons[i], before, depth+1) {
			at.stays, c.marked = true, append(c.marked, l.At)
			return false
		}
	}
	c.reasons = c.reasons[:start]
	return true
}
