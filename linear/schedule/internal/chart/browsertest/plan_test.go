package browsertest

import (
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// bar finds the bars of a row, whatever their colour.
const bar = " :is(.plain, .critical, .done, .ungrouped, [class^=group])"

// near is how far apart, in pixels, two marks of one time may be.
const near = 2.0

func TestPhasesFold(t *testing.T) {
	b := openSolved(t, house(t))
	all := b.names()
	require.Len(t, all, 16)
	assert.Equal(t, []string{"Groundwork", "clear the site", "foundations", "drains", "Shell", "walls"}, all[:6])
	shell := b.box(b.row("Shell") + " .phase")
	assert.InDelta(t, b.box(b.row("walls")+bar).Left, shell.Left, near)
	assert.InDelta(t, b.box(b.row("roof tiles")+bar).Right, shell.Right, near)

	b.click(b.row("Groundwork") + " .twist")
	assert.Equal(t, slices.Concat(all[:1], all[4:]), b.names())
	b.click("#fold")
	assert.Equal(t, all, b.names())
	b.click("#fold")
	assert.Equal(t, []string{"Groundwork", "Shell", "Inside", "garden", "hand over"}, b.names())
}

func TestLanesShowSetupsLeaveAndColours(t *testing.T) {
	b := openSolved(t, factory(t))
	b.click("#by-resource")
	b.screenshot("factory")
	require.Equal(t, []string{"laser", "saw", "welder", "booth"}, b.names())
	booth, welder := b.row("booth"), b.row("welder")
	assert.Equal(t, []string{"paint gates", "paint racks"}, b.texts(booth+" text"))
	hour := b.box(booth+" .group1").width() / 8
	assert.InDelta(t, b.box(booth+" .group1").Left, b.box(booth+" .setup").Right, near)
	assert.InDelta(t, 4*hour, b.box(booth+" .setup").width(), near)
	assert.InDelta(t, b.box(welder+" .paused").Left, b.box(welder+" .leave").Left, near)
	assert.Equal(t, "welder 70% busy", b.text(welder+" .name"))

	assert.Subset(t, b.texts("#legend li"), []string{"gates", "racks", "setup", "leave"})
	assert.Equal(t, b.style(booth+" .group1", "fill"), b.style(b.row("saw")+bar, "fill"), "an order has one colour")
	b.pick("#colour", "Colour by f")
	assert.Subset(t, b.texts("#legend li"), []string{"black", "white"})
	assert.NotEqual(t, b.style(booth+" .group1", "fill"), b.style(b.row("saw")+bar, "fill"))

	b.click(booth + " .group1")
	assert.Equal(t, "paint racks", b.text("#details h2"))
}

func TestLanesShowLoadAndOverload(t *testing.T) {
	begun := func(name string, start schedule.Time, amount schedule.Amount) task {
		return task{Name: name, Duration: 4, Needs: needs{"crew": amount}, Progress: schedule.Progress{ActualStart: at(start)}}
	}
	b := openSolved(t, &schedule.Project{
		Now: at(3), Resources: []schedule.Resource{{Name: "crew", Capacity: 3}}, Tasks: []task{begun("dig", 0, 2), begun("pour", 2, 2)},
	})
	b.click("#by-resource")
	assert.Equal(t, []string{"dig", "pour"}, b.texts("#rows text"), "each on a track of its own")
	assert.Equal(t, "peak 4 of 3", b.text("#rows .note.alarm"))
	load, overload := b.box("#rows .load"), b.box("#rows .overload")
	assert.InDelta(t, load.Top, b.box("#rows .capacity").Top, 1)
	assert.InDelta(t, load.Bottom-load.Top, 3*(overload.Bottom-overload.Top), 1)
	assert.Equal(t, []string{"pour crew has capacity 3"}, b.texts("#lists li"))
}

func TestSharesOfAPersonAreFractions(t *testing.T) {
	b := openSolved(t, &schedule.Project{
		Unit: schedule.Minute, Resources: []schedule.Resource{{Name: "Bob", Capacity: 2, Shares: 2}}, Tasks: []task{{Name: "draw", Duration: 90, Needs: needs{"Bob": 1}}},
	})
	b.click(b.row("draw"))
	assert.Contains(t, b.text("#details"), "Duration 1 h 30 min Resources 0.5 × Bob")
	b.click("#by-resource")
	assert.Equal(t, []string{"50% busy", "peak 0.5 of 1"}, b.texts("#rows .note"))
}

func TestAxisZoomsAndPans(t *testing.T) {
	b := openSolved(t, house(t))
	assert.Subset(t, b.texts("#axis text"), []string{"Mar 2027", "Apr 2027", "Mon 8", "Tue 30", "Mon 5"})
	walls := b.row("walls") + bar
	whole := b.box(walls)
	b.click("#zoom-in")
	assert.InDelta(t, 2*whole.width(), b.box(walls).width(), near)
	assert.Contains(t, b.text("#axis"), "24 25 30 31", "days off take no room")

	before := b.box(walls)
	x, y := before.middle()
	b.do(chromedp.DragAndDropXY(x, y, x+60, y))
	assert.InDelta(t, before.Left+60, b.box(walls).Left, near)
	assert.Empty(t, b.texts("#details"), "a drag is no click")

	before = b.box(walls)
	// The protocol wants a DeltaX, and one of 0 would be left out.
	_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{
		Type: input.DispatchMouseEventTypeMouseWheel, X: before.Left, Y: y, DeltaX: 0.01, DeltaY: -50, Modifiers: int64(kb.ModifierCtrl),
	})
	require.NoError(t, err)
	b.do(chromedp.Poll[chromedp.Void](`shownLength() < 15`))
	assert.Greater(t, b.box(walls).width(), 1.3*before.width())
	assert.InDelta(t, before.Left, b.box(walls).Left, near, "the time under the pointer stays there")

	b.do(chromedp.Focus(chromedp.CSS("#pan")), chromedp.KeyEvent(kb.Home))
	assert.Contains(t, b.texts("#axis text"), "Mon 1")
	b.click("#to-now")
	assert.Contains(t, b.texts("#axis text"), "now")
	b.click("#fit")
	assert.Equal(t, whole, b.box(walls))
}

