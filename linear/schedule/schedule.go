// Package schedule plans projects: tasks with durations, precedences, and resources of limited capacity.
//
// Describe a [Project], or read one, and call [Solve]. A [Planner] keeps a project's
// time windows alive for an interactive tool, and says why they are what they are.
// Both run on package linear, where each resource is a propagator in the one loop.
package schedule

import "github.com/cinch-solver/cinch/linear"

// A Schedule gives each task of a project its time.
type Schedule struct {
	// Status is [linear.Optimal], [linear.Feasible], [linear.Infeasible], or [linear.Stopped]
	// if the search ended with no schedule and no proof that there is none.
	Status linear.Status
	// Tasks is in the order of the project's, and nil if no schedule was found.
	Tasks    []Placement
	Makespan Time
	// Cost is the value of the project's goal, and Bound is a value that no schedule is below.
	Cost  linear.Number
	Bound linear.Limit
	// Parts add up to Cost.
	Parts CostParts
	// Values is a solution of the System of an [Extension], if there is one.
	Values linear.Solution
	// Now is the project's, or the one that its progress implies. It is left out if there is neither.
	Now Moment
	// Overrides are the rules that give way to what has happened, in the order of their tasks.
	Overrides []Override
}

// An Override is a rule that a task breaks because it has begun. Rule is worded as in an [Explanation].
type Override struct{ Task, Rule string }

// CostParts are what each part of a [Goal] adds to a cost, with its weight, and what the chosen modes and the skipped tasks add.
type CostParts struct {
	Makespan, Lateness, LateTasks, Earliness, Setups, Changes, Modes, Skipped, Starts linear.Number
}

// A Placement is when a task runs. That of a phase spans its tasks, and is Skipped if they all are.
type Placement struct {
	Name       string
	Start, End Time
	// Resource is the one chosen from the task's OneOf, if it has any.
	Resource string
	// Mode is the one chosen from the task's Modes, from 1, or 0 if it has none.
	Mode int
	// Skipped says that the task is left out. Then only Name is set besides.
	Skipped bool
}
