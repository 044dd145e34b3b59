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
	assert.Equal(t, &shop.Shop{
		Names: []string{"a", "b"}, Durations: []shop.Time{2, 3}, Choices: [][]shop.ResourceID{nil, {1, 0}}, Goal: shop.Goal{Makespan: 1},
		Arcs: []shop.Arc{
			{From: 0, To: 1, Lag: 2, Rule: "b after a"},
			{From: 1, To: 0, Lag: -5, Rule: "b at most 3 after a"},
			{From: 0, To: 1, Lag: 2, Rule: "b after a (2)"},
			{From: 1, To: 0, Lag: -8, Rule: "a at least -8 after b starts"},
		},
		Windows: []shop.Window{{Task: 0, Latest: shop.MaxTime, Rule: "a released"}, {Task: 1, Latest: 6, Rule: "b deadline"}},
		Resources: []shop.Resource{
			{Name: "crew", Capacity: 2, Uses: []shop.Use{{Task: 0, Amount: 2}}, Leave: []shop.Span{{Start: 0, End: 1}, {Start: 5, End: 9}}},
			{Name: "van", Capacity: 1},
		},
	}, s)
}

func TestCheckNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(*Project){
		`task "b": unknown task "A": did you mean "a"?`:             func(p *Project) { p.Tasks[1].After[0] = "A" },
		`task "b": unknown resource "vn": did you mean "van"?`:      func(p *Project) { p.Tasks[1].OneOf[0] = "vn" },
		`task "a": duplicate name: tasks 1 and 2 both have it`:      func(p *Project) { p.Tasks[1].Name = "a" },
		`task 2: it has no name`:                                    func(p *Project) { p.Tasks[1].Name = "" },
		`task "a": duration is negative: -1`:                        func(p *Project) { p.Tasks[0].Duration = -1 },
		`task "b": the durations so far add up`:                     func(p *Project) { p.Tasks[0].Duration = MaxTime },
		`task "a": it needs 3 of "crew", whose capacity is 2`:       func(p *Project) { p.Tasks[0].Needs["crew"] = 3 },
		`task "a": "crew" is in both needs and oneOf`:               func(p *Project) { p.Tasks[0].OneOf = []string{"crew"} },
		`task "a": a cycle of precedences: "a" after "b" after "a"`: func(p *Project) { p.Tasks[0].After = []string{"b"} },
		`task "b": the duration of "a" and the lag add up`:          func(p *Project) { p.Tasks[1].Lag = MaxTime },
		`link from "a" to "b": max is -9223372036854775808`:         func(p *Project) { p.Links[0].Max = At(math.MinInt64) },
		`resource "van": capacity is 2097152, outside`:              func(p *Project) { p.Resources[1].Capacity = 1 << 21 },
		`resource "van": the leave from 2 to 1 ends before`:         func(p *Project) { p.Resources[1].Leave = []Span{{2, 1}} },
		`row 1: the coefficient of "a"`:                             func(p *Project) { p.Rows = []Row{{Terms: []Term{{"a", maxWeight}, {"a", 1}}}} },
		`goal: makespan is negative`:                                func(p *Project) { p.Goal.Makespan = -1 },
	} {
		p := twoTasksToCompile()
		spoil(p)
		assert.ErrorContains(t, p.Check(), want)
	}
}
