package fixpoint_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
)

const (
	// omega is the ω of Example 3: no run in these tests climbs to it step by step.
	omega level = 1 << 40
	// patience is far more work than any of their runs needs if it ends at all.
	patience fixpoint.Work = 20_000
	// A small state has three levels from 0 to summit, so all states can be tried.
	summit level = 7
)

// A rule is an inflationary, monotonic function on a state of three levels.
type rule func(d []level)

// push returns the rule d[to] ≥ min(d[from] + lag, top). It is idempotent if from ≠ to.
func push(from, to int, lag, top level) rule {
	return func(d []level) { d[to] = max(d[to], min(d[from]+lag, top)) }
}

func drawRules(random *rand.Rand) (rules []rule) {
	for range 4 {
		rules = append(rules, push(random.IntN(3), random.IntN(3), level(random.IntN(4)-1), level(random.IntN(int(summit)+1))))
	}
	return rules
}

// after returns the state to which the rules, applied once each in turn, take d.
func after(d []level, rules ...rule) []level {
	d = slices.Clone(d)
	for _, f := range rules {
		f(d)
	}
	return d
}

func isBelow(d, e []level) bool { return d[0] <= e[0] && d[1] <= e[1] && d[2] <= e[2] }

func smallStates() (states [][]level) {
	const n = summit + 1
	for i := range n * n * n {
		states = append(states, []level{i / n / n, i / n % n, i % n})
	}
	return states
}

// leastFixpoint tries every small state, and does not iterate.
func leastFixpoint(t *testing.T, rules []rule) []level {
	t.Helper()
	common := slices.DeleteFunc(smallStates(), func(d []level) bool { return !slices.Equal(d, after(d, rules...)) })
	require.False(t, slices.ContainsFunc(common, func(d []level) bool { return !isBelow(common[0], d) }))
	return common[0]
}

// iterate runs the loop from the least state.
func iterate(t *testing.T, a fixpoint.Algorithm, agenda fixpoint.Agenda, rules ...rule) ([]level, fixpoint.Outcome) {
	t.Helper()
	d := fixpoint.NewProduct[level](0, 0, 0)
	for _, f := range rules {
		d.Add(f, 0, 1, 2)
	}
	loop := fixpoint.Loop{Algorithm: a, Agenda: agenda, Budget: patience}
	outcome := loop.Run(t.Context(), d, d.Funcs()...)
	return d.Values(), outcome
}

// limit is iterate in a random order, for a run that must end.
func limit(t *testing.T, a fixpoint.Algorithm, random *rand.Rand, rules ...rule) []level {
	t.Helper()
	d, outcome := iterate(t, a, fixpoint.Random(a, random.Uint64()), rules...)
	require.Equal(t, fixpoint.Stable, outcome)
	return d
}

func eachSeed(n uint64, test func(random *rand.Rand)) {
	for seed := range n {
		test(rand.New(rand.NewPCG(seed, 0)))
	}
}

// Theorem 2.1 and Corollary 1 speak of fair runs, with no agenda: here, random rounds that miss no function.
func TestCorollary1FairRunsStabiliseAtTheLeastFixpoint(t *testing.T) {
	eachSeed(200, func(random *rand.Rand) {
		rules := drawRules(random)
		want, d := leastFixpoint(t, rules), make([]level, 3)
		for range 3*summit + 1 { // a round that does not raise a level is at the fixpoint
			for _, i := range random.Perm(len(rules)) {
				d = after(d, rules[random.IntN(len(rules))], rules[i])
				require.True(t, isBelow(d, want))
			}
		}
		require.Equal(t, want, d)
		require.Equal(t, want, limit(t, fixpoint.CI, random, rules...))
	})
}

