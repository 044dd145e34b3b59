package linear

import (
	"context"
	"slices"
	"time"
)

// A role is what is known of a member's part in a clash.
type role uint8

const (
	suspect   role = iota // it may be spare
	essential             // the other active members have a solution
	granted               // it is background
	dropped
)

// A shrinker holds members of a system that clash, and drops those that are spare. A member that is
// essential to a set is essential to every part of it that still clashes, so none is tried twice.
type shrinker struct {
	sys      *System
	set      settings
	roles    []role        // by member
	active   []member      // those not dropped, in order
	chunk    int           // how many suspects the next trial leaves out
	patience time.Duration // if not 0, a trial that takes longer counts as keeping what it left out
	witness  *witness
}

func newShrinker(sys *System, set settings, background []member) *shrinker {
	s := &shrinker{sys: sys, set: set, roles: make([]role, sys.numMembers()), active: sys.allMembers()}
	s.chunk = len(s.active)
	for _, m := range background {
		s.roles[m] = granted
	}
	return s
}

// start decides whether the whole system has a solution.
func (s *shrinker) start(ctx context.Context) (Status, error) {
	whole := s.sys.Clone()
	whole.SetObjective(Objective{})
	status, _, err := s.decide(ctx, whole, s.active)
	if len(s.active) < s.chunk { // a conflict has chosen them, so few are spare
		s.chunk = 1
	}
	return status, err
}

// decide returns [Feasible] and a solution of part, [Infeasible] or [Stopped]. The members of part are
// these of the system. If they clash, it drops all others, and those that the proof does without.
func (s *shrinker) decide(ctx context.Context, part *System, members []member) (Status, Solution, error) {
	used, refuted, err := refute(ctx, part, s.set)
	if err != nil {
		return Stopped, nil, err
	}
	if refuted {
		for i, m := range used {
			used[i] = members[m]
		}
		s.keepOnly(used)
		return Infeasible, nil, nil
	}
	if s.patience > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.patience)
		defer cancel()
	}
	answer, err := Solve(ctx, part, func(set *settings) {
		set.threads, set.method = 1, s.set.method
		set.algorithm, set.seed, set.seeded = s.set.algorithm, s.set.seed, s.set.seeded
	})
	switch {
	case err != nil:
		return Stopped, nil, err
	case answer.Status == Infeasible:
		s.keepOnly(members)
		return Infeasible, nil, nil
	case answer.Status == Stopped:
		return Stopped, nil, nil
	}
	return Feasible, answer.Solution, nil
}

// keepOnly drops the suspects that are not among the members.
func (s *shrinker) keepOnly(members []member) {
	kept := make(map[member]bool, len(members))
	for _, m := range members {
		kept[m] = true
	}
	s.active = slices.DeleteFunc(s.active, func(m member) bool {
		if s.roles[m] == suspect && !kept[m] {
			s.roles[m] = dropped
		}
		return s.roles[m] == dropped
	})
}

func (s *shrinker) where(test func(role) bool) []member {
	return slices.DeleteFunc(slices.Clone(s.active), func(m member) bool { return !test(s.roles[m]) })
}

// named returns the active members that are not background.
func (s *shrinker) named() []member { return s.where(func(r role) bool { return r != granted }) }

// shrink leaves out the last suspects, a chunk at a time, and reports whether it settled them all.
// The chunk doubles if the rest still clash and halves if not, so k essential members among n
// take about k·log(n/k) trials, as in QuickXplain (Junker 2004), and it can stop after any of them.
func (s *shrinker) shrink(ctx context.Context) (minimal bool, err error) {
	for {
		suspects := s.where(func(r role) bool { return r == suspect })
		if len(suspects) == 0 || ctx.Err() != nil {
			return len(suspects) == 0, nil //nolint:nilerr // the end of the context is no error
		}
		s.chunk = max(1, min(s.chunk, len(suspects)/2))
		out := suspects[len(suspects)-s.chunk:]
		rest := slices.DeleteFunc(slices.Clone(s.active), func(m member) bool { return s.roles[m] == suspect && m >= out[0] })
		part, vars := s.sys.restrict(rest)
		status, solution, err := s.decide(ctx, part, rest)
		switch {
		case err != nil:
			return false, err
		case status == Infeasible:
			s.chunk *= 2
			continue
		case status == Feasible:
			if err := s.learn(ctx, vars, solution, out); err != nil {
				return false, err
			}
		case s.patience == 0:
			return false, nil
		}
		if s.chunk /= 2; len(out) == 1 {
			s.roles[out[0]] = essential
		}
	}
}
