package schedule_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/proptest"
)

// drawResource draws the propagator of a resource that some tasks need and the others may choose.
// Its places are the starts of the tasks, and then whether each of the others has chosen it.
func drawResource(t *rapid.T) proptest.Spec {
	origin := rapid.SampledFrom([]shop.Time{0, 1<<31 - 4, shop.MaxTime - 12}).Draw(t, "origin")
	r := shop.Resource{Name: "crew", Capacity: rapid.Int64Range(1, 3).Draw(t, "capacity")}
	for from := origin; len(r.Leave) < 2 && rapid.Bool().Draw(t, "has leave"); from = r.Leave[len(r.Leave)-1].End {
		start := from + shop.Time(rapid.IntRange(0, 4).Draw(t, "gap"))
		r.Leave = append(r.Leave, shop.Span{Start: start, End: start + shop.Time(rapid.IntRange(1, 2).Draw(t, "leave"))})
	}
	tasks := shop.Task(rapid.IntRange(1, 4).Draw(t, "tasks"))
	optional := shop.Task(rapid.IntRange(0, min(2, int(tasks))).Draw(t, "optional"))
	s := &shop.Shop{Names: make([]string, tasks), Choices: make([][]shop.ResourceID, tasks)}
	amounts := slices.Repeat([]int64{1}, int(tasks))
	for task := range tasks {
		s.Durations = append(s.Durations, shop.Time(rapid.IntRange(1, 4).Draw(t, "duration")))
		if task < tasks-optional {
			amounts[task] = rapid.Int64Range(1, r.Capacity).Draw(t, "amount")
			r.Uses = append(r.Uses, shop.Use{Task: task, Amount: amounts[task]})
		} else {
			s.Choices[task] = []shop.ResourceID{0, 1}
		}
	}
	s.Resources = []shop.Resource{r, {Name: "other", Capacity: 1}}

	holds := func(p proptest.Point) bool {
		load := map[shop.Time]int64{}
		for _, leave := range r.Leave {
			for now := leave.Start; now < leave.End; now++ {
				load[now] = r.Capacity
			}
		}
		for task := range tasks {
			if task >= tasks-optional && p[task+optional].IsZero() {
				continue
			}
			start, _ := p[task].Int64()
			for now := shop.Time(start); now < shop.Time(start)+s.Durations[task]; now++ {
				load[now] += amounts[task]
				if load[now] > r.Capacity {
					return false
				}
			}
		}
		return true
	}
	starts := rapid.SampledFrom([]intervals.Interval{intervals.New(int64(origin), int64(origin)+12), intervals.New(0, int64(shop.MaxTime))}).Draw(t, "starts")
	return proptest.Spec{
		Propagator: s.Model(shop.ModelOptions{Horizon: 2 * shop.MaxTime}).System.Propagators()[0],
		Holds:      holds,
		Domains:    append(slices.Repeat([]intervals.Interval{starts}, int(tasks)), slices.Repeat([]intervals.Interval{intervals.New(0, 1)}, int(optional))...),
	}
}

func TestResourcesKeepThePropagatorLaws(t *testing.T) { proptest.CheckFamily(t, drawResource) }
