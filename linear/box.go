package linear

import (
	"errors"
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Box is the intervals of a propagator's variables. It is valid only during the call
// that it is passed to. A reducer that misuses it, or panics, makes that run end with an error.
type Box struct {
	engine    *engine.Engine // nil between calls
	sides     []model.Side   // by place: the variable itself
	at        engine.Pos     // the place on the trail that Explain looks back to, or NoPos in Reduce
	evaluator *evaluator     // stands in for the engine while one point is checked
}

// Len returns the number of places.
func (b *Box) Len() Place { return Place(len(b.sides)) }

func (b *Box) low(s model.Side) (intervals.Int, bool) {
	if b.evaluator != nil {
		return b.evaluator.value(s), true
	}
	w := b.engine.Words()[s]
	if b.at != engine.NoPos {
		w = b.engine.LowBefore(s, b.at)
	}
	if w == model.Open {
		return intervals.Int{}, false
	}
	return b.engine.Value(w), true
}

// Lower returns the lower end at p, or false if it is open.
func (b *Box) Lower(p Place) (intervals.Int, bool) { return b.low(b.sides[p]) }

// Upper returns the upper end at p, or false if it is open.
func (b *Box) Upper(p Place) (intervals.Int, bool) {
	low, ok := b.low(b.sides[p].Neg())
	return low.Neg(), ok
}

// Interval returns the values left at p.
func (b *Box) Interval(p Place) intervals.Interval {
	values := intervals.All()
	if lower, ok := b.Lower(p); ok {
		values = intervals.AtLeast(lower)
	}
	if upper, ok := b.Upper(p); ok {
		values = values.Intersect(intervals.AtMost(upper))
	}
	return values
}

// Bounds returns every end that is not open.
func (b *Box) Bounds() []Bound {
	var bounds []Bound
	for p := range b.Len() {
		if lower, ok := b.Lower(p); ok {
			bounds = append(bounds, Bound{p, Lower, lower})
		}
		if upper, ok := b.Upper(p); ok {
			bounds = append(bounds, Bound{p, Upper, upper})
		}
	}
	return bounds
}

// Tighten applies bound at once, unless the box is as tight already. It returns false if
// the box is now empty, after which Reduce should return. The note comes back in the [Claim].
func (b *Box) Tighten(bound Bound, note Note) bool {
	b.requireReducing()
	s, low := b.sideOf(bound)
	if b.evaluator != nil {
		b.evaluator.rejected = b.evaluator.rejected || b.evaluator.value(s).Cmp(low) < 0
		return !b.evaluator.rejected
	}
	b.engine.Deduce(s, low, engine.Note(note))
	return !b.engine.IsEmpty()
}

// Fail declares that the box holds no solution.
func (b *Box) Fail(note Note) {
	b.requireReducing()
	if b.evaluator != nil {
		b.evaluator.rejected = true
		return
	}
	b.engine.Refute(engine.Note(note))
}

func (b *Box) requireReducing() {
	if b.at != engine.NoPos {
		panic(errors.New("it changed the box while explaining")) // its host recovers
	}
}

// sideOf returns bound as "side ≥ low".
func (b *Box) sideOf(bound Bound) (side model.Side, low intervals.Int) {
	if bound.End == Lower {
		return b.sides[bound.Place], bound.Value
	}
	return b.sides[bound.Place].Neg(), bound.Value.Neg()
}

// A hosted adapts a caller's [Reducer] to [engine.Reducer]. It checks what the reducer does and
// recovers its panics, so that the engine is left sound whatever the propagator does.
type hosted struct {
	name    string
	engine  *engine.Engine
	reducer Reducer
	box     Box
	places  map[cuts.Var]Place
}

// host adds p to e, whose variables are numbered as numbers says.
func host(e *engine.Engine, p Propagator, numbers model.Renumbering) *hosted {
	h := &hosted{name: p.Name, engine: e, places: map[cuts.Var]Place{}}
	var scheme []model.Side
	for i, x := range p.Vars {
		s := model.Plus(numbers.NewVar(cuts.Var(x)))
		if _, repeated := h.places[s.Var()]; repeated {
			e.Abort(h.misbehaved("it lists a variable twice"))
		}
		h.box.sides, scheme, h.places[s.Var()] = append(h.box.sides, s), append(scheme, s, s.Neg()), Place(i)
	}
	watched := h.start(p, scheme)
	e.AddWatcher(h, scheme, watched)
	return h
}

// start makes the reducer, and returns the sides that wake it. The scheme has the lower and the upper end of each place in turn.
func (h *hosted) start(p Propagator, scheme []model.Side) (watched []model.Side) {
	defer h.leave(h.engine.Abort)
	h.reducer = p.New()
	w, isWatcher := h.reducer.(Watcher)
	if !isWatcher {
		return scheme
	}
	for i, s := range scheme {
		if w.Watches(Place(i/2), End(i%2)) {
			watched = append(watched, s)
		}
	}
	return watched
}

func (h *hosted) misbehaved(layout string, args ...any) error {
	return fmt.Errorf("propagator %s: "+layout, append([]any{h.name}, args...)...)
}

// leave ends a call of the caller's code, and reports a panic in it. It must be deferred.
func (h *hosted) leave(report func(error)) {
	h.box.engine = nil
	if cause := recover(); cause != nil {
		report(h.misbehaved("%v", cause))
	}
}

// Reduce implements [engine.Reducer].
func (h *hosted) Reduce() {
	h.box.engine, h.box.at = h.engine, engine.NoPos
	defer h.leave(h.engine.Abort)
	h.reducer.Reduce(&h.box)
}

// Explain implements [engine.Reducer].
func (h *hosted) Explain(reasons []engine.Literal, claim engine.Literal, note engine.Note, at engine.Pos) []engine.Literal {
	for _, bound := range h.ask(h.claim(claim, note), at) {
		reasons = append(reasons, h.engine.Literal(h.box.sideOf(bound)))
	}
	return reasons
}

func (h *hosted) claim(l engine.Literal, note engine.Note) Claim {
	if l.Side == engine.NoSide {
		return Claim{Failed: true, Note: Note(note)}
	}
	bound := Bound{h.places[l.Side.Var()], Lower, h.engine.Value(l.Low)}
	if l.Side.IsMinus() {
		bound.End, bound.Value = Upper, bound.Value.Neg()
	}
	return Claim{Bound: bound, Note: Note(note)}
}

// ask returns the reducer's reasons, having checked that they held. If not, it blames the reducer and returns none.
func (h *hosted) ask(claim Claim, at engine.Pos) []Bound {
	h.box.engine, h.box.at = h.engine, at
	defer h.leave(h.engine.Blame)
	reasons := h.reducer.Explain(&h.box, claim)
	for _, bound := range reasons {
		s, want := h.box.sideOf(bound)
		if low, ok := h.box.low(s); !ok || low.Cmp(want) < 0 {
			h.engine.Blame(h.misbehaved("it gave a reason that did not hold: the variable at place %d was in %v", bound.Place, h.box.Interval(bound.Place)))
			return nil
		}
	}
	return reasons
}
