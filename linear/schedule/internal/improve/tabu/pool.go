package tabu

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
	members  []Schedule // with room for poolSize
	refusals int
	patience int64
}

func newPool(tasks int) pool {
	members := make([]Schedule, poolSize)
	for i := range members {
		members[i] = newSchedule(tasks)
	}
	return pool{members: members[:0], patience: firstPatience}
}

// admit lets s compete with a member that it is like, or else with the worst. It rearranges g.
func (p *pool) admit(s Schedule, g *graph) {
	rival := p.findLike(s, g)
	if rival == nil && len(p.members) < poolSize {
		p.members = p.members[:len(p.members)+1]
		p.members[len(p.members)-1].set(s)
		return
	}
	if rival == nil {
		rival = &p.members[0]
		for i := range p.members {
			if p.members[i].Makespan > rival.Makespan {
				rival = &p.members[i]
			}
		}
	}
	if s.Makespan < rival.Makespan {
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
// have another mode, or start before the one that, in s, precedes them on their machine. It rearranges g.
func (p *pool) findLike(s Schedule, g *graph) (like *Schedule) {
	g.arrange(s.Starts, s.Modes)
	nodes, nearest := g.sides[forward].nodes, int(g.none)/likeness+1
	for i, member := range p.members {
		distance := 0
		for t, start := range member.Starts {
			if previous := nodes[t].previous; member.Modes[t] != s.Modes[t] || previous != g.none && start < member.Starts[previous] {
				distance++
			}
		}
		if distance < nearest {
			like, nearest = &p.members[i], distance
		}
	}
	return like
}

// draw sets the origin of a new walk. Until the pool is full that is the best schedule, with its starts
// well shaken. Then it lies between two members, which keeps the orders and the modes that those
// agree on, and is shaken less; less still in a flexible shop, where mixing the modes upsets it too.
func (p *pool) draw(origin, best Schedule, w *walk) {
	const parts, hard, gentle, slight = 16, 2, 6, 24
	a, b, shake := best, best, best.Makespan/hard
	if len(p.members) == poolSize {
		i := w.random.IntN(poolSize)
		a, b, shake = p.members[i], p.members[(i+1+w.random.IntN(poolSize-1))%poolSize], best.Makespan/gentle
		if w.isFlexible {
			shake = best.Makespan / slight
		}
	}
	share := parts/4 + w.random.Int64N(parts/2+1)
	for t, start := range a.Starts {
		gap := b.Starts[t] - start
		origin.Starts[t] = start + gap/parts*share + gap%parts*share/parts + w.random.Int64N(shake+2)
		origin.Modes[t] = a.Modes[t]
		if a.Modes[t] != b.Modes[t] && w.random.Int64N(parts) < share {
			origin.Modes[t] = b.Modes[t]
		}
	}
}