func TestAxisHasAClock(t *testing.T) {
	b := openSolved(t, factory(t))
	assert.Subset(t, b.texts("#axis text"), []string{"Mon 3 May 2027", "08:00", "13:00"})
	b.click("#zoom-in")
	b.click("#zoom-in")
	assert.Contains(t, b.text("#axis"), "10:00 11:00 13:00 14:00", "lunch takes no room")
}

// The page has its own arithmetic of dates, which must agree with Go's up to the greatest time.
func TestDatesAreThoseOfTheCalendar(t *testing.T) {
	hours := []schedule.Shift{{From: 510 * time.Minute, To: 750 * time.Minute}, {From: 20 * time.Hour, To: 24 * time.Hour}}
	for unit, layout := range map[schedule.Unit]string{schedule.Day: "Mon 2 Jan 2006", schedule.Hour: "Mon 2 Jan 2006 15:04", schedule.Minute: "Mon 2 Jan 2006 15:04"} {
		t.Run(unit.String(), func(t *testing.T) {
			calendar, err := fromMarch(t).WithClock(unit, hours...)
			require.NoError(t, err)
			const most = schedule.MaxTime
			b := open(t, &schedule.Schedule{Tasks: []schedule.Placement{{Name: "long", Start: most, End: 2 * most}}},
				&schedule.Project{Calendar: calendar, Tasks: []task{{Name: "long", Duration: most}}})
			var times []schedule.Time
			var want []string
			for n := schedule.Time(1); n < 2*most; n += 1 + n/16 {
				for _, when := range []schedule.Time{n, 240 * (n / 240), -n % 1000} {
					times, want = append(times, when), append(want, calendar.StartsAt(when).Format(layout), calendar.EndsAt(when).Format(layout))
				}
			}
			assert.Equal(t, want, eval[[]string](b, `%s.flatMap(time => [timeText(time, "start"), timeText(time, "end")])`, times))

			b.click(b.row("long"))
			assert.Contains(t, b.text("#details"), "End "+calendar.EndsAt(2*most).Format(layout))
			for range 42 {
				require.NotEmpty(t, b.texts("#axis text"), "at every zoom")
				b.press("+")
			}
		})
	}
}

func TestSearchAndFilter(t *testing.T) {
	b := openSolved(t, house(t))
	b.press("/", "RÓOF")
	assert.Equal(t, []string{"Shell", "roof frame", "roof tiles"}, b.names())
	b.press(" joiner")
	assert.Equal(t, []string{"Shell", "roof frame"}, b.names())
	assert.Equal(t, "1 of 13 tasks", b.text("#count"))
	b.press("x")
	assert.Equal(t, "Nothing here matches.", b.text("#empty"))
	b.press(kb.Escape)
	assert.Len(t, b.names(), 16)

	b.pick("#filter", "Late")
	assert.Equal(t, []string{"Shell", "roof tiles"}, b.names())
	b.click("#by-resource")
	assert.Equal(t, []string{"crew"}, b.names())
	assert.Equal(t, []string{"roof tiles"}, b.texts("#rows text"))
	assert.Equal(t, 1, b.count("#rows .dimmed"))
}