// If each f of F is below a composition of functions of G, the limit of F is below that of G.
func TestCorollary2WeakerFunctionsHaveALowerLimit(t *testing.T) {
	strictly := 0
	eachSeed(200, func(random *rand.Rand) {
		G := drawRules(random)
		var F []rule
		for range 4 {
			g, h, top := G[random.IntN(len(G))], G[random.IntN(len(G))], level(random.IntN(12))
			F = append(F, func(d []level) {
				for i, v := range after(d, g, h) {
					d[i] = max(d[i], min(v, top))
				}
			})
		}
		weak, strong := limit(t, fixpoint.CI, random, F...), limit(t, fixpoint.CI, random, G...)
		require.True(t, isBelow(weak, strong), "%v is not below %v", weak, strong)
		if !slices.Equal(weak, strong) {
			strictly++
		}
	})
	assert.Greater(t, strictly, 20)
}

func TestTheorem22AllFourAlgorithmsEndAtTheLeastFixpoint(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		eachSeed(200, func(random *rand.Rand) {
			rules := drawRules(random)
			require.Equal(t, leastFixpoint(t, rules), limit(t, a, random, rules...))
		})
	})
}

// lowestFirst is an unfair agenda: it always serves the function with the lowest number.
type lowestFirst []fixpoint.Func

func (l *lowestFirst) Len() int { return len(*l) }

func (l *lowestFirst) Add(fs []fixpoint.Func) {
	*l = append(*l, fs...)
	slices.Sort(*l)
	*l = slices.Compact(*l)
}

func (l *lowestFirst) Choose() fixpoint.Func {
	f := (*l)[0]
	*l = (*l)[1:]
	return f
}

// Two idempotent functions take turns to add 1, and starve a third that would jump to ω.
// The third also sets a second level, so the unfair run does not even tend to the limit.
func TestExample3AnUnfairRunMissesTheLimit(t *testing.T) {
	step := func(parity level) rule {
		return func(d []level) {
			if d[0] < omega && d[0]%2 == parity {
				d[0]++
			}
		}
	}
	rules := []rule{step(0), step(1), func(d []level) { d[0], d[1] = omega, max(d[1], 1) }}
	for _, a := range []fixpoint.Algorithm{fixpoint.CI, fixpoint.CII} {
		d, outcome := iterate(t, a, new(lowestFirst), rules...)
		assert.Equal(t, fixpoint.Stopped, outcome)
		assert.True(t, 1000 < d[0] && d[0] < omega, "%v is still climbing", d)
		assert.Zero(t, d[1])
	}
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		eachSeed(20, func(random *rand.Rand) {
			require.Equal(t, []level{omega, 1, 0}, limit(t, a, random, rules...))
		})
	})
}

// Rules with no top climb for ever just where a cycle has a positive lag, unless one jumps to ω.
// A queue then ends for every order or for none (Theorem 2.3). If for none, the same levels
// climb in every order, and the others settle at the same values (Theorem 2.4).
func TestTheorems23And24QueuesEndForEveryOrderOrForNone(t *testing.T) {
	outcomes := map[fixpoint.Outcome]int{}
	eachSeed(60, func(random *rand.Rand) {
		var rules []rule
		for range 4 {
			pair := random.Perm(3)
			rules = append(rules, push(pair[0], pair[1], level(random.IntN(5)-2), omega))
		}
		if random.IntN(4) == 0 {
			rules = append(rules, push(0, 1, omega, omega))
		}
		rounds := slices.Repeat(rules, 50)
		early := after(make([]level, 3), rounds...)
		late, want := after(early, rounds...), fixpoint.Stable
		if !slices.Equal(early, late) {
			want = fixpoint.Stopped
		}
		outcomes[want]++
		for _, a := range slices.Repeat([]fixpoint.Algorithm{fixpoint.CIQ, fixpoint.CIIQ}, 5) {
			d, outcome := iterate(t, a, fixpoint.Random(a, random.Uint64()), rules...)
			require.Equal(t, want, outcome)
			for i := range d {
				if early[i] == late[i] {
					require.Equal(t, late[i], d[i])
				} else {
					require.Greater(t, d[i], late[i])
				}
			}
		}
	})
	assert.Greater(t, outcomes[fixpoint.Stable], 10)
	assert.Greater(t, outcomes[fixpoint.Stopped], 10)
}

