package proptest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// ignoresOrder compares the real loop, in which one reducer lives on, with a plain
// sweep that makes a new reducer for every application.
func (c trial) ignoresOrder() error {
	problem := Problem{Box: c.box, Rows: c.rows}
	want, err := c.settle(c.box, c.rows)
	if err != nil {
		return err
	}
	sys := problem.System()
	sys.AddPropagator(c.Propagator)
	for algorithm := range fixpoint.CIIQ + 1 {
		result, err := linear.Propagate(context.Background(), sys,
			linear.WithCuts(linear.NoCuts), linear.WithAlgorithm(algorithm), linear.WithSeed(c.seed))
		if err != nil {
			return err
		}
		if got := c.read(result.Interval); !same(got, want) {
			return fmt.Errorf("%vthe loop %v with seed %d reaches %v, and a plain sweep %v", problem, algorithm, c.seed, got, want)
		}
	}
	if isEmpty(want) {
		return nil
	}
	return c.followsAStore(problem)
}

// followsAStore narrows one variable at a time, rolls back, and does it again in another order.
// On the way it checks the reasons given, whose claims may be weaker than what the reducer did.
func (c trial) followsAStore(problem Problem) error {
	var reasons []linear.Reason
	watched := c.Propagator
	watched.New = func() linear.Reducer { return witness{c.Propagator.New(), &reasons} }
	sys := problem.System()
	sys.AddPropagator(watched)
	ctx, random := context.Background(), rand.New(rand.NewPCG(c.seed, 0))
	store, err := linear.NewStore(ctx, sys)
	if err != nil {
		return err
	}
	history := problem.String()
	for range 2 {
		mark, assumed := store.Checkpoint(), slices.Clone(c.box)
		for _, p := range random.Perm(len(c.box)) {
			history += fmt.Sprintf("assume x%d in %v\n", p, c.inner[p])
			assumed[p] = c.inner[p]
			want, err := c.settle(assumed, c.rows)
			if err != nil {
				return err
			}
			got, err := c.assume(ctx, store, linear.Var(p))
			if err != nil {
				return err
			}
			if !same(got, want) {
				return fmt.Errorf("%sa store reaches %v, and a plain sweep %v", history, got, want)
			}
			if isEmpty(want) {
				assumed[p] = c.box[p]
			}
		}
		if err := store.Rollback(ctx, mark); err != nil {
			return err
		}
		history += "roll back\n"
	}
	return c.checkReasons(reasons)
}

// assume narrows x to the inner box, asks why, and returns the store's box, which is empty after a conflict.
func (c trial) assume(ctx context.Context, store *linear.Store, x linear.Var) (box, error) {
	lower, upper := ends(c.inner[x])
	_, err := store.Assume(ctx, "", linear.Constraint{
		Sum: linear.Sum(x.Times(1)), Lower: linear.Inclusive(linear.Whole(lower)), Upper: linear.Inclusive(linear.Whole(upper)),
	})
	if _, conflict := errors.AsType[*linear.ConflictError](err); conflict {
		return hull(nil, len(c.box)), nil
	}
	for _, y := range c.Propagator.Vars {
		for end := linear.Lower; end <= linear.Upper && err == nil; end++ {
			_, err = store.Why(y, end)
		}
	}
	return c.read(store.Interval), err
}

func (c trial) read(interval func(linear.Var) intervals.Interval) (b box) {
	for _, x := range c.Propagator.Vars {
		b = append(b, interval(x))
	}
	return b
}

// A witness is a reducer that keeps the reasons it gives.
type witness struct {
	linear.Reducer
	reasons *[]linear.Reason
}

func (w witness) Explain(b *linear.Box, claim linear.Claim) []linear.Bound {
	because := w.Reducer.Explain(b, claim)
	*w.reasons = append(*w.reasons, linear.Reason{Claim: claim, Because: slices.Clone(because)})
	return because
}
