package linear

import (
	"cmp"
	"context"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A store is a list of entries on the engine's trail. An assumption or a checkpoint opens a
// level of the engine. To take one out, the store rolls back to before it and posts the rest again.

// A serial orders the entries of a store, and its retractions among them.
type serial int64

// A retraction says when an assumption was withdrawn.
type retraction struct{ of, at serial }

type entryKind uint8

const (
	varEntry entryKind = iota
	rowEntry
	propagatorEntry
	assumptionEntry
	checkpointEntry
)

type entry struct {
	kind      entryKind
	serial    serial
	retracted bool
	pool      int          // the length of the declared bounds' pool before it
	level     engine.Level // before it was posted

	name       string
	domain     intervals.Interval // as the engine has it
	declared   *Range             // of a real variable
	constraint Constraint
	plain      []Constraint // constraint, linearized
	propagator Propagator
	reducer    func() Reducer // the same one each time that the entry is posted
}

func (s *Store) find(wanted serial) int {
	i, found := slices.BinarySearchFunc(s.entries, wanted, func(e entry, target serial) int { return cmp.Compare(e.serial, target) })
	if !found {
		return -1
	}
	return i
}

// enter posts a new entry.
func (s *Store) enter(e entry) {
	s.serial++
	e.serial = s.serial
	if e.kind == varEntry {
		s.changes.reported = append(s.changes.reported[:s.NumVars()], e.domain)
	}
	s.post(e)
}

// post opens a level and adds e to the engine, without running it.
func (s *Store) post(e entry) {
	r := s.run
	e.level, e.pool = r.engine.Level(), len(s.base.model.Pool)
	r.engine.Checkpoint()
	s.entries = append(s.entries, e)
	switch {
	case e.declared != nil:
		x := r.engine.AddReal(e.name, e.domain, loopSteps)
		s.added[e.name] = s.base.addVar(e.name, intervals.All())
		s.base.makeReal(Var(x), *e.declared)
		for _, row := range exactBounds(r.engine.Model(), x, *e.declared) {
			r.addRow(row, laterRow{name: e.name, isBound: true})
		}
	case e.kind == varEntry:
		r.engine.AddVar(e.name, e.domain)
		s.added[e.name] = s.base.addVar(e.name, e.domain)
	case e.kind == propagatorEntry:
		host(r.engine, Propagator{e.name, e.propagator.Vars, e.reducer}, model.Renumbering{})
		r.propagators = append(r.propagators, e.name)
	case !e.retracted:
		for _, c := range e.plain {
			r.addRow(c.onGrid(r.engine.Model()), laterRow{name: e.name})
		}
	}
}

func (r *run) addRow(row wholeRow, as laterRow) {
	r.engine.AddRow(row.terms, row.limits)
	r.laterRows = append(r.laterRows, as)
}

// keep merges the level of the last entry into the one before, unless it may have to be taken out on its own.
func (s *Store) keep() {
	if s.entries[len(s.entries)-1].kind < assumptionEntry {
		s.run.engine.Commit()
	}
}

// try posts a new entry and propagates, or else takes it out again.
func (s *Store) try(ctx context.Context, e entry) error {
	if s.busy {
		return errBusy
	}
	s.enter(e)
	if err := s.settle(ctx); err != nil {
		s.unwind(len(s.entries) - 1)
		return err
	}
	s.keep()
	return nil
}

// unwind takes out the entries from the i-th on, whose level must still be open, and returns them.
func (s *Store) unwind(i int) []entry {
	r, taken := s.run, slices.Clone(s.entries[i:])
	if start := r.engine.Start(taken[0].level + 1); start < s.changes.seen {
		s.changes.touch(r.engine.Moves()[start:s.changes.seen])
		s.changes.seen = start
	}
	r.engine.Rollback(taken[0].level)
	clear(s.entries[i:])
	s.entries = s.entries[:i]
	for _, e := range taken {
		switch e.kind {
		case varEntry:
			delete(s.added, e.name)
		case propagatorEntry:
			r.propagators = r.propagators[:len(r.propagators)-1]
		default:
		}
	}
	left, declared := r.engine.Model(), &s.base.model
	r.laterRows = r.laterRows[:len(left.Rows)-len(r.model.Rows)]
	declared.Names, declared.Low = declared.Names[:len(left.Names)], declared.Low[:len(left.Low)]
	declared.Pool = declared.Pool[:taken[0].pool]
	s.base.original.keepVars(len(left.Names))
	return taken
}

// replace puts other entries in the place of those from the i-th on, or else leaves all as it was.
func (s *Store) replace(ctx context.Context, i int, others []entry) error {
	if s.busy {
		return errBusy
	}
	old := s.unwind(i)
	for k, e := range others {
		s.post(e)
		if err := s.settle(ctx); err != nil {
			s.unwind(i)
			s.restore(context.WithoutCancel(ctx), old)
			return err
		}
		if k > 0 { // the first keeps its level, in case a later one fails
			s.keep()
		}
	}
	return nil
}

// restore posts entries again that have settled before. Only a propagator that does not
// repeat itself can make one fail, and that one is then left for the next change to apply.
func (s *Store) restore(ctx context.Context, entries []entry) {
	defer func(work fixpoint.Work) { s.run.work = work }(s.run.work)
	s.run.work = max(s.run.work, s.run.engine.DefaultBudget())
	for _, e := range entries {
		s.post(e)
		if s.settle(ctx) != nil {
			s.unwind(len(s.entries) - 1)
			s.post(e)
		}
		s.keep()
	}
}
