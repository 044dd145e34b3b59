package shop

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A Family is the number of a kind of task. 0 is that of the tasks that have none, and has no setups.
type Family int32

// A Changeover is the least gap between a task of one family and a task of another that follows it directly.
type Changeover struct {
	From, To Family
	Time     Time
}

// Setups are the changeovers of a resource. Nil has none.
type Setups struct {
	places  []int32 // by family: its row and column in times; those past the end have 0, whose times are 0
	size    int32
	times   []Time
	longest Time
}

// NewSetups returns the table of these changeovers, or nil if none takes time. Its size is the square of the number of their families.
func NewSetups(changeovers []Changeover) *Setups {
	table := &Setups{size: 1}
	for _, c := range changeovers {
		for _, f := range [...]Family{c.From, c.To} {
			for int(f) >= len(table.places) {
				table.places = append(table.places, 0)
			}
			if table.places[f] == 0 {
				table.places[f], table.size = table.size, table.size+1
			}
		}
		table.longest = max(table.longest, c.Time)
	}
	if table.longest == 0 {
		return nil
	}
	table.times = make([]Time, table.size*table.size)
	for _, c := range changeovers {
		table.times[table.places[c.From]*table.size+table.places[c.To]] = c.Time
	}
	return table
}

// Between returns the setup from one family to another.
func (table *Setups) Between(from, to Family) Time {
	if table == nil || int(max(from, to)) >= len(table.places) {
		return 0
	}
	return table.times[table.places[from]*table.size+table.places[to]]
}

// Longest returns the longest setup.
func (table *Setups) Longest() Time {
	if table == nil {
		return 0
	}
	return table.longest
}

// setupRule names the rule that r has its setups.
func (r *Resource) setupRule() string { return r.Name + " needs time to change between families" }

// A Handover is two tasks that follow each other directly on a resource with setups, and the setup between them.
type Handover struct {
	Resource      ResourceID
	First, Second Task
	Setup         Time
}

// HandoversIn returns those of p whose setup takes time.
func (s *Shop) HandoversIn(p Plan) (all []Handover) {
	if !slices.ContainsFunc(s.Resources, func(r Resource) bool { return r.Setups != nil }) {
		return nil
	}
	for id, uses := range s.UsesIn(p) {
		table := s.Resources[id].Setups
		if table == nil {
			continue
		}
		slices.SortFunc(uses, func(a, b Use) int { return cmp.Compare(p.Starts[a.Task], p.Starts[b.Task]) })
		for i := 1; i < len(uses); i++ {
			first, second := uses[i-1].Task, uses[i].Task
			if setup := table.Between(s.Activities[first].Family, s.Activities[second].Family); setup > 0 {
				all = append(all, Handover{ResourceID(id), first, second, setup})
			}
		}
	}
	return all
}

func (s *Shop) setupTime(p Plan) (total intervals.Int) {
	for _, h := range s.HandoversIn(p) {
		total = total.Add(intervals.Of(int64(h.Setup)))
	}
	return total
}

// setups is the rule of changeovers.
type setups struct{}

func (setups) post(m *Model) {
	for id := range ResourceID(len(m.shop.Resources)) {
		if r := &m.shop.Resources[id]; r.Setups != nil {
			m.postChangeovers(m.holders(id), r)
			if m.shop.Goal.Setups > 0 {
				m.postSetupCost(id)
			}
		}
	}
}

// postSetupCost gives each task a variable for the setup before it on a resource.
func (m *Model) postSetupCost(id ResourceID) {
	r, holders := &m.shop.Resources[id], m.holders(id)
	var before []linear.Var
	var total linear.Expr
	for _, h := range holders {
		x := m.newVar(0, int64(r.Setups.longest), func(p *reading) int64 { return int64(p.setupBefore(id, h.task)) })
		before, total = append(before, x), append(total, x.Times(1))
		m.charge(x, m.shop.Goal.Setups)
	}
	m.postPredecessors(holders, before, r)
	m.System.Add("", total.AtLeast(int64(m.shop.leastSetupTime(r.Setups, holders))))
}

// leastSetupTime bounds the sum of the setups on a resource: each family that must run there, but for the first, is changed to at least once.
func (s *Shop) leastSetupTime(table *Setups, holders []holder) (sum Time) {
	var possible, sure []Family
	for _, h := range holders {
		possible = append(possible, h.family)
		if h.Amount.Var == certain {
			sure = append(sure, h.family)
		}
	}
	slices.Sort(possible)
	slices.Sort(sure)
	possible = slices.Compact(possible)
	longest := Time(0)
	for _, to := range slices.Compact(sure) {
		least := table.longest
		for _, from := range possible {
			if from != to {
				least = min(least, table.Between(from, to))
			}
		}
		sum, longest = sum+least, max(longest, least)
	}
	return sum - longest
}

func (setups) check(s *Shop, p Plan) error {
	for _, h := range s.HandoversIn(p) {
		if p.Starts[h.Second] < p.Ends[h.First]+h.Setup {
			return fmt.Errorf("the schedule leaves %q no time for its setup before %q", s.Resources[h.Resource].Name, s.Activities[h.Second].Name)
		}
	}
	return nil
}

func (setups) stretch(s *Shop, h *horizon) {
	for t := range s.Tasks() {
		for _, mode := range s.Activities[t].Modes {
			for _, need := range mode.Needs {
				h.hold(EndOf(t), s.Resources[need.Resource].Setups.Longest())
			}
		}
	}
}

func (setups) keep(s *Shop, passes func(string) bool) {
	s.Resources = slices.Clone(s.Resources)
	for id := range s.Resources {
		if r := &s.Resources[id]; r.Setups != nil && !passes(r.setupRule()) {
			r.Setups = nil
		}
	}
}
