package schedule

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLatenessIsOnlyOfTasksThatEndAfterTheirDue(t *testing.T) {
	p := &Project{Tasks: []Task{{Name: "late", Due: At(2), Weight: 9}, {Name: "early", Due: At(9)}, {Name: "free"}, {Name: "out", Due: At(-1)}}}
	assert.Equal(t, []Time{3, 0, 0, 0}, p.Lateness([]Placement{{End: 5}, {End: 5}, {End: 5}, {Skipped: true}}))
}

func TestWasMatchesNamesAsAPersonDoes(t *testing.T) {
	p := &Project{Tasks: []Task{{Name: "new"}, {Name: "a b"}}, Earlier: []Placement{{Name: "gone"}, {Name: "a  b", Start: 3}}}
	assert.Equal(t, []Placement{{}, {Name: "a  b", Start: 3}}, p.EarlierPlacements())
}

func TestLeaveDelaysNameOnlyWhatPausingWouldHelp(t *testing.T) {
	ann := map[string]Amount{"Ann": 1}
	for name, c := range map[string]struct {
		task  Task
		start Time
		want  []LeaveDelay
	}{
		"waits for the leave to end":  {Task{Duration: 5}, 6, []LeaveDelay{{"a", 4}}},
		"is released within it":       {Task{Duration: 5, Release: At(4)}, 6, nil},
		"fits before it":              {Task{Duration: 4}, 0, nil},
		"waits longer than it has to": {Task{Duration: 5}, 7, nil},
		"may pause":                   {Task{Duration: 5, Pause: true}, 6, nil},
	} {
		c.task.Name, c.task.Needs = "a", ann
		p := &Project{Tasks: []Task{c.task}, Resources: []Resource{{Name: "Ann", Leave: []Span{{4, 6}}}}}
		got, err := p.LeaveDelays([]Placement{{Name: "a", Start: c.start, End: c.start + c.task.Duration}})
		require.NoError(t, err, name)
		assert.Equal(t, c.want, got, name)
	}
}

func TestTooLongToFit(t *testing.T) {
	ann := map[string]Amount{"Ann": 1}
	names, err := (&Project{
		Calendar:  fromMarch(t),
		Resources: []Resource{{Name: "Ann", Work: []time.Weekday{time.Friday, time.Monday}}},
		Tasks: []Task{
			{Name: "over a weekend", Duration: 2, Needs: ann},
			{Name: "long", Duration: 3, Needs: ann},
			{Name: "pauses", Duration: 3, Needs: ann, Pause: true},
			{Name: "has another way", Modes: []Mode{{Duration: 3, Needs: ann}, {Duration: 9}}},
		},
	}).TooLongToFit()
	require.NoError(t, err)
	assert.Equal(t, []string{"long"}, names)
}