// starred returns f*, which repeats f until it is stable.
func starred(f rule) rule {
	return func(d []level) {
		for !slices.Equal(d, after(d, f)) {
			f(d)
		}
	}
}

func TestNote6StarIsIdempotentAndKeepsTheLimit(t *testing.T) {
	states := smallStates()
	eachSeed(200, func(random *rand.Rand) {
		rules := drawRules(random)
		var stars []rule
		for _, f := range rules {
			star, d := starred(f), states[random.IntN(len(states))]
			e, higher := after(d, star), after(d, drawRules(random)...)
			require.True(t, isBelow(d, e), "inflationary")
			require.True(t, isBelow(e, after(higher, star)), "monotonic")
			require.Equal(t, e, after(e, star), "idempotent")
			stars = append(stars, star)
		}
		want := limit(t, fixpoint.CI, random, rules...)
		require.Equal(t, want, limit(t, fixpoint.CI, random, stars...))
		require.Equal(t, want, limit(t, fixpoint.CII, random, rules...))
	})
}

// f* delays the other functions. Without finite chains the delay could be endless, so the loop bounds it.
func TestNote6TheLoopInterruptsALongStar(t *testing.T) {
	for a, want := range map[fixpoint.Algorithm]level{fixpoint.CIQ: 1, fixpoint.CIIQ: 1024} {
		var delay level
		_, outcome := iterate(t, a, nil, push(0, 0, 1, omega), func(d []level) {
			if d[0] < omega {
				delay, d[0] = d[0], omega
			}
		})
		assert.Equal(t, fixpoint.Stable, outcome)
		assert.Equal(t, want, delay, a)
	}
}

// A subset has a bit for each of the values 0 to 3.
type subset uint8

func (s subset) Equal(other subset) bool { return s == other }
func (s subset) IsEmpty() bool           { return s == 0 }

// project is Example 8 for a binary constraint, which has bit 4a+b for each pair (a, b) that it allows.
func project(allowed uint32, x, y subset) (first, second subset) {
	for pair := range 16 {
		if a, b := subset(1)<<(pair/4), subset(1)<<(pair%4); allowed>>pair&1 != 0 && x&a != 0 && y&b != 0 {
			first, second = first|a, second|b
		}
	}
	return first, second
}

// Projecting on one side at a time (Example 7) and on both at once (Example 8) give the same limit.
func TestSection43SplitAndWholeProjectionsAgree(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		outcomes := map[fixpoint.Outcome]int{}
		eachSeed(200, func(random *rand.Rand) {
			split, whole := fixpoint.NewProduct[subset](15, 15, 15, 15), fixpoint.NewProduct[subset](15, 15, 15, 15)
			for range 4 {
				pair, allowed := random.Perm(4), random.Uint32()&random.Uint32()
				x, y := fixpoint.Component(pair[0]), fixpoint.Component(pair[1])
				split.Add(func(d []subset) { d[0], _ = project(allowed, d[0], d[1]) }, x, y)
				split.Add(func(d []subset) { _, d[1] = project(allowed, d[0], d[1]) }, x, y)
				whole.Add(func(d []subset) { d[0], d[1] = project(allowed, d[0], d[1]) }, x, y)
			}
			want := new(fixpoint.Loop).Run(t.Context(), whole, whole.Funcs()...)
			loop := fixpoint.Loop{Algorithm: a, Agenda: fixpoint.Random(a, random.Uint64())}
			require.Equal(t, want, loop.Run(t.Context(), split, split.Funcs()...))
			if outcomes[want]++; want == fixpoint.Stable {
				require.Equal(t, whole.Values(), split.Values())
			}
		})
		assert.Greater(t, outcomes[fixpoint.Stable], 20)
		assert.Greater(t, outcomes[fixpoint.Empty], 20)
	})
}
