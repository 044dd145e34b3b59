package schedule_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cinch-solver/cinch/linear/schedule"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	ctx := context.Background()
	ann := map[string]schedule.Amount{"Ann": 1}
	kitchen := &schedule.Project{
		Resources: []schedule.Resource{{Name: "Ann"}, {Name: "Bo", Leave: []schedule.Span{{Start: 0, End: 6}}}},
		Tasks: []schedule.Task{
			{Name: "strip", Duration: 2, OneOf: []string{"Ann", "Bo"}},
			{Name: "plumb", Duration: 3, After: []string{"strip"}, Needs: ann},
			{Name: "wire", Duration: 2, After: []string{"strip"}, Needs: ann, Release: schedule.At(4)},
			{Name: "fit", Duration: 4, After: []string{"plumb", "wire"}, Needs: map[string]schedule.Amount{"Bo": 1}},
			{Name: "order", Duration: 3},
		},
		Links: []schedule.Link{{From: "order", To: "fit", Min: schedule.At(2), Max: schedule.At(4)}},
	}

	best := must(schedule.Solve(ctx, kitchen))
	fmt.Println(best.Status, best.Makespan, must(schedule.CriticalChain(kitchen, best.Tasks)))

	// What can move if the work may take a day longer?
	planner := must(schedule.NewPlanner(ctx, kitchen, schedule.At(best.Makespan+1)))
	for _, w := range planner.Windows() {
		fmt.Printf("%s starts in %d..%d\n", w.Task, w.Earliest, w.Latest)
	}
	fmt.Println(must(planner.WhyNotEarlier(ctx, "fit")))
	fmt.Println("order at 3:", must(planner.CanStart(ctx, "order", 3)).Status)
	fmt.Println("changed:", must(planner.Pin(ctx, "order", 3)))

	// Why can it not be done in 10 days?
	kitchen.Tasks[3].Deadline = schedule.At(10)
	for _, rule := range must(schedule.Explain(ctx, kitchen)).Rules {
		fmt.Println("-", rule)
	}
	// Output:
	// optimal 11 [strip plumb wire fit]
	// strip starts in 0..3
	// plumb starts in 2..5
	// wire starts in 4..6
	// fit starts in 6..8
	// order starts in 0..3
	// wire starts at 4 or later: wire released
	// fit starts at 6 or later: fit after wire
	// search rules out every start before 7: plumb after strip; wire after strip; fit after plumb; fit after wire; Ann has capacity 1
	// order at 3: feasible
	// changed: [{fit 8 8} {order 3 3}]
	// - plumb after strip
	// - wire after strip
	// - fit after plumb
	// - fit after wire
	// - fit deadline
	// - Ann has capacity 1
}
