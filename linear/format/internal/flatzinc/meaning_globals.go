package flatzinc

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// This file says what each global of the library means. It shares nothing with the code that posts them.

func (p point) areDifferent(args []argument) bool {
	var values []linear.Number
	for _, a := range args[0].atoms {
		values = append(values, p.at(a))
	}
	slices.SortFunc(values, linear.Number.Cmp)
	return len(slices.CompactFunc(values, equal.holds)) == len(args[0].atoms)
}

func (p point) areEqual(a, b atom) bool { return equal.holds(p.at(a), p.at(b)) }

// isInTable takes the variables, and the tuples one after another.
func (p point) isInTable(args []argument) bool {
	for tuple := range slices.Chunk(args[1].atoms, len(args[0].atoms)) {
		if slices.EqualFunc(args[0].atoms, tuple, p.areEqual) {
			return true
		}
	}
	return false
}

// isAccepted takes the word, the alphabet, the next state by state and symbol, the start and the accepting states.
// States count from 1, and 0 is failure.
func (p point) isAccepted(args []argument) bool {
	alphabet, next, state := args[1].atoms, args[2].atoms, args[3].one().n
	for _, letter := range args[0].atoms {
		symbol := slices.IndexFunc(alphabet, func(a atom) bool { return p.areEqual(a, letter) })
		if symbol < 0 || state == 0 {
			return false
		}
		state = next[int(state-1)*len(alphabet)+symbol].n
	}
	return state != 0 && slices.Contains(args[4].ints(), state)
}

// tour takes each node's successor, and the index of the first node. It returns how many nodes are not
// their own successor, and whether those form one cycle.
func (p point) tour(args []argument) (length int, ok bool) {
	next, start := make([]int, len(args[0].atoms)), 0
	for node, a := range args[0].atoms {
		if next[node], ok = placeOf(p.at(a), args[1].one().n, len(next)); !ok {
			return 0, false
		}
		if next[node] != node {
			length, start = length+1, node
		}
	}
	node := start
	for step := 1; step <= length; step++ {
		node = next[node]
		if (node == start) != (step == length) {
			return length, false
		}
	}
	return length, true
}

func (p point) isCircuit(args []argument) bool {
	length, ok := p.tour(args)
	return ok && length == len(args[0].atoms)
}

func (p point) isSubcircuit(args []argument) bool {
	_, ok := p.tour(args)
	return ok
}

// areDisjoint takes the starts, the durations, and which tasks are present.
func (p point) areDisjoint(args []argument) bool {
	ones := argument{atoms: slices.Repeat([]atom{integer(1)}, len(args[0].atoms))}
	return p.fitCapacity([]argument{args[0], args[1], args[2], ones, scalar(integer(1))})
}

// fitCapacity takes the starts, the durations, which tasks are present, the demands and the capacity. Only starts may be negative.
func (p point) fitCapacity(args []argument) bool {
	type event struct{ time, change linear.Number }
	var events []event
	for i, a := range args[0].atoms {
		start, duration, demand := p.at(a), p.at(args[1].atoms[i]), p.at(args[3].atoms[i])
		if duration.Sign() < 0 || demand.Sign() < 0 {
			return false
		}
		if p.isTrue(args[2].atoms[i]) {
			events = append(events, event{start, demand}, event{start.Add(duration), demand.Neg()})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return a.time.Cmp(b.time) })
	room := p.of(args[4])
	for i, e := range events {
		room = room.Sub(e.change)
		if i+1 < len(events) && below.holds(e.time, events[i+1].time) && room.Sign() < 0 {
			return false
		}
	}
	return room.Sign() >= 0
}
