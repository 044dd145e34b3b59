package proof

import (
	"cmp"
	"slices"
)

// The last use of a line is a later line, or one of these.
const (
	unused  Line = 0
	forever Line = -1
	// A folded line is not printed: the one step that uses it cites what it rests on instead.
	// That makes a single sum of a chain of propagation, which is most of a proof with real variables.
	folded Line = -2
)

// trim returns the last use of each line, among the steps that the roots rest on.
func (l *Log) trim(in *reader, roots []Line) ([]Line, error) {
	lastUse := make([]Line, l.last+1)
	for line := range l.premises {
		lastUse[line+1] = forever
	}
	for _, line := range roots {
		lastUse[line] = forever
	}
	// isAddend says that a line's only use is to be added as it is, so that folding it makes no multiplier longer.
	isAddend := make([]bool, len(lastUse))
	var s step
	for line, r := range in.backward(l.last) {
		if lastUse[line] == unused {
			continue
		}
		printedAt := line
		if r.decode(&s); isAddend[line] && s.isBoundByWholeSum() {
			printedAt, lastUse[line] = lastUse[line], folded
		}
		for _, u := range s.uses {
			if last := lastUse[u.Line]; last != forever {
				isAddend[u.Line] = last == unused && s.rule.hasMultipliers() && u.Multiplier.Equal(one)
				lastUse[u.Line] = max(last, printedAt)
			}
		}
	}
	if in.err == nil && lastUse[0] != unused {
		return nil, errUnproved
	}
	return lastUse, in.err
}

// isBoundByWholeSum reports whether s bounds one variable, with whole multipliers and no rounding.
func (s *step) isBoundByWholeSum() bool {
	return s.rule == sum && len(s.terms) == 1 && s.divisor.Equal(one)
}

// A folder holds what each folded line rests on, until the step that uses it.
type folder map[Line][]Use

// keep takes over the uses of a folded step.
func (f folder) keep(line Line, s *step) { f[line], s.uses = s.uses, nil }

// expand replaces the folded lines that s uses. The longest list is extended, so a chain takes linear time.
func (f folder) expand(s *step) {
	var inner []Use
	s.uses = slices.DeleteFunc(s.uses, func(u Use) bool {
		uses, isFolded := f[u.Line]
		if len(uses) > len(inner) {
			inner, uses = uses, inner
		}
		inner = append(inner, uses...)
		delete(f, u.Line)
		return isFolded
	})
	if inner != nil {
		s.uses = append(inner, s.uses...)
	}
}

// merge has a sum or a rounding cite each line once, as checkers expect.
func (s *step) merge() {
	if !s.rule.hasMultipliers() {
		return
	}
	slices.SortFunc(s.uses, func(a, b Use) int { return cmp.Compare(a.Line, b.Line) })
	distinct := s.uses[:0]
	for _, u := range s.uses {
		if last := len(distinct) - 1; last >= 0 && distinct[last].Line == u.Line {
			distinct[last].Multiplier = distinct[last].Multiplier.Add(u.Multiplier)
		} else {
			distinct = append(distinct, u)
		}
	}
	s.uses = distinct
}
