package shop

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// Two tasks that together need more than a resource has come one after the other. A variable says which is first.
// Here it also carries the setup between them.

// A clash is two holders of a resource that cannot overlap on it.
type clash struct {
	resource      ResourceID
	first, second int32 // among its holders
}

// postOrders adds the order variables if they are wanted and not too many. It returns, by resource, whether they keep its capacity.
func (m *Model) postOrders() (isOrdered []bool) {
	clashes, isOrdered := m.clashes()
	o := &orders{Model: m, either: map[[2]Task]linear.Var{}, before: map[order]linear.Var{}}
	var gaps *Setups
	var present []linear.Var // by holder
	for i, c := range clashes {
		holders := m.holders(c.resource)
		if i == 0 || c.resource != clashes[i-1].resource {
			gaps, present = leastGaps(m.shop.Resources[c.resource].Setups, holders), m.presence(c.resource)
		}
		a, b := &holders[c.first], &holders[c.second]
		o.post(order{a.task, b.task, gaps.Between(a.family, b.family)}, order{b.task, a.task, gaps.Between(b.family, a.family)}, present[c.first], present[c.second])
	}
	return isOrdered
}

// clashes returns those that no precedence settles, and by resource whether each two of its holders clash.
func (m *Model) clashes() (all []clash, isOrdered []bool) {
	const mostTasks = 2000
	s := m.shop
	isOrdered = make([]bool, len(s.Resources))
	if !m.options.Orders || s.Tasks() > mostTasks {
		return nil, isOrdered
	}
	isSettled := s.precedences()
	for id := range ResourceID(len(s.Resources)) {
		r, holders := &s.Resources[id], m.holders(id)
		amounts := plain(holders)
		isOrdered[id] = resource.AllClash(amounts, r.Capacity)
		for i, j := range resource.Clashes(amounts, r.Capacity) {
			u, v := &holders[j], &holders[i]
			if isSettled.has(u.task, v.task) || isSettled.has(v.task, u.task) {
				continue
			}
			all = append(all, clash{id, int32(i), int32(j)})
			if u.Amount.Var == certain && v.Amount.Var == certain && r.Setups == nil {
				isSettled.set(u.task, v.task)
			}
			if len(all) > resource.MostOrders {
				return nil, make([]bool, len(s.Resources))
			}
		}
	}
	return all, isOrdered
}

// presence returns, by holder of a resource, the flag that it holds some.
func (m *Model) presence(id ResourceID) (flags []linear.Var) {
	for _, h := range m.holders(id) {
		if h.Amount.Scale < h.Most { // the variable is no flag
			h.Amount = m.quantity(h.task, func(mode *Mode) int64 { return min(mode.Holds(id), 1) })
		}
		flags = append(flags, h.Amount.Var)
	}
	return flags
}

// An order says that one task ends at least a gap before another starts.
type order struct {
	first, second Task
	gap           Time
}

// orders are the variables made so far, which resources share.
type orders struct {
	*Model
	either map[[2]Task]linear.Var // for two that always clash: 1 if the first of them comes first
	before map[order]linear.Var   // for the others: a flag that implies the order
}

func (o *orders) row(of order) linear.Constraint {
	return resource.Lag(o.at(EndOf(of.first)), o.at(StartOf(of.second)), of.gap)
}

// post states that one of two opposite orders holds, if both their tasks are present.
func (o *orders) post(forward, backward order, present, otherPresent linear.Var) {
	if present == certain && otherPresent == certain {
		pair := [2]Task{forward.first, forward.second}
		x, ok := o.either[pair]
		if !ok {
			x = o.newFlag(func(p *reading) bool { return p.Starts[pair[0]] < p.Starts[pair[1]] })
			o.either[pair] = x
		}
		o.System.Add("", o.row(forward).OnlyIf(x))
		o.System.Add("", o.row(backward).Unless(x))
		return
	}
	sum, least := linear.Sum(o.flag(forward).Times(1), o.flag(backward).Times(1)), int64(1)
	for _, x := range [...]linear.Var{present, otherPresent} {
		if x != certain {
			sum, least = append(sum, x.Times(-1)), least-1
		}
	}
	o.System.Add("", sum.AtLeast(least))
}

func (o *orders) flag(of order) linear.Var {
	x, ok := o.before[of]
	if !ok {
		x = o.newFlag(func(p *reading) bool {
			return p.Does(of.first) && p.Does(of.second) && p.Ends[of.first]+of.gap <= p.Starts[of.second]
		})
		o.System.Add("", o.row(of).OnlyIf(x))
		o.before[of] = x
	}
	return x
}

// leastGaps returns the least time between two tasks on a resource, whether or not others come between them.
// That is a shortest path over the families, which is less than the setup where the triangle inequality fails.
func leastGaps(table *Setups, holders []holder) *Setups {
	const mostFamilies = 128 // the work is cubic
	if table == nil {
		return nil
	}
	var families []Family
	shortest := map[Family]Time{}
	for _, h := range holders {
		if d, ok := shortest[h.family]; !ok {
			families, shortest[h.family] = append(families, h.family), h.Duration
		} else {
			shortest[h.family] = min(d, h.Duration)
		}
	}
	n := len(families)
	if n > mostFamilies {
		return nil
	}
	var gaps []Changeover
	for _, from := range families {
		for _, to := range families {
			gaps = append(gaps, Changeover{from, to, table.Between(from, to)})
		}
	}
	for k, via := range families {
		length := shortest[via]
		for i := range gaps {
			gaps[i].Time = min(gaps[i].Time, gaps[i/n*n+k].Time+length+gaps[k*n+i%n].Time)
		}
	}
	return NewSetups(slices.DeleteFunc(gaps, func(c Changeover) bool { return c.Time == 0 }))
}
