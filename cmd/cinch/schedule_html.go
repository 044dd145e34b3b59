package main

import (
	"cmp"
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// savePage writes the page of --html, if d is not nil: the schedule or, once they have been looked for, the rules that clash.
func (p *process) savePage(d *destination, run *planning) error {
	content := run.WriteHTML
	switch {
	case d == nil:
		return nil
	case run.Status == linear.Infeasible:
		content = cmp.Or(run.clash, &schedule.Explanation{Status: linear.Infeasible}).WriteHTML
	case !run.hasSchedule():
		p.say("cinch: nothing was written to %s", d.name)
		return nil
	}
	return d.write(func(w io.Writer) error { return content(w, run.project) })
}
