package linear

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A member is a row of a system, by its number, or a propagator, numbered on from the last row.
type member int32

func (s *System) numMembers() member { return member(s.NumRows() + len(s.propagators)) }

func (s *System) isRow(m member) bool { return int(m) < s.NumRows() }

func (s *System) propagatorOf(m member) Propagator { return s.propagators[int(m)-s.NumRows()] }

func (s *System) allMembers() []member {
	all := make([]member, s.numMembers())
	for m := range all {
		all[m] = member(m)
	}
	return all
}

func (s *System) members(sel Selection) (members []member) {
	for _, r := range sel.Rows {
		members = append(members, member(r))
	}
	for _, p := range sel.Propagators {
		members = append(members, member(s.NumRows())+member(p))
	}
	return members
}

func (s *System) selection(members []member) (sel Selection) {
	for _, m := range members {
		if s.isRow(m) {
			sel.Rows = append(sel.Rows, Row(m))
		} else {
			sel.Propagators = append(sel.Propagators, PropagatorID(int(m)-s.NumRows()))
		}
	}
	return sel
}

// varsOf returns the variables that m reads, some perhaps twice. The slice must not be changed.
func (s *System) varsOf(m member) (vars []Var) {
	if !s.isRow(m) {
		return s.propagatorOf(m).Vars
	}
	for _, t := range s.model.RowTerms(model.RowID(m)) {
		vars = append(vars, Var(t.Side.Var()))
	}
	if when := s.conditions[Row(m)]; when.set {
		vars = append(vars, when.x)
	}
	return vars
}

// restrict returns a system of the members, which must be in order, over just their
// variables. Its i-th member is members[i], and its i-th variable is vars[i].
func (s *System) restrict(members []member) (part *System, vars []Var) {
	for _, m := range members {
		vars = append(vars, s.varsOf(m)...)
	}
	slices.Sort(vars)
	vars, part = slices.Compact(vars), NewSystem()
	for _, x := range vars {
		part.Var(s.Name(x), s.Domain(x))
	}
	renumber := func(x *Var) {
		i, _ := slices.BinarySearch(vars, *x)
		*x = Var(i)
	}
	for _, m := range members {
		if !s.isRow(m) {
			p := s.propagatorOf(m)
			p.Vars = slices.Clone(p.Vars)
			for i := range p.Vars {
				renumber(&p.Vars[i])
			}
			part.AddPropagator(p)
			continue
		}
		c := s.Constraint(Row(m))
		for i := range c.Sum {
			renumber(&c.Sum[i].Var)
		}
		if c.when.set {
			renumber(&c.when.x)
		}
		part.Add(s.RowName(Row(m)), c)
	}
	return part, vars
}

// refute looks briefly for a conflict by propagation, and returns the members that it rests on.
// It tries the rows alone before the cuts, since their conflict tends to rest on fewer.
func refute(ctx context.Context, sys *System, set settings) (used []member, refuted bool, err error) {
	const passes, leastWork = 200, 100_000
	work := leastWork + passes*fixpoint.Work(len(sys.model.Terms)+sys.NumVars())
	for _, level := range [...]CutLevel{NoCuts, FastCuts} {
		r, err := newRun(sys, settings{cuts: level, algorithm: set.algorithm, seed: set.seed, seeded: set.seeded, work: work, history: true})
		if err != nil {
			return nil, false, err
		}
		if refuted = r.propagate(ctx) == fixpoint.Empty; refuted {
			used = r.conflictMembers()
		}
		if err := r.engine.Fault(); err != nil {
			return nil, false, err
		}
		if refuted || ctx.Err() != nil {
			break
		}
	}
	return used, refuted, nil //nolint:nilerr // the end of the context is no error
}

// conflictMembers returns the members that the conflict rests on, some perhaps twice.
func (r *run) conflictMembers() (used []member) {
	e := r.engine
	if e.Fault() != nil {
		return nil
	}
	addSlot := func(slot cuts.Slot) {
		if slot.Kind == cuts.RowUpper || slot.Kind == cuts.RowLower {
			used = append(used, member(r.numbers.OldRow(model.RowID(slot.Index))))
		}
	}
	add := func(why engine.Cause) {
		switch why.Kind() {
		case engine.ByRow:
			addSlot(e.SlotOfHalf(why.Half()))
		case engine.ByReducer:
			id, _ := e.ReducerOf(why)
			used = append(used, member(r.sys.NumRows())+member(id))
		case engine.ByCut, engine.ByShortcut:
			for d := range e.Derivation(why).Steps() {
				if d.Rule() == cuts.IsGiven {
					addSlot(d.Slot())
				}
			}
		default:
		}
	}
	for _, l := range e.TraceBack(e.ConflictAntecedents(nil, 0), true) {
		add(e.Moves()[l.At].Why)
	}
	conflict, _ := e.Conflict()
	add(conflict.Why)
	return used
}
