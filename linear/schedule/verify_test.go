package schedule

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// drawProject draws three tasks under a few rules of any kind, with small numbers, so that plans often lie on the edge of a rule.
func drawProject(random *rand.Rand) *Project {
	small := func() Time { return Time(random.IntN(6) - 1) }
	sometimes := func(odds int) Moment {
		if random.IntN(odds) > 0 {
			return Moment{}
		}
		return At(small())
	}
	name := func() string { return fmt.Sprint(random.IntN(3)) }
	p := &Project{MilestonesByDay: random.IntN(2) == 0, Goal: Goal{Makespan: random.Int64N(2), Lateness: random.IntN(3) > 0}}
	away := small()
	p.Resources = []Resource{{Name: "r", Capacity: Amount(random.IntN(3))}, {Name: "s", Capacity: 2, Leave: []Span{{away, away + 2}, {2, 2 + Time(random.IntN(2))}}}}
	for i := range 3 {
		t := Task{
			Name: fmt.Sprint(i), Duration: max(small()-2, 0), Weight: random.Int64N(3),
			Release: sometimes(4), Deadline: sometimes(6), Pin: sometimes(6), Due: sometimes(1),
		}
		if i > 0 && random.IntN(2) == 0 {
			t.After, t.Lag = []string{fmt.Sprint(i - 1)}, sometimes(3).time
		}
		if random.IntN(3) == 0 {
			t.OneOf = []string{"r", "s"}
		} else {
			t.Needs = map[string]Amount{"r": Amount(random.IntN(2)), "s": Amount(random.IntN(3))}
		}
		p.Tasks = append(p.Tasks, t)
	}
	switch terms := []Term{{name(), 2}, {name(), -1}}; random.IntN(4) {
	case 0:
		p.Rows = []Row{{Terms: terms, Lower: sometimes(2), Upper: sometimes(2)}}
	case 1:
		p.Goal.Starts = terms
	case 2:
		p.Links = []Link{{From: name(), To: name(), Min: sometimes(2), Max: sometimes(2), FromStart: random.IntN(2) == 0}}
	default: // a link with no gap passes the day of a milestone on
		p.Links = []Link{{From: name(), To: name(), Min: sometimes(4), Max: At(0)}}
	}
	return p
}

// addShopRules adds modes, pauses, optional tasks, setups, a stock and a resource's own week to a drawn project.
func addShopRules(p *Project, random *rand.Rand) {
	flow := func() map[string]Quantity { return map[string]Quantity{"oil": Quantity(random.IntN(5) / 4)} }
	p.Stocks = []Stock{{Name: "oil", Amount: 1, Deliveries: []Delivery{{Time(random.IntN(6) - 1), Quantity(random.IntN(3) - 1)}}}}
	p.Calendar, p.Resources[0].Capacity = new(Calendar), 1
	p.Resources[random.IntN(2)].Work = []time.Weekday{time.Thursday, time.Saturday, time.Sunday, time.Monday}
	p.Goal.LateTasks, p.Goal.Earliness, p.Goal.Setups = random.Int64N(2), random.Int64N(2), random.Int64N(2)
	for i := range p.Tasks {
		t := &p.Tasks[i]
		t.Family, t.Pause, t.Takes, t.Gives = []string{"x", "y", ""}[i], random.IntN(2) == 0, flow(), flow()
		if p.Rows == nil && p.Goal.Starts == nil && random.IntN(2) == 0 {
			t.Optional, t.SkipCost = true, random.Int64N(3)
		}
		if random.IntN(3) == 0 {
			t.Modes = []Mode{{Duration: t.Duration, Needs: t.Needs, Gives: flow()}, {Duration: 1, Needs: map[string]Amount{"r": 1}, Cost: 2, Takes: flow()}}
			t.Duration, t.Needs, t.OneOf = 0, nil, nil
		}
	}
	p.Resources[0].Setups = map[string]map[string]Time{"x": {"y": 1}, "y": {"x": Time(random.IntN(3))}}
}

