package schedule_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/proptest"
)

// drawResource draws the propagator of a resource that some tasks need, of which the last few are optional.
// Its places are the starts of the tasks, and whether each of those few is done.
func drawResource(t *rapid.T) proptest.Spec {
	origin := rapid.SampledFrom([]shop.Time{0, 1<<31 - 4, shop.MaxTime - 12}).Draw(t, "origin")
	r := shop.Resource{Name: "crew", Capacity: rapid.Int64Range(1, 3).Draw(t, "capacity")}
	tasks := shop.Task(rapid.IntRange(2, 4).Draw(t, "tasks"))
	optional := shop.Task(rapid.IntRange(0, 2).Draw(t, "optional"))
	s := &shop.Shop{Resources: []shop.Resource{r}}
	for task := range tasks {
		amount := r.Capacity // for the first, so that the resource can be overloaded
		if task > 0 {
			amount = rapid.Int64Range(1, r.Capacity).Draw(t, "amount")
		}
		mode := shop.Mode{Duration: shop.Time(rapid.IntRange(1, 4).Draw(t, "duration")), Needs: []shop.Need{{Amount: amount}}}
		s.Activities = append(s.Activities, shop.Activity{Modes: []shop.Mode{mode}, Optional: task >= tasks-optional})
	}
	model := s.Model(shop.ModelOptions{Horizon: shop.NoLatest})
	timetable := model.System.Propagators()[0]

	holds := func(p proptest.Point) bool {
		load := map[shop.Time]int64{}
		for task := range tasks {
			if done, ok := model.Done(task); ok && p[slices.Index(timetable.Vars, done)].IsZero() {
				continue
			}
			start, _ := p[slices.Index(timetable.Vars, model.Start(task))].Int64()
			mode := s.Activities[task].Modes[0]
			for now := shop.Time(start); now < shop.Time(start)+mode.Duration; now++ {
				load[now] += mode.Needs[0].Amount
				if load[now] > r.Capacity {
					return false
				}
			}
		}
		return true
	}
	starts := rapid.SampledFrom([]intervals.Interval{intervals.New(int64(origin), int64(origin)+12), intervals.New(0, int64(shop.MaxTime))}).Draw(t, "starts")
	domains := slices.Repeat([]intervals.Interval{intervals.New(0, 1)}, len(timetable.Vars))
	for task := range tasks {
		domains[slices.Index(timetable.Vars, model.Start(task))] = starts
	}
	return proptest.Spec{Propagator: timetable, Holds: holds, Domains: domains}
}

func TestResourcesKeepThePropagatorLaws(t *testing.T) { proptest.CheckFamily(t, drawResource) }
