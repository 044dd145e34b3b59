package schedule_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

type (
	amounts    = map[string]schedule.Amount
	quantities = map[string]schedule.Quantity
)

var (
	keptMorning   = schedule.Shift{From: 8 * time.Hour, To: 12 * time.Hour}
	keptAfternoon = schedule.Shift{From: 13 * time.Hour, To: 17 * time.Hour}
)

// keptShopTasks returns the tasks of the samples in minutes, of which a day has 480. The sheet lacks the last.
func keptShopTasks() []schedule.Task {
	return []schedule.Task{
		{
			Name: "mix", Duration: 90, Needs: amounts{"mixer": 1}, Family: "red",
			Takes: quantities{"resin": 3}, Gives: quantities{"paint": 2}, Release: schedule.At(15),
		},
		{
			Name: "fill", Duration: 480, After: []string{"mix"}, Lag: 4800, Needs: amounts{"Bo": 1}, Family: "blue",
			Pause: true, Optional: true, SkipCost: 500, Due: schedule.At(780),
		},
		{Name: "pack", Modes: []schedule.Mode{
			{Duration: 30, Needs: amounts{"mixer": 1}, Cost: 7, Takes: quantities{"paint": 1}},
			{Duration: 125, Needs: amounts{"Bo": 1}, Gives: quantities{"resin": 1}},
		}},
	}
}

func TestKeptJSONShopMeansTheSame(t *testing.T) {
	p, err := schedule.ReadFile(keptDir + "shop.json")
	require.NoError(t, err)
	assert.Equal(t, keptShopTasks(), p.Tasks)
	assert.Equal(t, []schedule.Resource{
		{Name: "mixer", Capacity: 1, Setups: map[string]map[string]schedule.Time{"red": {"blue": 60}, "blue": {"red": 20}}},
		{
			Name: "Bo", Capacity: 1, Leave: []schedule.Span{{Start: 1020, End: 1110}},
			Work: []time.Weekday{time.Monday, time.Wednesday}, Hours: []schedule.Shift{keptMorning},
		},
	}, p.Resources)
	assert.Equal(t, []schedule.Stock{
		{Name: "resin", Amount: 3, Deliveries: []schedule.Delivery{{At: 720, Amount: 4}, {At: 1440, Amount: -1}}}, {Name: "paint"},
	}, p.Stocks)
	assert.Equal(t, schedule.Goal{Makespan: 1, Lateness: true, LateTasks: 2, Earliness: 3, Setups: 4, Changes: 5}, p.Goal)
	assert.Empty(t, p.Warnings)
}

func TestKeptCSVShopMeansTheSame(t *testing.T) {
	p, err := schedule.ReadFile(keptDir+"shop.csv",
		schedule.StartOn(time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)), schedule.CountIn(schedule.Minute), schedule.WorkHours(keptMorning, keptAfternoon),
		schedule.SetupTime("mixer", "1h"), schedule.OwnWeek("Bo", time.Monday), schedule.OwnHours("Bo", keptMorning),
		schedule.LeaveBetween("Bo", "2027-03-03 09:00", "2027-03-03 10:30"),
		schedule.InStock("resin", 3), schedule.Deliver("resin", 4, "2027-03-02 13:00"))
	require.NoError(t, err)
	assert.Equal(t, keptShopTasks()[:2], p.Tasks)
	assert.Equal(t, []schedule.Resource{
		{Name: "mixer", Capacity: 1, Setups: map[string]map[string]schedule.Time{"red": {"blue": 60}, "blue": {"red": 60}}},
		{Name: "Bo", Capacity: 1, Leave: []schedule.Span{{Start: 1020, End: 1110}}, Work: []time.Weekday{time.Monday}, Hours: []schedule.Shift{keptMorning}},
	}, p.Resources)
	assert.Equal(t, []schedule.Stock{{Name: "resin", Amount: 3, Deliveries: []schedule.Delivery{{At: 720, Amount: 4}}}, {Name: "paint"}}, p.Stocks)
	assert.Empty(t, p.Warnings)
}

func TestKeptShopScheduleIsReadAndWrittenAlike(t *testing.T) {
	stored, err := os.ReadFile(keptDir + "shop-schedule.csv")
	require.NoError(t, err)
	text := strings.ReplaceAll(string(stored), "\r\n", "\n")
	tasks, err := schedule.ReadPlacements(strings.NewReader(text), "shop-schedule.csv")
	require.NoError(t, err)
	assert.Equal(t, []schedule.Placement{{Name: "mix", Start: 15, End: 105}, {Name: "fill", Skipped: true}, {Name: "pack", End: 125, Mode: 2}}, tasks)

	p, err := schedule.ReadFile(keptDir + "shop.json")
	require.NoError(t, err)
	var written strings.Builder
	require.NoError(t, (&schedule.Schedule{Tasks: tasks}).WriteCSV(&written, p))
	rows := strings.Split(written.String(), "\n")
	for i, row := range strings.Split(strings.TrimSpace(text), "\n") {
		assert.True(t, strings.HasPrefix(rows[i]+",", row+","), "new columns come last: %s", rows[i])
	}
}
