package linear

import "github.com/cinch-solver/cinch/intervals"

// A Solution holds the value of each variable at its number.
type Solution []intervals.Int

// An Answer is the result of [Solve].
type Answer struct {
	// Status is [Optimal], [Feasible], [Infeasible], [Unbounded], or [Stopped] if
	// the call ended with no solution and no proof that there is none.
	Status Status
	// Solution is the best one found. It is nil if there is none, or if the system has real variables.
	Solution Solution
	// Values is the best solution found, or nil.
	Values Values
	// Objective is the value of the objective at that solution.
	Objective Number
	// Bound is a value that no solution is better than, if one has been proved.
	Bound Limit
	// Nodes counts those of the search, or its conflicts if it learns clauses instead.
	Nodes int64
	// Duals, by row, and Reduced, by variable, are set under [WithDuals] if the status is [Optimal] or [Feasible] and the
	// context lasts. Each is the objective's change for one more unit of the limit or bound that binds. They are
	// those of the linear program that is left when the integer variables are fixed at their values.
	Duals, Reduced []Number
}
