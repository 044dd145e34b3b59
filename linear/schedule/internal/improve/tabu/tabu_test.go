package tabu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomProblem returns a problem of n tasks, and a schedule that runs them one at a time.
func randomProblem(seed uint64, n int) (Problem, Schedule) {
	r := rand.New(rand.NewPCG(seed, 1))
	limit := []int64{2, 4, 30, 1 << 40}[r.IntN(4)]
	sometimes := func() int64 { return r.Int64N(limit) * (r.Int64N(4) / 3) }
	p, s := Problem{Modes: make([][]Mode, n), Releases: make([]int64, n)}, newSchedule(n)
	machines, modes, arcs, order := 1+r.Int32N(4), 1+r.IntN(3), 1+r.IntN(4), r.Perm(n)
	for i, t := range order {
		for range 1 + r.IntN(modes) {
			p.Modes[t] = append(p.Modes[t], Mode{r.Int32N(machines+1) - 1, r.Int64N(limit)})
		}
		p.Releases[t], s.Modes[t] = sometimes(), ModeID(r.IntN(len(p.Modes[t])))
		s.Starts[t] = max(s.Makespan, p.Releases[t])
		for range min(i, r.IntN(arcs+1)) {
			from, gap := order[r.IntN(i)], sometimes()
			p.Arcs = append(p.Arcs, Arc{int32(from), int32(t), gap})
			s.Starts[t] = max(s.Starts[t], end(p, s, from)+gap)
		}
		s.Makespan = end(p, s, t)
	}
	return p, s
}

// jobShop returns n jobs that each visit n machines, and a schedule that runs the tasks one at a time.
// Each task has so many spare modes on other machines.
func jobShop(n, spares int) (Problem, Schedule) {
	r, p, s := rand.New(rand.NewPCG(1, 1)), Problem{Modes: make([][]Mode, n*n)}, newSchedule(n*n)
	for job := range n {
		for i, m := range r.Perm(n) {
			t := job*n + i
			if i > 0 {
				p.Arcs = append(p.Arcs, Arc{From: int32(t - 1), To: int32(t)})
			}
			for spare := range 1 + spares {
				p.Modes[t] = append(p.Modes[t], Mode{int32((m + spare) % n), 1 + r.Int64N(99)})
			}
			s.Starts[t] = s.Makespan
			s.Makespan = end(p, s, t)
		}
	}
	return p, s
}

// team returns n independent tasks for equal machines, with the bound that their load gives,
// and a schedule that deals them out in turn.
func team(seed uint64, n, machines int, longest int64) (Problem, Schedule) {
	r, p, s := rand.New(rand.NewPCG(seed, 1)), Problem{Modes: make([][]Mode, n)}, newSchedule(n)
	loads, total := make([]int64, machines), int64(0)
	for t := range n {
		duration := 1 + r.Int64N(longest)
		for m := range int32(machines) {
			p.Modes[t] = append(p.Modes[t], Mode{m, duration})
		}
		s.Starts[t], s.Modes[t] = loads[t%machines], ModeID(t%machines)
		loads[t%machines] += duration
		total += duration
	}
	p.Bound = (total + int64(machines) - 1) / int64(machines)
	return p, s
}

func end(p Problem, s Schedule, t int) int64 { return s.Starts[t] + p.Modes[t][s.Modes[t]].Duration }

func compete(p Problem, s Schedule, a, b int) bool {
	x, y := p.Modes[a][s.Modes[a]], p.Modes[b][s.Modes[b]]
	return x.Machine >= 0 && x.Machine == y.Machine && x.Duration > 0 && y.Duration > 0
}

// makespanOf returns the makespan of a schedule, or -1 if it is not valid.
func makespanOf(p Problem, s Schedule) (makespan int64) {
	for a, start := range s.Starts {
		if start < 0 || p.Releases != nil && start < p.Releases[a] {
			return -1
		}
		for b := range a {
			if compete(p, s, a, b) && start < end(p, s, b) && s.Starts[b] < end(p, s, a) {
				return -1
			}
		}
		makespan = max(makespan, end(p, s, a))
	}
	if slices.ContainsFunc(p.Arcs, func(a Arc) bool { return s.Starts[a.To] < end(p, s, int(a.From))+a.Gap }) {
		return -1
	}
	return makespan
}

// optimum tries every mode of the tasks that are not done, and every order in which their starts do not fall.
func optimum(p Problem, s Schedule, done []int) int64 {
	if len(done) == len(s.Starts) {
		return makespanOf(p, s)
	}
	best := int64(math.MaxInt64)
	for t, modes := range p.Modes {
		isWaiting := slices.ContainsFunc(p.Arcs, func(a Arc) bool { return int(a.To) == t && !slices.Contains(done, int(a.From)) })
		if isWaiting || slices.Contains(done, t) {
			continue
		}
		for m := range modes {
			s.Modes[t] = ModeID(m)
			s.Starts[t] = earliest(p, s, t, done)
			if len(done) == 0 || s.Starts[t] >= s.Starts[done[len(done)-1]] {
				best = min(best, optimum(p, s, append(done, t)))
			}
		}
	}
	return best
}

