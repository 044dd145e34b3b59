package learn

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// tangled has wide variables in tight rows. Its conflicts span many levels, and meet one side at several of them.
var tangled = modeltest.Shape{Vars: 14, Rows: 9, Terms: 6, Width: 14, Coef: 12, Slack: 8}

// A walk makes random decisions, and learns from each conflict.
type walk struct {
	engine  *engine.Engine
	clauses *Clauses
	random  *rand.Rand
	// Each hook may be nil. atConflict is called before the analysis, and afterLearning with its clause.
	atConflict, atFixpoint func()
	afterLearning          func([]literal)
}

func newWalk(p modeltest.Problem, random *rand.Rand) *walk {
	e := engine.New(p.Model(), engine.Config{History: true})
	return &walk{engine: e, clauses: ClausesOf(e), random: random}
}

// run takes so many steps, and starts again at each solution. It reports whether the problem was refuted.
func (w *walk) run(t *testing.T, steps int) bool {
	for range steps {
		if w.engine.Run(t.Context(), fixpoint.Unlimited) == fixpoint.Stable {
			if w.atFixpoint != nil {
				w.atFixpoint()
			}
			w.decide()
			continue
		}
		if w.atConflict != nil {
			w.atConflict()
		}
		lesson := w.clauses.Learn(t.Context(), anyLength)
		if lesson == Refuted {
			return true
		}
		require.Equal(t, Learnt, lesson)
		if w.afterLearning != nil {
			w.afterLearning(slices.Clone(w.clauses.literalsOf(clauseID(len(w.clauses.clauses) - 1))))
		}
	}
	return false
}

func (w *walk) decide() {
	low := w.engine.Words()
	for _, i := range w.random.Perm(len(low)) {
		if s := model.Side(i); low[s] < -low[s.Neg()] {
			width := int64(-low[s.Neg()] - low[s])
			w.engine.Checkpoint()
			w.engine.Assume(s, intervals.Of(int64(low[s])+1+w.random.Int64N((width+1)/2)))
			return
		}
	}
	w.engine.Rollback(0)
}

func allHold(literals []literal, point modeltest.Point) bool {
	return !slices.ContainsFunc(literals, func(l literal) bool { return point.Side(l.side) < int64(l.low) })
}

// narrow is the slow twin of the engine with clauses: it shrinks box, and reports whether any of it is left.
func narrow(p modeltest.Problem, clauses [][]literal, box modeltest.Box) bool {
	for p.Narrow(box) {
		before := slices.Clone(box)
		for _, clause := range clauses {
			untrue, last := 0, literal{}
			for _, l := range clause {
				if box.Low(l.side) < int64(l.low) {
					untrue, last = untrue+1, l
				}
			}
			switch untrue {
			case 0:
				return false
			case 1:
				box.Raise(last.side.Neg(), 1-int64(last.low))
			}
		}
		if slices.Equal(before, box) {
			return true
		}
	}
	return false
}

func TestLearntClausesHoldAtEverySolution(t *testing.T) {
	learnt := 0
	modeltest.Each(t, 150, func(random *rand.Rand) {
		p := modeltest.Small(random)
		w := newWalk(p.Problem, random)
		w.afterLearning = func(clause []literal) {
			learnt++
			for _, point := range p.Solutions {
				if allHold(clause, point) {
					t.Fatalf("the clause %v cuts off %v of %v", clause, point, p.Problem)
				}
			}
		}
		refuted := w.run(t, 200)
		require.False(t, refuted && len(p.Solutions) > 0, "refuted: %v", p.Problem)
	})
	require.Greater(t, learnt, 500)
}

// A clause that is too strong may happen to cut off no solution, but it cannot be refuted by propagation.
func TestLearntClausesFollowByPropagation(t *testing.T) {
	learnt := 0
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p, solution := tangled.Plant(random)
		var earlier [][]literal
		w := newWalk(p, random)
		w.afterLearning = func(clause []literal) {
			box := slices.Clone(p.Box)
			for _, l := range clause {
				box.Raise(l.side, int64(l.low))
			}
			require.False(t, narrow(p, earlier, box), "the clause %v does not follow from %v and %v", clause, earlier, p)
			require.False(t, allHold(clause, solution))

			low := w.engine.Words()
			require.False(t, clause[0].isTrue(low), "the jump must undo the first literal")
			for _, l := range clause[1:] {
				require.True(t, l.isTrue(low), "the jump must keep the other literals")
			}
			earlier, learnt = append(earlier, clause), learnt+1
		}
		require.False(t, w.run(t, 300), "refuted: %v", p)
	})
	require.Greater(t, learnt, 2000)
}

