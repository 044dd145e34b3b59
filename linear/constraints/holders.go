package constraints

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// This file puts tasks in the terms of package resource, whose reasoning package schedule also uses.

// mostTime limits the size of a start, a duration and a demand, so that a whole horizon is within [resource.MaxTime].
const mostTime = int64(resource.MaxTime / 4)

// A sharing is the holders of one resource, as they are made.
type sharing struct {
	*Model
	name    string
	origin  int64 // the earliest start, which the holders call 0
	horizon resource.Time
	holders []resource.Holder
	isTaken map[linear.Var]bool
}

func (m *Model) shareResource(name string, capacity linear.Var, tasks []activeTask) {
	if len(tasks) >= resource.MostHolders {
		m.refuse(name, "it has %d tasks or more", resource.MostHolders)
		return
	}
	s := &sharing{Model: m, name: name, origin: mostTime, isTaken: map[linear.Var]bool{}}
	for _, t := range tasks {
		earliest, _, _ := m.ends(t.Start)
		s.origin = min(s.origin, earliest)
	}
	most := int64(0) // of the capacity that can be of use
	for _, t := range tasks {
		h := s.newHolder(t)
		s.holders, most = append(s.holders, h), most+h.Most
		if !m.isTrue(capacity.AtLeast(h.Most)) {
			x, scale := h.Amount.Var, h.Amount.Scale
			if x == resource.Certain {
				x = m.Const(1)
			}
			m.when(name, m.whole(linear.Sum(x.Times(scale), capacity.Times(-1)).AtMost(0)))
		}
	}
	if m.isTrue(capacity.AtLeast(most)) || m.isTrue(capacity.AtMost(0)) {
		return
	}
	if upper, ok := m.Domain(capacity).Upper(); ok && upper.Cmp(intervals.Of(most)) < 0 {
		most, _ = upper.Int64()
	}
	isOrdered, allClash := s.postOrders(tasks, most), resource.AllClash(s.holders, most)
	if allClash {
		for _, p := range resource.EdgeFinders(name, s.holders) {
			m.AddPropagator(p)
		}
	}
	if !isOrdered || !allClash {
		m.AddPropagator(resource.Timetable(name, append(s.holders, s.shortfall(capacity, most)...), most))
	}
}

// own returns x, or a copy of it if it serves a holder already.
func (s *sharing) own(x linear.Var) linear.Var {
	if s.isTaken[x] {
		x = s.sumOrZero(s.Name(x), s.Domain(x), linear.SumOf(x), s.True())
	}
	s.isTaken[x] = true
	return x
}

func (s *sharing) newHolder(t activeTask) resource.Holder {
	earliest, latest, _ := s.ends(t.Start)
	shortest, longest, _ := s.ends(t.Duration)
	least, most, _ := s.ends(t.Demand)
	start := resource.Instant{Var: s.own(t.Start), Offset: resource.Time(-s.origin)}
	h := resource.Holder{Start: start, End: start, Duration: resource.Time(max(shortest, 1)), Least: max(least, 1), Most: most}
	if resource.Time(longest) == h.Duration {
		h.End.Offset += h.Duration
	} else {
		h.End.Var = s.sumOrZero("end", intervals.New(earliest+shortest, latest+longest), linear.SumOf(t.Start, t.Duration), s.True())
	}
	s.horizon = max(s.horizon, resource.Time(latest+longest-s.origin))
	if x, scale := s.demandIf(t.Demand, t.runs); x == s.Const(1) {
		h.Amount = resource.Quantity{Var: resource.Certain, Scale: scale}
	} else {
		h.Amount = resource.Quantity{Var: s.own(x), Scale: scale}
	}
	return h
}

// shortfall returns a holder that takes, all the time, as much as the capacity is less than most. It returns none if that is always 0.
func (s *sharing) shortfall(capacity linear.Var, most int64) []resource.Holder {
	if s.isTrue(capacity.AtLeast(most)) {
		return nil
	}
	missing := linear.Sum(s.Const(1).Times(most), capacity.Times(-1))
	amount := s.sumOrZero("shortfall", intervals.New(0, most), missing, s.And(capacity.AtLeast(0), capacity.AtMost(most)))
	zero := s.own(s.Const(0))
	return []resource.Holder{{
		Start: resource.Instant{Var: zero}, End: resource.Instant{Var: zero, Offset: s.horizon}, Duration: s.horizon,
		Amount: resource.Quantity{Var: amount, Scale: 1}, Least: 1, Most: most,
	}}
}

// postOrders states that of each two tasks that clash one comes first, and returns true, unless they are too many.
func (s *sharing) postOrders(tasks []activeTask, capacity int64) bool {
	const mostTasks = 2000 // the search for clashes is quadratic
	if len(tasks) > mostTasks {
		return false
	}
	var pairs [][2]int
	for i, j := range resource.Clashes(s.holders, capacity) {
		pairs = append(pairs, [2]int{i, j})
		if s.numOrders+len(pairs) > resource.MostOrders {
			return false
		}
	}
	s.numOrders += len(pairs)
	for _, pair := range pairs {
		a, b, u, v := &tasks[pair[0]], &tasks[pair[1]], &s.holders[pair[0]], &s.holders[pair[1]]
		forward, backward := resource.Lag(u.End, v.Start, 0), resource.Lag(v.End, u.Start, 0)
		bothHold := []linear.Literal{a.runs, b.runs, a.Demand.AtLeast(1), b.Demand.AtLeast(1)}
		if !s.allTrue(bothHold) {
			s.implies(s.name, bothHold, s.Reify(forward), s.Reify(backward))
			continue
		}
		isFirst := s.startsFirst(a.Start, b.Start)
		s.when(s.name, s.whole(forward), isFirst)
		s.when(s.name, s.whole(backward), isFirst.Not())
	}
	return true
}

func (m *Model) allTrue(literals []linear.Literal) bool {
	for _, l := range literals {
		if !m.isTrue(l) {
			return false
		}
	}
	return true
}

// startsFirst returns the literal that all resources use for x < y, where x and y start tasks that cannot overlap. The caller's rows give it that meaning.
func (m *Model) startsFirst(x, y linear.Var) linear.Literal {
	if x > y {
		return m.startsFirst(y, x).Not()
	}
	order, ok := m.orders[[2]linear.Var{x, y}]
	if !ok {
		order = m.auxiliary(m.Name(x)+"<"+m.Name(y), intervals.New(0, 1))
		m.orders[[2]linear.Var{x, y}] = order
	}
	return order.IsTrue()
}
