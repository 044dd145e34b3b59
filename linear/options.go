package linear

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

// A CutLevel says which cuts a run adds.
type CutLevel uint8

const (
	// FastCuts is the default. It rounds rows by their gcd and eliminates variables between
	// rows and through equalities. It takes near-linear time and never looks at the box.
	FastCuts CutLevel = iota
	// NoCuts gives exactly the fixpoint of the bounds rule on the rows as written.
	NoCuts
	// FullCuts adds to FastCuts probing, and rounds of cuts that separate the optimum of the
	// linear relaxation. With no objective it aims at the variables' own bounds. It may
	// choose other cuts for another box, so a smaller box in need not give a smaller box out.
	FullCuts
)

// An Option changes how a call runs. Each names the calls that it applies to, and has no effect
// on the others, where it is still an error if its value is invalid. Of two that set the same thing, the later holds.
type Option func(*settings)

type settings struct {
	cuts           CutLevel
	algorithm      fixpoint.Algorithm
	seed           uint64
	seeded         bool
	work           fixpoint.Work
	trace          func(Step)
	threads        int
	method         Method
	start          Values
	hint           Hint
	gap            Number
	mostNodes      int64
	branchings     []Branching
	onlyBranchings bool
	duals          bool
	skipPresolve   bool
	improvedValues func(Values, Number)
	heuristic      func() Solution
	improved       func(Solution, Number)
	progress       func(Progress)
	certificate    io.Writer
	history        bool // keep the trail, for reasons

	// For tests and measurements.
	without separate.Separator
	bare    bool
	suggest func([]float64)
}

// configure checks the arguments that every call shares.
func configure(sys *System, opts []Option) (settings, error) {
	var set settings
	for _, opt := range opts {
		if opt != nil {
			opt(&set)
		}
	}
	switch {
	case sys == nil:
		return set, errors.New("the system is nil")
	case set.cuts > FullCuts:
		return set, fmt.Errorf("unknown level of cuts %d", set.cuts)
	case set.algorithm > fixpoint.CIIQ:
		return set, fmt.Errorf("unknown algorithm %d", set.algorithm)
	case set.certificate != nil && sys.checkProvable() != nil:
		return set, sys.checkProvable()
	case set.threads < 0:
		return set, fmt.Errorf("the number of threads, %d, is negative", set.threads)
	case set.method > TakingTurns:
		return set, fmt.Errorf("unknown method %d", set.method)
	case set.gap.Sign() < 0:
		return set, fmt.Errorf("the gap %v is negative", set.gap)
	case set.mostNodes < 0:
		return set, fmt.Errorf("the node limit %d is negative", set.mostNodes)
	case set.work < 0:
		return set, fmt.Errorf("the budget %d is negative", set.work)
	}
	return set, cmp.Or(sys.Err(), sys.checkBranchings(set.branchings))
}

// forSearch returns those settings of an explanation that apply to its searches.
func (set settings) forSearch() settings {
	return settings{
		threads: 1, method: set.method, skipPresolve: set.skipPresolve, algorithm: set.algorithm, seed: set.seed, seeded: set.seeded,
	}
}

// WithCuts sets which cuts [Propagate] and [Why] add, and [Solutions] and [Count] before they search.
// [Solve] and [Explain] ignore it and choose their own, and a [Store] adds none.
func WithCuts(level CutLevel) Option { return func(s *settings) { s.cuts = level } }

// WithAlgorithm sets the form of the loop for [Propagate], [Why], [NewStore], [Solutions], [Count]
// and [Explain]. It changes the way to a fixpoint, never the fixpoint. [Solve] ignores it.
func WithAlgorithm(a fixpoint.Algorithm) Option { return func(s *settings) { s.algorithm = a } }

// WithSeed makes the loop's choices random and repeatable, in the calls that [WithAlgorithm]
// applies to. It changes the way to a fixpoint, never the fixpoint. In [Solve] it varies the search,
// which may then find another of several best solutions.
func WithSeed(seed uint64) Option { return func(s *settings) { s.seed, s.seeded = seed, true } }

// WithBudget sets how much work a call may do before it ends with [Stopped] or [ErrBudget]. A unit is
// about one term of one row read once, and numbers past 64 bits cost some hundred times that.
//
// 0 selects the default. For [Propagate], [Why] and each call of a [Store], that is some seconds' work
// plus an amount in proportion to the system. For [Solve], [Solutions] and [Count] it is no limit.
// [Explain] ignores the budget, and only its context stops it.
func WithBudget(work fixpoint.Work) Option { return func(s *settings) { s.work = work } }

