package linear

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
)

// A Store keeps the fixpoint of the bounds rule and the propagators alive while a system
// changes. Its intervals are always those that [Propagate] with [NoCuts] would give.
//
// A call that returns an error leaves the store as it was. Adding
// and rolling back take time in proportion to what changes. A store is for one goroutine
// at a time, and separate stores share nothing.
type Store struct {
	run         *run
	base        *System // what it started from, and after that the variables added
	added       map[string]Var
	entries     []entry      // in order; each rests on those before it
	serial      serial       // of the last entry made
	retractions []retraction // that a rollback could undo, in order
	busy        bool         // a propagator or a trace may be running
	rows        Row          // ever added, for their default names
	changes     changeLog
}

// An Assumption is a constraint of a store that can be retracted.
type Assumption struct {
	store  *Store
	serial serial
}

// A Checkpoint is a state of a store that it can be rolled back to.
type Checkpoint struct {
	store  *Store
	serial serial
}

// A ConflictError says that a constraint leaves no solution.
type ConflictError struct {
	// Rows names the rows, assumptions and propagators that clash within the declared
	// intervals, in the order of the reasoning. Some of them may be spare.
	Rows []string
}

func (e *ConflictError) Error() string {
	const shown = 10
	switch {
	case len(e.Rows) == 0:
		return "a declared interval is empty"
	case len(e.Rows) > shown:
		return fmt.Sprintf("conflict among %s and %d more", strings.Join(e.Rows[:shown], ", "), len(e.Rows)-shown)
	}
	return "conflict among " + strings.Join(e.Rows, ", ")
}

// ErrBudget is returned by a store when a change has not settled within the work budget.
var ErrBudget = errors.New("the work budget is spent")

var errBusy = errors.New("a store cannot be used from its own propagator or trace")

// NewStore returns a store that starts with the variables, rows and propagators of sys, which it
// does not change. If they clash, the error is a [*ConflictError]. The options that apply are
// [WithAlgorithm], [WithSeed], [WithTrace] and [WithBudget], which then holds for each call.
func NewStore(ctx context.Context, sys *System, opts ...Option) (*Store, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	set.cuts, set.certificate, set.history = NoCuts, nil, true
	r, err := newRun(sys, set)
	if err != nil {
		return nil, err
	}
	s := &Store{run: r, base: sys.Clone(), added: map[string]Var{}, rows: Row(sys.NumRows())}
	if err := s.settle(ctx); err != nil {
		return nil, err
	}
	r.sys = s.base // whose declared ranges include those of the variables to come
	s.changes.reported, s.changes.seen = boxIn(r.engine, sys.NumVars()), r.engine.Now()
	return s, nil
}

// settle runs the loop, and turns any outcome but a fixpoint into an error.
func (s *Store) settle(ctx context.Context) error {
	e, budget := s.run.engine, s.run.work
	if budget == 0 {
		budget = e.DefaultBudget()
	}
	s.busy = true
	defer func() { s.busy = false }()
	var err error
	switch e.Run(ctx, budget) {
	case fixpoint.Stable:
	case fixpoint.Empty:
		err = &ConflictError{Rows: s.run.conflictRows()}
	case fixpoint.Stopped:
		err = context.Cause(ctx)
		if err == nil {
			err = ErrBudget
		}
	}
	if fault := e.TakeFault(); fault != nil {
		return fault
	}
	return err
}

// Var declares an integer variable. Its name must be new, and its interval not empty.
func (s *Store) Var(name string, domain intervals.Interval) (Var, error) {
	return s.declare(entry{kind: varEntry, name: name, domain: domain})
}

// Real is [Store.Var] for a real variable, whose limits must be inclusive.
func (s *Store) Real(name string, r Range) (Var, error) {
	if r.isStrict() {
		return -1, fmt.Errorf("variable %q: %w", name, errStrictReal)
	}
	return s.declare(entry{kind: varEntry, name: name, domain: r.outwards(loopSteps), declared: &r})
}

func (s *Store) declare(e entry) (Var, error) {
	if s.busy {
		return -1, errBusy
	}
	if _, taken := s.Lookup(e.name); taken || e.name == "" {
		return -1, fmt.Errorf("the name %q is empty or taken", e.name)
	}
	if e.domain.IsEmpty() {
		return -1, &ConflictError{}
	}
	s.enter(e)
	s.keep()
	return Var(s.NumVars() - 1), nil
}

// NumVars returns the number of variables.
func (s *Store) NumVars() int { return s.base.NumVars() }

// Name returns the name of x, which must be a variable of the store.
func (s *Store) Name(x Var) string { return s.base.Name(x) }

// IsReal reports whether x is a real variable of the store.
func (s *Store) IsReal(x Var) bool { return s.base.IsReal(x) }

// Lookup returns the variable with this name, or false if there is none.
func (s *Store) Lookup(name string) (Var, bool) {
	if x, ok := s.added[name]; ok {
		return x, true
	}
	return s.base.Lookup(name)
}

// Add adds c as a row, named as by [System.Add]. If it leaves no solution, the error is a [*ConflictError].
func (s *Store) Add(ctx context.Context, name string, c Constraint) error {
	_, err := s.addRow(ctx, rowEntry, name, c)
	return err
}

