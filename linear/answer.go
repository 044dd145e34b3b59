package linear

import "github.com/cinch-solver/cinch/intervals"

// A Solution holds the value of each variable at its number.
type Solution []intervals.Int

// An Answer is the result of [Solve].
type Answer struct {
	// Status is [Optimal], [Feasible], [Infeasible], [Unbounded], or [Stopped] if
	// the call ended with no solution and no proof that there is none.
	Status Status
	// Solution is the best one found, or nil.
	Solution Solution
	// Values is the best solution found, or nil.
	Values Values
	// Objective is the value of the objective at Solution.
	Objective Number
	// Bound is a value that no solution is better than, if one has been proved.
	Bound Limit
	// Nodes counts those of the search, or its conflicts if it learns clauses instead.
	Nodes int64
}
