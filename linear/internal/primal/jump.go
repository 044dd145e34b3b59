package primal

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// feasibilityJump (Luteberget and Sartor 2023) is a local search that needs no relaxation. It lowers a weighted sum of the
// rows' violations by moving one variable at a time to its best value. Where no move helps, the violated rows gain weight.
type feasibilityJump struct {
	matrix *lazyMatrix
	random *rand.Rand
}

func (h feasibilityJump) try(w *worker.Worker, budget fixpoint.Work) bool {
	const mostWorkPerTerm = 20_000 // a small problem that takes more is one for a search
	a := h.matrix.of(w)
	budget = min(budget, mostWorkPerTerm*fixpoint.Work(a.terms))
	j := newJumper(a, a.box(w), h.random)
	for len(j.violated.members) > 0 && j.work < budget && w.Ctx.Err() == nil {
		j.step()
	}
	w.Borrow(j.work)
	if len(j.violated.members) == 0 {
		complete(w, fixingsAt(w, j.point), 0, budget)
	}
	return true
}

// A jumper is the state of one feasibility jump.
type jumper struct {
	*matrix
	box    []span
	random *rand.Rand
	work   fixpoint.Work

	point, jump, gain []float64 // by variable: its value, the step that it would take, and what that would save
	activity, weight  []float64 // by row
	reach             []float64 // by row: the most that one step can change it
	violated          indexSet[model.RowID]
	gainful           indexSet[cuts.Var]
	breakpoints       []breakpoint // scratch
}

// A breakpoint is a step at which the slope of the weighted violation rises.
type breakpoint struct{ step, rise float64 }

// entryWork is the charge for reading one entry of the matrix.
const entryWork = 5

func newJumper(a *matrix, box []span, random *rand.Rand) *jumper {
	vars, rows := len(a.columns), len(a.rows)
	j := &jumper{
		matrix: a, box: box, random: random,
		point: make([]float64, vars), jump: make([]float64, vars), gain: make([]float64, vars),
		weight: slices.Repeat([]float64{1}, rows), reach: make([]float64, rows),
		violated: newIndexSet[model.RowID](rows), gainful: newIndexSet[cuts.Var](vars),
	}
	for x, s := range box {
		j.point[x] = s.clamp(0)
		for _, e := range a.columns[x] {
			j.reach[e.row] = max(j.reach[e.row], math.Abs(e.coef)*(s.upper-s.lower))
		}
	}
	j.activity = a.activities(j.point)
	for r, sum := range j.activity {
		j.violated.set(model.RowID(r), a.limits[r].excess(sum) > 0)
	}
	for x := range cuts.Var(vars) {
		j.aim(x)
	}
	return j
}

// step moves the best of a sample of the variables that gain, or raises weights if there are none.
func (j *jumper) step() {
	const sample, stepWork = 25, 200
	j.work += stepWork
	gainful := j.gainful.members
	if len(gainful) == 0 {
		j.reweigh()
		return
	}
	best := gainful[j.random.IntN(len(gainful))]
	for range min(sample, len(gainful)) {
		if x := gainful[j.random.IntN(len(gainful))]; j.gain[x] > j.gain[best] || j.gain[x] == j.gain[best] && j.cost[x]*j.jump[x] < j.cost[best]*j.jump[best] {
			best = x
		}
	}
	if j.aim(best); j.gainful.has(best) { // its step was chosen for an earlier point
		j.move(best)
	}
}

// reweigh makes each violated row count for more, and chooses new steps for the variables of one.
func (j *jumper) reweigh() {
	for _, r := range j.violated.members {
		j.weight[r]++
		limits, sum := j.limits[r], j.activity[r]
		excess := limits.excess(sum)
		for _, e := range j.rows[r] {
			j.setGain(e.x, j.gain[e.x]+excess-limits.excess(sum+e.coef*j.jump[e.x]))
		}
		j.work += entryWork * fixpoint.Work(len(j.rows[r]))
	}
	for _, e := range j.rows[j.violated.members[j.random.IntN(len(j.violated.members))]] {
		if !j.isBinary(e.x) {
			j.aim(e.x)
		}
	}
}

func (j *jumper) isBinary(x cuts.Var) bool { return !j.isReal[x] && j.box[x].upper-j.box[x].lower <= 1 }

func (j *jumper) setGain(x cuts.Var, gain float64) {
	const leastGain = 1e-7 // less is rounding error
	if j.gain[x] > leastGain != (gain > leastGain) {
		j.gainful.set(x, gain > leastGain)
	}
	j.gain[x] = gain
}

