package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

func TestLargeProjectIsShortenedOnlyForPeople(t *testing.T) {
	project := "name,duration\n"
	for i := range 300 {
		project += fmt.Sprintf("t%d,%d\n", i, 1+i%7)
	}
	_, text, _ := cinch(project, "schedule", "-")
	assert.Contains(t, text, "… and 285 more")
	assert.Less(t, strings.Count(text, "\n"), 25)
	_, text, _ = cinch(project, "schedule", "-", "--json")
	assert.Equal(t, 300, strings.Count(text, `"start":`))
}

func TestStoppedPlanningGivesItsBound(t *testing.T) {
	run := &planning{project: &schedule.Project{Tasks: []schedule.Task{{Name: "a", Duration: 2}}}, stopped: errInterrupted}
	run.Schedule = schedule.Schedule{
		Status: linear.Feasible, Makespan: 3, Bound: linear.Inclusive(linear.Whole(intervals.Of(2))),
		Tasks: []schedule.Placement{{Name: "a", Start: 1, End: 3}},
	}
	run.standings = run.Standings(run.project)
	var p printer
	p.planningText(run)
	assert.Contains(t, string(p.buf), "feasible: the best schedule found has a makespan of 3\n"+
		"Stopped early: interrupted.\nNo schedule has a makespan below 2.\n")
}

func TestEveryTaskHasABar(t *testing.T) {
	for _, makespan := range []schedule.Time{0, 1, 7, 30, 31, 1000, 2 * schedule.MaxTime} {
		whole := bar(schedule.Placement{End: makespan}, makespan, "█")
		for _, at := range []schedule.Placement{{End: min(1, makespan)}, {Start: max(makespan-1, 0), End: makespan}, {Start: makespan, End: makespan}} {
			drawn := bar(at, makespan, "▒")
			assert.Equal(t, columnsOf(whole), columnsOf(drawn))
			assert.NotEmpty(t, strings.Trim(drawn, "·"))
		}
	}
}
