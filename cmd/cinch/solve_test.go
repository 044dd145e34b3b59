package main

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func TestSearchProgressShowsWhatIsKnown(t *testing.T) {
	now := linear.Progress{Nodes: 12000, Bound: linear.Inclusive(linear.Int(30))}
	assert.Equal(t, "12,000 nodes, bound 30", searchProgress(now))
	now.Best = linear.Inclusive(linear.Int(40))
	assert.Equal(t, "12,000 nodes, best 40, bound 30, gap 25%", searchProgress(now))
}

func TestStoppedSearchShowsItsSolutionAndBound(t *testing.T) {
	sys := linear.NewSystem()
	sys.Maximize(linear.Sum(sys.Var("x", intervals.New(0, 9)).Times(1)))
	run := &search{sys: sys, stopped: errors.New("interrupted"), Ranking: linear.Ranking{Answer: linear.Answer{
		Status: linear.Feasible, Values: linear.Values{linear.Int(6)}, Objective: linear.Int(6), Bound: linear.Inclusive(linear.Int(8)),
	}}}
	out := new(process).printer(nil)
	searchText{out}.verdict(run)
	assert.Equal(t, `feasible: the best solution found has the objective 6
Stopped early: interrupted.
No solution has an objective above 8, which leaves a gap of 25%.

solution
  x  6
`, string(out.buf))
	assert.Equal(t, exitAnswer, exitCodeOf(run.Status))
}
