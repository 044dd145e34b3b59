package engine

import (
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The shortcut for slow cycles.
//
// Take the bound that each side will have at the fixpoint as an unknown, one for x
// and another for −x. If the row Σ aᵢsᵢ + a·(−t) ≤ b last moved t, the unknowns satisfy
//
//	Σ aᵢsᵢ − a·t ≤ b,
//
// and they are integers no lower than the present bounds. So whatever Gomory–Chvátal
// steps derive from these inequalities holds at the fixpoint: a bound moves only to
// where the plain rule would have taken it, whichever cycle was found. The same
// steps are valid for the variables themselves, which makes them a proof.
//
// A real t is rounded outwards, so its row holds at the fixpoint only with b raised by a − 1.
// And no step rounds a sum with a real side inwards, since that would be no proof.
//
// The sides that keep moving are solved for by Gaussian elimination, which for a
// single cycle is adding up its rows.

// A cycleWatch notices when a few sides make very many moves.
type cycleWatch struct {
	moved    []model.Side // since the last reset
	counts   []uint8      // by side: its moves since then, up to hotMoves
	moves    int64
	patience int64         // moves for each side moved, before the shortcut is tried
	since    fixpoint.Work // spent at the last reset
	lemmas   []*cuts.Derivation
}

const (
	// firstPatience is above the 10 or so moves a side makes in a system that converges well.
	firstPatience = 32
	// hotMoves is the number of moves from which a side counts as an unknown, not a constant.
	hotMoves = 2
	// combineWork is the charge for a term in a derivation, which allocates.
	combineWork = 32
)

func (c *cycleWatch) note(s model.Side) {
	count := &c.counts[s]
	if *count == 0 {
		c.moved = append(c.moved, s)
	}
	*count = min(*count+1, hotMoves)
	c.moves++
}

func (c *cycleWatch) isDue() bool { return c.moves > c.patience*int64(len(c.moved)) }

func (e *Engine) resetCycleWatch() {
	for _, s := range e.cycles.moved {
		e.cycles.counts[s] = 0
	}
	e.cycles.moved, e.cycles.moves, e.cycles.since = e.cycles.moved[:0], 0, e.loop.Spent
}

// shortcut tries to jump ahead, at no more than the cost of the work since the last try.
// It waits twice as long each time, unless it has jumped further than the plain rule just went.
func (e *Engine) shortcut() {
	if !e.isRecording() {
		e.cycles.lemmas = e.cycles.lemmas[:0]
	}
	el := elimination{e: e, unknowns: map[model.Side]*unknown{}, budget: e.work + 1<<16 + e.loop.Spent - e.cycles.since}
	el.far = intervals.Of(e.cycles.patience)
	for _, s := range e.cycles.moved {
		if e.isHot(s) && el.unknowns[s] == nil {
			el.visit(s)
		}
	}
	for _, u := range slices.Backward(el.finished) {
		if u.isHead && u.solved != nil {
			el.evaluate(u.side, u.solved)
		}
	}
	for _, u := range el.finished { // a long path served in a poor order is slow too
		el.evaluate(u.side, u.own)
	}
	if el.jumped {
		e.cycles.patience = firstPatience
	} else {
		e.cycles.patience = min(2*e.cycles.patience, 1<<30)
	}
	e.resetCycleWatch()
}

func (e *Engine) isHot(s model.Side) bool {
	return e.cycles.counts[s] >= hotMoves && e.sides[s].cause.Kind() == ByRow
}

// An elimination works on inequalities in which cuts.Var numbers the sides.
type elimination struct {
	e        *Engine
	unknowns map[model.Side]*unknown
	finished []*unknown // upstream first
	budget   fixpoint.Work
	far      intervals.Int // a move longer than this is a jump
	jumped   bool
}

type unknown struct {
	side   model.Side
	own    *cuts.Derivation // the row that last moved it, over the hot sides only
	solved *cuts.Derivation // own without the unknowns solved earlier; nil if it gives no bound
	order  int              // of finishing, from 1; 0 while it is being visited
	isHead bool             // it closes a cycle
}

func (el *elimination) isOver() bool { return el.e.empty || el.e.work > el.budget }

// visit solves for everything upstream of root and then for root, depth first.
func (el *elimination) visit(root model.Side) {
	type frame struct {
		u    *unknown
		rest []cuts.Term
	}
	enter := func(s model.Side) frame {
		u := &unknown{side: s, own: el.ownRow(s)}
		el.unknowns[s] = u
		return frame{u, u.own.Inequality().Terms}
	}
	if el.isOver() {
		return
	}
	for stack := []frame{enter(root)}; len(stack) > 0 && !el.isOver(); {
		top := &stack[len(stack)-1]
		if len(top.rest) == 0 {
			el.solve(top.u)
			stack = stack[:len(stack)-1]
			continue
		}
		s := model.Side(top.rest[0].Var)
		top.rest = top.rest[1:]
		if next := el.unknowns[s]; next == nil {
			stack = append(stack, enter(s))
		} else if next != top.u && next.order == 0 {
			next.isHead = true
		}
	}
}

// ownRow returns the inequality by which t last moved, with the cold sides at their bounds.
func (el *elimination) ownRow(t model.Side) *cuts.Derivation {
	e := el.e
	h := e.sides[t].cause.Half()
	terms, slot := e.model.RowTerms(h.Row()), e.SlotOfHalf(h)
	q := cuts.Inequality{Upper: e.model.Pool.Unpack(e.model.Limit(h))}
	if slot.Kind == cuts.Cut {
		low, _ := e.Low(e.SideOf(slot))
		terms, q.Upper = terms[:len(terms)-1], low.Neg()
	}
	premises := make([]cuts.Premise, 1)
	var own, common, cold intervals.Int // t's coefficient, the gcd of the hot ones, and the least sum of the rest
	for _, term := range terms {
		s, coef := term.Side^h.Flip(), e.model.Pool.Unpack(term.Coef)
		switch {
		case s == t.Neg():
			s, coef, own, common = t, coef.Neg(), coef, common.GCD(coef)
		case e.isHot(s):
			common = common.GCD(coef)
		default:
			premises, cold = append(premises, el.bound(s).Times(coef)), cold.Add(coef.Mul(e.Value(e.low[s])))
		}
		q.Terms = append(q.Terms, cuts.Term{Coef: coef, Var: cuts.Var(s)})
	}
	if e.IsReal(t) { // the hot sides add up to a multiple of common, so less than a − 1 may do
		q.Upper = q.Upper.Add(own).Sub(one)
		q.Upper = q.Upper.Sub(q.Upper.Sub(cold).Mod(common))
	}
	premises[0] = e.realSides.Given(q, slot).Times(one)
	return el.combine(premises...)
}

// bound returns −s ≤ −low for a side that is not open.
func (el *elimination) bound(s model.Side) *cuts.Derivation {
	low, _ := el.e.Low(s)
	return el.e.realSides.Given(cuts.Inequality{Terms: []cuts.Term{{Coef: one.Neg(), Var: cuts.Var(s)}}, Upper: low.Neg()}, el.e.SlotOf(s))
}

// combine is cuts.Combine for multipliers that are not negative, and charges for it.
func (el *elimination) combine(premises ...cuts.Premise) *cuts.Derivation {
	for _, p := range premises {
		q := p.From.Inequality()
		el.e.work += fixpoint.Work(len(q.Terms)) * (combineWork + exactWork(p.Multiplier, q.Upper))
	}
	d, err := cuts.Combine(premises...)
	if err != nil {
		return premises[0].From // still valid
	}
	return d
}

// solve eliminates from the row of u every unknown that is solved already.
func (el *elimination) solve(u *unknown) {
	el.finished = append(el.finished, u)
	u.order = len(el.finished)
	el.nextLatticePoint(u)
	d := u.own
	for !el.isOver() {
		var first *unknown
		for _, t := range d.Inequality().Terms {
			if v := el.unknowns[model.Side(t.Var)]; v.solved != nil && (first == nil || v.order < first.order) {
				first = v
			}
		}
		if first == nil {
			break
		}
		d = el.combine(d.Times(coefOf(first.solved, first.side).Neg()), first.solved.Times(coefOf(d, first.side)))
	}
	if coefOf(d, u.side).Sign() >= 0 {
		el.evaluate(NoSide, d) // a lap gains no less than the one before: it never ends if it gains at all
		return
	}
	u.solved = d
}

// evaluate puts the present bounds into d, for every side but t, and acts on the result.
func (el *elimination) evaluate(t model.Side, d *cuts.Derivation) {
	premises := []cuts.Premise{d.Times(one)}
	for _, term := range d.Inequality().Terms {
		if s := model.Side(term.Var); s != t {
			premises = append(premises, el.bound(s).Times(term.Coef))
		}
	}
	e, lemma := el.e, el.combine(premises...)
	if e.IsReal(t) { // combine has kept it exact
		lemma, _ = cuts.Round(coefOf(lemma, t).Neg(), lemma.Times(one))
	}
	upper := lemma.Inequality().Upper
	if t != NoSide {
		low, _ := e.Low(t)
		gain := upper.Neg().Sub(low)
		if gain.Sign() <= 0 {
			return
		}
		el.jumped = el.jumped || gain.Cmp(el.far) > 0
	} else if upper.Sign() >= 0 {
		return
	}
	e.cycles.lemmas = append(e.cycles.lemmas, lemma)
	e.conclude(t, upper, cause(ByShortcut, int32(len(e.cycles.lemmas)-1)))
}

// nextLatticePoint handles two sides that move each other by the halves of one
// equality a·t − b·s = k, where a lap gains only what rounding gives. With λa ≡ 1
// (mod b), w = (t − λ(a·t − b·s))/b is an integer; rounding w takes t to the next
// point of the line.
func (el *elimination) nextLatticePoint(u *unknown) {
	terms := u.own.Inequality().Terms
	if len(terms) != 2 || !u.own.IsIntegral() {
		return
	}
	other := terms[0]
	if model.Side(other.Var) == u.side {
		other = terms[1]
	}
	back, b := el.unknowns[model.Side(other.Var)].own, other.Coef
	if lap := el.combine(u.own.Times(one), back.Times(one)).Inequality(); len(lap.Terms) > 0 || !lap.Upper.IsZero() {
		return
	}
	if inverse := new(big.Int).ModInverse(coefOf(back, u.side).Big(), b.Big()); inverse != nil && inverse.Sign() > 0 {
		lambda := intervals.FromBig(inverse)
		w := el.combine(el.bound(u.side).Times(one), back.Times(lambda))
		el.evaluate(u.side, el.combine(w.Times(b), u.own.Times(lambda)))
	}
}

func coefOf(d *cuts.Derivation, s model.Side) intervals.Int {
	for _, t := range d.Inequality().Terms {
		if model.Side(t.Var) == s {
			return t.Coef
		}
	}
	return intervals.Int{}
}
