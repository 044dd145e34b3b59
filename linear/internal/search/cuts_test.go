package search_test

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/search"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// requireCertified searches p, and checks that the answer and its certificate both give least.
func requireCertified(t *testing.T, p modeltest.Problem, least *big.Rat, method search.Method, threads int) {
	t.Helper()
	task := search.Task{Model: p.Model(), Cost: p.CostTerms(), Method: method, Threads: threads, Budget: 4 * ample}
	task.Log = proof.NewLog(task.Model, proof.Objective{Cost: task.Cost, Num: intervals.Of(1), Den: intervals.Of(1)})
	defer task.Log.Close()
	if threads > 1 {
		task.Suggest = func([]float64) { runtime.Gosched() }
	}
	r, want := search.Solve(t.Context(), task), least.String()
	require.True(t, r.Complete, "%v", p)
	require.Equal(t, want, r.Best.Cost.String(), "%v", p)
	var certificate bytes.Buffer
	require.NoError(t, task.Log.Write(&certificate, r.Claim()))
	shown, err := vipr.Check(t.Context(), p.CheckerModel(), &certificate)
	require.NoError(t, err, "%v", p)
	require.Equal(t, want, shown.Optimum.Lower.String(), "%v", p)
}

// knapsacks returns a few dense rows over binaries, whose tree is large enough for cuts to grow idle, and the least cost.
func knapsacks(random *rand.Rand) (p modeltest.Problem, least int64) {
	const items, rows = 18, 4
	p.Rows = make([]modeltest.Row, rows)
	for x := range cuts.Var(items) {
		profit := random.Int64N(10)
		for i := range p.Rows {
			row, weight := &p.Rows[i], 1+random.Int64N(60)
			row.Terms = append(row.Terms, modeltest.Term{Coef: weight, Var: x})
			row.Lower, row.Upper, profit = -modeltest.Far, row.Upper+weight/2, profit+weight
		}
		p.Box, p.Cost = append(p.Box, modeltest.Range{Upper: 1}), append(p.Cost, big.NewInt(-profit))
	}
	var pack func(x int, loads [rows]int64, cost int64)
	pack = func(x int, loads [rows]int64, cost int64) {
		least = min(least, cost)
		if x == items {
			return
		}
		pack(x+1, loads, cost)
		for i, row := range p.Rows {
			if loads[i] += row.Terms[x].Coef; loads[i] > row.Upper {
				return
			}
		}
		pack(x+1, loads, cost+p.Cost[x].Int64())
	}
	pack(0, [rows]int64{}, 0)
	return p, least
}

func TestCutsThatComeAndGoKeepTheOptimum(t *testing.T) {
	modeltest.Each(t, 6, func(random *rand.Rand) {
		p, least := knapsacks(random)
		requireCertified(t, p, big.NewRat(least, 1), search.BranchAndCut, 1+random.IntN(2))
		requireCertified(t, p, big.NewRat(least, 1), search.CutsInTreeOnly, 1+2*random.IntN(2))
	})
}

func TestCutsAtNodesHoldInTheWholeTree(t *testing.T) {
	modeltest.Each(t, 40, func(random *rand.Rand) {
		p, least := joined(random, 3)
		requireTrue(t, p, least, way{nodeCuts: true, threads: random.IntN(3), certify: random.IntN(2) == 0})
	})
}

