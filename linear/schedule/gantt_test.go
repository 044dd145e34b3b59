package schedule

import (
	"bytes"
	"encoding/xml"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
)

// A picture is what a test needs of a chart. Each group is a task, or a resource with a group for each of its tasks.
type picture struct {
	Title string   `xml:"title"`
	Texts []string `xml:"text"`
	Rects []struct {
		X     float64 `xml:"x,attr"`
		Width float64 `xml:"width,attr"`
	} `xml:"rect"`
	Paths []struct {
		Fill string `xml:"fill,attr"`
	} `xml:"path"`
	Groups []picture `xml:"g"`
}

func drawn(t *testing.T, p *Project) (picture, string) {
	t.Helper()
	s, err := Solve(t.Context(), p, WithThreads(1))
	require.NoError(t, err)
	var svg bytes.Buffer
	require.NoError(t, s.WriteGantt(&svg, p))
	var pic picture
	require.NoError(t, xml.Unmarshal(svg.Bytes(), &pic))
	return pic, svg.String()
}

func fromMarch(t *testing.T) *Calendar {
	t.Helper()
	c, err := NewCalendar(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC), nil)
	require.NoError(t, err)
	return c
}

func TestGanttShowsDatesLoadAndLeave(t *testing.T) {
	pic, _ := drawn(t, &Project{
		Calendar:  fromMarch(t),
		Resources: []Resource{{Name: "crew", Capacity: 4}, {Name: "Ann", Leave: []Span{{4, 6}}}},
		Tasks: []Task{
			{Name: "done", After: []string{"roof"}},
			{Name: "roof", Duration: 2, After: []string{"walls"}, Needs: map[string]Amount{"crew": 2}},
			{Name: "walls", Duration: 4, Needs: map[string]Amount{"crew": 2}},
			{Name: "wire", Duration: 1, Pin: At(1), Needs: map[string]Amount{"crew": 1}, OneOf: []string{"Ann"}},
		},
	})
	var titles []string
	for _, g := range pic.Groups {
		titles = append(titles, g.Title)
	}
	require.Equal(t, []string{
		"walls: 1 Mar 2027 to 4 Mar 2027, critical",
		"wire: 2 Mar 2027, Ann",
		"roof: 5 Mar 2027 to 8 Mar 2027, critical",
		"done: 8 Mar 2027, critical",
		"crew: peak 3 of 4",
		"Ann: 25% busy",
	}, titles)
	assert.Subset(t, pic.Texts, []string{"4 tasks in 6 working days, 1 Mar 2027 to 8 Mar 2027", "Fri 5", "Mon 8", "leave"})
	walls, roof := pic.Groups[0].Rects[0], pic.Groups[2].Rects[0]
	assert.InDelta(t, walls.X+walls.Width, roof.X, 0.2)
	assert.InDelta(t, walls.Width, 2*roof.Width, 0.2)
	assert.Empty(t, pic.Groups[3].Rects, "a milestone has no bar")
	assert.Equal(t, roof, pic.Groups[5].Rects[0], "the leave lies under the roof")
	crew := pic.Groups[4].Groups
	assert.Equal(t, []string{titles[0], titles[2], titles[1]}, mapped(crew, func(g picture) string { return g.Title }))
	assert.InDelta(t, roof.X, crew[1].Rects[0].X, 0.2)
}

func TestGanttKeepsNamesAsText(t *testing.T) {
	for name, want := range map[string]string{
		`</text><script>x("&")</script>`: `</text><script>x("&")</script>`,
		"]]><!-- %d %!":                  "]]><!-- %d %!",
		"a\x00b\u202ec\nd\uffff":         "a\ufffdb\ufffdc d\ufffd",
		strings.Repeat("配", 500):         strings.Repeat("配", 500),
	} {
		pic, svg := drawn(t, &Project{Resources: []Resource{{Name: name}}, Tasks: []Task{{Name: name, Duration: 1, OneOf: []string{name}}}})
		require.Len(t, pic.Groups, 2)
		assert.Equal(t, want+": 0 to 1, "+want+", critical", pic.Groups[0].Title)
		assert.Less(t, len([]rune(pic.Groups[0].Texts[0])), 40)
		assert.NotContains(t, svg, "<script")
	}
}

func TestGanttRefusesWhatIsNoSchedule(t *testing.T) {
	p := &Project{Tasks: []Task{{Name: "a", Duration: 1, Release: At(2)}}}
	for _, s := range []Schedule{{}, {Tasks: []Placement{{Name: "b", Start: 2, End: 3}}}, {Tasks: []Placement{{Name: "a", End: 1}}}} {
		var svg bytes.Buffer
		assert.Error(t, s.WriteGantt(&svg, p))
		assert.Zero(t, svg.Len())
	}
}

