package shop

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// MaxAmount is the greatest capacity.
const MaxAmount = 1 << 20

// A ResourceID is the index of a resource.
type ResourceID int32

// A Resource is something that tasks hold, up to a capacity.
type Resource struct {
	Name     string
	Capacity int64
	Time     *Timeline
	Setups   *Setups // or nil; only with a capacity of 1
	Shares   int64   // how much of the capacity is called one; 0 stands for 1
}

// InWholes words an amount of which shares make one whole, with at most two decimals.
func InWholes(amount, shares int64) string {
	shares = max(shares, 1)
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%02d", amount/shares, amount%shares*100/shares), "0"), ".")
}

// CapacityRule names the rule that r is never overloaded.
func (r *Resource) CapacityRule() string {
	return r.Name + " has capacity " + InWholes(r.Capacity, r.Shares)
}

// Rule names the rule that r is never overloaded, and does no work during its leave.
func (r *Resource) Rule() string {
	rule := r.CapacityRule()
	switch {
	case r.Time.Repeats():
		rule += " and works only part of the week"
	case r.Time != nil:
		rule += " and is on leave at times"
	}
	return rule
}

// A Need is how much of a resource a mode holds: from 1 to its capacity.
type Need struct {
	Resource ResourceID
	Amount   int64
}

// Holds returns how much of r the mode needs.
func (mode *Mode) Holds(r ResourceID) int64 {
	if i, ok := slices.BinarySearchFunc(mode.Needs, r, func(n Need, r ResourceID) int { return cmp.Compare(n.Resource, r) }); ok {
		return mode.Needs[i].Amount
	}
	return 0
}

// A Use is how much of a resource a task holds.
type Use struct {
	Task   Task
	Amount int64
}

// UsesIn returns, by resource, the tasks that hold it in p, in the order of their numbers. Each takes some time.
func (s *Shop) UsesIn(p Plan) [][]Use {
	uses := make([][]Use, len(s.Resources))
	for t, mode := range p.Modes {
		if mode != Skipped {
			for _, need := range s.Activities[t].Modes[mode].Needs {
				uses[need.Resource] = append(uses[need.Resource], Use{Task(t), need.Amount})
			}
		}
	}
	return uses
}

// users returns, by resource, the tasks that hold it in some mode.
func (s *Shop) users() [][]Task {
	users := make([][]Task, len(s.Resources))
	for t := range s.Tasks() {
		for _, mode := range s.Activities[t].Modes {
			for _, need := range mode.Needs {
				if list := users[need.Resource]; len(list) == 0 || list[len(list)-1] != t {
					users[need.Resource] = append(list, t)
				}
			}
		}
	}
	return users
}

// resources is the rule of capacities. Leave belongs to it too, but works through the timelines of modes.
type resources struct{}

func (resources) post(m *Model) {
	isOrdered := m.postOrders()
	for id := range ResourceID(len(m.shop.Resources)) {
		r := &m.shop.Resources[id]
		if !isOrdered[id] {
			m.postTimetable(m.holders(id), r.Capacity, r.Rule())
		}
		if r.Capacity == 1 && m.options.Orders {
			for _, p := range resource.EdgeFinders(m.label(r.Rule()), plain(m.holders(id))) {
				m.System.AddPropagator(p)
			}
		}
	}
	m.postTeams()
}

func (resources) check(s *Shop, p Plan) error {
	var changes []change
	for id, uses := range s.UsesIn(p) {
		changes = changes[:0]
		for _, u := range uses {
			changes = append(changes, change{p.Starts[u.Task], -u.Amount}, change{p.Ends[u.Task], u.Amount})
		}
		if r := &s.Resources[id]; runsOut(r.Capacity, changes) {
			return fmt.Errorf("the schedule overloads %q", r.Name)
		}
	}
	return nil
}

// A change adds to what is left of something, at a time.
type change struct {
	at     Time
	amount int64
}

// runsOut reports whether a level is below 0 after all the changes of some time. It sorts them.
func runsOut(level int64, changes []change) bool {
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(b.amount, a.amount)) })
	for _, c := range changes {
		level += c.amount
		if level < 0 {
			return true
		}
	}
	return false
}

func (resources) stretch(s *Shop, h *horizon) {
	for _, r := range s.Resources {
		h.fix(r.Time.settled())
		if r.Time.Repeats() {
			h.period = r.Time.period
		}
	}
}

// keep takes a resource that does not pass out of every need, and so its leave and its setups go too.
// A pause for that leave can be what keeps an arc to the end of a task, or an extension's rule on that end.
// Those go too, so that fewer rules are never harder to keep.
func (resources) keep(s *Shop, passes func(string) bool) {
	isDropped := make([]bool, len(s.Resources))
	for id := range s.Resources {
		isDropped[id] = !passes(s.Resources[id].Rule())
	}
	if !slices.Contains(isDropped, true) {
		return
	}
	losesLeave := func(mode Mode) bool {
		return slices.ContainsFunc(mode.Needs, func(n Need) bool { return isDropped[n.Resource] && s.Resources[n.Resource].Time != nil })
	}
	comesSooner := func(e Event) bool {
		a := &s.Activities[e.Task]
		return e.IsEnd && a.Pauses && slices.ContainsFunc(a.Modes, losesLeave)
	}
	s.Arcs = slices.DeleteFunc(slices.Clone(s.Arcs), func(a Arc) bool { return comesSooner(a.To) })
	s.Windows = slices.DeleteFunc(slices.Clone(s.Windows), func(w Window) bool { return w.Earliest > 0 && comesSooner(w.Event) })
	if x := s.Extension; x != nil {
		s.Extension = &Extension{x.System, slices.DeleteFunc(slices.Clone(x.Bindings), func(b Binding) bool { return comesSooner(b.Event) })}
	}
	s.Resources = slices.Clone(s.Resources)
	for id := range s.Resources {
		if isDropped[id] {
			s.Resources[id].Time, s.Resources[id].Setups = nil, nil
		}
	}
	s.editModes(func(mode *Mode) {
		mode.Needs = slices.DeleteFunc(slices.Clone(mode.Needs), func(n Need) bool { return isDropped[n.Resource] })
	})
	s.MergeLeave()
}
