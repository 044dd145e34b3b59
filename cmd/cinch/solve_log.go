package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/cinch-solver/cinch/linear"
)

// logPeriod is the longest that a log stays silent.
const logPeriod = 5 * time.Second

// A searchLog prints a line at each better solution and every few seconds, and in the end where the time went.
// Its lines are whole, so that it reads the same in a file as on a terminal.
type searchLog struct {
	w     io.Writer
	start time.Time
	run   *search

	mu      sync.Mutex
	now     linear.Progress
	entered time.Time // the phase of now
	spent   [linear.InAnswer + 1]time.Duration
	silence *time.Timer // nil once the log has ended
}

// startLog starts the log of a run that has been read, in a process that started at some time.
func startLog(w io.Writer, start time.Time, run *search) *searchLog {
	l := &searchLog{w: w, start: start, run: run, entered: time.Now()}
	sys := run.sys
	l.printf("%s, %s of them integer, and %s", count(sys.NumVars(), "variable"), grouped(sys.NumVars()-sys.NumReals()), count(sys.NumRows(), "row"))
	l.row("", "seconds", "phase", "nodes", "best", "bound", "gap")
	l.mu.Lock()
	defer l.mu.Unlock()
	l.silence = time.AfterFunc(logPeriod, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.line("")
	})
	return l
}

func (l *searchLog) printf(layout string, args ...any) {
	_, _ = fmt.Fprintf(l.w, layout+"\n", args...) // a log that is lost harms nothing
}

func (l *searchLog) row(mark, seconds, phase, nodes, best, bound, gap string) {
	l.printf("%1s %8s  %-10s %11s %15s %15s %9s", mark, seconds, phase, nodes, best, bound, gap)
}

// line prints the state of the search, unless the log has ended.
func (l *searchLog) line(mark string) {
	if l.silence == nil {
		return
	}
	l.silence.Reset(logPeriod)
	text := func(limit linear.Limit) string {
		if value, ok := limit.Value(); ok {
			return rounded(value)
		}
		return "-"
	}
	gap := "-"
	if share, ok := l.now.Gap(); ok {
		gap = percent(share)
	}
	l.row(mark, fmt.Sprintf("%.2f", time.Since(l.start).Seconds()), l.phaseName(l.now.Phase), grouped(l.now.Nodes), text(l.now.Best), text(l.now.Bound), gap)
}

// phaseName counts the searches for further solutions, which come after the first answer, as one phase.
func (l *searchLog) phaseName(phase linear.Phase) string {
	if phase == linear.InAnswer && l.run.wantBest > 1 {
		return "ranking"
	}
	return phase.String()
}

func (l *searchLog) progress(now linear.Progress) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.charge()
	if _, ok := now.Best.Value(); !ok {
		now.Best = l.now.Best
	}
	l.now = now
}

// charge gives the time since the last call to the present phase. What comes before the first is part of that.
func (l *searchLog) charge() {
	if l.now.Phase != 0 {
		at := time.Now()
		l.spent[l.now.Phase] += at.Sub(l.entered)
		l.entered = at
	}
}

func (l *searchLog) improved(_ linear.Values, objective linear.Number) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.now.Best = linear.Inclusive(objective)
	l.line("*")
}

func (l *searchLog) end() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.charge()
	l.line("")
	l.silence.Stop()
	l.silence = nil
	total := l.run.reading
	for _, spent := range l.spent {
		total += spent
	}
	share := func(what string, spent time.Duration) {
		l.printf("  %-10s %8.2f s %4.0f%%", what, spent.Seconds(), 100*spent.Seconds()/max(total, 1).Seconds())
	}
	l.printf("where the time went")
	share("reading", l.run.reading)
	for phase, spent := range l.spent {
		if spent > 0 {
			share(l.phaseName(linear.Phase(phase)), spent)
		}
	}
}