// drawPlan gives the tasks these starts, any modes, and ends that are mostly right.
func drawPlan(s *shop.Shop, random *rand.Rand, starts ...shop.Time) shop.Plan {
	plan := s.NewPlan()
	for t := range s.Tasks() {
		a := &s.Activities[t]
		if a.Optional && random.IntN(3) == 0 {
			plan.Modes[t] = shop.Skipped
			continue
		}
		mode := shop.ModeID(random.IntN(len(a.Modes)))
		_, end := s.Place(t, mode, starts[t])
		if end >= shop.Never || random.IntN(20) == 0 {
			end = starts[t] + shop.Time(random.IntN(4))
		}
		plan.Starts[t], plan.Ends[t], plan.Modes[t] = starts[t], end, mode
	}
	return plan
}

func TestTheCompiledShopHasTheSchedulesAndCostsOfTheProject(t *testing.T) {
	random, valid := rand.New(rand.NewPCG(4, 4)), 0
	for i := range 2000 {
		p := drawProject(random)
		if i%2 == 0 {
			addShopRules(p, random)
		}
		s, err := p.compile()
		require.NoError(t, err)
		for starts := range shop.Time(5 * 5 * 5) {
			plan := drawPlan(s, random, starts%5, starts/5%5, starts/25)
			compiled, own := s.Check(plan), verify(p, scheduleOf(s, search.Result{Status: linear.Feasible, Plan: plan}))
			if (compiled == nil) != (own == nil) {
				t.Fatalf("the shop says %v, and the project %v, of %v in %+v", compiled, own, plan, *p)
			}
			if own == nil {
				valid++
			}
		}
	}
	assert.Greater(t, valid, 10_000)
}

func TestAFaultInCompilingLetsNoScheduleOut(t *testing.T) {
	p := &Project{
		Resources: []Resource{{Name: "saw", Leave: []Span{{0, 1}}}},
		Tasks: []Task{
			{Name: "a", Duration: 2, Needs: map[string]Amount{"saw": 1}},
			{Name: "b", Duration: 2, OneOf: []string{"saw"}},
			{Name: "c", Duration: 1, After: []string{"a"}},
			{Name: "d", Duration: 1, Release: At(1)},
		},
	}
	for want, spoil := range map[string]func(*shop.Shop){
		"too soon after":     func(s *shop.Shop) { s.Arcs[0].Lag-- },
		"before its release": func(s *shop.Shop) { s.Windows = nil },
		"overloads":          func(s *shop.Shop) { s.Resources[0].Capacity++ },
		"on leave":           func(s *shop.Shop) { s.Resources[0].Time = nil; s.MergeLeave() },
		`for the task "c"`:   func(s *shop.Shop) { s.Activities[2].Modes[0].Duration++ },
		"states the cost":    func(s *shop.Shop) { s.Goal.Makespan++ },
	} {
		for _, report := range []func(*Schedule){nil, func(s *Schedule) { t.Errorf("%s: %v was reported", want, s.Tasks) }} {
			s, options, err := prepare(p, []Option{WithThreads(1)})
			require.NoError(t, err)
			spoil(s)
			schedule, err := solveVerified(t.Context(), p, s, options, report)
			assert.Nil(t, schedule)
			assert.ErrorIs(t, err, linear.ErrInternal)
			assert.ErrorContains(t, err, want)
		}
	}

	planner, err := NewPlanner(t.Context(), p, Moment{}, WithThreads(1))
	require.NoError(t, err)
	planner.shop.Arcs = nil
	_, err = planner.CanStart(t.Context(), "c", 0)
	assert.ErrorIs(t, err, linear.ErrInternal)
}

func TestLaterChangesToAProjectDoNotFailTheCheck(t *testing.T) {
	p := &Project{Tasks: []Task{{Name: "a", Duration: 2, Pin: At(1)}}}
	planner, err := NewPlanner(t.Context(), p, Moment{})
	require.NoError(t, err)
	_, err = Solve(t.Context(), p, WithImprovements(func(*Schedule) { p.Tasks[0].Duration++ }))
	require.NoError(t, err)
	s, err := planner.CanStart(t.Context(), "a", 4)
	require.NoError(t, err)
	assert.Equal(t, []Placement{{Name: "a", Start: 4, End: 6}}, s.Tasks)
}
