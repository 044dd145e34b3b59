package schedule

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
)

// dataOf returns what a page gives to its scripts. What those do with it is tested in internal/chart/browsertest.
func dataOf[Data any](t *testing.T, page string) (data Data) {
	t.Helper()
	_, text, _ := strings.Cut(page, `id="data">`)
	text, _, _ = strings.Cut(text, "</script>")
	require.NoError(t, json.Unmarshal([]byte(text), &data))
	return data
}

// reasonsOf solves p, and words what its page says of each task: what holds it, and its slacks.
func reasonsOf(t *testing.T, p *Project) map[string]string {
	t.Helper()
	s, err := Solve(t.Context(), p, WithThreads(1))
	require.NoError(t, err)
	var page bytes.Buffer
	require.NoError(t, s.WriteHTML(&page, p))
	tasks, reasons := dataOf[chart.Plan](t, page.String()).Tasks, map[string]string{}
	for _, task := range tasks {
		var parts []string
		for _, h := range task.Holds {
			parts = append(parts, strings.Join(append([]string{string(h.Text)}, mapped(h.Tasks, func(id chart.TaskID) string { return string(tasks[id].Name) })...), " "))
		}
		for _, slack := range []*chart.Slack{task.Slack, task.DueSlack} {
			if slack != nil {
				parts = append(parts, strings.TrimSpace(fmt.Sprint(slack.Time, " ", slack.Limit)))
			}
		}
		reasons[string(task.Name)] = strings.Join(parts, "; ")
	}
	return reasons
}

func TestPageSaysWhatHoldsEachTask(t *testing.T) {
	on := func(resource string) map[string]Amount { return map[string]Amount{resource: 1} }
	p := &Project{
		Resources: []Resource{{Name: "saw"}, {Name: "oven", Setups: map[string]map[string]Time{"a": {"b": 2}}}, {Name: "Ann", Leave: []Span{{1, 3}}}},
		Stocks:    []Stock{{Name: "glue"}, {Name: "oak", Deliveries: []Delivery{{5, 1}}}},
		Tasks: []Task{
			{Name: "long", Duration: 20},
			{Name: "cut", Duration: 2, Needs: on("saw"), Gives: map[string]Quantity{"glue": 1}},
			{Name: "trim", Duration: 3, Needs: on("saw"), Deadline: At(12)},
			{Name: "bake", Duration: 1, Needs: on("oven"), Family: "a", Pin: At(1)},
			{Name: "dry", Duration: 4, Needs: on("oven"), Family: "b", Due: At(10)},
			{Name: "join", Duration: 1, Takes: map[string]Quantity{"glue": 1}},
			{Name: "plane", Duration: 1, Takes: map[string]Quantity{"oak": 1}},
			{Name: "sign", Duration: 2, Needs: on("Ann")},
			{Name: "ship", Duration: 1, After: []string{"sign"}, Lag: 1, Release: At(6)},
			{Name: "bill", Duration: 1},
		},
		Rows: []Row{{Name: "not yet", Terms: []Term{{"bill", 2}}, Lower: At(7)}, {Name: "soon", Terms: []Term{{"plane", 1}}, Upper: At(5)}},
	}
	for _, task := range p.Tasks {
		p.Goal.Starts = append(p.Goal.Starts, Term{task.Name, 1})
	}
	assert.Equal(t, map[string]string{
		"long":  "The project starts then; 0",
		"cut":   "The project starts then; 7 trim deadline",
		"trim":  "It waits for saw, in use by cut; 7 trim deadline",
		"bake":  "It is pinned there; 0 bake pinned",
		"dry":   "It waits for the setup of oven after bake; 12; 2 dry due",
		"join":  "It waits for glue from cut; 17",
		"plane": "It waits for a delivery of oak; 0 soon",
		"sign":  "Ann is away just before; 13",
		"ship":  "After a lag, it follows sign; It is not released sooner; 13",
		"bill":  "A sooner start would break the rule “not yet”; 15",
	}, reasonsOf(t, p))
}

