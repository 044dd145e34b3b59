package improve

import (
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// On projects of 120 tasks, from 3 to 10 tries and from 2 to 8 moves did about equally well.
const (
	peakTries = 6 // stretches of a father's list, of which crossover takes the busiest
	mostMoves = 4 // in one mutation
)

// A breeder has the operators of the genetic algorithm.
type breeder struct {
	*generator
	random       *rand.Rand
	urgency      []shop.Time // by task: a latest end that its deadline, its due date and those after it leave
	flexible     []shop.Task // those with a choice of mode, or of being left out
	meanDuration float64

	places       []int32 // scratch, as are the rest
	listBefore   []shop.Task
	startsBefore []shop.Time
	loads        []float64
}

func newBreeder(s *shop.Shop, net *shop.Network, random *rand.Rand) *breeder {
	n := s.Tasks()
	b := &breeder{generator: newGenerator(s, net), random: random, places: make([]int32, n), loads: make([]float64, n+1)}
	for t := range n {
		if len(b.options[t]) > 1 || b.maySkip[t] {
			b.flexible = append(b.flexible, t)
		}
		b.meanDuration += float64(s.Shortest(t)) / float64(n)
	}
	b.urgency = urgencies(s, net)
	return b
}

// urgencies returns the latest ends, moved so that the least is 0. Where the goal counts changes, a task's earlier place is its date.
func urgencies(s *shop.Shop, net *shop.Network) []shop.Time {
	ends, last := make([]shop.Time, s.Tasks()), s.LeastMakespan(net)
	for t := range s.Tasks() {
		ends[t] = shop.Never
		if net.LatestStarts[t] < shop.MaxTime {
			ends[t] = net.LatestStarts[t] + s.Shortest(t)
		}
	}
	for _, due := range s.Goal.Dues {
		ends[due.Task] = min(ends[due.Task], due.Time)
	}
	for _, was := range s.Goal.Earlier {
		ends[was.Task] = min(ends[was.Task], was.Start+s.Shortest(was.Task))
	}
	least := last
	for _, t := range slices.Backward(net.Order) {
		for _, l := range net.After[t] {
			ends[t] = min(ends[t], ends[l.Task]-s.Shortest(l.Task)-l.Lag+s.Shortest(t))
		}
		if ends[t] == shop.Never {
			ends[t] = last
		}
		ends[t] = max(ends[t], -shop.NoLatest)
		least = min(least, ends[t])
	}
	for t := range ends {
		ends[t] -= least
	}
	return ends
}

// found makes child a founder of the population. Its list is by urgency, with more noise the more founders
// came before it. Its modes are left to the greedy choice or, for every other founder, picked beforehand.
func (b *breeder) found(child *individual, before int) {
	keys, noise := child.starts, int64(b.meanDuration*float64(min(before, 12)))
	for t, urgency := range b.urgency {
		keys[t] = urgency + shop.Time(b.random.Int64N(noise+1))
	}
	copy(child.list, b.order)
	b.work += b.sortBy(child.list, keys)
	child.genes = b.openGenes()
	if hasBudget := b.stocks != nil; (before%2 == 0) == hasBudget { // the greedy choice spends a budget on the first tasks
		b.pickModes(child.genes, b.random.Float64()*mostSpeed)
	}
}

// cross is peak crossover (Valls, Ballestín and Quintanilla, 2008): the child has a stretch of the father's
// list in which the resources are well used, and the tasks before and after that in the mother's order.
func (b *breeder) cross(child, father, mother *individual) {
	const before, within, after = 0, 1, 2
	first, end := b.peak(father)
	copy(child.genes, mother.genes)
	for i, t := range father.list {
		switch {
		case i < first:
			b.places[t] = before
		case i < end:
			b.places[t], child.list[i], child.genes[t] = within, t, father.genes[t]
		default:
			b.places[t] = after
		}
	}
	next := [...]int{before: 0, after: end}
	for _, t := range mother.list {
		if part := b.places[t]; part != within {
			child.list[next[part]] = t
			next[part]++
		}
	}
	b.work += int64(12 * len(child.list))
}

// peak draws a length, and returns the stretch of so many tasks of a list that does the most work for its time, among a few.
func (b *breeder) peak(parent *individual) (first, end int) {
	n := len(parent.list)
	if n < 2 {
		return 0, n
	}
	for i, t := range parent.list {
		b.loads[i+1] = b.loads[i]
		if m := parent.genes[t].mode; m != shop.Skipped {
			b.loads[i+1] += b.options[t][max(m, 0)].load
		}
	}
	length, most := max(n/4+b.random.IntN(n/2+1), 1), -1.0
	for range peakTries {
		i := min(max(b.random.IntN(n+1-length/2)-length/4, 0), n-length)
		span := parent.starts[parent.list[min(i+length, n-1)]] - parent.starts[parent.list[i]]
		if rate := (b.loads[i+length] - b.loads[i]) / float64(max(span, 1)); rate > most {
			first, most = i, rate
		}
	}
	return first, first + length
}

// mutate moves a few tasks in the list, and may change a few genes.
func (b *breeder) mutate(child *individual) {
	n := len(child.list)
	if n == 0 {
		return
	}
	for range 1 + b.random.IntN(mostMoves) {
		b.move(child.list, b.random.IntN(n))
	}
	if b.aims.mayWait && b.random.IntN(2) == 0 {
		gene := &child.genes[b.random.IntN(n)]
		gene.isEager = !gene.isEager
	}
	for len(b.flexible) > 0 && b.random.IntN(3) > 0 {
		t := b.flexible[b.random.IntN(len(b.flexible))]
		child.genes[t].mode = b.otherMode(t, child.genes[t].mode)
	}
	b.balance(child.genes, b.random.Float64()*mostSpeed)
}

// move takes the task at index i to a random place between those that it must follow and precede.
func (b *breeder) move(list []shop.Task, i int) {
	t, first, last := list[i], i, i
	for first > 0 && !slices.Contains(b.before[t], list[first-1]) && i-first < farthestMove {
		first--
	}
	for last+1 < len(list) && !slices.Contains(b.after[t], list[last+1]) && last-i < farthestMove {
		last++
	}
	_ = slices.Insert(slices.Delete(list, i, i+1), first+b.random.IntN(last-first+1), t) // in place
	b.work += int64(30 + 4*(last-first))
}

// farthestMove is in places of a list. In a large shop, a move across all of it hardly ever helps.
const farthestMove = 200
