package learn

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A Solver searches for a point of an engine's box by deciding bounds and learning from conflicts.
type Solver struct {
	// Conflicts is the number of conflicts so far.
	Conflicts int64
	// Guide, if set, is a value for each variable that decisions lean towards.
	Guide  []intervals.Int
	Advice Advice

	aim     literal // decided first until the next restart; its side is NoSide if there is none
	engine  *engine.Engine
	clauses *Clauses
	atoms   atoms
	prefer  []model.Side // of each variable, the side that is better kept low, in the order of first decisions

	frames    []frame  // by level from 1
	setAside  []atomID // taken off the heap, and decided at the present level or below
	unfixed   int      // the variables before this place in prefer are fixed
	restarts  uint
	restartAt int64
}

// A frame is what a decision must undo in the solver.
type frame struct {
	setAside int
	unfixed  int
}

// A Result says why a search has paused.
type Result uint8

const (
	// Paused means that the budget or the context has ended.
	Paused Result = iota
	// Found means that the engine's box is a single point, and a solution.
	Found
	// Exhausted means that the box at level 0 holds no solution.
	Exhausted
	// TooLarge means that the search has met a number that a clause cannot hold, and cannot go on.
	TooLarge
)

// NewSolver returns a solver for the first vars variables of e. It prefers the values that make cost low.
// Until conflicts say otherwise it decides the variables in their order, or in one that a seed other than 0 shuffles.
func NewSolver(e *engine.Engine, vars cuts.Var, cost []cuts.Term, seed uint64) *Solver {
	s := &Solver{engine: e, clauses: ClausesOf(e), atoms: newAtoms(e.Words()), restartAt: restartUnit, aim: literal{side: engine.NoSide}}
	for x := range vars {
		s.prefer = append(s.prefer, model.Plus(x))
	}
	for _, t := range cost {
		s.prefer[t.Var] = model.SideOf(t)
	}
	if seed != 0 {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(s.prefer), func(i, j int) { s.prefer[i], s.prefer[j] = s.prefer[j], s.prefer[i] })
	}
	s.clauses.involved = func(l literal) {
		if l.side.Var() < vars {
			s.atoms.involve(l)
		}
	}
	return s
}

// Aim has the search try for side ≥ low before anything else, for a while.
func (s *Solver) Aim(side model.Side, low intervals.Int) {
	const aimBits = 61 // a literal holds only a small word
	if small, ok := low.Int64(); ok && low.BitLen() < aimBits {
		s.aim, s.restartAt = literal{model.Word(small), side}, s.Conflicts+restartUnit
	}
}

// Refutation returns the line of the contradiction, once a search has returned [Exhausted].
func (s *Solver) Refutation() proof.Line { return s.clauses.Refutation() }

// Glue returns the mean number of decision levels in the latest clauses. The fewer they are, the more a clause propagates.
func (s *Solver) Glue() float64 { return s.clauses.glue }

// Work returns the effort so far.
func (s *Solver) Work() fixpoint.Work {
	const workPerStep = 8 // of analysis, in the engine's units
	return s.engine.Spent() + workPerStep*s.clauses.Work
}

// restartUnit is the number of conflicts that the Luby sequence 1, 1, 2, 1, 1, 2, 4, … is multiplied by.
const restartUnit = 100

// anyLength is a limit on the length of a clause that none reaches.
const anyLength = math.MaxInt32 / 8

