package shop

import (
	"math/rand/v2"
)

// An improver looks for better plans, and proves nothing.
type improver interface {
	// improve works for about so many nanoseconds, counted in steps.
	improve(b *board, work int64)
}

// A team is the improvers of one thread.
type team struct {
	evolution *evolution // nil if the network has a cycle
	members   []improver
	turns     int
	lastGain  int // the turn at which the best plan last changed
	seen      *scored
}

func (s *Shop) newTeam(net *network, seed uint64) *team {
	t := new(team)
	if net.isAcyclic() {
		t.evolution = s.newEvolution(net, seed)
	}
	if j := s.newJobShop(net, seed); j != nil {
		t.members = []improver{j}
		return t
	}
	t.members = []improver{&neighbourhoodSearch{Shop: s, random: rand.New(rand.NewPCG(seed, 9)), size: 15}}
	if t.evolution != nil {
		t.members = append(t.members, t.evolution, t.evolution)
	}
	return t
}

// slice is the work of one turn. The exact search does about as much between two.
const slice = 10e6

// begin finds the first plans, quickly.
func (t *team) begin(b *board) {
	if t.evolution != nil {
		t.evolution.improve(b, slice/10)
	}
	if j, ok := t.members[0].(*jobShop); ok {
		for i := 0; i < 4 && !b.isDone(); i++ {
			j.improve(b, slice/2)
		}
	}
}

// turn gives one member some work: the more, the larger the shop and the more recently the plan has improved.
func (t *team) turn(b *board) {
	if best := b.best.Load(); best != t.seen {
		t.seen, t.lastGain = best, t.turns
	}
	share := min(float64(b.Tasks())/100, 4)
	if t.turns++; t.turns > 2*t.lastGain+20 {
		share /= 4
	}
	t.members[t.turns%len(t.members)].improve(b, int64(share*slice))
}

// work runs the team on a thread of its own.
func (t *team) work(b *board) {
	for !b.isDone() && (t.evolution != nil || b.best.Load() != nil) {
		t.turns++
		t.members[t.turns%len(t.members)].improve(b, slice)
	}
}
