package schedule

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
)

// Work is followed by a chain of milestones with dates. The oracle thinks in days alone: each milestone
// lies on the first day that its release, its pin and the one before it allow. All of the days are worked.
func TestMilestonesGoByTheDayOnWhichTheyAreShown(t *testing.T) {
	const none = -2
	everyDay := WorkOn(0, 1, 2, 3, 4, 5, 6)
	date := func(day int) time.Time { return inMay(10 + day) }
	rapid.Check(t, func(rt *rapid.T) {
		work := rapid.IntRange(0, 3).Draw(rt, "work")
		text := fmt.Sprintf("name,duration,after,release,pin,deadline,due\nm0,%d\n", work)
		day, possible, lateness, days := max(work-1, 0), true, 0, []int(nil)
		for i := range rapid.IntRange(1, 3).Draw(rt, "milestones") {
			text += fmt.Sprintf("m%d,0,m%d", i+1, i)
			cell := func(label string) int {
				text += ","
				if rapid.Bool().Draw(rt, "blank") {
					return none
				}
				d := rapid.IntRange(-1, 4).Draw(rt, label)
				text += date(d).Format(time.DateOnly)
				return d
			}
			release, pin, deadline, due := cell("release"), cell("pin"), cell("deadline"), cell("due")
			day = max(day, release, pin)
			possible = possible && (pin == none || day == pin) && (deadline == none || day <= deadline)
			if due != none {
				lateness += max(day-due, 0)
			}
			text, days = text+"\n", append(days, day)
		}
		p, err := Read(strings.NewReader(text), "f.csv", StartOn(date(0)), everyDay)
		require.NoError(rt, err)
		p.Goal = Goal{Lateness: true}
		for _, task := range p.Tasks {
			p.Goal.Starts = append(p.Goal.Starts, Term{task.Name, 1})
		}
		s, err := Solve(t.Context(), p, WithThreads(1))
		require.NoError(rt, err)
		require.Equal(rt, map[bool]linear.Status{true: linear.Optimal, false: linear.Infeasible}[possible], s.Status)
		if !possible {
			return
		}
		dates, cost := p.TaskDates(), Time(lateness)
		for i, want := range days {
			_, shown := dates.Of(s.Tasks[i+1])
			require.Equal(rt, date(want), shown)
			cost += s.Tasks[i+1].Start
		}
		require.Equal(rt, date(day), dates.End(s.Tasks))
		require.Equal(rt, fmt.Sprint(cost), s.Cost.String())
		_, err = NewPlanner(t.Context(), p, At(s.Makespan))
		require.NoError(rt, err)
	})
}

func TestWorkMayStartOnTheDayOfAPinnedMilestone(t *testing.T) {
	p := readText(t, "name,duration,after,pin\ngo,0,,2027-05-10\nwork,2,go,\n", StartOn(inMay(3)))
	s, err := Solve(t.Context(), p, WithThreads(1))
	require.NoError(t, err)
	assert.Equal(t, []Placement{{Name: "go", Start: 5, End: 5}, {Name: "work", Start: 5, End: 7}}, s.Tasks)
}

func TestPinInPlainTimeIsExact(t *testing.T) {
	s, err := Solve(t.Context(), readText(t, "name,duration,after,pin\nwork,5,,\ndone,0,work,4\n"), WithThreads(1))
	require.NoError(t, err)
	assert.Equal(t, linear.Infeasible, s.Status)
}

func TestDeadlineBeforeALinkedMilestoneIsExplained(t *testing.T) {
	p := readText(t, `{"start": "2027-05-03", "links": [{"from": "a", "to": "b"}],
	"tasks": [{"name": "a", "duration": 0, "release": "2027-05-10"}, {"name": "b", "duration": 0, "deadline": "2027-05-07"}]}`)
	clash, err := Explain(t.Context(), p, WithThreads(1))
	require.NoError(t, err)
	assert.Equal(t, []string{"b deadline, before the day on which a is released"}, clash.Rules)
}

func TestMilestoneHoldsNothing(t *testing.T) {
	p := readText(t, "name,duration,needs,one of,pin\nwork,4,van,,0\ncall,0,crew:9,van,2\n")
	s, err := Solve(t.Context(), p, WithThreads(1))
	require.NoError(t, err)
	require.Equal(t, linear.Optimal, s.Status)
	assert.Equal(t, map[string]Amount{"van": 1}, p.Tasks[0].Holds(s.Tasks[0]))
	assert.Empty(t, p.Tasks[1].Holds(s.Tasks[1]))
}

func TestNoTimeBetweenTwoShiftsMeetsADateBeforeTheRelease(t *testing.T) {
	solve := func(task string) *Schedule {
		s, err := Solve(t.Context(), readText(t, `{"start": "2027-05-03", "unit": "hour", "calendar": {"hours": "8-16"}, "tasks": [{"name": "m", `+task+`}]}`))
		require.NoError(t, err)
		return s
	}
	assert.Nil(t, solve(`"duration": 0, "release": "2027-05-08", "deadline": "2027-05-07"`).Tasks)
	assert.Nil(t, solve(`"modes": [{"duration": 0}], "release": "2027-05-04", "deadline": "2027-05-03"`).Tasks)
	assert.NotNil(t, solve(`"duration": 0, "release": "2027-05-04 10:00", "deadline": "2027-05-04 10:00"`).Tasks)
	assert.Equal(t, "1", solve(`"duration": 0, "release": "2027-05-04", "due": "2027-05-03"`).Parts.Lateness.String())
}