// WithTrace has [Propagate], [Why] or a [Store] call report with each step as it is taken.
// [Solutions] and [Count] call it too, for steps that may hold only within a branch of their search.
// [Solve] and [Explain] ignore it.
func WithTrace(report func(Step)) Option { return func(s *settings) { s.trace = report } }

// WithCertificate has [Propagate] or [Solve] write a proof to w before it returns, in the VIPR 1.0
// format. [Verify] checks one. It covers all that is reported, the bound of a search that was stopped
// and the ray behind [Unbounded] included. It is an error with a [Propagator] in the system, and for
// [Solutions] and [Count]. [Why], [Explain] and a [Store] write nothing to w.
func WithCertificate(w io.Writer) Option { return func(s *settings) { s.certificate = w } }

// Progress is how far a long call has got.
type Progress struct {
	Round int   // of cuts
	Cuts  int   // in use
	Nodes int64 // of the search, or its conflicts if it learns clauses instead
	// Bound is as in an [Answer], and Best is the objective of the best solution, if there is one.
	// The optimum lies between them.
	Bound, Best Limit
	Phase       Phase
}

// WithProgress has report called now and then by [Solve], also as each [Phase] begins, and after each round of [FullCuts].
// It is never called by two goroutines at once. [Explain] and a [Store] ignore it.
func WithProgress(report func(Progress)) Option { return func(s *settings) { s.progress = report } }

// WithThreads sets how many goroutines [Solve] uses. The default, which 0 selects, is one for
// each core. With one, a search that the context does not stop repeats exactly.
// The other calls ignore it, and use one.
func WithThreads(n int) Option { return func(s *settings) { s.threads = n } }

// WithStart gives [Solve] a solution to start from. If it is not one, the error names what it breaks: see also [WithHint].
// The other calls ignore it.
func WithStart(start Solution) Option { return WithStartValues(start.Values()) }

// WithStartValues is [WithStart] for a system that may have real variables.
func WithStartValues(start Values) Option { return func(s *settings) { s.start = start } }

// WithDuals has [Solve] set [Answer.Duals] and [Answer.Reduced]. Other calls ignore it.
func WithDuals() Option { return func(s *settings) { s.duals = true } }

// WithImprovements has report called with each solution that is better than those before, and
// its objective, as [Solve] finds it. It is never called by two goroutines at once.
// The other calls ignore it.
func WithImprovements(report func(Solution, Number)) Option {
	return func(s *settings) { s.improved, s.improvedValues = report, nil }
}

// WithImprovedValues is [WithImprovements] for a system that may have real variables.
func WithImprovedValues(report func(Values, Number)) Option {
	return func(s *settings) { s.improved, s.improvedValues = nil, report }
}

// WithHeuristic has [Solve] call suggest now and then, from one goroutine at a time, for a solution
// that the caller has found in some other way, or nil. What is not a solution is ignored.
// The other calls never call suggest.
func WithHeuristic(suggest func() Solution) Option {
	return func(s *settings) { s.heuristic = suggest }
}

// A Method is a way to search.
type Method uint8

const (
	// BranchAndCut is the default. It is led by the linear relaxation, and gives clause learning turns where that stalls.
	// A system with propagators, or with a [Branching], gets TakingTurns instead.
	BranchAndCut Method = iota
	// ClauseLearning uses no relaxation, and learns from each conflict instead. It suits models whose
	// relaxation says little, such as schedules. It uses one thread.
	ClauseLearning
	// TakingTurns starts with clause learning, and then gives branch and cut the lesser share of the work. It suits models that
	// are mostly logic. With real variables or a certificate it is plain branch and cut.
	TakingTurns
)

// WithMethod sets how [Solve] and [Explain] search. The other calls ignore it.
func WithMethod(m Method) Option { return func(s *settings) { s.method = m } }

// WithPresolve sets whether [Solve] restates the system as a smaller one with the same optimum before it searches, which is the default.
// It never does so for a certificate, or with a [Propagator] in the system. It also applies to the searches
// that [Repair] and [Explain] make. The other calls never presolve.
func WithPresolve(on bool) Option { return func(s *settings) { s.skipPresolve = !on } }
