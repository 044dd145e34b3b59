package chart

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

func fromMarch(t *testing.T) *calendar.Calendar {
	t.Helper()
	c, err := calendar.New(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC), nil)
	require.NoError(t, err)
	return c
}

func TestLoadHasAStepOnlyWhereItChanges(t *testing.T) {
	p := &Plan{Tasks: []Task{{End: 2}, {Start: 2, End: 5}, {Start: 3, End: 4}}}
	assert.Equal(t, []loadStep{{0, 2}, {3, 3}, {4, 2}, {5, 0}}, p.load(Resource{Uses: []Use{{0, 2}, {1, 2}, {2, 1}}}))
}

func TestShortenedNamesFit(t *testing.T) {
	for _, name := range []string{strings.Repeat("配", 500), strings.Repeat("Wil ", 40), "short"} {
		assert.LessOrEqual(t, textWidth(shorten(name, 13, widestName), 13), widestName)
	}
}

func TestGanttRepeatsItsAxis(t *testing.T) {
	p := &Plan{Calendar: fromMarch(t), Makespan: 301}
	for i := range Time(300) {
		p.Tasks = append(p.Tasks, Task{Name: fmt.Sprint("t", i), Start: i, End: i + 2})
	}
	var svg strings.Builder
	require.NoError(t, p.WriteSVG(&svg))
	assert.Equal(t, 300, strings.Count(svg.String(), "<g>"))
	assert.Equal(t, 300/tasksPerAxis, strings.Count(svg.String(), ">Jul<"))
}

func TestAxisLabelsNeverTouch(t *testing.T) {
	for _, dates := range []*calendar.Calendar{nil, fromMarch(t)} {
		for end := Time(0); end <= 1<<41; end += 1 + end/4 {
			a := newTimeAxis(0, 630, end, dates)
			labels, edge := 0, pixels(-100)
			for _, tick := range a.ticks {
				if tick.label != "" {
					middle, half := a.x(tick.at)+tick.shift, textWidth(tick.label, smallFont)/2
					require.Greater(t, middle-half, edge, "end %d, label %s", end, tick.label)
					labels, edge = labels+1, middle+half
				}
			}
			require.Positive(t, labels, "end %d", end)
		}
	}
}
