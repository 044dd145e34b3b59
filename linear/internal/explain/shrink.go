package explain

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
	sys        *System
	roles      []role        // by member
	active     []Member      // those not dropped, in order
	chunk      int           // how many suspects the next trial leaves out
	trialLimit time.Duration // if not 0, a trial that takes longer counts as keeping what it left out
	relaxes    bool          // whether a trial solves the linear relaxation before it searches
	witness    *witness
}

func newShrinker(sys *System, background []Member) *shrinker {
	all := sys.Members()
	s := &shrinker{sys: sys, roles: make([]role, len(all)), active: all, chunk: len(all), relaxes: sys.Model.Reals != nil}
	for _, m := range background {
		s.roles[m] = granted
	}
	return s
}

// start decides whether the whole system has a solution.
func (s *shrinker) start(ctx context.Context) (Verdict, error) {
	found, err := s.sys.refute(ctx)
	if err == nil && found.Verdict == Unknown {
		// The relaxation of a part can be infeasible only if that of the whole is.
		found = s.sys.decideByRelaxation(ctx)
		s.relaxes = found.Verdict == Infeasible
	}
	if err == nil && found.Verdict == Unknown {
		found, err = s.sys.Oracle.Solve(ctx)
	}
	if err == nil && found.Verdict == Infeasible {
		s.keepOnly(found.Used)
	}
	if len(s.active) < s.chunk { // a proof has chosen them, so few are spare
		s.chunk = 1
	}
	return found.Verdict, err
}

// try asks whether part, whose members are these of the system, has a solution.
// If it has none, try drops every suspect that the proof does without.
func (s *shrinker) try(ctx context.Context, part *System, members []Member) (Finding, error) {
	found, err := s.decide(ctx, part)
	if err != nil {
		return Finding{}, err
	}
	if found.Verdict == Infeasible {
		used := make([]Member, len(found.Used))
		for i, m := range found.Used {
			used[i] = members[m]
		}
		s.keepOnly(used)
	}
	return found, nil
}

// decide tries the means to a verdict on part, from the cheapest to the dearest.
func (s *shrinker) decide(ctx context.Context, part *System) (Finding, error) {
	if found, err := part.refute(ctx); err != nil || found.Verdict != Unknown {
		return found, err
	}
	if s.trialLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.trialLimit)
		defer cancel()
	}
	if s.relaxes || part.isLinearProgram() {
		if found := part.decideByRelaxation(ctx); found.Verdict != Unknown {
			return found, nil
		}
	}
	found, err := part.Oracle.Solve(ctx)
	if found.Verdict == Infeasible { // the clash that is left needs its integers
		s.relaxes = false
	}
	return found, err
}

// keepOnly drops the suspects that are not among the members.
func (s *shrinker) keepOnly(members []Member) {
	kept := make(map[Member]bool, len(members))
	for _, m := range members {
		kept[m] = true
	}
	s.active = slices.DeleteFunc(s.active, func(m Member) bool {
		if s.roles[m] == suspect && !kept[m] {
			s.roles[m] = dropped
		}
		return s.roles[m] == dropped
	})
}

func (s *shrinker) where(test func(role) bool) []Member {
	return slices.DeleteFunc(slices.Clone(s.active), func(m Member) bool { return !test(s.roles[m]) })
}

// named returns the active members that are not background.
func (s *shrinker) named() []Member { return s.where(func(r role) bool { return r != granted }) }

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
		rest := slices.DeleteFunc(slices.Clone(s.active), func(m Member) bool { return s.roles[m] == suspect && m >= out[0] })
		part, vars := s.sys.restrict(rest)
		found, err := s.try(ctx, part, rest)
		switch {
		case err != nil:
			return false, err
		case found.Verdict == Infeasible:
			s.chunk *= 2
			continue
		case found.Verdict == Feasible:
			if err := s.rotate(ctx, vars, found.Solution, out); err != nil {
				return false, err
			}
		case s.trialLimit == 0:
			return false, nil
		}
		s.chunk /= 2
		if len(out) == 1 {
			s.roles[out[0]] = essential
		}
	}
}
