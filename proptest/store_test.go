package proptest_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// A fact is a row, an assumption or a propagator.
type fact struct {
	name       string
	row        linear.Constraint
	propagator *linear.Propagator
}

// A ledger is what a store should hold, as plain data.
type ledger struct {
	declared box
	facts    []fact
}

func (l ledger) clone() ledger { return ledger{slices.Clone(l.declared), slices.Clone(l.facts)} }

func (l ledger) with(f fact) ledger { return ledger{l.declared, append(slices.Clone(l.facts), f)} }

// only keeps the facts with these names, which must all be there.
func (l ledger) only(t *rapid.T, names []string) ledger {
	kept := slices.DeleteFunc(slices.Clone(l.facts), func(f fact) bool { return !slices.Contains(names, f.name) })
	require.Len(t, kept, len(names), "%v are not all in force, once each", names)
	return ledger{l.declared, kept}
}

func (l ledger) system() *linear.System {
	sys := proptest.Problem{Box: l.declared}.System()
	for _, f := range l.facts {
		if f.propagator != nil {
			sys.AddPropagator(*f.propagator)
		} else {
			sys.Add(f.name, f.row)
		}
	}
	return sys
}

// from returns the fixpoint within b, with conditions lifted by the declared intervals.
func (l ledger) from(t *rapid.T, b box) box {
	declared, plain := l.system(), ledger{declared: b}
	for _, f := range l.facts {
		rows, err := declared.Linearize(f.row)
		require.NoError(t, err)
		for _, f.row = range rows {
			plain = plain.with(f)
		}
	}
	return fresh(t, plain.system())
}

func fresh(t *rapid.T, sys *linear.System) box {
	out := propagateSystem(t, sys, linear.WithCuts(linear.NoCuts))
	require.NotEqual(t, linear.Stopped, out.Status())
	return out.Box
}

type saved struct {
	mark linear.Checkpoint
	ledger
}

// A storeMachine runs a store beside its ledger.
type storeMachine struct {
	ledger
	store     *linear.Store
	origin    intervals.Int // where the variables that are not 0–1 lie
	marks     []saved
	spent     []linear.Checkpoint
	assumed   map[string]linear.Assumption // ever
	reported  box                          // by Changes
	snapshots map[*linear.System]string
	names     int
}

func (m *storeMachine) drawDomain(t *rapid.T) intervals.Interval {
	reach := rapid.SampledFrom([]int64{4, 0, 9, 300}).Draw(t, "reach")
	if reach == 0 {
		return intervals.New(0, 1)
	}
	return intervals.Between(m.origin.Sub(intervals.Of(reach/2)), m.origin.Add(intervals.Of(reach)))
}

func (m *storeMachine) drawVars(t *rapid.T, least, most int) []linear.Var {
	x := rapid.Map(rapid.IntRange(0, len(m.declared)-1), func(x int) linear.Var { return linear.Var(x) })
	return rapid.SliceOfNDistinct(x, least, min(most, len(m.declared)), rapid.ID).Draw(t, "vars")
}

func (m *storeMachine) name() string {
	m.names++
	return fmt.Sprintf("f%d", m.names)
}

func isFlag(v intervals.Interval) bool { return v.Equal(intervals.New(0, 1)) }

// drawRow draws a row that passes near the origin, and may have a condition.
func (m *storeMachine) drawRow(t *rapid.T) fact {
	var c linear.Constraint
	value := intervals.Of(rapid.Int64Range(-4, 9).Draw(t, "limit"))
	for _, x := range m.drawVars(t, 1, 3) {
		a := rapid.SampledFrom([]int64{1, -1, 2, -2, 3, -5}).Draw(t, "a")
		if c.Sum = append(c.Sum, x.Times(a)); !isFlag(m.declared[x]) {
			value = value.Add(m.origin.Mul(intervals.Of(a)))
		}
	}
	c.Upper = linear.Inclusive(linear.Whole(value))
	if width := rapid.Int64Range(-5, 4).Draw(t, "width"); width > 0 {
		c.Lower = linear.Inclusive(linear.Whole(value.Sub(intervals.Of(width - 1))))
	}
	f := fact{name: m.name(), row: c}
	t.Logf("%s: %v", f.name, proptest.Problem{Rows: []linear.Constraint{c}})
	if x := m.drawVars(t, 1, 1)[0]; isFlag(m.declared[x]) {
		if f.row = c.Unless(x); rapid.Bool().Draw(t, "only if") {
			f.row = c.OnlyIf(x)
		}
	}
	return f
}