// earliest returns the start of t if it follows the tasks that are done.
func earliest(p Problem, s Schedule, t int, done []int) int64 {
	start := p.Releases[t]
	for _, a := range p.Arcs {
		if int(a.To) == t {
			start = max(start, end(p, s, int(a.From))+a.Gap)
		}
	}
	for _, other := range done {
		if compete(p, s, t, other) {
			start = max(start, end(p, s, other))
		}
	}
	return start
}

// respectsOrder reports whether every arc and sequence of g runs along g.order, so that g has no cycle.
func respectsOrder(g *graph) bool {
	for i, t := range g.order {
		isLater := func(l link) bool { return l.from != g.none && int(g.places[l.from]) >= i }
		if int(g.places[t]) != i || isLater(link{from: g.sides[forward].nodes[t].previous}) ||
			slices.ContainsFunc(g.sides[forward].links[t], isLater) {
			return false
		}
	}
	return true
}

func TestEveryScheduleVisitedIsValid(t *testing.T) {
	for seed := range uint64(300) {
		p, at := randomProblem(seed, 1+int(seed%40+seed%25/24*200))
		s := New(p, at, seed)
		require.LessOrEqual(t, s.best.Makespan, makespanOf(p, at))
		s.pool.patience = 10
		for range 200 {
			s.advance()
			for u := range s.walk.none {
				at.Starts[u], at.Modes[u] = s.walk.start(u), s.walk.modes[u]
			}
			require.True(t, respectsOrder(&s.walk.graph), "seed %d", seed)
			require.Equal(t, s.walk.makespan, makespanOf(p, at), "seed %d", seed)
			require.Equal(t, s.walk.makespan, longestTail(&s.walk.graph), "seed %d", seed)
		}
	}
}

// longestTail returns the makespan as the tails have it.
func longestTail(g *graph) (longest int64) {
	for t := range g.none {
		longest = max(longest, g.sides[forward].nodes[t].release+g.sides[backward].nodes[t].end)
	}
	return longest
}

func TestFindsTheOptimumOfTinyProblems(t *testing.T) {
	for seed := range uint64(1500) {
		p, first := randomProblem(seed, int(seed%9))
		s, want := New(p, first, seed), optimum(p, first, nil)
		require.LessOrEqual(t, s.bound, want, "seed %d", seed)
		s.bound = want
		best := s.Run(1e8)
		require.Equal(t, want, best.Makespan, "seed %d", seed)
		require.Equal(t, want, makespanOf(p, best), "seed %d", seed)
	}
}

func TestBalancesATeam(t *testing.T) {
	for seed := range uint64(10) {
		for _, c := range []struct {
			tasks, machines int
			longest, work   int64
		}{{60, 3, 12, 1e6}, {60, 3, 100, 1e7}, {200, 10, 50, 1e8}} {
			p, first := team(seed, c.tasks, c.machines, c.longest)
			require.Equal(t, p.Bound, makespanOf(p, New(p, first, seed).Run(c.work)), "seed %d, %v", seed, c)
		}
	}
}

func TestAStepIsLinear(t *testing.T) {
	p, first := team(1, 10_000, 3, 1000)
	s := New(p, first, 1)
	for range 20 {
		from := s.walk.spent
		s.advance()
		require.Less(t, s.walk.spent-from, 40*int64(len(p.Modes)))
	}
	require.Less(t, s.best.Makespan, makespanOf(p, first))
}

func TestPausesChangeNothing(t *testing.T) {
	for spares := range 2 {
		p, first := jobShop(10, spares)
		whole, parts := New(p, first, 7), New(p, first, 7)
		want := whole.Run(3e7)
		for parts.walk.spent < whole.walk.spent {
			best := parts.Run(1)
			clear(best.Starts)
			clear(best.Modes)
		}
		require.Equal(t, want, parts.Run(0))
	}
}

func TestOfferKeepsTheBetterSchedule(t *testing.T) {
	p, first := jobShop(8, 1)
	good := New(p, first, 1).Run(1e7)
	require.Less(t, good.Makespan, first.Makespan/4)
	s := New(p, first, 2)
	s.Offer(good)
	s.Offer(first)
	require.Equal(t, good, s.Run(0))
}

func TestStopsAtTheBound(t *testing.T) {
	p := Problem{Modes: [][]Mode{{{5, 2}}, {{5, 3}}}, Releases: []int64{1, 0}}
	best := New(p, Schedule{Starts: []int64{1, 3}, Modes: []ModeID{0, 0}}, 0).Run(math.MaxInt64)
	require.Equal(t, Schedule{[]int64{3, 0}, []ModeID{0, 0}, 5}, best)
}

func TestAllocatesOnlyItsAnswer(t *testing.T) {
	p, first := jobShop(8, 1)
	s := New(p, first, 1)
	require.LessOrEqual(t, testing.AllocsPerRun(3, func() { s.Run(2e7) }), 2.0)
}
