package schedule

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

func twoTasksToCompile() *Project {
	return &Project{
		Resources: []Resource{{Name: "crew", Capacity: 2, Leave: []Span{{5, 7}, {-3, 1}, {6, 9}, {3, 3}}}, {Name: "van"}},
		Tasks: []Task{
			{Name: "a", Duration: 2, Needs: map[string]Amount{"crew": 2, "van": 0}, Release: At(-1)},
			{Name: "b", Duration: 3, After: []string{"a", "a"}, OneOf: []string{"van", "crew", "van"}, Deadline: At(9), Due: At(4)},
		},
		Links: []Link{{From: "a", To: "b", Max: At(3)}, {From: "a", To: "b"}, {From: "b", To: "a", Min: At(-8), FromStart: true}},
	}
}

func TestCompile(t *testing.T) {
	s, err := twoTasksToCompile().compile()
	require.NoError(t, err)
	crew := shop.NewTimeline([]shop.Span{{Start: 0, End: 1}, {Start: 5, End: 9}}, shop.Cycle{})
	assert.Equal(t, []shop.Resource{{Name: "crew", Capacity: 2, Time: crew}, {Name: "van", Capacity: 1}}, s.Resources)
	assert.Equal(t, []shop.Activity{
		{Name: "a", Modes: []shop.Mode{{Duration: 2, Needs: []shop.Need{{Resource: 0, Amount: 2}}, Time: crew}}},
		{Name: "b", Choices: []shop.ResourceID{1, 0}, Modes: []shop.Mode{
			{Duration: 3, Needs: []shop.Need{{Resource: 1, Amount: 1}}}, {Duration: 3, Needs: []shop.Need{{Resource: 0, Amount: 1}}, Time: crew},
		}},
	}, s.Activities)
	assert.Equal(t, []shop.Arc{
		{From: shop.EndOf(0), To: shop.StartOf(1), Rule: "b after a"},
		{From: shop.StartOf(1), To: shop.EndOf(0), Lag: -3, Rule: "b at most 3 after a"},
		{From: shop.EndOf(0), To: shop.StartOf(1), Rule: "b after a (2)"},
		{From: shop.StartOf(1), To: shop.StartOf(0), Lag: -8, Rule: "a at least -8 after b starts"},
	}, s.Arcs)
	assert.Equal(t, []shop.Window{
		{Event: shop.StartOf(0), Latest: shop.NoLatest, Rule: "a released"}, {Event: shop.EndOf(1), Latest: 9, Rule: "b deadline"},
	}, s.Windows)
	assert.Equal(t, shop.Goal{Makespan: 1}, s.Goal)
}

func TestSetupsMayNameAFamilyThatHasNoTask(t *testing.T) {
	p := twoTasksToCompile()
	p.Tasks[1].Family = "white"
	check := func(setups map[string]map[string]Time) error {
		p.Resources[1].Setups = setups
		return p.Check()
	}
	assert.NoError(t, check(map[string]map[string]Time{"white": {"black": 1}, "black": {"white": 4}}))
	assert.NoError(t, check(map[string]map[string]Time{"white": {}, "black": {"black": 4}}))
	assert.ErrorContains(t, check(map[string]map[string]Time{"white": {"black": 1}}), `resource "van": unknown family "black"`)
	assert.ErrorContains(t, check(map[string]map[string]Time{"whit": {"whit": 1}}), `unknown family "whit": did you mean "white"?`)
}

func TestALongLeavePassesOverTheWeeksOfOthers(t *testing.T) {
	p := readText(t, `{"start": "2027-05-03", "resources": [{"name": "Ann", "work": "mon", "off": [{"from": "2027-06-01", "to": "9999-12-31"}]},
		{"name": "Bob", "work": "tue"}], "tasks": [{"name": "a", "duration": 1, "needs": {"Ann": 1, "Bob": 1}}]}`)
	assert.Less(t, testing.AllocsPerRun(1, func() { require.NoError(t, p.Check()) }), 300.0)
}

func TestCheckNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(*Project){
		`task "b": unknown task "A": did you mean "a"?`:                          func(p *Project) { p.Tasks[1].After[0] = "A" },
		`task "b": unknown resource "vn": did you mean "van"?`:                   func(p *Project) { p.Tasks[1].OneOf[0] = "vn" },
		`task "a": duplicate name: tasks 1 and 2 both have it`:                   func(p *Project) { p.Tasks[1].Name = "a" },
		`task 2: it has no name`:                                                 func(p *Project) { p.Tasks[1].Name = "" },
		`task "a": duration is negative: -1`:                                     func(p *Project) { p.Tasks[0].Duration = -1 },
		`task "b": the durations so far add up`:                                  func(p *Project) { p.Tasks[0].Duration = MaxTime },
		`task "a": it needs 3 of "crew", whose capacity is 2`:                    func(p *Project) { p.Tasks[0].Needs["crew"] = 3 },
		`task "a": "crew" is in both needs and oneOf`:                            func(p *Project) { p.Tasks[0].OneOf = []string{"crew"} },
		`task "a": a cycle of precedences: "a" after "b" after "a"`:              func(p *Project) { p.Tasks[0].After = []string{"b"} },
		`task "b": the duration of "a" and the lag add up`:                       func(p *Project) { p.Tasks[1].Lag = MaxTime },
		`link from "a" to "b": max is -9223372036854775808`:                      func(p *Project) { p.Links[0].Max = At(math.MinInt64) },
		`resource "van": capacity is 2097152, outside`:                           func(p *Project) { p.Resources[1].Capacity = 1 << 21 },
		`resource "van": the leave from 2 to 1 ends before`:                      func(p *Project) { p.Resources[1].Leave = []Span{{2, 1}} },
		`row 1: the coefficient of "a"`:                                          func(p *Project) { p.Rows = []Row{{Terms: []Term{{"a", maxWeight}, {"a", 1}}}} },
		`task "a": unknown task "B": did you mean "b"?`:                          func(p *Project) { p.Tasks[0].Parent = "B" },
		`task "a": the phase "a" is part of itself`:                              func(p *Project) { p.Tasks[0].Parent = "a" },
		`task "b": it is a phase, which only spans its tasks: give its duration`: func(p *Project) { p.Tasks[0].Parent = "b" },
		`task "b": "b" cannot wait for its own phase "a"`:                        func(p *Project) { p.Tasks[0], p.Tasks[1].Parent = Task{Name: "a"}, "a" },
		`a greatest lag cannot be in elapsed time`:                               func(p *Project) { p.Links[0].Max, p.Links[0].Elapsed = At(9), true },
		`task "a": its actual start is after now`:                                func(p *Project) { p.Now, p.Tasks[0].Progress.ActualStart = At(1), At(2) },
		`task "a": actualEnd is before the project's start`:                      func(p *Project) { p.Tasks[0].Progress.ActualEnd = At(-1) },
		`task "a": percentComplete is 101`:                                       func(p *Project) { p.Tasks[0].Progress.Percent = 101 },
		`task "b": it is under way, but the earlier plan does not say which`: func(p *Project) {
			p.Tasks[1].OneOf, p.Tasks[1].Needs, p.Tasks[1].Progress.Remaining = []string{"van", "crew"}, nil, At(1)
		},
		`goal: makespan is negative`: func(p *Project) { p.Goal.Makespan = -1 },
	} {
		p := twoTasksToCompile()
		spoil(p)
		assert.ErrorContains(t, p.Check(), want)
	}
}
