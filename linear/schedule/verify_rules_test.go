package schedule

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func whole(n int64) linear.Number { return linear.Whole(intervals.Of(n)) }

var monday = time.Date(2027, time.May, 3, 0, 0, 0, 0, time.UTC)

// A trial is a project with a schedule that is on the edge of each of its rules.
type trial struct {
	*Project
	at    []Placement
	parts CostParts
	cost  int64
}

// The tasks of a trial.
const (
	cutTask = iota
	trimTask
	paintTask
	polishTask
	packTask
)

// newTrial counts hours, four to a day, from a Monday.
func newTrial(t *testing.T) *trial {
	days, err := NewCalendar(monday, nil)
	require.NoError(t, err)
	hours, err := days.WithClock(Hour, Shift{8 * time.Hour, 12 * time.Hour})
	require.NoError(t, err)
	saw, wood := map[string]Amount{"saw": 1}, map[string]Quantity{"wood": 1}
	return &trial{
		Project: &Project{
			Calendar: hours,
			Resources: []Resource{
				{Name: "saw", Leave: []Span{{1, 2}}, Setups: map[string]map[string]Time{"oak": {"pine": 2}}},
				{Name: "painter", Work: []time.Weekday{time.Tuesday, time.Thursday}, Hours: []Shift{{9 * time.Hour, 12 * time.Hour}}},
			},
			Stocks: []Stock{{Name: "wood", Amount: 2, Deliveries: []Delivery{{-1, -1}, {5, 1}, {30, -1}}}},
			Tasks: []Task{
				{Name: "cut", Duration: 2, Needs: saw, Family: "oak", Pause: true, Takes: wood, Gives: wood, Due: At(5), Pin: At(0)},
				{Name: "trim", Modes: []Mode{{Duration: 3}, {Duration: 1, Needs: saw, Cost: 7, Takes: wood, Gives: wood}}, Takes: wood, Family: "pine"},
				{Name: "paint", Duration: 3, OneOf: []string{"painter"}, Pause: true, After: []string{"trim"}, Due: At(11), Weight: 2},
				{Name: "polish", Duration: 1, Optional: true, SkipCost: 11, Release: At(20), Due: At(-1)},
				{Name: "pack", Optional: true, Release: At(14), Deadline: At(14)},
			},
			Links: []Link{{From: "paint", To: "polish"}, {From: "paint", To: "pack", Max: At(0)}},
			Rows:  []Row{{Terms: []Term{{"trim", 1}}, Upper: At(5)}},
			Goal:  Goal{Makespan: 1, Lateness: true, Starts: []Term{{"trim", -1}}, LateTasks: 13, Earliness: 2, Setups: 4, Changes: 9},
			Earlier: []Placement{
				{}, {Name: "trim", Start: 5, Mode: 1}, {Name: "paint", Start: 6, Resource: "painter"}, {Name: "polish", Start: 3, Skipped: true}, {Name: "pack", Start: 14},
			},
		},
		at: []Placement{
			{Name: "cut", End: 3}, {Name: "trim", Start: 5, End: 6, Mode: 2}, {Name: "paint", Start: 6, End: 14, Resource: "painter"},
			{Name: "polish", Skipped: true}, {Name: "pack", Start: 14, End: 14},
		},
		parts: CostParts{
			Makespan: whole(14), Lateness: whole(6), LateTasks: whole(13), Earliness: whole(4), Setups: whole(8),
			Changes: whole(9), Modes: whole(7), Skipped: whole(11), Starts: whole(-5),
		},
		cost: 67,
	}
}

func (c *trial) verify() error {
	s := &Schedule{Tasks: c.at, Cost: whole(c.cost), Parts: c.parts}
	for _, at := range c.at {
		s.Makespan = max(s.Makespan, at.End)
	}
	return verify(c.Project, s)
}

