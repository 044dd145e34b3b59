package schedule

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// WriteHTML writes e, which explains p, as a web page that needs no other file and no network. It shows the rules that clash,
// and the tasks that they are about. If e is not [linear.Infeasible], that is an error and nothing is written.
func (e *Explanation) WriteHTML(w io.Writer, p *Project) error {
	if e.Status != linear.Infeasible {
		return errors.New("the explanation does not say that the project is impossible")
	}
	s, _, err := prepare(p, nil)
	if err != nil {
		return err
	}
	clash, ids, subjects := &chart.Clash{IsMinimal: e.Minimal}, map[shop.Task]chart.TaskID{}, subjectsOf(s, e.Rules)
	for _, text := range e.Rules {
		tasks := subjects[text]
		rule := chart.Rule{Text: chart.Text(text), More: max(len(tasks)-mostNamed, 0)}
		for _, t := range tasks[:len(tasks)-rule.More] {
			if _, ok := ids[t]; !ok {
				ids[t], clash.Tasks = chart.TaskID(len(clash.Tasks)), append(clash.Tasks, p.clashTask(&p.Tasks[t], s.Activities[t].IsPhase))
			}
			rule.Tasks = append(rule.Tasks, ids[t])
		}
		clash.Rules = append(clash.Rules, rule)
	}
	return clash.WriteHTML(w)
}

// subjectsOf returns the tasks that each of some rules is about. For a resource or a stock
// those are all that may use it, and the ones that another of the rules names come first.
func subjectsOf(s *shop.Shop, rules []string) map[string][]shop.Task {
	type mention struct {
		rule string
		task shop.Task
	}
	subjects, isListed, isNamed := map[string][]shop.Task{}, map[mention]bool{}, make([]bool, s.Tasks())
	for _, rule := range rules {
		subjects[rule] = nil
	}
	add := func(rule string, t shop.Task) {
		if tasks, clashes := subjects[rule]; clashes && !isListed[mention{rule, t}] {
			subjects[rule], isListed[mention{rule, t}], isNamed[t] = append(tasks, t), true, true
		}
	}
	for _, a := range s.Arcs {
		add(a.Rule, a.From.Task)
		add(a.Rule, a.To.Task)
	}
	for _, w := range s.Windows {
		if isNow := s.Past != nil && w.Earliest == s.Past.Now && w.Latest == shop.NoLatest; !isNow { // which is about every task
			add(w.Rule, w.Event.Task)
		}
	}
	for _, row := range s.Rows {
		for _, term := range row.Terms {
			add(row.Rule, term.Task)
		}
	}
	resourceRules := mapped(s.Resources, func(r shop.Resource) string { return r.Rule() })
	stockRules := mapped(s.Stocks, func(stock shop.Stock) string { return stock.Rule() })
	wasNamed := slices.Clone(isNamed)
	for _, named := range [...]bool{true, false} {
		for t := range s.Tasks() {
			if wasNamed[t] != named {
				continue
			}
			for _, mode := range s.Activities[t].Modes {
				for _, need := range mode.Needs {
					add(resourceRules[need.Resource], t)
				}
				for _, flow := range mode.Flows {
					add(stockRules[flow.Stock], t)
				}
			}
		}
	}
	return subjects
}

// clashTask words what p says of t.
func (p *Project) clashTask(t *Task, isPhase bool) chart.ClashTask {
	task := chart.ClashTask{Name: chart.Text(t.Name), Duration: "a phase"}
	ways := t.Modes
	if len(ways) == 0 {
		ways = []Mode{{Duration: t.Duration, Needs: t.Needs}}
	}
	if !isPhase {
		task.Duration = chart.Text(strings.Join(distinct(mapped(ways, func(m Mode) string { return p.lengthText(m.Duration) })), " or "))
	}
	shares := map[string]Amount{}
	for _, r := range p.Resources {
		shares[r.Name] = r.Shares
	}
	for _, needs := range []string{
		strings.Join(distinct(mapped(ways, func(m Mode) string { return amountsText("", m.Needs, shares) })), " or "),
		strings.Join(t.OneOf, " or "), amountsText("takes ", t.Takes, nil), amountsText("gives ", t.Gives, nil),
	} {
		if needs != "" {
			task.Needs = append(task.Needs, chart.Text(needs))
		}
	}
	for of, whose := t, ""; ; {
		task.Dates = append(task.Dates, p.datesText(of, whose)...)
		i := slices.IndexFunc(p.Tasks, func(phase Task) bool { return phase.Name == of.Parent })
		if i < 0 {
			break
		}
		of, whose = &p.Tasks[i], " (of "+of.Parent+")"
	}
	return task
}

// amountsText words some amounts, given how much of each makes one whole if that is not 1.
func amountsText[N ~int64](verb string, amounts, shares map[string]N) string {
	return strings.Join(mapped(sortedKeys(amounts), func(name string) string {
		if wholes := shop.InWholes(int64(amounts[name]), int64(shares[name])); wholes != "1" {
			return verb + wholes + " × " + name
		}
		return verb + name
	}), ", ")
}

func (p *Project) lengthText(t Time) string {
	unit := p.unitName()
	if unit != "" && t != 1 {
		unit += "s"
	}
	return strings.TrimSpace(fmt.Sprint(t, " ", unit))
}

// datesText words the dates of t, each with a remark after it.
func (p *Project) datesText(t *Task, remark string) (dates []chart.Text) {
	for _, date := range [...]struct {
		label string
		Moment
		at func(*Calendar, Time) time.Time
	}{
		{"release", t.Release, (*Calendar).StartsAt},
		{"pin", t.Pin, (*Calendar).StartsAt},
		{"deadline", t.Deadline, (*Calendar).EndsAt},
		{"started", t.Progress.ActualStart, (*Calendar).StartsAt},
		{"ended", t.Progress.ActualEnd, (*Calendar).EndsAt},
	} {
		if !date.set {
			continue
		}
		when := fmt.Sprint(date.time)
		if p.Calendar != nil {
			layout := "Mon 2 Jan 2006"
			if p.Calendar.Unit() != Day {
				layout += " 15:04"
			}
			when = date.at(p.Calendar, date.time).Format(layout)
		}
		dates = append(dates, chart.Text(date.label+" "+when+remark))
	}
	return dates
}
