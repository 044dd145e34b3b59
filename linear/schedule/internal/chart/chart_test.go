package chart

import (
	"fmt"
	"slices"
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
	p := &Plan{Tasks: []Task{{Span: Span{0, 2}}, {Span: Span{2, 5}}, {Span: Span{3, 4}}}}
	assert.Equal(t, []loadStep{{0, 2}, {3, 3}, {4, 2}, {5, 0}}, p.load(Resource{Uses: []Use{{0, 2}, {1, 2}, {2, 1}}}))
}

func TestTracksAreAsFewAsOverlapsAllow(t *testing.T) {
	p := &Plan{Tasks: []Task{{Span: Span{4, 6}}, {Span: Span{0, 4}}, {Span: Span{1, 2}}, {Span: Span{2, 5}}}}
	assert.Equal(t, [][]TaskID{{1, 0}, {2, 3}}, p.tracks(Resource{Uses: []Use{{0, 1}, {1, 1}, {2, 1}, {3, 1}}}))
}

func TestOutlinePutsTasksUnderTheirPhases(t *testing.T) {
	p := &Plan{Tasks: []Task{{Parent: new(TaskID(3)), Span: Span{5, 6}}, {IsPhase: true}, {}, {Parent: new(TaskID(1)), IsPhase: true}, {Parent: new(TaskID(3))}}}
	assert.Equal(t, []outlineRow{{1, 0}, {3, 1}, {0, 2}, {4, 2}, {2, 0}}, p.outline())
}

func TestOrdersAreNamedByWhatTheirTasksShare(t *testing.T) {
	p := &Plan{Precedences: []Precedence{{From: 0, To: 1}, {From: 3, To: 2}, {From: 4, To: 5}}}
	for i, name := range []Text{"cut gates", "weld gates", "o12.1", "o12.0", "dig", "pour", "alone"} {
		p.Tasks = append(p.Tasks, Task{Name: name, Span: Span{Time(i), 9}})
	}
	assert.Equal(t, []grouping{{"order", []Text{"gates", "o12", "pour"}, []group{0, 0, 1, 1, 2, 2, noGroup}}}, p.groupings())
}

func TestEachFileOfThePageIsUsed(t *testing.T) {
	files, err := pageFiles.ReadDir("page")
	require.NoError(t, err)
	used := slices.Concat([]string{"frame.html", planPage.body, clashPage.body}, planPage.styles, planPage.scripts, clashPage.styles, clashPage.scripts)
	for _, f := range files {
		assert.Contains(t, used, f.Name())
	}
}

func TestShortenedNamesFit(t *testing.T) {
	for _, name := range []string{strings.Repeat("配", 500), strings.Repeat("Wil ", 40), "short"} {
		assert.LessOrEqual(t, textWidth(shorten(name, 13, widestName), 13), widestName)
	}
}

func TestGanttRepeatsItsAxis(t *testing.T) {
	p := &Plan{Calendar: fromMarch(t), Makespan: 301}
	for i := range Time(300) {
		p.Tasks = append(p.Tasks, Task{Name: Text(fmt.Sprint("t", i)), Span: Span{i, i + 2}})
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
