package search

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/primal"
	"github.com/cinch-solver/cinch/linear/internal/separate"
	"github.com/cinch-solver/cinch/linear/internal/tree"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A plan is the parts and the limits of one run of branch and cut.
type plan struct {
	fastCuts   fastCuts
	probing    float64 // the share of the usual effort
	rounds     int     // of cuts, at most
	stalls     int     // see [separate.Plan]
	cutsInTree bool
	heuristics func(*worker.Worker) *primal.Scheduler
	tree       tree.Options
	suggest    func([]float64)
	simplify   simplifier // at a restart
	scouts     *scouts
	isScout    bool
}

// fastCuts says which models get the fast cuts.
type fastCuts uint8

const (
	never         fastCuts = iota
	ifWide                 // a search cannot get through wide intervals without them
	ifWideOrSmall          // in a small model they are cheap enough to be tried on spec
)

// A planner returns the plan for a problem that has been restarted so many times.
type planner func(restarts int) plan

const (
	// soloWork is the effort before other threads join, which a quick search is not worth.
	soloWork = 10e6
	// trialWork is what strong branching may do besides its share.
	trialWork = 20e6
	// uncutNodes is the size of a tree that ends sooner without cuts of its own.
	uncutNodes = 300
)

func planFor(task Task, outside *outsideHeuristic, scouts *scouts) planner {
	return func(restarts int) plan {
		learning := new(partner)
		p := plan{
			fastCuts: ifWideOrSmall, probing: 1, rounds: 40, stalls: 3, cutsInTree: task.Method != BranchOnly,
			suggest: task.Suggest, simplify: simplifierFor(task, presolve.Thorough), scouts: scouts,
			heuristics: func(w *worker.Worker) *primal.Scheduler { return primal.All(w, subSearch(task), restarts) },
			tree:       tree.Options{Threads: task.Threads, SoloWork: soloWork, TrialWork: trialWork, TrialShare: 0.5, UncutNodes: uncutNodes},
		}
		p.tree.FreeThreads = scouts.recall
		p.tree.Poll = func(w *worker.Worker) {
			outside.poll(w)
			if task.Method != BranchOnly && task.Method != TakingTurns {
				learning.poll(w)
			}
		}
		if restarts > 0 {
			p.fastCuts = ifWide
		}
		if restarts > 1 {
			p.rounds, p.stalls = 10, 2
		}
		if task.Method == BranchOnly || task.Method == CutsInTreeOnly {
			p.fastCuts, p.probing, p.rounds = never, 0, 0
			p.tree.SoloWork, p.tree.TrialWork, p.tree.TrialShare, p.tree.UncutNodes = 0, 1e3, 0, 0
			p.heuristics = func(*worker.Worker) *primal.Scheduler { return new(primal.Scheduler) }
		}
		return p
	}
}

// scoutPlanFor returns the plans of a scout: those of a search on one thread, but quick to get past the root.
func scoutPlanFor(task Task) planner {
	task.Threads = 1
	plans := planFor(task, nil, nil)
	return func(restarts int) plan {
		p := plans(restarts)
		p.probing, p.rounds, p.stalls, p.isScout = 0.25, 4, 1, true
		p.heuristics = func(w *worker.Worker) *primal.Scheduler { return primal.All(w, subSearch(task), restarts).Eager() }
		return p
	}
}

func termsOf(w *worker.Worker) fixpoint.Work { return fixpoint.Work(len(w.Problem.Model.Terms)) }

// subSearch returns the search of a neighbourhood: a brief one, with a board of its own that passes on only its solutions.
func subSearch(task Task) primal.SubSearch {
	simplify := simplifierFor(task, presolve.Quick)
	brief := func(int) plan {
		return plan{
			fastCuts: ifWide, probing: 0.25, rounds: 4, stalls: 1, suggest: task.Suggest, simplify: simplify, heuristics: primal.Dives,
			tree: tree.Options{TrialWork: trialWork / 4, TrialShare: 0.125, MostNodes: 500},
		}
	}
	return func(job worker.Job, budget fixpoint.Work) (fixpoint.Work, bool) {
		outer := job.Board
		job.Board, job.Ctx = portfolio.New(job.Ctx, portfolio.Options[Point]{
			Start: outer.Best(), Budget: budget,
			Improved: func(best *worker.Incumbent) { outer.Offer(best.Solution, best.Cost) },
		})
		defer job.Board.Stop()
		job.Problem = simplify(job)
		proved := branchAndCut(job, brief)
		outer.Fail(job.Board.Err())
		return job.Board.Spent(), job.IsClosedBy(proved)
	}
}

// probingEffort returns the effort of probing for a model of so many terms.
func (p plan) probingEffort(terms int) separate.Probing {
	const base, reward = 20_000, 400
	return separate.Probing{Budget: fixpoint.Work(p.probing * float64(base+terms)), Charge: 1, Reward: reward}
}

// How long the rounds of cuts go on, and how much they may add.
const (
	leastGain                      = 0.03
	cutWork, cutWorkPerTerm        = 60e6, 6000  // besides twice what the simplex has done
	baseCuts, rowsPerCut, mostCuts = 30, 10, 200 // in one round
	baseTerms, varsPerTerm         = 300, 10     // in one cut
	allCutTerms                    = 20_000      // in all cuts, besides as many as the model has
)

// With real variables, the last hundredths of the gap are worth more rounds, and long cuts are not worth
// their pivots. On eight mixed models of MIPLIB 3, the two together took a fifth off the time to solve.
const leastMixedGain, baseMixedTerms = 0.01, 50

// On fixed-charge networks of some thousand arcs, cut sets took 20 to 35 rounds and five times the
// usual work to close the gap, the late ones for a twentieth of a percent each.
const leastNetworkRise, networkWork = 0.0005, 6

// cutPlan returns the plan for the rounds of cuts of a worker that has solved its relaxation.
func (p plan) cutPlan(w *worker.Worker) *separate.Plan {
	m := w.Problem.Model
	rounds := &separate.Plan{
		Rounds: p.rounds, Gain: leastGain, Stalls: p.stalls, Terms: allCutTerms + len(m.Terms),
		Work:  w.LP.Work() + fixpoint.Work(2*w.LP.LP().Work()) + cutWork + cutWorkPerTerm*fixpoint.Work(len(m.Terms)),
		Quota: cuts.Quota{Cuts: min(baseCuts+len(m.Rows)/rowsPerCut, mostCuts), Terms: baseTerms + len(m.Names)/varsPerTerm},
	}
	if len(m.Reals) > 0 {
		rounds.Rests, rounds.Gain = true, leastMixedGain
		rounds.Work += cutWork
		rounds.Rise, rounds.Bonus = leastNetworkRise, networkWork*rounds.Work
		rounds.Quota.Terms = baseMixedTerms + len(m.Names)/varsPerTerm
	}
	return rounds
}

// nodePlan returns the plan for a round of cuts at a node: a few short ones.
func nodePlan() *separate.Plan {
	const cutsPerNode = 8
	return &separate.Plan{Rests: true, Quota: cuts.Quota{Cuts: cutsPerNode, Terms: 2 * separate.ShortCut}}
}
