package proptest_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// drawElapsedProblem has links to ends, and in elapsed time.
func drawElapsedProblem(t *rapid.T) problem {
	p := drawAnyProblem(t)
	if p.week == nil {
		p.addCalendar(t)
	}
	names := []string{"a", "b", "c", "d"}[:len(p.Tasks)]
	for range min(2, len(names)-1) {
		ends, lag := rapid.Permutation(names).Draw(t, "ends"), drawTime(t, -3, 6, "lag")
		if p.week.hours != nil {
			lag *= drawTime(t, 1, 12, "hours")
		}
		link := schedule.Link{From: ends[0], To: ends[1], Min: schedule.At(lag), FromStart: oneTimeIn(t, 3, "from start"), ToEnd: oneTimeIn(t, 3, "to end")}
		link.Elapsed = lag != 0 && !oneTimeIn(t, 4, "working time")
		p.Links = append(p.Links[len(p.Links)/2:], link)
	}
	p.limitDeadlocks()
	return p
}

func TestElapsedLagsAgreeWithEnumeration(t *testing.T) {
	checkProjects(t, drawElapsedProblem, agreesWithEnumeration(1))
}

// drawPhases returns a project that has the phases "e" and, now and then, "f" within that, and writes their rules into p task by task.
func drawPhases(t *rapid.T, p *problem) *schedule.Project {
	phased := *p.Project
	phased.Tasks, phased.Links = slices.Clone(p.Tasks), slices.Clone(p.Links)
	parent, members := "", rapid.Permutation([]int{0, 1, 2, 3}[:len(p.Tasks)]).Draw(t, "members")
	outside := members[0]
	members = members[min(1, len(members)-1):]
	for _, name := range []string{"e", "f"}[:rapid.IntRange(1, 2).Draw(t, "phases")] {
		members = members[:rapid.IntRange(1, len(members)).Draw(t, "size")]
		phase := schedule.Task{Name: name, Parent: parent, Release: drawMoment(t, 3, 0, 5, "release"), Deadline: drawMoment(t, 4, 4, 12, "deadline")}
		if p.Goal.Earliness == 0 {
			phase.Due = drawMoment(t, 2, 0, 6, "due")
		}
		link := schedule.Link{From: name, To: p.Tasks[outside].Name, Min: schedule.At(drawTime(t, -2, 3, "lag")), ToEnd: oneTimeIn(t, 4, "to end")}
		isLinked, isInward := outside != members[0], rapid.Bool().Draw(t, "inward")
		if isInward {
			link.From, link.To, link.FromStart = link.To, link.From, rapid.Bool().Draw(t, "from start")
		}
		for _, i := range members {
			task, own := &p.Tasks[i], link
			phased.Tasks[i].Parent = name
			if release, ok := phase.Release.Time(); ok && isWithin(release, task.Release, schedule.Moment{}) {
				task.Release = phase.Release
			}
			if deadline, ok := phase.Deadline.Time(); ok && isWithin(deadline, schedule.Moment{}, task.Deadline) {
				task.Deadline = phase.Deadline
			}
			*map[bool]*string{true: &own.To, false: &own.From}[isInward] = task.Name
			if isLinked {
				p.Links = append(p.Links, own)
			}
		}
		if isLinked {
			phased.Links = append(phased.Links, link)
		}
		phased.Tasks, p.groups, parent = append(phased.Tasks, phase), append(p.groups, group{phase, members}), name
	}
	return &phased
}

func TestPhasesAgreeWithEnumeration(t *testing.T) {
	checkProjects(t, drawProblem, func(ctx context.Context, t *rapid.T, p problem) {
		p.MilestonesByDay = false
		phased := drawPhases(t, &p)
		t.Logf("%+v", phased)
		best, err := schedule.Solve(ctx, phased, schedule.WithThreads(1))
		require.NoError(t, err)
		if best.Status == linear.Infeasible {
			requireImpossible(t, p)
			return
		}
		require.Equal(t, linear.Optimal, best.Status)
		_, err = schedule.CriticalChain(phased, best.Tasks)
		require.NoError(t, err)
		planner, err := schedule.NewPlanner(ctx, phased, schedule.At(best.Makespan))
		require.NoError(t, err)
		for i, w := range planner.Windows() {
			require.True(t, best.Tasks[i].Skipped || w.Earliest <= best.Tasks[i].Start && best.Tasks[i].Start <= w.Latest, "%+v", w)
		}
		best.Tasks = best.Tasks[:len(p.Tasks)]
		requireNoneBelow(t, p, requireSchedule(t, p, best))
	})
}

