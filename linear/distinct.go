package linear

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/search"
)

// Distinct yields one solution of sys for each way to give values to vars, whatever the objective. It searches by clause
// learning, so it finds solutions of hard systems far sooner than [Solutions], but it keeps a clause for each.
//
// Its errors are those of [Solutions]. It is also one if the search meets a number past 61 bits. The options
// that apply are [WithBudget], [WithSeed] and the branchings.
func Distinct(ctx context.Context, sys *System, vars []Var, opts ...Option) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		if err := distinct(ctx, sys, vars, opts, func(s Solution) bool { return yield(s, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

func distinct(ctx context.Context, sys *System, vars []Var, opts []Option, visit func(Solution) bool) error {
	set, err := configure(sys, opts)
	if err != nil {
		return err
	}
	if err := cmp.Or(sys.requireIntegers("listing solutions"), sys.checkVars(SumOf(vars...))); err != nil {
		return err
	}
	sys = sys.snapshot()
	sys.objective = Objective{}
	m, err := newSearchModel(sys)
	if err != nil {
		return err
	}
	task := settings{work: set.work, seed: set.seed, branchings: set.branchings, onlyBranchings: set.onlyBranchings}.task(m)
	shown := make([]cuts.Var, len(vars))
	for i, x := range vars {
		shown[i] = cuts.Var(x)
	}
	check, isLeft := sys.newChecker(), false
	var refused error
	isComplete, err := search.List(ctx, task, shown, func(p search.Point) bool {
		values := m.values(p)
		refused = check.confirm(values)
		isLeft = refused != nil || !visit(sys.solutionOf(values))
		return !isLeft
	})
	if errors.Is(err, search.ErrTooLarge) {
		err = errors.New("the system has numbers that are too large to list solutions by clause learning")
	}
	if err != nil || isLeft || isComplete {
		return cmp.Or(refused, err)
	}
	return cmp.Or(context.Cause(ctx), ErrBudget)
}