// fixedCharges returns a network whose arcs cost something to open and something for each unit,
// with node 0 as the only supply, and the least cost of meeting its demands.
func fixedCharges(random *rand.Rand) (p modeltest.Problem, least int64) {
	const nodes, arcs, bigM, unreached = 6, 12, 100, 1 << 30
	type arc struct {
		tail, head     int
		charge, length int64
	}
	var network []arc
	balances := make([]modeltest.Row, nodes)
	for k := range arcs {
		a := arc{random.IntN(nodes), 0, 1 + random.Int64N(40), 1 + random.Int64N(2)}
		a.head = (a.tail + 1 + random.IntN(nodes-1)) % nodes
		if k+1 < nodes { // a spanning tree
			a.tail, a.head = random.IntN(k+1), k+1
		}
		if k == 0 { // so that the costs have no common factor
			a.length = 1
		}
		flow, open := cuts.Var(2*k), cuts.Var(2*k+1)
		network, p.Steps = append(network, a), append(p.Steps, 1, 0)
		p.Box = append(p.Box, modeltest.Range{Upper: bigM}, modeltest.Range{Upper: 1})
		p.Cost = append(p.Cost, big.NewInt(a.length), big.NewInt(a.charge))
		p.Rows = append(p.Rows, modeltest.Row{Terms: []modeltest.Term{{Coef: 1, Var: flow}, {Coef: -bigM, Var: open}}, Range: modeltest.Range{Lower: -modeltest.Far}})
		balances[a.head].Terms = append(balances[a.head].Terms, modeltest.Term{Coef: 1, Var: flow})
		balances[a.tail].Terms = append(balances[a.tail].Terms, modeltest.Term{Coef: -1, Var: flow})
	}
	for v := 1; v < nodes; v++ {
		demand := random.Int64N(4)
		balances[v].Range = modeltest.Range{Lower: demand, Upper: demand}
		balances[0].Range = modeltest.Range{Lower: balances[0].Lower - demand, Upper: balances[0].Upper - demand}
	}
	p.Rows, least = append(p.Rows, balances...), unreached
	for open := range 1 << arcs {
		cost, distance := int64(0), slices.Repeat([]int64{unreached}, nodes)
		distance[0] = 0
		for pass := range nodes {
			for k, a := range network {
				if open>>k&1 == 0 {
					continue
				}
				distance[a.head] = min(distance[a.head], distance[a.tail]+a.length)
				if pass == 0 {
					cost += a.charge
				}
			}
		}
		for v, d := range distance {
			cost += d * balances[v].Upper
		}
		least = min(least, cost)
	}
	return p, least
}

func TestFixedChargeNetworksEqualEnumeration(t *testing.T) {
	modeltest.Each(t, 30, func(random *rand.Rand) {
		p, least := fixedCharges(random)
		requireCertified(t, p, big.NewRat(least, 1), search.BranchAndCut, 1)
		requireCertified(t, p, big.NewRat(least, 1), search.CutsInTreeOnly, 1+random.IntN(2))
	})
}

// sharedLinks returns commodities that go round a ring either way, over links whose capacity is bought in whole units.
func sharedLinks(random *rand.Rand) (p modeltest.Problem) {
	const sites, commodities, capacity = 4, 3, 10
	variable := func(steps, upper, cost int64) cuts.Var {
		p.Steps, p.Box, p.Cost = append(p.Steps, steps), append(p.Box, modeltest.Range{Upper: upper}), append(p.Cost, big.NewInt(cost))
		return cuts.Var(len(p.Box) - 1)
	}
	var balances [commodities][sites]modeltest.Row
	for link := range 2 * sites {
		tail, head := link/2, (link/2+1+link%2*(sites-2))%sites
		row := modeltest.Row{Range: modeltest.Range{Lower: -modeltest.Far}}
		for k := range balances {
			flow := variable(1, 3*capacity, 1)
			row.Terms = append(row.Terms, modeltest.Term{Coef: 1, Var: flow})
			balances[k][head].Terms = append(balances[k][head].Terms, modeltest.Term{Coef: 1, Var: flow})
			balances[k][tail].Terms = append(balances[k][tail].Terms, modeltest.Term{Coef: -1, Var: flow})
		}
		row.Terms = append(row.Terms, modeltest.Term{Coef: -capacity, Var: variable(0, 3, 10+random.Int64N(30))})
		p.Rows = append(p.Rows, row)
	}
	for k := range balances {
		ends, demand := random.Perm(sites), 2+random.Int64N(9)
		balances[k][ends[0]].Range = modeltest.Range{Lower: -demand, Upper: -demand}
		balances[k][ends[1]].Range = modeltest.Range{Lower: demand, Upper: demand}
		p.Rows = append(p.Rows, balances[k][:]...)
	}
	return p
}

func TestSharedLinksCostTheSameWithCutsAndWithout(t *testing.T) {
	modeltest.Each(t, 15, func(random *rand.Rand) {
		p := sharedLinks(random)
		plain := search.Solve(t.Context(), search.Task{Model: p.Model(), Cost: p.CostTerms(), Method: search.BranchOnly, Budget: ample})
		require.True(t, plain.Complete)
		requireCertified(t, p, plain.Best.Cost, search.BranchAndCut, 1)
	})
}
