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
}

// A Placement is when a task runs.
type Placement struct {
	Name       string
	Start, End Time
	// Resource is the one chosen from the task's OneOf, if it has any.
	Resource string
}
