package tabu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomProblem returns a problem of n tasks, and a schedule that runs them one at a time.
func randomProblem(seed uint64, n int) (Problem, []int64) {
	r := rand.New(rand.NewPCG(seed, 1))
	limit := []int64{2, 4, 30, 1 << 40}[r.IntN(4)]
	sometimes := func() int64 { return r.Int64N(limit) * (r.Int64N(4) / 3) }
	p := Problem{Durations: make([]int64, n), Releases: make([]int64, n), Machines: make([]int32, n)}
	starts, now := make([]int64, n), int64(0)
	machines, arcs, order := 1+r.Int32N(4), 1+r.IntN(4), r.Perm(n)
	for i, t := range order {
		p.Durations[t], p.Releases[t], p.Machines[t] = r.Int64N(limit), sometimes(), r.Int32N(machines+1)-1
		starts[t] = max(now, p.Releases[t])
		for range min(i, r.IntN(arcs+1)) {
			from := order[r.IntN(i)]
			lag := p.Durations[from] + sometimes()
			p.Arcs = append(p.Arcs, Arc{int32(from), int32(t), lag})
			starts[t] = max(starts[t], starts[from]+lag)
		}
		now = starts[t] + p.Durations[t]
	}
	return p, starts
}

// jobShop returns n jobs that each visit n machines, and a schedule that runs the tasks one at a time.
func jobShop(n int) (p Problem, starts []int64) {
	r, now := rand.New(rand.NewPCG(1, 1)), int64(0)
	for range n {
		for i, m := range r.Perm(n) {
			if t := int32(len(starts)); i > 0 {
				p.Arcs = append(p.Arcs, Arc{t - 1, t, p.Durations[t-1]})
			}
			duration := 1 + r.Int64N(99)
			p.Durations, p.Releases, p.Machines = append(p.Durations, duration), append(p.Releases, 0), append(p.Machines, int32(m))
			starts, now = append(starts, now), now+duration
		}
	}
	return p, starts
}

func compete(p Problem, a, b int) bool {
	return p.Machines[a] >= 0 && p.Machines[a] == p.Machines[b] && p.Durations[a] > 0 && p.Durations[b] > 0
}

// makespanOf returns the makespan of a schedule, or -1 if it is not valid.
func makespanOf(p Problem, starts []int64) (makespan int64) {
	for a, start := range starts {
		if start < p.Releases[a] {
			return -1
		}
		for b := range a {
			if compete(p, a, b) && start < starts[b]+p.Durations[b] && starts[b] < start+p.Durations[a] {
				return -1
			}
		}
		makespan = max(makespan, start+p.Durations[a])
	}
	if slices.ContainsFunc(p.Arcs, func(a Arc) bool { return starts[a.To] < starts[a.From]+a.Lag }) {
		return -1
	}
	return makespan
}

// optimum tries every order of the tasks that are not done.
func optimum(p Problem, starts []int64, done []int) int64 {
	if len(done) == len(starts) {
		return makespanOf(p, starts)
	}
	best := int64(math.MaxInt64)
	for t := range starts {
		if slices.Contains(done, t) {
			continue
		}
		ready := true
		starts[t] = p.Releases[t]
		for _, a := range p.Arcs {
			if int(a.To) == t {
				ready = ready && slices.Contains(done, int(a.From))
				starts[t] = max(starts[t], starts[a.From]+a.Lag)
			}
		}
		for _, other := range done {
			if compete(p, t, other) {
				starts[t] = max(starts[t], starts[other]+p.Durations[other])
			}
		}
		if ready {
			best = min(best, optimum(p, starts, append(done, t)))
		}
	}
	return best
}

func TestEveryScheduleVisitedIsValid(t *testing.T) {
	for seed := range uint64(300) {
		p, starts := randomProblem(seed, 1+int(seed%40+seed%25/24*200))
		s := New(p, starts, seed)
		require.LessOrEqual(t, s.best.makespan, makespanOf(p, starts))
		s.pool.patience = 10
		for range 200 {
			s.advance()
			for u := range s.walk.none {
				starts[u] = s.walk.start(u)
			}
			require.Equal(t, s.walk.makespan, makespanOf(p, starts), "seed %d", seed)
		}
	}
}

func TestFindsTheOptimumOfTinyProblems(t *testing.T) {
	for seed := range uint64(600) {
		p, starts := randomProblem(seed, int(seed%9))
		s, want := New(p, starts, seed), optimum(p, starts, nil)
		require.LessOrEqual(t, s.bound, want, "seed %d", seed)
		s.bound = want
		best, makespan := s.Run(1e8)
		require.Equal(t, want, makespan, "seed %d", seed)
		require.Equal(t, want, makespanOf(p, best), "seed %d", seed)
	}
}

func TestPausesChangeNothing(t *testing.T) {
	p, starts := jobShop(10)
	whole, parts := New(p, starts, 7), New(p, starts, 7)
	want, _ := whole.Run(3e7)
	for parts.walk.steps < whole.walk.steps {
		best, _ := parts.Run(1)
		clear(best)
	}
	got, _ := parts.Run(0)
	require.Equal(t, want, got)
}

func TestOfferKeepsTheBetterSchedule(t *testing.T) {
	p, starts := jobShop(8)
	good, want := New(p, starts, 1).Run(1e7)
	require.Less(t, want, makespanOf(p, starts)/4)
	s := New(p, starts, 2)
	s.Offer(good)
	s.Offer(starts)
	best, makespan := s.Run(0)
	require.Equal(t, good, best)
	require.Equal(t, want, makespan)
}

func TestStopsAtTheBound(t *testing.T) {
	p := Problem{Durations: []int64{2, 3}, Releases: []int64{1, 0}, Machines: []int32{5, 5}}
	best, makespan := New(p, []int64{1, 3}, 0).Run(math.MaxInt64)
	require.Equal(t, []int64{3, 0}, best)
	require.EqualValues(t, 5, makespan)
}

func TestAllocatesOnlyItsAnswer(t *testing.T) {
	p, starts := jobShop(8)
	s := New(p, starts, 1)
	require.LessOrEqual(t, testing.AllocsPerRun(3, func() { s.Run(2e7) }), 1.0)
}
