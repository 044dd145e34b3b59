package schedule_test

import (
	"context"
	"fmt"
	"time"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// This is the week of docs/examples/factory.json.
func Example_factory() {
	may := func(day, hour int) time.Time { return time.Date(2027, time.May, day, hour, 0, 0, 0, time.UTC) }
	morning, afternoon := schedule.Shift{From: 8 * time.Hour, To: 12 * time.Hour}, schedule.Shift{From: 13 * time.Hour, To: 17 * time.Hour}
	week := must(must(schedule.NewCalendar(may(3, 0), nil)).WithClock(schedule.Hour, morning, afternoon))
	at := func(day, hour int) schedule.Time { return week.Around(may(day, hour)).Start }
	on := func(resource string) map[string]schedule.Amount { return map[string]schedule.Amount{resource: 1} }
	steel := func(n schedule.Quantity) map[string]schedule.Quantity {
		return map[string]schedule.Quantity{"steel": n}
	}

	factory := &schedule.Project{
		Calendar: week,
		Resources: []schedule.Resource{
			{Name: "laser"},
			{Name: "saw"},
			{Name: "welder", Hours: []schedule.Shift{morning}},
			{Name: "booth", Setups: map[string]map[string]schedule.Time{"white": {"black": 1}, "black": {"white": 4}}},
		},
		Stocks: []schedule.Stock{{Name: "steel", Amount: 4, Deliveries: []schedule.Delivery{{At: at(4, 13), Amount: 6}}}},
		Tasks: []schedule.Task{
			{Name: "cut gates", Takes: steel(4), Modes: []schedule.Mode{{Duration: 2, Needs: on("laser"), Cost: 3}, {Duration: 7, Needs: on("saw")}}},
			{Name: "weld gates", Duration: 6, After: []string{"cut gates"}, Needs: on("welder"), Pause: true},
			{Name: "paint gates", Duration: 5, After: []string{"weld gates"}, Needs: on("booth"), Family: "black", Due: schedule.At(at(4, 17))},
			{Name: "cut racks", Duration: 4, Needs: on("saw"), Takes: steel(5)},
			{Name: "weld racks", Duration: 8, After: []string{"cut racks"}, Needs: on("welder"), Pause: true},
			{Name: "paint racks", Duration: 8, After: []string{"weld racks"}, Needs: on("booth"), Family: "white", Due: schedule.At(at(7, 12))},
			{Name: "spare rack", Duration: 3, Needs: on("welder"), Takes: steel(2), Optional: true, SkipCost: 10},
		},
		Goal: schedule.Goal{Makespan: 1, Lateness: true, Setups: 1},
	}

	best := must(schedule.Solve(context.Background(), factory))
	fmt.Println(best.Status, best.Cost)
	dates := factory.TaskDates()
	for _, task := range best.Tasks {
		if first, last := dates.Of(task); !task.Skipped {
			fmt.Printf("%-11s %s to %s\n", task.Name, first.Format("Mon 15:04"), last.Format("Mon 15:04"))
		}
	}
	// Output:
	// optimal 54
	// cut gates   Mon 08:00 to Mon 10:00
	// weld gates  Mon 10:00 to Tue 12:00
	// paint gates Tue 13:00 to Wed 09:00
	// cut racks   Tue 13:00 to Tue 17:00
	// weld racks  Wed 08:00 to Thu 12:00
	// paint racks Thu 13:00 to Fri 12:00
}

func ExampleWithExtension() {
	ways := []schedule.Mode{{Duration: 5}, {Duration: 2}} // the second is a rush job
	project := &schedule.Project{Tasks: []schedule.Task{
		{Name: "cast", Modes: ways},
		{Name: "grind", Modes: ways, After: []string{"cast"}},
	}}
	oneRush := schedule.WithExtension(func(x *schedule.Extension) {
		x.System.Add("one rush job", linear.Sum(x.Mode("cast", 2).Times(1), x.Mode("grind", 2).Times(1)).AtMost(1))
	})
	fmt.Println(must(schedule.Solve(context.Background(), project, oneRush)).Makespan)
	// Output: 7
}