func TestWatchesMissNothingAndAddNothing(t *testing.T) {
	modeltest.Each(t, 25, func(random *rand.Rand) {
		p, _ := tangled.Plant(random)
		var clauses [][]literal
		w := newWalk(p, random)
		w.afterLearning = func(clause []literal) { clauses = append(clauses, clause) }
		w.atFixpoint = func() {
			box := slices.Clone(p.Box)
			for _, m := range w.engine.Moves() {
				if m.Why.Kind() == engine.Assumed {
					box.Raise(m.Side, int64(m.Low))
				}
			}
			require.True(t, narrow(p, clauses, box), "a conflict is missed in %v", p)
			for s, low := range w.engine.Words() {
				if want := box.Low(model.Side(s)); want != int64(low) {
					t.Fatalf("side %d is at %d and not %d, in %v", s, low, want, p)
				}
			}
		}
		w.run(t, 300)
	})
}

func TestReasonsHoldAtEverySolution(t *testing.T) {
	byClause := 0
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p := modeltest.Small(random)
		w := newWalk(p.Problem, random)
		// requireImpossible requires that no solution meets the reasons, which were true before a place, and also more.
		requireImpossible := func(reasons []engine.Literal, before engine.Pos, more ...literal) {
			for _, r := range reasons {
				require.Less(t, r.At, before)
				more = append(more, literal{r.Low, r.Side})
			}
			for _, point := range p.Solutions {
				if allHold(more, point) {
					t.Fatalf("%v all hold at %v of %v", more, point, p.Problem)
				}
			}
		}
		w.atConflict = func() {
			e := w.engine
			requireImpossible(e.ConflictAntecedents(nil, 0), e.Now())
			for at, m := range e.Moves() {
				if m.Why.Kind() == engine.Assumed {
					continue
				} else if m.Why.Kind() == engine.ByReducer {
					byClause++
				}
				need := m.From + 1 + model.Word(random.Int64N(int64(m.Low-m.From)))
				requireImpossible(e.Antecedents(nil, engine.Pos(at), need, 0), engine.Pos(at), literal{1 - need, m.Side.Neg()})
			}
		}
		w.run(t, 100)
	})
	require.Greater(t, byClause, 100)
}

func TestCleanUpDropsClausesAndKeepsTheRestTrue(t *testing.T) {
	dropped := 0
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p, solution := tangled.Plant(random)
		w := newWalk(p, random)
		for range 4 {
			require.False(t, w.run(t, 150), "refuted: %v", p)
			w.engine.Rollback(0)
			before := len(w.clauses.clauses)
			w.clauses.CleanUp()
			dropped += before - len(w.clauses.clauses)
			for id := range clauseID(len(w.clauses.clauses)) {
				require.False(t, allHold(w.clauses.literalsOf(id), solution), "%v", p)
			}
		}
	})
	require.Greater(t, dropped, 1000)
}

func TestAClauseThatCannotBeKeptLeavesTheEngineAlone(t *testing.T) {
	for name, c := range map[string]struct {
		base    intervals.Int
		longest int
		want    Lesson
	}{
		"short enough": {longest: 3, want: Learnt},
		"too long":     {longest: 2, want: Skipped},
		"too large":    {base: intervals.Of(1 << 62), longest: 3, want: Skipped},
	} {
		// Three variables, of which at most two can be above the base.
		one, m := intervals.Of(1), new(model.Model)
		var sum []cuts.Term
		for _, name := range []string{"x", "y", "z"} {
			sum = append(sum, cuts.Term{Coef: one, Var: m.AddVar(name, intervals.Between(c.base, c.base.Add(one)))})
		}
		m.AddRow(sum, intervals.AtMost(c.base.Mul(intervals.Of(3)).Add(intervals.Of(2))))
		e := engine.New(m, engine.Config{History: true})
		clauses := ClausesOf(e)
		for _, term := range sum {
			e.Checkpoint()
			e.Assume(model.Plus(term.Var), c.base.Add(one))
		}
		require.Equal(t, fixpoint.Empty, e.Run(t.Context(), fixpoint.Unlimited), name)
		require.Equal(t, c.want, clauses.Learn(t.Context(), c.longest), name)
		require.Equal(t, c.want == Skipped, e.IsEmpty() && e.Level() == 3, name)
	}
}