// move takes the step of x, and updates the gains of the variables that share a row with it.
func (j *jumper) move(x cuts.Var) {
	j.point[x] += j.jump[x]
	for _, c := range j.columns[x] {
		limits, before := j.limits[c.row], j.activity[c.row]
		after := before + c.coef*j.jump[x]
		j.activity[c.row] = after
		if reach := j.reach[c.row]; max(before, after)+reach <= limits.upper && min(before, after)-reach >= limits.lower {
			continue
		}
		j.violated.set(c.row, limits.excess(after) > 0)
		change, weight := limits.excess(after)-limits.excess(before), j.weight[c.row]
		for _, e := range j.rows[c.row] {
			shift := e.coef * j.jump[e.x]
			j.setGain(e.x, j.gain[e.x]+weight*(change-limits.excess(after+shift)+limits.excess(before+shift)))
		}
		j.work += entryWork * fixpoint.Work(len(j.rows[c.row]))
	}
	j.aim(x)
}

// aim chooses the step of x, and works out its gain afresh.
func (j *jumper) aim(x cuts.Var) {
	room := span{j.box[x].lower - j.point[x], j.box[x].upper - j.point[x]}
	step := room.lower + room.upper // to the other value of a binary
	if !j.isBinary(x) {
		step = j.bestStep(x, room)
	}
	gain := 0.0
	for _, c := range j.columns[x] {
		limits, sum := j.limits[c.row], j.activity[c.row]
		gain += j.weight[c.row] * (limits.excess(sum) - limits.excess(sum+c.coef*step))
	}
	j.jump[x] = step
	j.setGain(x, gain)
	j.work += entryWork * fixpoint.Work(1+len(j.columns[x]))
}

// bestStep returns the step within room that leaves the least weighted violation, which is convex in it.
// If that is none, it returns the next breakpoint towards a violated row, which more weight will make gainful.
func (j *jumper) bestStep(x cuts.Var, room span) float64 {
	var slope, repair float64
	j.breakpoints = j.breakpoints[:0]
	for _, c := range j.columns[x] {
		limits, sum, rise := j.limits[c.row], j.activity[c.row], j.weight[c.row]*math.Abs(c.coef)
		from, to := (limits.lower-sum)/c.coef, (limits.upper-sum)/c.coef // the steps that satisfy the row
		if c.coef < 0 {
			from, to = to, from
		}
		if !j.isReal[x] {
			from, to = math.Ceil(from-rowTolerance), math.Floor(to+rowTolerance)
		}
		if isFinite(from) {
			slope, j.breakpoints = slope-rise, append(j.breakpoints, breakpoint{from, rise})
		}
		if isFinite(to) {
			j.breakpoints = append(j.breakpoints, breakpoint{to, rise})
		}
		if step := room.clamp(span{from, to}.clamp(0)); limits.excess(sum) > 0 && step != 0 && (repair == 0 || math.Abs(step) < math.Abs(repair)) {
			repair = step
		}
	}
	j.work += 8 * entryWork * fixpoint.Work(len(j.breakpoints))
	slices.SortFunc(j.breakpoints, func(a, b breakpoint) int { return cmp.Compare(a.step, b.step) })
	best := 0.0
	for _, b := range j.breakpoints {
		if slope > rowTolerance || slope > -rowTolerance && b.step >= 0 { // on a flat stretch, stay near
			break
		}
		best, slope = b.step, slope+b.rise
	}
	if slope <= rowTolerance {
		best = max(best, 0)
	}
	return cmp.Or(room.clamp(best), repair)
}

// An indexSet is a set of small numbers from which one can be drawn at random.
type indexSet[T ~int32] struct {
	members []T
	place   []int32 // 1 + the index in members, or 0
}

func newIndexSet[T ~int32](size int) indexSet[T] { return indexSet[T]{place: make([]int32, size)} }

func (s *indexSet[T]) has(i T) bool { return s.place[i] > 0 }

func (s *indexSet[T]) set(i T, isMember bool) {
	switch at := s.place[i]; {
	case isMember && at == 0:
		s.members = append(s.members, i)
		s.place[i] = int32(len(s.members))
	case !isMember && at > 0:
		last := s.members[len(s.members)-1]
		s.members[at-1], s.place[last] = last, at
		s.members, s.place[i] = s.members[:len(s.members)-1], 0
	}
}
