package linear

import (
	"context"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/search"
)

// A Ranking is the result of [SolveBest].
type Ranking struct {
	// Answer is that of [Solve], but Nodes counts those of all searches. Its solution is the first of Best.
	Answer
	// Best has up to k solutions, the best first. No two agree on all integer variables.
	Best []Ranked
	// Proved counts those at the start of Best whose places are sure: no solution that the list lacks is better.
	Proved int
	// Complete says that all are proved, and that there are k of them or no others.
	Complete bool
}

// A Ranked is a solution with the value of the objective.
type Ranked struct {
	Values    Values
	Objective Number
}

// SolveBest finds the k best solutions of sys that differ in some integer variable. In each whose place is proved, the real
// variables are at their best for those integers. Of equally good solutions it takes any.
// If sys is [Unbounded], there is no ranking.
//
// It runs [Solve] with the options, and then again on parts of the rest: once or, with integers that are not at an end of their
// intervals, several times for each solution. A gap, a node limit and a budget hold for each search. The options
// for a start, a hint, a certificate, improvements and progress hold only for the first. Duals are those of the best solution.
func SolveBest(ctx context.Context, sys *System, k int, opts ...Option) (*Ranking, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	if k < 1 {
		return nil, fmt.Errorf("the number of solutions, %d, must be at least 1", k)
	}
	first, err := set.solve(ctx, sys)
	if err != nil {
		return nil, err
	}
	r := &ranker{Ranking: Ranking{Answer: *first, Complete: first.Status == Infeasible}, sys: sys}
	if first.Status != Optimal && first.Status != Feasible {
		return &r.Ranking, nil
	}
	later := set.forSearch()
	later.threads, later.work, later.gap, later.mostNodes = set.threads, set.work, set.gap, set.mostNodes
	r.record(&region{}, first)
	for len(r.Best) < k && len(r.open) > 0 {
		next := r.open[0]
		r.open = r.open[1:]
		if next.best != nil {
			r.take(next, len(r.Best)+1 < k)
			continue
		}
		answer := &Answer{Status: Stopped}
		if ctx.Err() == nil {
			if answer, err = later.solve(ctx, next.within(sys)); err != nil {
				return nil, err
			}
		}
		r.Nodes += answer.Nodes
		r.record(next, answer)
	}
	r.finish()
	if set.duals && r.Objective.Cmp(first.Objective) != 0 {
		m, err := newSearchModel(sys)
		if err != nil {
			return nil, err
		}
		var found search.Result
		found.Best = &search.Incumbent{Solution: m.point(r.Values)}
		m.addDuals(ctx, &r.Answer, found, later.task(m))
	}
	return &r.Ranking, nil
}

// A region is some of the solutions of a system: those of its parent that also keep a few more constraints.
type region struct {
	parent *region
	// Of the parent's best solution, the values of the integers in same are kept, and differs rules it out.
	same    []Var
	differs Constraint

	best  Values // nil until it has been searched
	bound Number // the objective at best or, until then, at the parent's
}

// within returns a copy of sys whose solutions are those of r.
func (r *region) within(sys *System) *System {
	if r.parent == nil {
		return sys
	}
	part := r.parent.within(sys).fixing(r.same, r.parent.best)
	part.Add("", r.differs)
	return part
}

// A ranker is Lawler's method: it takes the best solution of all regions, and splits the rest of that region.
type ranker struct {
	Ranking
	sys      *System
	open     []*region // by bound, and among equals first those that have been searched
	isUnsure bool      // some search has stopped early
}

func (r *ranker) compare(a, b Number) int {
	if r.sys.objective.Maximize {
		return b.Cmp(a)
	}
	return a.Cmp(b)
}

func (r *ranker) add(regions ...*region) {
	at, _ := slices.BinarySearchFunc(r.open, regions[0], func(old, added *region) int {
		if order := r.compare(old.bound, added.bound); order != 0 || old.best == nil {
			return order
		}
		return -1
	})
	r.open = slices.Insert(r.open, at, regions...)
}

func (r *ranker) record(searched *region, answer *Answer) {
	r.isUnsure = r.isUnsure || answer.Status != Optimal && answer.Status != Infeasible
	if answer.Status == Optimal || answer.Status == Feasible {
		searched.best, searched.bound = answer.Values, answer.Objective
		r.add(searched)
	}
}

// take ranks the best solution of a region. The others differ from it in a variable that it has at an end of its
// interval, which one row can say of them all, or else in a first variable that it has within, upwards or downwards.
func (r *ranker) take(from *region, needsMore bool) {
	r.Best = append(r.Best, Ranked{from.best, from.bound})
	if !r.isUnsure {
		r.Proved++
	}
	if !needsMore {
		return
	}
	var same, inner []Var
	var away Expr // grows as a variable leaves its end
	part := from.within(r.sys)
	for x := range Var(part.NumVars()) {
		n, domain := from.best[x].num, part.Domain(x)
		isLowest, isHighest := domain.Within(intervals.AtLeast(n)), domain.Within(intervals.AtMost(n))
		switch {
		case part.IsReal(x) || isLowest && isHighest:
		case isLowest:
			same, away = append(same, x), append(away, x.Times(1))
		case isHighest:
			same, away = append(same, x), append(away, x.Times(-1))
		default:
			inner = append(inner, x)
		}
	}
	var rest []*region
	split := func(same []Var, grows Expr) {
		differs := Constraint{Sum: grows, Lower: Inclusive(grows.ValueAt(from.best).Add(Int(1)))}
		rest = append(rest, &region{parent: from, same: same, differs: differs, bound: from.bound})
	}
	if len(away) > 0 {
		split(nil, away)
	}
	all := slices.Concat(same, inner)
	for i, x := range inner {
		split(all[:len(same)+i], Sum(x.Times(1)))
		split(all[:len(same)+i], Sum(x.Times(-1)))
	}
	if len(rest) > 0 {
		r.add(rest...)
	}
}

// finish sorts the solutions, since after a search that stopped early a later one may be better.
func (r *ranker) finish() {
	slices.SortStableFunc(r.Best, func(a, b Ranked) int { return r.compare(a.Objective, b.Objective) })
	if best := r.Best[0]; best.Objective.Cmp(r.Objective) != 0 {
		r.Values, r.Objective, r.Solution, r.Duals, r.Reduced = best.Values, best.Objective, r.sys.solutionOf(best.Values), nil, nil
	}
	r.Complete = !r.isUnsure
}