// Assume is [Store.Add] for a constraint that may be retracted later.
func (s *Store) Assume(ctx context.Context, name string, c Constraint) (Assumption, error) {
	serial, err := s.addRow(ctx, assumptionEntry, name, c)
	if err != nil {
		return Assumption{}, err
	}
	return Assumption{s, serial}, nil
}

func (s *Store) addRow(ctx context.Context, kind entryKind, name string, c Constraint) (serial, error) {
	name = rowName(name, s.rows)
	sum, err := s.base.merge(c.Sum)
	if err == nil {
		err = s.base.checkReals(c)
	}
	c.Sum = slices.Clone(sum)
	var plain []Constraint
	if err == nil {
		plain, err = s.base.Linearize(c)
	}
	if err != nil {
		return 0, fmt.Errorf("row %s: %w", name, err)
	}
	if err := s.try(ctx, entry{kind: kind, name: name, constraint: c, plain: plain}); err != nil {
		return 0, err
	}
	s.rows++
	return s.serial, nil
}

// AddPropagator adds a constraint of the caller's own, as [Store.Add] adds a row.
func (s *Store) AddPropagator(ctx context.Context, p Propagator) error {
	if err := s.base.checkPropagator(p); err != nil {
		return err
	}
	p.Vars = slices.Clone(p.Vars)
	return s.try(ctx, entry{kind: propagatorEntry, name: p.Name, propagator: p, reducer: sync.OnceValue(p.New)})
}

// Retract withdraws an assumption and keeps everything else. It redoes the work of what was added later.
func (s *Store) Retract(ctx context.Context, a Assumption) error {
	i := s.find(a.serial)
	if a.store != s || i < 0 || s.entries[i].retracted {
		return errors.New("the assumption is not in force in this store")
	}
	redo := slices.Clone(s.entries[i:])
	redo[0].retracted = true
	mayReturn := slices.ContainsFunc(redo, func(e entry) bool { return e.kind == checkpointEntry })
	if !mayReturn {
		redo = redo[1:]
	}
	if err := s.replace(ctx, i, redo); err != nil || !mayReturn {
		return err
	}
	s.serial++
	s.retractions = append(s.retractions, retraction{of: a.serial, at: s.serial})
	return nil
}

// Checkpoint marks the present state.
func (s *Store) Checkpoint() Checkpoint {
	if s.busy {
		return Checkpoint{}
	}
	s.enter(entry{kind: checkpointEntry})
	return Checkpoint{s, s.serial}
}

// Rollback returns to the state at c: what was added since is gone, and what was retracted
// since is in force again. It uses up c and all later checkpoints.
func (s *Store) Rollback(ctx context.Context, c Checkpoint) error {
	mark := s.find(c.serial)
	if c.store != s || mark < 0 {
		return errors.New("the checkpoint is not open in this store")
	}
	first, kept := mark, len(s.retractions)
	for ; kept > 0 && s.retractions[kept-1].at > c.serial; kept-- {
		if i := s.find(s.retractions[kept-1].of); i >= 0 {
			first = min(first, i)
		}
	}
	redo := slices.Clone(s.entries[first:mark])
	for _, r := range s.retractions[kept:] {
		if i := s.find(r.of); i >= 0 && i < mark {
			redo[i-first].retracted = false
		}
	}
	if err := s.replace(ctx, first, redo); err != nil {
		return err
	}
	s.retractions = s.retractions[:kept]
	return nil
}

// Interval returns the values left to x, which must be a variable of the store.
// For a real variable it is [Store.Range], rounded outwards to integers.
func (s *Store) Interval(x Var) intervals.Interval {
	return s.run.intervalAt(cuts.Var(x), s.run.engine.Interval(cuts.Var(x)))
}

// Range is [Store.Interval] with the exact ends of a real variable, as [Result.Range] has them.
func (s *Store) Range(x Var) Range {
	return s.run.rangeAt(cuts.Var(x), s.run.engine.Interval(cuts.Var(x)))
}

// Why returns the steps that lead from the declared intervals to one end of the interval
// of x, in order. There are none if that end is as it was declared.
func (s *Store) Why(x Var, end End) ([]Step, error) {
	if err := s.base.checkVar(x); err != nil {
		return nil, err
	}
	if s.busy {
		return nil, errBusy
	}
	s.busy = true
	defer func() { s.busy = false }()
	steps := s.run.why(sideOf(cuts.Var(x), end))
	if fault := s.run.engine.TakeFault(); fault != nil {
		return nil, fault
	}
	return steps, nil
}

// System returns what the store now holds, assumptions included, as a new system
// with the declared intervals and the objective that the store started with.
func (s *Store) System() *System {
	sys := s.base.Clone()
	for _, e := range s.entries {
		switch {
		case e.kind == propagatorEntry:
			sys.AddPropagator(e.propagator)
		case e.kind == rowEntry, e.kind == assumptionEntry && !e.retracted:
			sys.Add(e.name, e.constraint)
		}
	}
	return sys
}
