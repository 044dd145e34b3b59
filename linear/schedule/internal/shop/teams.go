package shop

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// A team is resources that tasks choose among. Until they have chosen, no one resource
// has any work, but the team as a whole has: it is a resource with the sum of their capacities.
type team struct {
	members  []ResourceID // in order
	capacity int64
	choosers int // the tasks that choose among exactly these
}

// holds returns how much of the team a mode needs.
func (tm *team) holds(mode *Mode) (amount int64) {
	for _, need := range mode.Needs {
		if _, ok := slices.BinarySearch(tm.members, need.Resource); ok {
			amount += need.Amount
		}
	}
	return amount
}

// teams returns the commonest sets of resources that some but not all modes of a task need, and the union of all such sets.
func (s *Shop) teams() (all []*team) {
	const mostTeams = 32
	known, union, modes := map[string]*team{}, map[ResourceID]bool{}, map[ResourceID]int{}
	find := func(members []ResourceID) *team {
		var key []byte
		for _, r := range members {
			key = binary.AppendUvarint(key, uint64(r))
		}
		if known[string(key)] == nil {
			tm := &team{members: members}
			for _, r := range members {
				tm.capacity += s.Resources[r].Capacity
			}
			known[string(key)], all = tm, append(all, tm)
		}
		return known[string(key)]
	}
	for _, a := range s.Activities {
		if len(a.Modes) < 2 {
			continue
		}
		clear(modes)
		for _, mode := range a.Modes {
			for _, need := range mode.Needs {
				modes[need.Resource]++
			}
		}
		maps.DeleteFunc(modes, func(_ ResourceID, n int) bool { return n == len(a.Modes) })
		if len(modes) > 1 {
			find(slices.Sorted(maps.Keys(modes))).choosers++
			for r := range modes {
				union[r] = true
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *team) int { return cmp.Compare(b.choosers, a.choosers) })
	all = all[:min(len(all), mostTeams)]
	if len(union) > 0 {
		find(slices.Sorted(maps.Keys(union)))
	}
	return slices.DeleteFunc(all, func(tm *team) bool { return tm.capacity > MaxAmount })
}

// postTeams adds a timetable for each team that many tasks choose from, over the tasks that need some of it in every mode.
func (m *Model) postTeams() {
	s := m.shop
	for _, tm := range s.teams() {
		if tm.choosers < 2*len(tm.members) {
			continue
		}
		var holders []holder
		for t := range s.Tasks() {
			if !slices.ContainsFunc(s.Activities[t].Modes, func(mode Mode) bool { return tm.holds(&mode) == 0 }) {
				holders = append(holders, m.newHolder(t, tm.holds))
			}
		}
		var rules []string
		for _, r := range tm.members {
			rules = append(rules, s.Resources[r].Rule())
		}
		m.postTimetable(holders, tm.capacity, rules...)
	}
}

// postLoads states, for each resource that has setups or whose work depends on modes, that all this fits within the makespan.
func (m *Model) postLoads() {
	for id := range ResourceID(len(m.shop.Resources)) {
		r, fixed := &m.shop.Resources[id], int64(0)
		if r.Setups != nil {
			fixed = int64(m.shop.leastSetupTime(r.Setups, m.holders(id)))
		}
		load := linear.Sum(m.Makespan.Times(-r.Capacity))
		for _, t := range m.users[id] {
			for k, mode := range m.shop.Activities[t].Modes {
				if x, energy := m.tasks[t].modes[k], mode.Holds(id)*int64(mode.Duration); x == certain {
					fixed += energy
				} else if energy > 0 {
					load = append(load, x.Times(energy))
				}
			}
		}
		if r.Setups != nil {
			m.System.Add(m.label(r.setupRule(), r.Rule()), load.AtMost(-fixed))
		} else if len(load) > 1 {
			m.System.Add(m.label(r.Rule()), load.AtMost(-fixed))
		}
	}
}