// luby returns term i of that sequence, counting from 1.
func luby(i uint) int64 {
	for i&(i+1) != 0 { // until i is 2ᵏ − 1
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return int64(i+1) / 2
}

// Search goes on from where it paused until Work has reached until. Between calls,
// the caller may roll the engine back and tighten it at level 0.
func (s *Solver) Search(ctx context.Context, until fixpoint.Work) Result {
	e := s.engine
	for {
		s.followRollback()
		switch e.Run(ctx, until-s.Work()) {
		case fixpoint.Stopped:
			return Paused
		case fixpoint.Empty:
			s.Conflicts++
			s.atoms.age()
			if e.Fault() != nil {
				return Exhausted // the caller sees the fault
			}
			switch lesson := s.clauses.Learn(ctx, anyLength); {
			case lesson == Refuted || e.Fault() != nil:
				return Exhausted
			case lesson == Skipped && ctx.Err() != nil:
				return Paused
			case lesson == Skipped:
				return TooLarge
			}
		case fixpoint.Stable:
			if s.Conflicts >= s.restartAt {
				s.restart()
			} else if !s.decide() {
				return Found
			}
		}
	}
}

func (s *Solver) restart() {
	s.restarts++
	s.aim.side = engine.NoSide
	s.restartAt = s.Conflicts + restartUnit*luby(s.restarts)
	if s.engine.Rollback(0); s.clauses.IsCrowded() {
		s.clauses.CleanUp()
	}
}

// followRollback puts back the atoms that are undecided again.
func (s *Solver) followRollback() {
	if level := int(s.engine.Level()); level < len(s.frames) {
		f := s.frames[level]
		for _, id := range s.setAside[f.setAside:] {
			s.atoms.push(id)
		}
		s.setAside, s.unfixed, s.frames = s.setAside[:f.setAside], f.unfixed, s.frames[:level]
	}
}

// decide assumes a bound, or returns false if every variable is fixed.
func (s *Solver) decide() bool {
	side, low, ok := s.preferred()
	if !ok {
		if side, low, ok = s.firstUnfixed(); !ok {
			return false
		}
	}
	s.frames = append(s.frames, frame{len(s.setAside), s.unfixed})
	s.engine.Checkpoint()
	s.engine.Assume(side, low)
	return true
}

// preferred returns the aim, or else what the advice or the conflicts suggest, whichever has its turn.
func (s *Solver) preferred() (model.Side, intervals.Int, bool) {
	if low := s.engine.Words(); s.aim.side != engine.NoSide && !s.Advice.IsStrict && !s.aim.isTrue(low) && !s.aim.isFalse(low) {
		return s.aim.side, intervals.Of(int64(s.aim.low)), true
	}
	if s.restarts%2 == 1 && !s.Advice.IsStrict {
		if side, low, ok := s.mostActive(); ok {
			return side, low, true
		}
	}
	if l, ok := s.advised(); ok {
		return l.side, intervals.Of(int64(l.low)), true
	}
	return s.mostActive()
}

// mostActive answers the most active atom that is undecided as the guide does, or else as its last conflict did.
func (s *Solver) mostActive() (model.Side, intervals.Int, bool) {
	low := s.engine.Words()
	for len(s.atoms.heap) > 0 {
		a := &s.atoms.all[s.atoms.heap[0]]
		if l := (literal{a.threshold, model.Plus(a.x)}); l.isTrue(low) || l.isFalse(low) {
			s.setAside = append(s.setAside, s.atoms.pop())
			s.clauses.Work++
			continue
		}
		threshold := intervals.Of(int64(a.threshold))
		if s.Guide == nil && a.wasTrue || s.Guide != nil && s.Guide[a.x].Cmp(threshold) >= 0 {
			return model.Plus(a.x), threshold, true
		}
		return model.Minus(a.x), intervals.Of(1).Sub(threshold), true
	}
	return 0, intervals.Int{}, false
}

// firstUnfixed puts the first variable that is not fixed at its preferred end, or
// at the guide's value if it has only two. An open end is closed first.
func (s *Solver) firstUnfixed() (model.Side, intervals.Int, bool) {
	for ; s.unfixed < len(s.prefer); s.unfixed++ {
		side := s.prefer[s.unfixed]
		low, hasLow := s.engine.Low(side)
		negUpper, hasUpper := s.engine.Low(side.Neg())
		width := low.Add(negUpper).Neg()
		switch {
		case !hasLow:
			return side, negUpper.Neg().Sub(negUpper.Abs()), true
		case hasUpper && width.IsZero():
			continue
		case hasUpper && width.BitLen() == 1 && s.Guide != nil && model.Signed(s.Guide[side.Var()], side).Coef.Cmp(low) > 0:
			return side, negUpper.Neg(), true
		}
		return side.Neg(), low.Neg(), true
	}
	return 0, intervals.Int{}, false
}