// drawProblemUnderWay has a now, an earlier plan that need not be valid, and progress that gives every task that has begun a start.
func drawProblemUnderWay(t *rapid.T) problem {
	p := drawProblem(t)
	now := drawTime(t, 1, 4, "now")
	p.Now, p.MilestonesByDay, p.Earlier, p.past = schedule.At(now), false, nil, map[string]slot{}
	o := oracleOf(p)
	for i := range p.Tasks {
		task := &p.Tasks[i]
		was := rapid.SampledFrom(o.ways(i)).Draw(t, "way")
		was.Start = drawTime(t, 0, 2*now, "was")
		p.Earlier = append(p.Earlier, was)
		at, duration := o.slotOf(i, was)
		done := &task.Progress
		switch {
		case oneTimeIn(t, 6, "not begun"):
			done.NotBegun = true
			continue
		case oneTimeIn(t, 3, "actual start"):
			at.Start = drawTime(t, 0, now-1, "actual start")
			done.ActualStart = schedule.At(at.Start)
		case was.Start >= now:
			continue
		}
		left := duration - (now - at.Start)
		pauses := task.Pause || left > 0 || *done != schedule.Progress{}
		for moment := at.Start; moment < now && pauses; moment++ {
			left += schedule.Time(oneIf(o.isAway(&at, moment)))
		}
		switch at.End = now; {
		case duration == 0:
			at.End = at.Start
		case oneTimeIn(t, 4, "actual end"):
			at.End, left = drawTime(t, at.Start+1, now, "actual end"), 0
			done.ActualEnd = schedule.At(at.End)
		case oneTimeIn(t, 3, "remaining"):
			left = drawTime(t, 1, 3, "remaining")
			done.Remaining = schedule.At(left)
		case oneTimeIn(t, 3, "percent"):
			done.Percent = schedule.Percent(rapid.IntRange(1, 99).Draw(t, "percent"))
			left = schedule.Time(math.Ceil(float64(duration) * float64(100-done.Percent) / 100))
		case left <= 0 && *done == schedule.Progress{}: // it went as planned
			for at.End, left = at.Start, duration; left > 0; at.End++ {
				left -= schedule.Time(oneIf(!task.Pause || !o.isAway(&at, at.End)))
			}
		}
		for ; left > 0 && at.End < never; at.End++ {
			left -= schedule.Time(oneIf(!o.isAway(&at, at.End)))
		}
		if left > 0 {
			t.Skip("its resources never work together")
		}
		p.past[task.Name] = at
	}
	return p
}

func changesIn(tasks, earlier []schedule.Placement) (changes int) {
	for i, at := range tasks {
		was := earlier[i]
		was.End = at.End
		changes += int(oneIf(was != at))
	}
	return changes
}

func (s placed) placements() (tasks []schedule.Placement) {
	for _, at := range s {
		tasks = append(tasks, at.Placement)
	}
	return tasks
}

func TestPlansUnderWayAgreeWithEnumeration(t *testing.T) {
	checkProjects(t, drawProblemUnderWay, func(ctx context.Context, t *rapid.T, p problem) {
		agreesWithEnumeration(1)(ctx, t, p)
		best, err := schedule.Solve(ctx, p.Project, schedule.WithThreads(1))
		require.NoError(t, err)
		if best.Tasks == nil || p.Goal.Changes > 0 {
			return
		}
		for s := range oracleOf(p).schedules(lastStart, requireSchedule(t, p, best)+1) {
			require.GreaterOrEqual(t, changesIn(s.placements(), p.Earlier), changesIn(best.Tasks, p.Earlier), "%+v has fewer changes than %+v", s, best.Tasks)
		}
	})
}

