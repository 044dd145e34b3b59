package schedule

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A Step is one link in a chain of reasoning. It follows from its rules and the steps before it.
type Step struct {
	// Task starts at Time or later if End is [linear.Lower], and at Time or sooner if it is [linear.Upper].
	Task  string
	End   linear.End
	Time  Time
	Rules []string
	// Findings are what some of those rules show on the way, about the ends and choices of tasks.
	Findings []Finding
}

// A Finding rules out a Choice of a task, such as "mode 2" or a resource. Without one, it bounds the task's end as a [Step] does a start.
type Finding struct {
	Task   string
	Choice string
	End    linear.End
	Time   Time
	Rules  []string
}

// String writes the step as a sentence, after one for each finding.
func (s Step) String() string {
	return strings.Join(s.Sentences(func(_ string, t Time, _ bool) string { return fmt.Sprint("at ", t) }), "\n")
}

// Sentences words each finding, and then the step. when words the time at which a task starts or ends, as in "at 3".
func (s Step) Sentences(when func(task string, t Time, isEnd bool) string) (lines []string) {
	sides := [...]string{linear.Lower: "later", linear.Upper: "sooner"}
	rest := slices.Clone(s.Rules)
	for _, f := range s.Findings {
		claim := "cannot use " + f.Choice
		if f.Choice == "" {
			claim = fmt.Sprintf("ends %s or %s", when(f.Task, f.Time, true), sides[f.End])
		}
		lines = append(lines, fmt.Sprintf("%s %s: %s", f.Task, claim, strings.Join(f.Rules, "; ")))
		rest = slices.DeleteFunc(rest, func(rule string) bool { return slices.Contains(f.Rules, rule) })
	}
	if len(rest) == 0 {
		rest = s.Rules
	}
	return append(lines, fmt.Sprintf("%s starts %s or %s: %s", s.Task, when(s.Task, s.Time, false), sides[s.End], strings.Join(rest, "; ")))
}

// retell keeps the steps that bound the start of a task that is done. The rules and findings of the others
// go to the next that is kept, and a task that the same rules push again gets one step.
func (pl *Planner) retell(steps []linear.Step) (chain []Step) {
	var next Step
	subjects := pl.subjects()
	for _, s := range steps {
		next.Rules = pl.rules.appendRules(next.Rules, s.From)
		if len(s.Terms) != 1 {
			continue
		}
		x := s.Terms[0].Var
		bound, _ := s.Upper.Int64()
		next.End, next.Time = linear.Upper, Time(bound)
		if s.Terms[0].Coef.Sign() < 0 {
			next.End, next.Time = linear.Lower, -next.Time
		}
		if f, ok := subjects[x]; ok {
			next.addFinding(f, pl.rules.appendRules(nil, s.From))
		}
		if shop.Task(x) >= pl.shop.Tasks() || pl.shop.Activities[x].IsPhase || mayBeSkipped(pl.store, pl.model, shop.Task(x)) {
			continue
		}
		next.Task = pl.shop.Activities[x].Name
		if next.Rules == nil {
			next.Rules = []string{"the time that " + next.Task + " takes"}
		}
		if n := len(chain) - 1; n >= 0 && chain[n].Task == next.Task && chain[n].End == next.End && slices.Equal(chain[n].Rules, next.Rules) {
			chain = chain[:n]
		}
		chain, next = append(chain, next), Step{}
	}
	return chain
}

// addFinding adds what rules show about a subject, which is the End and Time that s has for now.
func (s *Step) addFinding(f Finding, rules []string) {
	f.Rules = rules
	switch {
	case len(rules) == 0, f.Choice != "" && s.End == linear.Lower:
		return
	case f.Choice == "":
		f.End, f.Time = s.End, s.Time
	}
	s.Findings = append(s.Findings, f)
}

// subjects returns, for each variable that a finding can be about, its task and choice.
func (pl *Planner) subjects() map[linear.Var]Finding {
	subjects := map[linear.Var]Finding{}
	for t := range pl.shop.Tasks() {
		a := &pl.shop.Activities[t]
		if x, ok := pl.model.End(t); ok && !mayBeSkipped(pl.store, pl.model, t) {
			subjects[x] = Finding{Task: a.Name}
		}
		for k, x := range pl.model.Choices(t) {
			if a.HasModes {
				subjects[x] = Finding{Task: a.Name, Choice: fmt.Sprint("mode ", k+1)}
			} else {
				subjects[x] = Finding{Task: a.Name, Choice: pl.shop.Resources[a.Choices[k]].Name}
			}
		}
	}
	return subjects
}