func (m *storeMachine) drawPropagator(t *rapid.T) fact {
	vars := m.drawVars(t, 2, 2)
	p := notEqual(m.name(), vars[0], vars[1])
	if rapid.Bool().Draw(t, "triple") {
		p.New = tripleSpec(flawless).Propagator.New
	}
	return fact{name: p.Name, propagator: &p}
}

// accepted checks the store's answer to f. The facts that a conflict names must clash on their own.
func (m *storeMachine) accepted(t *rapid.T, f fact, err error) bool {
	next := m.with(f)
	if conflict, ok := errors.AsType[*linear.ConflictError](err); ok {
		require.True(t, isEmpty(fresh(t, next.only(t, conflict.Rows).system())), "%v do not clash", conflict.Rows)
		return false
	}
	require.NoError(t, err)
	m.ledger = next
	return true
}

func (m *storeMachine) declare(t *rapid.T) {
	domain := m.drawDomain(t)
	x, err := m.store.Var(fmt.Sprintf("x%d", len(m.declared)), domain)
	require.NoError(t, err)
	require.Equal(t, linear.Var(len(m.declared)), x)
	m.declared, m.reported = append(m.declared, domain), append(m.reported, domain)
}

func (m *storeMachine) add(t *rapid.T) {
	f := m.drawRow(t)
	m.accepted(t, f, m.store.Add(t.Context(), f.name, f.row))
}

func (m *storeMachine) addPropagator(t *rapid.T) {
	f := m.drawPropagator(t)
	m.accepted(t, f, m.store.AddPropagator(t.Context(), *f.propagator))
}

func (m *storeMachine) assume(t *rapid.T) {
	f := m.drawRow(t)
	a, err := m.store.Assume(t.Context(), f.name, f.row)
	if m.accepted(t, f, err) {
		m.assumed[f.name] = a
	}
}

// retract takes any assumption ever made. One that is no longer in force must be refused.
func (m *storeMachine) retract(t *rapid.T) {
	if len(m.assumed) == 0 {
		m.assume(t)
		return
	}
	name := rapid.SampledFrom(slices.Sorted(maps.Keys(m.assumed))).Draw(t, "assumption")
	err := m.store.Retract(t.Context(), m.assumed[name])
	if i := slices.IndexFunc(m.facts, func(f fact) bool { return f.name == name }); i >= 0 {
		require.NoError(t, err)
		m.facts = slices.Delete(m.facts, i, i+1)
	} else {
		require.Error(t, err)
	}
}

func (m *storeMachine) checkpoint(*rapid.T) {
	m.marks = append(m.marks, saved{m.store.Checkpoint(), m.clone()})
}

func (m *storeMachine) rollback(t *rapid.T) {
	for _, mark := range m.spent {
		require.Error(t, m.store.Rollback(t.Context(), mark))
	}
	if len(m.marks) == 0 {
		m.checkpoint(t)
		return
	}
	i := rapid.IntRange(0, len(m.marks)-1).Draw(t, "checkpoint")
	require.NoError(t, m.store.Rollback(t.Context(), m.marks[i].mark))
	for _, s := range m.marks[i:] {
		m.spent = append(m.spent, s.mark)
	}
	m.ledger, m.marks = m.marks[i].ledger, m.marks[:i]
	m.reported = m.reported[:len(m.declared)]
}