// Whatever is left out of the progress, the schedule passes the separate check, unless the project is refused.
func TestAnyProgressGivesACheckedSchedule(t *testing.T) {
	checkProjects(t, drawElapsedProblem, func(ctx context.Context, t *rapid.T, p problem) {
		p.addEarlier(t, 8)
		for i := range p.Earlier {
			p.Earlier[i].End = p.Earlier[i].Start + drawTime(t, -1, 5, "length")
		}
		p.Now = drawMoment(t, 2, -1, 7, "now")
		for i := range p.Tasks {
			p.Tasks[i].Progress = schedule.Progress{
				ActualStart: drawMoment(t, 5, 0, 5, "start"), ActualEnd: drawMoment(t, 7, 2, 8, "end"), Remaining: drawMoment(t, 8, 0, 3, "remaining"),
				Percent: rapid.SampledFrom([]schedule.Percent{0, 0, 0, 100, 30}).Draw(t, "percent"),
			}
		}
		project := p.Project
		if oneTimeIn(t, 2, "phases") {
			project = drawPhases(t, &p)
			for i := range project.Links {
				link := &project.Links[i]
				link.FromStart = link.FromStart || oneTimeIn(t, 3, "from start")
				link.Elapsed = link.Max == schedule.Moment{} && rapid.Bool().Draw(t, "elapsed")
			}
		}
		t.Logf("%+v", project)
		if project.Check() != nil {
			return
		}
		best, err := schedule.Solve(ctx, project, schedule.WithThreads(1))
		require.NoError(t, err)
		if best.Status != linear.Infeasible {
			require.Equal(t, linear.Optimal, best.Status)
			_, err = schedule.CriticalChain(project, best.Tasks)
			require.NoError(t, err)
		}
	})
}

func TestAMoveChangesTheFewestTasks(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p problem, planner *schedule.Planner) {
		var current []schedule.Placement
		for i := range p.Tasks {
			at := rapid.SampledFrom(oracleOf(p).ways(i)).Draw(t, "way")
			at.Start = drawTime(t, 0, 6, "was")
			if p.Tasks[i].Optional && oneTimeIn(t, 3, "skipped") {
				at = schedule.Placement{Name: at.Name, Skipped: true}
			}
			current = append(current, at)
		}
		i, start := rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "task"), drawTime(t, -1, 8, "start")
		moved, err := planner.Move(ctx, current, p.Tasks[i].Name, start)
		require.NoError(t, err)
		q, before := pinnedAt(p, i, schedule.At(start)), planner.Windows()
		_, err = planner.PinExactly(ctx, p.Tasks[i].Name, start)
		if moved.Status == linear.Infeasible {
			requireConflict(t, q, err)
			require.Equal(t, before, planner.Windows())
			return
		}
		require.NoError(t, err)
		require.Equal(t, linear.Optimal, moved.Status)
		requireSchedule(t, q, moved)
		others := func(tasks []schedule.Placement) int {
			return changesIn(slices.Delete(slices.Clone(tasks), i, i+1), slices.Delete(slices.Clone(current), i, i+1))
		}
		requireNone(t, q, lastStart, func(s placed) bool { return others(s.placements()) < others(moved.Tasks) }, fmt.Sprint("the repair is ", moved.Tasks))
	})
}

func TestAnEditedPlannerEqualsAFreshOne(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p problem, planner *schedule.Planner) {
		i, start := rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "task"), drawTime(t, 0, 6, "start")
		if _, err := planner.Pin(ctx, p.Tasks[i].Name, start); err == nil {
			p = pinnedAt(p, i, schedule.At(start))
		}
		before, release := planner.Windows(), drawMoment(t, 1, 0, 8, "release")
		i = rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "edited task")
		changed, err := planner.Edit(ctx, func(p *schedule.Project) { p.Tasks[i].Release = release })
		p = edited(p, i, func(task *schedule.Task) { task.Release = release })
		if _, isConflict := errors.AsType[*linear.ConflictError](err); isConflict {
			requireImpossible(t, p)
			require.Equal(t, before, planner.Windows())
			return
		}
		require.NoError(t, err)
		require.Equal(t, freshWindows(ctx, t, p), planner.Windows())
		require.Equal(t, slices.DeleteFunc(planner.Windows(), func(w schedule.Window) bool { return slices.Contains(before, w) }), changed)
	})
}
