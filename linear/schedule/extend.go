package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// WithExtension adds rules that a [Project] has no field for. The call that gets the option passes extend an
// [Extension], once and before it searches; a [Planner] does so again at each Edit. Every schedule then keeps the rows and propagators that extend has
// added to its System, and [Explain] and a [Planner] name them like other rules.
// Several such options add to one system, in turn.
//
// The heuristics that plan large projects know only rows that limit one start or end, or the difference of two.
// Any other rule must be met by luck or by the exact search. Such a rule may also demand any wait, so that search has
// no short horizon until it knows a schedule, and may never refute a circle of waiting tasks: a Deadline prevents that.
func WithExtension(extend func(*Extension)) Option {
	return func(s *settings) {
		if extend != nil {
			s.extend = append(s.extend, extend)
		}
	}
}

// An Extension is a system whose variables can stand for the starts, ends and choices of tasks. Its methods
// declare those, and return the same variable each time. Each is 0 for a task that is left out.
// The first mistake, such as an unknown task, is returned by the call that was given [WithExtension].
type Extension struct {
	// System takes further integer variables, rows and propagators, but no objective. [Schedule.Values] is a solution of it.
	// The domains of its variables are no rules: they always hold, and no explanation names them.
	System *linear.System

	project  *Project
	shop     *shop.Shop
	tasks    *spelling.Index
	bindings []shop.Binding
	declared map[string]linear.Var
	err      error
}

// Start returns the variable for when a task starts.
func (x *Extension) Start(task string) linear.Var { return x.time("start", task, shop.StartOf) }

// End returns the variable for when a task ends.
func (x *Extension) End(task string) linear.Var { return x.time("end", task, shop.EndOf) }

// Done returns a variable that is 1 unless a task is left out.
func (x *Extension) Done(task string) linear.Var {
	return x.flag("done", task, func(*Task, Placement) bool { return true })
}

// Mode returns a variable that is 1 if a task is done in one of its Modes, which count from 1, and else 0.
func (x *Extension) Mode(task string, mode int) linear.Var {
	if t, ok := x.find(task); ok && (mode < 1 || mode > len(x.project.Tasks[t].Modes)) {
		x.err = cmp.Or(x.err, fmt.Errorf("task %s has no mode %d", source.Quote(task), mode))
	}
	return x.flag(fmt.Sprint("mode ", mode), task, func(_ *Task, at Placement) bool { return at.Mode == mode })
}

// Holds returns a variable that is 1 if a task holds some of a resource, and else 0.
func (x *Extension) Holds(task, resource string) linear.Var {
	names := spelling.IndexOf(mapped(x.shop.Resources, func(r shop.Resource) string { return r.Name }))
	r, err := names.Require(string(part.Resource), resource)
	if err != nil {
		x.err = cmp.Or(x.err, err)
		return 0
	}
	resource = x.shop.Resources[r].Name
	return x.flag("holds "+source.Quote(resource), task, func(t *Task, at Placement) bool { return t.Holds(at)[resource] > 0 })
}

func (x *Extension) find(task string) (shop.Task, bool) {
	t, err := x.tasks.Require(string(part.Task), task)
	if err == nil {
		err = refusePhase(x.shop, shop.Task(t))
	}
	x.err = cmp.Or(x.err, err)
	return shop.Task(t), err == nil
}

func (x *Extension) time(what, task string, event func(shop.Task) shop.Event) linear.Var {
	t, ok := x.find(task)
	if !ok {
		return 0
	}
	return x.declare(what, shop.Binding{Event: event(t)}, intervals.New(0, int64(shop.NoLatest)))
}

func (x *Extension) flag(what, task string, isSet func(*Task, Placement) bool) linear.Var {
	t, ok := x.find(task)
	if !ok {
		return 0
	}
	b := shop.Binding{Event: shop.StartOf(t)}
	for k := range shop.ModeID(len(x.shop.Activities[t].Modes)) {
		b.Modes = append(b.Modes, isSet(&x.project.Tasks[t], choiceOf(x.shop, t, k)))
	}
	return x.declare(what, b, intervals.New(0, 1))
}

func (x *Extension) declare(what string, b shop.Binding, domain intervals.Interval) linear.Var {
	key := fmt.Sprint(what, " ", b.Event.Task)
	if _, ok := x.declared[key]; !ok {
		name := fmt.Sprintf("%s(%s)", what, x.shop.Activities[b.Event.Task].Name)
		for _, taken := x.System.Lookup(name); taken; _, taken = x.System.Lookup(name) {
			name += "'"
		}
		b.Var = x.System.Var(name, domain)
		x.declared[key], x.bindings = b.Var, append(x.bindings, b)
	}
	return x.declared[key]
}

// extensionOf calls each function, and returns a copy of what they have stated.
func extensionOf(p *Project, s *shop.Shop, extend []func(*Extension)) (*shop.Extension, error) {
	sys := linear.NewSystem()
	x := &Extension{System: sys, project: p, shop: s, tasks: p.taskIndex(), declared: map[string]linear.Var{}}
	for _, f := range extend {
		f(x)
	}
	err := cmp.Or(x.err, sys.Err())
	switch {
	case err != nil:
	case x.System != sys:
		err = errors.New("its System was replaced")
	case sys.NumReals() > 0:
		err = errors.New("it may have only integer variables")
	case len(sys.Objective().Sum) > 0:
		err = errors.New("it may not have an objective: the project's Goal is what is made least")
	}
	if err != nil {
		return nil, fmt.Errorf("the extension: %w", err)
	}
	if sys.NumVars() == 0 && sys.NumRows() == 0 {
		return nil, nil
	}
	return &shop.Extension{System: sys.Clone(), Bindings: slices.Clone(x.bindings)}, nil
}

// refusePhase is for the calls that need a task with a start of its own.
func refusePhase(s *shop.Shop, t shop.Task) error {
	if s.Activities[t].IsPhase {
		return fmt.Errorf("%s is a phase: name one of its tasks", source.Quote(s.Activities[t].Name))
	}
	return nil
}
