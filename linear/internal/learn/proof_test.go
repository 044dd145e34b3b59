package learn

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// minimize finds a best solution of p, or nil, with frequent restarts and clean-ups. It does the same for the same seed.
func minimize(t *testing.T, p modeltest.Problem, frame *proof.Frame, seed uint64) (best modeltest.Point, s *Solver) {
	random, m := rand.New(rand.NewPCG(seed, 0)), p.Model()
	e := engine.New(m, engine.Config{History: true, Proof: frame})
	costSide := e.Slot(p.CostTerms())
	if random.IntN(2) == 0 {
		for _, cut := range cuts.Fast(t.Context(), m.Givens()) {
			e.AddCut(cut)
		}
	}
	s = NewSolver(e, cuts.Var(len(p.Box)), p.CostTerms(), seed)
	for s.Work() < ample {
		switch s.Search(t.Context(), s.Work()+50_000) {
		case Exhausted:
			return best, s
		case Found:
			best = s.point()
			most := intervals.FromBig(p.CostAt(best)).Sub(intervals.Of(1))
			e.Rollback(0)
			e.Assert(costSide, most.Neg(), frame.Cutoff(most))
			s.Aim(costSide, most.Neg().Add(intervals.Of(random.Int64N(20))))
		default:
			if random.IntN(3) == 0 {
				s.clauses.limit, s.restartAt = 0, 0
			}
		}
	}
	t.Fatalf("no end for %v", p)
	return nil, nil
}

func TestLearningIsCertifiedAndTheProofChangesNothing(t *testing.T) {
	shapes := []modeltest.Shape{
		{Vars: 12, Rows: 7, Terms: 5, Width: 12, Coef: 20, Slack: 20},
		{Vars: 24, Rows: 6, Terms: 14, Width: 1, Coef: 20, Slack: 20},
		{Vars: 5, Rows: 4, Terms: 3, Width: 3000, Coef: 40, Slack: 90},
	}
	var conflicts int64
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p, _ := shapes[random.IntN(len(shapes))].Plant(random)
		for range p.Box {
			p.Cost = append(p.Cost, big.NewInt(2*random.Int64N(20)-19))
		}
		c, seed := p.Certifier(t, big.NewRat(1, 1)), random.Uint64()
		defer c.Close()
		best, s := minimize(t, p, c.Frame(), seed)
		c.CheckBest(best, proof.Contradiction(s.Refutation()))
		plainBest, plain := minimize(t, p, nil, seed)
		require.Equal(t, plainBest, best)
		require.Equal(t, plain.Work(), s.Work())
		conflicts += s.Conflicts
	})
	require.Greater(t, conflicts, int64(2000))
}

func TestThePigeonsAreRefutedInACertificate(t *testing.T) {
	p := pigeons(6)
	c := p.Certifier(t, big.NewRat(1, 1))
	defer c.Close()
	s := NewSolver(engine.New(p.Model(), engine.Config{Proof: c.Frame()}), cuts.Var(len(p.Box)), nil, 0)
	s.clauses.limit = 20
	require.Equal(t, Exhausted, s.Search(t.Context(), ample))
	c.CheckBest(nil, proof.Contradiction(s.Refutation()))
}

func TestASeedVariesTheFirstSolutionRepeatably(t *testing.T) {
	p := pigeons(6)
	p.Rows = p.Rows[:len(p.Rows)-1]
	first := func(seed uint64) modeltest.Point {
		s := NewSolver(engine.New(p.Model(), engine.Config{History: true}), cuts.Var(len(p.Box)), nil, seed)
		require.Equal(t, Found, s.Search(t.Context(), ample))
		require.True(t, p.Holds(s.point()))
		return s.point()
	}
	seeded := first(1)
	require.Equal(t, seeded, first(1))
	require.NotEqual(t, seeded, first(0))
	require.NotEqual(t, seeded, first(2))
}