func (m *storeMachine) now() (b box) {
	for x := range linear.Var(m.store.NumVars()) {
		b = append(b, m.store.Interval(x))
	}
	return b
}

func (m *storeMachine) changes(t *rapid.T) {
	var want []linear.Change
	for x, after := range m.now() {
		if !after.Equal(m.reported[x]) {
			want = append(want, linear.Change{Var: linear.Var(x), Before: m.reported[x], After: after})
		}
	}
	require.Equal(t, fmt.Sprint(want), fmt.Sprint(m.store.Changes()))
	m.reported = m.now()
}

// why replays the steps from the declared intervals. Each must follow from
// those before it by the facts that it names, and the last must give the bound.
func (m *storeMachine) why(t *rapid.T) {
	x := m.drawVars(t, 1, 1)[0]
	for end, read := range []func(intervals.Interval) (intervals.Int, bool){intervals.Interval.Lower, intervals.Interval.Upper} {
		steps, err := m.store.Why(x, linear.End(end))
		require.NoError(t, err)
		known := slices.Clone(m.declared)
		for _, step := range steps {
			require.Len(t, step.Terms, 1)
			y, next := step.Terms[0].Var, narrow(t, linear.Constraint{Sum: step.Terms, Upper: linear.Inclusive(linear.Whole(step.Upper))}, known)
			require.True(t, within(m.only(t, step.From).from(t, known), next), "%+v does not follow from %v", step, known)
			require.True(t, step.After.Within(step.Before) && !step.After.Equal(step.Before) && step.After.Within(next[y]), "%+v", step)
			known = next
		}
		want, _ := read(m.store.Interval(x))
		got, _ := read(known[x])
		require.Equal(t, want.String(), got.String(), "the steps %+v", steps)
	}
}

// snapshot takes a system, which later changes to the store must leave alone.
func (m *storeMachine) snapshot(t *rapid.T) {
	sys := m.store.System()
	require.Equal(t, problemOf(m.system()).String(), problemOf(sys).String())
	requireSameBox(t, fresh(t, sys), m.now())
	m.snapshots[sys] = problemOf(sys).String()
}

func (m *storeMachine) check(t *rapid.T) {
	require.Equal(t, len(m.declared), m.store.NumVars())
	require.False(t, isEmpty(m.now()))
	requireSameBox(t, fresh(t, m.system()), m.now())
	_, found := m.store.Lookup(fmt.Sprintf("x%d", len(m.declared)))
	require.False(t, found)
	for sys, text := range m.snapshots {
		require.Equal(t, text, problemOf(sys).String())
	}
}

func TestAStoreEqualsAFreshRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := &storeMachine{assumed: map[string]linear.Assumption{}, snapshots: map[*linear.System]string{}}
		m.origin = rapid.OneOf(rapid.Just(intervals.Int{}), proptest.Edges()).Draw(t, "origin")
		for range rapid.IntRange(2, 5).Draw(t, "variables") {
			m.declared = append(m.declared, m.drawDomain(t))
		}
		for range rapid.IntRange(0, 3).Draw(t, "facts") {
			draw := m.drawRow
			if rapid.IntRange(0, 3).Draw(t, "kind") == 2 {
				draw = m.drawPropagator
			}
			f := draw(t)
			_, err := linear.NewStore(t.Context(), m.with(f).system())
			m.accepted(t, f, err)
		}
		var err error
		m.store, err = linear.NewStore(t.Context(), m.system(), drawOrder(t)...)
		require.NoError(t, err)
		m.reported = m.now()
		t.Repeat(map[string]func(*rapid.T){
			"": m.check, "declare": m.declare, "add": m.add, "add a propagator": m.addPropagator,
			"assume": m.assume, "assume another": m.assume, "retract": m.retract,
			"checkpoint": m.checkpoint, "roll back": m.rollback,
			"changes": m.changes, "why": m.why, "snapshot": m.snapshot,
		})
	})
}
