package engine

import (
	"cmp"
	"math/big"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The Gaussian elimination behind the shortcut for slow cycles (cycle.go).

// An elimination works on inequalities in which cuts.Var numbers the sides.
type elimination struct {
	e        *Engine
	unknowns map[model.Side]*unknown
	finished []*unknown // upstream first
	budget   fixpoint.Work
	far      intervals.Int // a move longer than this is a jump
	jumped   bool

	unraised map[*cuts.Derivation]*cuts.Derivation // the true form of each row whose limit was raised
	restater model.Restater
}

type unknown struct {
	side    model.Side
	own     *cuts.Derivation // the row that last moved it, over the hot sides only
	reduced *cuts.Derivation // own without the unknowns solved earlier
	solved  *cuts.Derivation // the same, or nil if it gives no bound
	order   int              // of finishing, from 1; 0 while it is being visited
	isHead  bool             // it closes a cycle
	pace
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
	given := e.realSides.Given(q, slot)
	if e.IsReal(t) { // the hot sides add up to a multiple of common, so less than a − 1 may do
		q.Upper = q.Upper.Add(own).Sub(one)
		q.Upper = q.Upper.Sub(q.Upper.Sub(cold).Mod(common))
		raised := e.realSides.Given(q, slot)
		el.unraised[raised], given = given, raised
	}
	premises[0] = given.Times(one)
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
	u.reduced = d
	if coefOf(d, u.side).Sign() >= 0 {
		el.evaluate(NoSide, d) // a lap gains no less than the one before: it never ends if it gains at all
		return
	}
	u.solved = d
}

// evaluate acts on the lemma of d.
func (el *elimination) evaluate(t model.Side, d *cuts.Derivation) {
	lemma := el.lemma(t, d)
	el.conclude(t, lemma.Inequality().Upper, lemma)
}

// lemma puts the present bounds into d, for every side but t.
func (el *elimination) lemma(t model.Side, d *cuts.Derivation) *cuts.Derivation {
	premises := []cuts.Premise{d.Times(one)}
	for _, term := range d.Inequality().Terms {
		if s := model.Side(term.Var); s != t {
			premises = append(premises, el.bound(s).Times(term.Coef))
		}
	}
	lemma := el.combine(premises...)
	if el.e.IsReal(t) { // combine has kept it exact
		lemma, _ = cuts.Round(coefOf(lemma, t).Neg(), lemma.Times(one))
	}
	return lemma
}

// conclude acts on −t ≤ upper, which the lemma implies, if that is news.
func (el *elimination) conclude(t model.Side, upper intervals.Int, lemma *cuts.Derivation) {
	e := el.e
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
	e.cycles.lemmas = append(e.cycles.lemmas, el.lower(lemma))
	e.conclude(t, upper, cause(ByShortcut, int32(len(e.cycles.lemmas)-1)))
}

// lower takes the steps of d again from the rows' own limits, where those were raised.
func (el *elimination) lower(d *cuts.Derivation) *cuts.Derivation {
	if len(el.unraised) == 0 {
		return d
	}
	el.restater.Given = func(given *cuts.Derivation) *cuts.Derivation { return cmp.Or(el.unraised[given], given) }
	return el.restater.Restate(d)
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