func TestGanttShowsClockTimesPausesAndSetups(t *testing.T) {
	calendar, err := fromMarch(t).WithClock(Hour, Shift{8 * time.Hour, 16 * time.Hour})
	require.NoError(t, err)
	oven := map[string]Amount{"oven": 1}
	pic, _ := drawn(t, &Project{
		Calendar:  calendar,
		Resources: []Resource{{Name: "oven", Leave: []Span{{1, 3}}, Setups: map[string]map[string]Time{"rye": {"cake": 2}}}},
		Tasks: []Task{
			{Name: "ice", After: []string{"bake"}, Family: "cake", Modes: []Mode{{Duration: 9}, {Duration: 1, Needs: oven}}},
			{Name: "spare", Duration: 20, Optional: true, SkipCost: 1},
			{Name: "bake", Duration: 2, Needs: oven, Family: "rye", Pause: true},
		},
	})
	require.Len(t, pic.Groups, 3)
	bake, ice, load := pic.Groups[0], pic.Groups[1], pic.Groups[2]
	assert.Equal(t, "ice: 1 Mar 2027 14:00 to 1 Mar 2027 15:00, oven, critical", ice.Title)
	assert.Subset(t, pic.Texts, []string{
		"2 tasks (and 1 left out) in 7 working hours, 1 Mar 2027 08:00 to 1 Mar 2027 15:00", "Mon 1 Mar", "09:00", "paused", "setup",
	})
	require.Len(t, bake.Rects, 2)
	require.Len(t, load.Rects, 2)
	leave, setup := load.Rects[0], load.Rects[1]
	assert.Equal(t, leave, bake.Rects[1], "the pause lies over the leave")
	assert.InDelta(t, ice.Rects[0].X, setup.X+setup.Width, 0.2)
	assert.InDelta(t, 2*ice.Rects[0].Width, setup.Width, 0.2)
}

// overrun is a plan under way, in which two tasks have begun on one machine.
func overrun() *Project {
	saw := map[string]Amount{"saw": 1}
	return &Project{
		Resources: []Resource{{Name: "saw", Leave: []Span{{0, 1}}}},
		Tasks: []Task{
			{Name: "cut", Parent: "frame", Duration: 2, Needs: saw, Progress: Progress{ActualStart: At(0), ActualEnd: At(3)}},
			{Name: "frame"},
			{Name: "trim", Parent: "frame", Duration: 4, Needs: saw, Progress: Progress{ActualStart: At(2)}},
			{Name: "glue", Duration: 2, After: []string{"frame"}, Due: At(7)},
		},
		Now: At(4), Earlier: []Placement{{Name: "glue", Start: 5, End: 7}},
	}
}

func TestGanttShowsAPlanUnderWay(t *testing.T) {
	pic, _ := drawn(t, overrun())
	require.Equal(t, []string{
		"frame: 0 to 6", "cut: 0 to 3", "trim: 2 to 6, critical", "glue: 6 to 8, critical, late by 1", "saw: peak 2 of 1",
	}, mapped(pic.Groups, func(g picture) string { return g.Title }))
	assert.Subset(t, pic.Texts, []string{"3 tasks, makespan 8", "phase", "done", "now", "due", "late", "earlier plan", "overload", "leave"})
	glue := pic.Groups[3]
	require.Len(t, glue.Rects, 3)
	ghost, bar, late := glue.Rects[0], glue.Rects[1], glue.Rects[2]
	assert.InDelta(t, bar.X-bar.Width/2, ghost.X, 0.2)
	assert.InDelta(t, bar.X+bar.Width/2, late.X, 0.2)
	assert.Len(t, glue.Paths, 1, "the due date")
}

func TestChartPausesBegunWorkOnlyIfItMay(t *testing.T) {
	for mayPause, want := range map[bool][]chart.Span{true: {{Start: 1, End: 3}, {Start: 5, End: 6}}, false: {{Start: 5, End: 6}}} {
		p := &Project{
			Now:       At(4),
			Resources: []Resource{{Name: "Ann", Leave: []Span{{1, 2}, {5, 6}}}, {Name: "Bob", Leave: []Span{{1, 3}}}},
			Tasks:     []Task{{Name: "a", Duration: 8, Pause: mayPause, Needs: map[string]Amount{"Ann": 1, "Bob": 1}, Progress: Progress{ActualStart: At(0)}}},
		}
		s, err := Solve(t.Context(), p)
		require.NoError(t, err)
		c, err := s.chart(p)
		require.NoError(t, err)
		assert.Equal(t, want, c.Tasks[0].Pauses)
	}
}

func TestGanttWordsSharesAndAUnitWithoutDates(t *testing.T) {
	pic, _ := drawn(t, &Project{
		Unit: Hour, Resources: []Resource{{Name: "Bob", Capacity: 4, Shares: 4}}, Tasks: []Task{{Name: "a", Duration: 3, Needs: map[string]Amount{"Bob": 3}}},
	})
	assert.Contains(t, pic.Texts, "1 task, makespan 3 working hours")
	assert.Equal(t, "Bob: peak 0.75 of 1", pic.Groups[1].Title)
}
