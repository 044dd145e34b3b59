package tabu

import "math/rand/v2"

const (
	poolSize = 5
	// A walk ends after a number of steps without gain, which doubles from firstPatience to lastPatience.
	firstPatience, lastPatience = 500, 1 << 20
	// maxRefusals is how many walks in a row may leave the pool no better before it is emptied.
	maxRefusals = 16
	// Two schedules are alike if they differ in fewer than one task in this many.
	likeness = 8
)

// A pool keeps good schedules that are not alike.
type pool struct {
	members  []schedule // with room for poolSize
	refusals int
	patience int64
}

func newPool(tasks int) pool {
	members := make([]schedule, poolSize)
	for i := range members {
		members[i].starts = make([]int64, tasks)
	}
	return pool{members: members[:0], patience: firstPatience}
}

// admit lets s compete with a member that it is like, or else with the worst. It rearranges g.
func (p *pool) admit(s schedule, g *graph) {
	rival := p.findLike(s, g)
	if rival == nil && len(p.members) < poolSize {
		p.members = p.members[:len(p.members)+1]
		p.members[len(p.members)-1].set(s)
		return
	}
	if rival == nil {
		rival = &p.members[0]
		for i := range p.members {
			if p.members[i].makespan > rival.makespan {
				rival = &p.members[i]
			}
		}
	}
	if s.makespan < rival.makespan {
		rival.set(s)
		p.refusals = 0
		return
	}
	p.refusals++
	if p.refusals > maxRefusals {
		p.members, p.refusals, p.patience = p.members[:0], 0, min(2*p.patience, lastPatience)
	}
}

// findLike returns the member nearest to s, if they are alike. The distance is how many tasks
// start before the one that, in s, precedes them on their machine. It rearranges g.
func (p *pool) findLike(s schedule, g *graph) (like *schedule) {
	g.arrange(s.starts)
	nodes, nearest := g.sides[forward].nodes, int(g.none)/likeness+1
	for i, member := range p.members {
		distance := 0
		for t, start := range member.starts {
			if previous := nodes[t].previous; previous != g.none && start < member.starts[previous] {
				distance++
			}
		}
		if distance < nearest {
			like, nearest = &p.members[i], distance
		}
	}
	return like
}

// draw sets the keys for a new walk. Until the pool is full they are the best schedule, well shaken.
// Then they lie between two members, which keeps the orders that those agree on, and are shaken less.
func (p *pool) draw(keys []int64, best schedule, random *rand.Rand) {
	const parts, hard, gentle = 16, 2, 6
	a, b, shake := best, best, best.makespan/hard
	if len(p.members) == poolSize {
		i := random.IntN(poolSize)
		a, b, shake = p.members[i], p.members[(i+1+random.IntN(poolSize-1))%poolSize], best.makespan/gentle
	}
	share := parts/4 + random.Int64N(parts/2+1)
	for t, start := range a.starts {
		gap := b.starts[t] - start
		keys[t] = start + gap/parts*share + gap%parts*share/parts + random.Int64N(shake+2)
	}
}
