package fixpoint

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// A Func is a reduction function. A state numbers its functions from 0.
type Func int32

// Work measures effort in steps, so that a run with a budget repeats exactly.
type Work int64

// Unlimited is a budget that is never spent.
const Unlimited Work = math.MaxInt64

// A State is the value d of the paper together with the functions F over it.
type State interface {
	// Apply replaces d with g(d).
	Apply(g Func) Effect
}

// An Effect is what one application did.
type Effect struct {
	// Wake lists the functions that depend on a component that changed, g among them.
	// It may repeat one, and may leave out any that is known to change nothing.
	// The loop may overwrite the slice, and is done with it by the next application.
	Wake []Func
	// Work is the cost of the application. Less than 1 counts as 1.
	Work Work
	// Empty reports that a component has no value left. All such states count as one,
	// the greatest, which every function leaves unchanged.
	Empty bool
}

// An Outcome says why a run ended.
type Outcome uint8

const (
	// Stopped means that the budget or the context ended the run. The state is below
	// the fixpoint, and another run with the same agenda carries on from it.
	Stopped Outcome = iota
	// Stable means that no function changes the state.
	Stable
	// Empty means that some component has no value left.
	Empty
)

// String returns the outcome's name in lower case.
func (o Outcome) String() string { return name(o, "stopped", "stable", "empty") }

// An Algorithm is one of the paper's four forms of the loop.
type Algorithm uint8

const (
	// CI keeps the waiting functions in a set, and a function may wake itself.
	CI Algorithm = iota
	// CII is CI for idempotent functions, which need not wake themselves. It takes
	// any other g as g*, which repeats g until it is stable (Note 6).
	CII
	// CIQ is CI with a queue.
	CIQ
	// CIIQ is CII with a queue.
	CIIQ
)

// String returns the algorithm's name in lower case.
func (a Algorithm) String() string { return name(a, "ci", "cii", "ciq", "ciiq") }

// IsQueued reports whether the algorithm serves functions first come, first served.
func (a Algorithm) IsQueued() bool { return a == CIQ || a == CIIQ }

func (a Algorithm) isIdempotent() bool { return a == CII || a == CIIQ }

func name[E ~uint8](e E, names ...string) string {
	if int(e) < len(names) {
		return names[e]
	}
	return fmt.Sprintf("%T(%d)", e, uint8(e))
}

// A Loop runs chaotic iterations. The zero value is CI with no budget.
type Loop struct {
	Algorithm Algorithm
	// Agenda is the set G of the paper, and its choose. CIQ and CIIQ need one that
	// serves in order of arrival, as [Queue] does. If it is nil, Run supplies a Queue.
	Agenda Agenda
	// Budget stops a run once Spent has reached it. 0 is Unlimited.
	Budget Work
	// Spent is the work of all runs so far.
	Spent Work
	// Trace, if set, is called after each application.
	Trace func(g Func, e Effect)

	nextPoll Work
}

// pollEvery is the work between two looks at the context: well under a millisecond of arithmetic.
const pollEvery Work = 1 << 14

// Run applies functions to d until it is their common fixpoint. It starts with those
// in start and those left waiting by earlier runs; all others must already be stable.
// For a first run, start is all of F.
func (l *Loop) Run(ctx context.Context, d State, start ...Func) Outcome {
	if l.Agenda == nil {
		l.Agenda = new(Queue)
	}
	l.nextPoll = l.Spent
	G := l.Agenda
	G.Add(start) // G := F
	for G.Len() > 0 {
		if l.mustStop(ctx) {
			return Stopped
		}
		g := G.Choose()    // choose g ∈ G; G := G − {g}
		e := l.apply(d, g) // d := g(d)
		if l.Algorithm.isIdempotent() {
			e = l.star(ctx, d, g, e) // d := g*(d)
		}
		if e.Empty {
			return Empty
		}
		G.Add(e.Wake) // G := G ∪ {f ∈ F : f depends on a component that changed}
	}
	return Stable
}

// star repeats g, whose first application had the effect e, for as long as it wakes
// itself. That need not end, and another function might fail at once. So a limit or a
// very long repetition interrupts it, and g then stays in G.
func (l *Loop) star(ctx context.Context, d State, g Func, e Effect) Effect {
	const longest = 1 << 10
	for n := 1; n < longest && !e.Empty && slices.Contains(e.Wake, g) && !l.mustStop(ctx); n++ {
		l.Agenda.Add(slices.DeleteFunc(e.Wake, func(f Func) bool { return f == g }))
		e = l.apply(d, g)
	}
	return e
}

func (l *Loop) apply(d State, g Func) Effect {
	e := d.Apply(g)
	l.Spent += max(e.Work, 1)
	if l.Trace != nil {
		l.Trace(g, e)
	}
	return e
}

func (l *Loop) mustStop(ctx context.Context) bool { return l.Spent >= l.nextPoll && l.poll(ctx) }

func (l *Loop) poll(ctx context.Context) (stop bool) {
	if ctx.Err() != nil || l.Budget != 0 && l.Spent >= l.Budget {
		return true
	}
	l.nextPoll = l.Spent + pollEvery
	if l.Budget != 0 {
		l.nextPoll = min(l.nextPoll, l.Budget)
	}
	return false
}