func TestMarksForNowDueAndLate(t *testing.T) {
	b := openSolved(t, house(t))
	assert.Equal(t, []string{"1 late", "7 moved", "3 done", "Now: Tue 16 Mar 2027", "Proved best"}, b.texts("#facts li"))
	walls, tiles := b.row("walls"), b.row("roof tiles")
	day := b.box(walls+bar).width() / 6
	assert.InDelta(t, b.box(walls+bar).Left+2*day, b.box(walls+" .now").Left, near)
	assert.InDelta(t, b.box(walls+" .now").Left, b.box(walls+" .progress").Right, near)
	due, _ := b.box(b.row("kitchen") + " .due").middle()
	assert.InDelta(t, b.box(b.row("kitchen")+bar).Right, due, near)
	assert.InDelta(t, b.box(tiles+bar).Right, b.box(tiles+" .late").Right, near)
	assert.Equal(t, "late by 4 days", b.text(tiles+" text"))
	assert.Equal(t, 1, b.count("#rows .late"))

	assert.Equal(t, "Late 1 roof tiles by 4 days", b.text("#lists section:first-child"))
	b.click("#fold")
	b.click("#lists button")
	assert.Equal(t, "roof tiles", b.text(".cursor .name > bdi:not(.note)"), "the list leads to the task, and opens its phase")
}

func TestGhostLiesWhereATaskWas(t *testing.T) {
	b := openSolved(t, house(t))
	assert.Equal(t, 7, b.count("#rows .ghost"))
	assert.Zero(t, b.count(b.row("drains")+" .ghost"))
	ghost, walls := b.box(b.row("walls")+" .ghost"), b.box(b.row("walls")+bar)
	assert.InDelta(t, walls.Left-walls.width()/2, ghost.Left, near)
	assert.InDelta(t, walls.width(), ghost.width(), near)
	assert.Contains(t, b.texts("#lists li"), "walls 3 days later")
	b.click("#by-resource")
	assert.Equal(t, 1, b.count(b.row("digger")+" .ghost"))
	assert.Zero(t, b.count(b.row("plumber")+" .ghost"))
}

func TestClickShowsTheDetails(t *testing.T) {
	b := openSolved(t, house(t))
	b.click(b.row("garden") + bar)
	details := b.text("#details")
	for _, want := range []string{
		"Start Tue 6 Apr 2027 End Mon 12 Apr 2027 Duration 5 days", "Was Tue 30 Mar 2027 now 5 days later", "Resources crew, digger",
		"What holds it here It follows roof tiles.", "Slack 2 days, limited by the end of the plan.", "keep their resources and their order",
	} {
		assert.Contains(t, details, want)
	}
	b.click("#details p button")
	assert.Contains(t, b.text("#details"), "Due Tue 30 Mar 2027 Late by 4 days")
	b.click(b.row("roof frame"))
	assert.Contains(t, b.text("#details"), "It waits for joiner, in use by windows.")
	b.do(chromedp.EmulateViewport(1280, 645))
	b.screenshot("house")
	b.click("#close")
	assert.Empty(t, b.texts("#details"))
}

func TestProjectWithNoTasks(t *testing.T) {
	b := open(t, new(schedule.Schedule), new(schedule.Project))
	b.do(chromedp.Focus(chromedp.CSS("#scroller")))
	b.press(kb.ArrowDown, kb.ArrowRight, "+", "-", "-")
	assert.Equal(t, "0 tasks, makespan 0", b.text("h1"))
}

func TestImpossibleProjectShowsItsClash(t *testing.T) {
	p := house(t)
	p.Tasks[15].Deadline = at(30)
	e, err := schedule.Explain(t.Context(), p)
	require.NoError(t, err)
	b := open(t, e, p)
	b.keep("clash.png", chromedp.FullScreenshot(100))
	assert.Equal(t, "This project has no schedule", b.text("h1"))
	assert.Equal(t, e.Rules, b.texts("#rules strong"))
	assert.Contains(t, b.texts("#tasks tr"), "hand over 0 days deadline Tue 13 Apr 2027")
	name := b.texts("#rules a")[0]
	b.click("#rules a")
	assert.Equal(t, name, b.text("tr:target th"))
}