func TestPageGivesThePastNoSlack(t *testing.T) {
	p := overrun()
	p.Tasks = append(p.Tasks, Task{Name: "sweep", Duration: 1})
	p.Goal.Starts = []Term{{"sweep", 1}, {"glue", 1}}
	assert.Equal(t, map[string]string{
		"frame": "", "cut": "It has begun", "trim": "It has begun", "glue": "It follows frame; 0", "sweep": "Nothing more starts before now; 3",
	}, reasonsOf(t, p))
}

// A flow that took the units in the order of their return would have "b" wait for "odd".
func TestSlackIsNotLostOnASharedResource(t *testing.T) {
	crew := map[string]Amount{"crew": 1}
	assert.Equal(t, "The project starts then; 9", reasonsOf(t, &Project{
		Resources: []Resource{{Name: "crew", Capacity: 2}},
		Tasks:     []Task{{Name: "odd", Duration: 1, Needs: crew}, {Name: "a", Duration: 2, Needs: crew}, {Name: "b", Duration: 8, Needs: crew, After: []string{"a"}}},
		Goal:      Goal{Makespan: 1, Starts: []Term{{"odd", 1}}},
	})["odd"])
}

func TestPageHasNoMarkupFromNames(t *testing.T) {
	const name = `</script><!--<script>"'{{script}}`
	p := &Project{Resources: []Resource{{Name: name}}, Tasks: []Task{{Name: name, Family: name, Duration: 1, OneOf: []string{name}}}}
	var page bytes.Buffer
	require.NoError(t, (&Schedule{Tasks: []Placement{{Name: name, End: 1, Resource: name}}}).WriteHTML(&page, p))
	assert.Equal(t, 2, strings.Count(page.String(), "<script"))
	assert.Equal(t, 2, strings.Count(page.String(), "</script"))
	assert.EqualValues(t, name, dataOf[chart.Plan](t, page.String()).Tasks[0].Name)
}

func TestPageRefusesWhatIsNoResult(t *testing.T) {
	p := &Project{Tasks: []Task{{Name: "a", Duration: 1, Release: At(2)}}}
	var page bytes.Buffer
	assert.Error(t, (&Schedule{Tasks: []Placement{{Name: "a", End: 1}}}).WriteHTML(&page, p))
	assert.Error(t, (&Explanation{Status: linear.Feasible}).WriteHTML(&page, p))
	assert.Error(t, (&Explanation{Status: linear.Infeasible}).WriteHTML(&page, nil))
	assert.Zero(t, page.Len())
}

func TestClashPageNamesTheTasksOfEachRule(t *testing.T) {
	crew := map[string]Amount{"crew": 2}
	p := &Project{
		Calendar:  fromMarch(t),
		Resources: []Resource{{Name: "crew", Capacity: 2}},
		Tasks: []Task{
			{Name: "idle", Duration: 1}, {Name: "shell", Deadline: At(4)},
			{Name: "walls", Parent: "shell", Duration: 3, Needs: crew}, {Name: "roof", Parent: "shell", Duration: 2, Needs: crew},
		},
	}
	e, err := Explain(t.Context(), p)
	require.NoError(t, err)
	var page bytes.Buffer
	require.NoError(t, e.WriteHTML(&page, p))
	both, needs, dates := []chart.TaskID{0, 1}, []chart.Text{"2 × crew"}, []chart.Text{"deadline Thu 4 Mar 2027 (of shell)"}
	assert.Equal(t, chart.Clash{
		IsMinimal: true,
		Rules:     []chart.Rule{{Text: "shell deadline", Tasks: both}, {Text: "crew has capacity 2", Tasks: both}},
		Tasks:     []chart.ClashTask{{Name: "walls", Duration: "3 days", Needs: needs, Dates: dates}, {Name: "roof", Duration: "2 days", Needs: needs, Dates: dates}},
	}, dataOf[chart.Clash](t, page.String()))
}
