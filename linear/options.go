package linear

import (
	"errors"
	"fmt"
	"io"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/relax"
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

// An Option changes how a call runs.
type Option func(*settings)

type settings struct {
	cuts        CutLevel
	algorithm   fixpoint.Algorithm
	seed        uint64
	seeded      bool
	work        fixpoint.Work
	trace       func(Step)
	threads     int
	method      Method
	start       Solution
	heuristic   func() Solution
	improved    func(Solution, Number)
	progress    func(Progress)
	certificate io.Writer
	history     bool // keep the trail, for reasons

	// For tests and measurements.
	without relax.Separator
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
	case set.method > ClauseLearning:
		return set, fmt.Errorf("unknown method %d", set.method)
	case set.work < 0:
		return set, fmt.Errorf("the budget %d is negative", set.work)
	}
	return set, sys.Err()
}

// WithCuts sets which cuts are added.
func WithCuts(level CutLevel) Option { return func(s *settings) { s.cuts = level } }

// WithAlgorithm sets the form of the loop. It changes the way to the result, never the result.
func WithAlgorithm(a fixpoint.Algorithm) Option { return func(s *settings) { s.algorithm = a } }

// WithSeed makes the loop's choices random and repeatable.
// It changes the way to the result, never the result.
func WithSeed(seed uint64) Option { return func(s *settings) { s.seed, s.seeded = seed, true } }

// WithBudget sets how much work a run may do before it ends with [Stopped]. A unit
// is about one term of one row read once, and numbers past 64 bits cost some hundred
// times that. The default, which 0 selects, is some seconds' work plus an amount in proportion to the system.
func WithBudget(work fixpoint.Work) Option { return func(s *settings) { s.work = work } }

// WithTrace has report called with each step as it is taken.
func WithTrace(report func(Step)) Option { return func(s *settings) { s.trace = report } }

// WithCertificate has a proof of all that the call reports written to w before it returns,
// in the VIPR 1.0 format. [Verify] checks one.
func WithCertificate(w io.Writer) Option { return func(s *settings) { s.certificate = w } }

// Progress is how far a long call has got.
type Progress struct {
	Round int   // of cuts
	Cuts  int   // in use
	Nodes int64 // of the search, or its conflicts if it learns clauses instead
	// Bound is proved of the objective, and Best is that of the best solution.
	Bound, Best       Number
	HasBound, HasBest bool
}

// WithProgress has report called now and then, never by two goroutines at once.
func WithProgress(report func(Progress)) Option { return func(s *settings) { s.progress = report } }

// WithThreads sets how many goroutines a search uses. The default, which 0 selects, is one for
// each core. With one, a search that the context does not stop repeats exactly.
func WithThreads(n int) Option { return func(s *settings) { s.threads = n } }

// WithStart gives [Solve] a solution to start from. It is an error if it is not one.
func WithStart(start Solution) Option { return func(s *settings) { s.start = start } }

// WithImprovements has report called with each solution that is better than those before, and
// its objective, as [Solve] finds it. It is never called by two goroutines at once.
func WithImprovements(report func(Solution, Number)) Option {
	return func(s *settings) { s.improved = report }
}

// WithHeuristic has [Solve] call suggest now and then, from one goroutine at a time, for a solution
// that the caller has found in some other way, or nil. What is not a solution is ignored.
func WithHeuristic(suggest func() Solution) Option {
	return func(s *settings) { s.heuristic = suggest }
}

// A Method is a way to search.
type Method uint8

const (
	// BranchAndCut is the default. It is led by the linear relaxation.
	BranchAndCut Method = iota
	// ClauseLearning uses no relaxation, and learns from each conflict instead. It suits models whose
	// relaxation says little, such as schedules. It uses one thread, and cannot write a certificate.
	ClauseLearning
)

// WithMethod sets how [Solve] searches.
func WithMethod(m Method) Option { return func(s *settings) { s.method = m } }