func TestEachCheckFailsAScheduleThatBreaksItsRule(t *testing.T) {
	require.NoError(t, newTrial(t).Check())
	require.NoError(t, newTrial(t).verify())
	for _, test := range []struct {
		want  string
		spoil func(*trial)
	}{
		{"each task once", func(c *trial) { c.at = c.at[1:] }},
		{"not optional", func(c *trial) { c.Tasks[polishTask].Optional = false }},
		{"both places", func(c *trial) { c.at[polishTask].End = 1 }},
		{"the mode 0", func(c *trial) { c.at[trimTask].Mode = 0 }},
		{"the mode 3", func(c *trial) { c.at[trimTask].Mode = 3 }},
		{"the mode 1", func(c *trial) { c.at[cutTask].Mode = 1 }},
		{"not its to choose", func(c *trial) { c.at[paintTask].Resource = "saw" }},
		{`for the task "trim"`, func(c *trial) { c.at[trimTask].Mode = 1 }},
		{`for the task "cut"`, func(c *trial) { c.Tasks[cutTask].Pause = false }},
		{`for the task "pack"`, func(c *trial) { c.Tasks[packTask].Pause, c.at[packTask].End = true, 15 }},
		{"on leave", func(c *trial) { c.Resources[0].Leave = []Span{{1, 2}, {4, 9}, {4, 5}} }},
		{"on leave", func(c *trial) { c.Resources[0].Work = []time.Weekday{time.Monday} }},
		{`"cut" 1 units`, func(c *trial) { c.at[cutTask].End = 2 }},
		{`"paint" 2 units`, func(c *trial) { c.Resources[1].Hours[0].To -= time.Hour }},
		{`"paint" 6 units`, func(c *trial) { c.Resources[1].Work = nil }},
		{"with a pause", func(c *trial) { c.Resources[0].Leave = []Span{{0, 1}} }},
		{"with a pause", func(c *trial) { c.Resources[0].Leave = []Span{{2, 3}} }},
		{"too soon after", func(c *trial) { c.Tasks[paintTask].Lag = 1 }},
		{`"pack" without "polish"`, func(c *trial) { c.Tasks[packTask].After = []string{"polish"} }},
		{"breaks the link", func(c *trial) { c.Links[1].Max = At(-1) }},
		{"before its release", func(c *trial) { c.Tasks[packTask].Release = At(15) }},
		{"after its deadline", func(c *trial) { c.Tasks[paintTask].Deadline = At(13) }},
		{"from its pin", func(c *trial) { c.Tasks[cutTask].Pin = At(1) }},
		{`overloads "saw"`, func(c *trial) { c.Tasks[paintTask].After, c.at[trimTask].Start, c.at[trimTask].End = nil, 2, 3 }},
		{"cuts short the setup", func(c *trial) { c.Resources[0].Setups["oak"]["pine"]++ }},
		{`out of "wood" at 0`, func(c *trial) { c.Stocks[0].Amount-- }},
		{`out of "wood" at 5`, func(c *trial) { c.Stocks[0].Deliveries[1].At++ }},
		{`out of "wood" at 5`, func(c *trial) { c.Tasks[cutTask].Gives = nil }},
		{`out of "wood" at 30`, func(c *trial) { c.Tasks[trimTask].Modes[1].Gives = nil }},
		{"breaks row 1", func(c *trial) { c.Rows[0].Upper = At(4) }},
		{"cost of the makespan", func(c *trial) { c.Goal.Makespan = 0 }},
		{"cost of lateness", func(c *trial) { c.Goal.Lateness = false }},
		{"cost of late tasks", func(c *trial) { c.Goal.LateTasks++ }},
		{"cost of earliness", func(c *trial) { c.Tasks[packTask].Due = At(15) }},
		{"cost of setups", func(c *trial) { c.Tasks[trimTask].Family = "" }},
		{"cost of changes", func(c *trial) { c.Earlier = nil }},
		{"cost of changes", func(c *trial) { c.Earlier[paintTask].Resource = "saw" }},
		{"cost of changes", func(c *trial) { c.Earlier[packTask].Start++ }},
		{"cost of changes", func(c *trial) { c.Earlier[polishTask].Skipped = false }},
		{"cost of modes", func(c *trial) { c.Tasks[trimTask].Modes[1].Cost++ }},
		{"cost of skipped tasks", func(c *trial) { c.Tasks[polishTask].SkipCost++ }},
		{"cost of starts", func(c *trial) { c.Goal.Starts = nil }},
		{"the cost as", func(c *trial) { c.cost++ }},
	} {
		c := newTrial(t)
		before := trial{c.snapshot(), slices.Clone(c.at), c.parts, c.cost}
		test.spoil(c)
		assert.ErrorContains(t, c.verify(), test.want)
		assert.NoError(t, before.verify(), "the snapshot shares what %q changes", test.want)
	}
}

func TestAnOptionalMilestonePassesItsMorningOnOnlyThroughAfter(t *testing.T) {
	p := &Project{
		MilestonesByDay: true,
		Tasks:           []Task{{Name: "a", Release: At(3), Optional: true}, {Name: "b", Deadline: At(3)}},
		Links:           []Link{{From: "a", To: "b"}},
	}
	s := &Schedule{Makespan: 3, Tasks: []Placement{{Name: "a", Start: 3, End: 3}, {Name: "b", Start: 3, End: 3}}}
	_, err := verifyRules(p, s)
	require.NoError(t, err)
	p.Tasks[1].After = []string{"a"}
	_, err = verifyRules(p, s)
	assert.ErrorContains(t, err, "after its deadline")
}

func TestWorkingDaysAreCountedAsOneByOne(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 200 {
		var work []time.Weekday
		var daysOff []time.Time
		var off [7]bool
		for range 1 + random.IntN(6) {
			work, off[random.IntN(7)] = append(work, time.Weekday(random.IntN(7))), true
			daysOff = append(daysOff, monday.AddDate(0, 0, random.IntN(200)))
		}
		c, err := NewCalendar(monday.AddDate(0, 0, random.IntN(7)), work, daysOff...)
		require.NoError(t, err)
		first, want := Time(random.IntN(30)), Time(0)
		end := first + Time(random.IntN(200))
		for day := first; day < end; day++ {
			if !off[c.Date(day).Weekday()] {
				want++
			}
		}
		require.Equal(t, want, newWorkingDays(c).count(first, end, &off))
	}
}

func TestATaskOfAnyLengthIsCheckedAtOnce(t *testing.T) {
	const weeks = MaxTime / 8
	c, err := NewCalendar(monday, nil, monday.AddDate(0, 0, 8)) // the second Tuesday is off
	require.NoError(t, err)
	p := &Project{
		Calendar:  c,
		Resources: []Resource{{Name: "clerk", Work: []time.Weekday{time.Monday, time.Friday}}},
		Tasks:     []Task{{Name: "file", Duration: 2 * weeks, Needs: map[string]Amount{"clerk": 1}, Pause: true}},
	}
	for end, isRight := range map[Time]bool{5*weeks - 2: false, 5*weeks - 1: true, 5 * weeks: false} {
		_, err := verifyRules(p, &Schedule{Makespan: end, Tasks: []Placement{{Name: "file", End: end}}})
		assert.Equal(t, isRight, err == nil, err)
	}
}
