package proptest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// The laws that cuts share with propagators.
const (
	lawSound   = "loses no solution"
	lawPlanted = "keeps planted solutions"
)

type law struct {
	name  string
	wide  bool // whether its boxes are
	check func(trial) error
}

// laws lists them so that each may rely on those before it.
func laws() []law {
	const reasons = "reasons imply bounds"
	return []law{
		{"only shrinks", false, trial.onlyShrinks},
		{lawSound, false, trial.losesNoSolution},
		{lawPlanted, true, trial.losesNoSolution},
		{"rejects a fixed non-solution", false, trial.rejectsNonSolutions},
		{"monotonic", false, trial.isMonotonic},
		{reasons, false, trial.givesReasons},
		{reasons, true, trial.givesReasons},
		{"same fixpoint in any order", false, trial.ignoresOrder},
		{"idempotent", false, trial.isIdempotent},
		{"bounds consistent", false, trial.isBoundsConsistent},
	}
}

func (c trial) narrow(b box) (box, error) {
	narrowed, _, err := c.Propagator.Narrow(b)
	return narrowed, err
}

// settle applies rows and a new reducer in turn, until the finite box b stops changing.
func (c trial) settle(b box, rows []linear.Constraint) (box, error) {
	for {
		next, err := c.narrow(b)
		for i := 0; i < len(rows) && err == nil; i++ {
			next, err = rows[i].Narrow(next)
		}
		if err != nil || isEmpty(next) || within(b, next) {
			return next, err
		}
		b = next
	}
}

func (c trial) onlyShrinks() error {
	got, err := c.narrow(c.box)
	if err == nil && !within(got, c.box) {
		return fmt.Errorf("it gave %v", got)
	}
	return err
}

func (c trial) losesNoSolution() error {
	got, err := c.narrow(c.box)
	if err != nil {
		return err
	}
	if lost := pointsWhere(c.window, func(p Point) bool { return !contains(got, p) && c.Holds(p) }); len(lost) > 0 {
		return fmt.Errorf("it gave %v\nlost point %v", got, lost[0])
	}
	return nil
}

// rejectsNonSolutions tries a few that are spread over the window.
func (c trial) rejectsNonSolutions() error {
	const few = 8
	wrong := pointsWhere(c.window, func(p Point) bool { return !c.Holds(p) })
	for i := 0; i < len(wrong); i += 1 + len(wrong)/few {
		got, err := c.narrow(hull(wrong[i:i+1], len(c.box)))
		if err != nil {
			return err
		}
		if !isEmpty(got) {
			return fmt.Errorf("it accepted the point %v", wrong[i])
		}
	}
	return nil
}

// isMonotonic compares fixpoints. That is all the loop needs, and it lets
// one application stop early, or take the best of several steps.
func (c trial) isMonotonic() error {
	outer, err := c.settle(c.box, nil)
	if err != nil {
		return err
	}
	inner, err := c.settle(c.inner, nil)
	if err == nil && !within(inner, outer) {
		return fmt.Errorf("it reaches %v, but from the smaller %v only %v", outer, c.inner, inner)
	}
	return err
}

func (c trial) givesReasons() error {
	_, reasons, err := c.Propagator.Narrow(c.box)
	if err != nil {
		return err
	}
	return c.checkReasons(reasons)
}

// checkReasons looks for a solution that meets a reason and breaks its claim.
// Those lie outside the box, where they are sampled.
func (c trial) checkReasons(reasons []linear.Reason) error {
	for _, r := range reasons {
		region, claim := slices.Clone(c.Domains), "failure"
		var because []string
		for _, b := range r.Because {
			region[b.Place], because = region[b.Place].Intersect(allowedBy(b)), append(because, boundText(b))
		}
		if b := r.Claim.Bound; !r.Claim.Failed {
			region[b.Place], claim = region[b.Place].Intersect(allowedBy(opposite(b))), boundText(b)
		}
		points := c.samples(region)
		if i := slices.IndexFunc(points, c.Holds); i >= 0 {
			return fmt.Errorf("[%s] does not imply %s\nlost point %v", strings.Join(because, ", "), claim, points[i])
		}
	}
	return nil
}

func allowedBy(b linear.Bound) intervals.Interval {
	if b.End == linear.Lower {
		return intervals.AtLeast(b.Value)
	}
	return intervals.AtMost(b.Value)
}

func opposite(b linear.Bound) linear.Bound {
	if b.End == linear.Lower {
		return linear.Bound{Place: b.Place, End: linear.Upper, Value: b.Value.Sub(intervals.Of(1))}
	}
	return linear.Bound{Place: b.Place, End: linear.Lower, Value: b.Value.Add(intervals.Of(1))}
}

func boundText(b linear.Bound) string {
	if b.End == linear.Lower {
		return fmt.Sprintf("x%d >= %v", b.Place, b.Value)
	}
	return fmt.Sprintf("x%d <= %v", b.Place, b.Value)
}

func (c trial) isIdempotent() error {
	if !c.Idempotent {
		return nil
	}
	once, err := c.narrow(c.box)
	if err != nil || isEmpty(once) {
		return err
	}
	twice, err := c.narrow(once)
	if err == nil && !same(once, twice) {
		return fmt.Errorf("it gave %v, and then %v", once, twice)
	}
	return err
}

// isBoundsConsistent uses that a sound fixpoint whose bounds are all met is the hull of the solutions.
func (c trial) isBoundsConsistent() error {
	if !c.BoundsConsistent {
		return nil
	}
	got, err := c.settle(c.box, nil)
	if want := hull(pointsWhere(c.box, c.Holds), len(c.box)); err == nil && !same(got, want) {
		return fmt.Errorf("it reaches %v, but the solutions span %v", got, want)
	}
	return err
}
