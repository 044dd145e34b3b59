package proptest

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A flag is the only way to seed rapid. The command line is read later, so it still decides.
func init() {
	if seed := flag.Lookup("rapid.seed"); seed != nil && os.Getenv("RAPID_SEED") == "" {
		_ = seed.Value.Set("1") // 1 is a valid seed
	}
}

// A Spec is a propagator and what it is meant to do.
type Spec struct {
	// Propagator is what is tested. Only the length of its Vars matters:
	// points and boxes are indexed by place.
	Propagator linear.Propagator
	// Holds is the meaning: whether a point within Domains is a solution.
	// It must be exact for values of any size, and must not keep or change the point.
	Holds func(Point) bool
	// Domains has, for each place, the values that the propagator is written for. Every box
	// lies within them, and reasons may take them for granted. So a variable is moved far, or
	// given an open end, only if its domain allows that. Nil means all the integers.
	Domains []intervals.Interval

	// Idempotent claims that a second application never changes anything.
	Idempotent bool
	// BoundsConsistent claims that at the propagator's fixpoint each bound is met by a solution.
	BoundsConsistent bool
}

// CheckPropagator holds a propagator to these laws, in this order. It fails t at the first
// that is broken, with the shrunk case, the lost point if there is one, and the seed.
//
//   - only shrinks: an application returns a box within its input, with no error or panic.
//   - loses no solution: judged by trying every point of a small box, which may lie at one of the [Edges].
//   - keeps planted solutions: the same in wide and open boxes, around solutions that are known.
//   - rejects a fixed non-solution: it fails on a box of one point that does not hold.
//   - monotonic: a smaller box has no larger fixpoint.
//   - reasons imply bounds: no solution satisfies a reason and breaks its claim.
//   - same fixpoint in any order: beside linear rows, under every algorithm, and in a
//     store that assumes and rolls back, where a reducer that keeps stale state goes wrong.
//   - idempotent and bounds consistent, if spec claims them.
func CheckPropagator(t rapid.TB, spec Spec) {
	t.Helper()
	CheckFamily(t, func(*rapid.T) Spec { return spec })
}

// CheckFamily is [CheckPropagator] for propagators with parameters, such as an arity or
// the durations of tasks. What draw draws is shrunk and printed with the rest of a failing case.
func CheckFamily(t rapid.TB, draw func(*rapid.T) Spec) {
	t.Helper()
	for _, law := range laws() {
		rapid.Check(t, func(t *rapid.T) {
			spec, err := draw(t).completed()
			if err != nil {
				t.Fatalf("bad Spec: %v", err)
			}
			checkEach(t, law.name, trials(spec, law.wide), law.check)
		})
	}
}

// CheckCuts holds a source of cuts to the law of equivalence: every solution of a problem
// satisfies every constraint that separate returns for it. The problems are [SmallProblems] and
// [PlantedProblems]. Separate may draw what else it needs, such as multipliers or a point to cut off.
func CheckCuts(t rapid.TB, separate func(*rapid.T, Problem) []linear.Constraint) {
	t.Helper()
	check := func(t *rapid.T, law string, p Problem, solutions []Point) {
		for _, cut := range separate(t, Problem{Box: slices.Clone(p.Box), Rows: cloneRows(p.Rows)}) {
			if i := slices.IndexFunc(solutions, func(point Point) bool { return !satisfies(point, cut) }); i >= 0 {
				t.Fatalf("broken law: %s\n%vthe cut %vlost point %v", law, p, Problem{Rows: []linear.Constraint{cut}}, solutions[i])
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		p := SmallProblems().Draw(t, "problem")
		check(t, lawSound, p, pointsWhere(p.Box, p.Holds))
	})
	rapid.Check(t, func(t *rapid.T) {
		p := PlantedProblems().Draw(t, "problem")
		check(t, lawPlanted, p.Problem, []Point{p.Solution})
	})
}

func cloneRows(rows []linear.Constraint) []linear.Constraint {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Sum = slices.Clone(rows[i].Sum)
	}
	return rows
}

// checkEach tries several boxes for each of rapid's checks, whose default number is too few.
func checkEach(t *rapid.T, law string, trials *rapid.Generator[trial], check func(trial) error) {
	for _, c := range rapid.SliceOfN(trials, 1, 16).Draw(t, "boxes") {
		if err := check(c); err != nil {
			t.Fatalf("broken law: %s\npropagator %q on %v\n%v", law, c.Propagator.Name, c.box, err)
		}
	}
}

// completed fills in the defaults, and makes place p variable p.
func (s Spec) completed() (Spec, error) {
	arity := len(s.Propagator.Vars)
	if s.Domains == nil {
		s.Domains = slices.Repeat(box{intervals.All()}, arity)
	}
	switch {
	case s.Holds == nil || s.Propagator.New == nil:
		return s, errors.New("it needs both Holds and Propagator.New")
	case arity == 0:
		return s, errors.New("the propagator has no variables")
	case len(s.Domains) != arity:
		return s, fmt.Errorf("it has %d domains for %d variables", len(s.Domains), arity)
	case isEmpty(s.Domains):
		return s, errors.New("a domain is empty")
	}
	s.Propagator.Vars = make([]linear.Var, arity)
	for p := range s.Propagator.Vars {
		s.Propagator.Vars[p] = linear.Var(p)
	}
	return s, nil
}
