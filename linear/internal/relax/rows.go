package relax

import (
	"iter"
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A row is one of the simplex, as the exact inequalities that it stands for.
type row struct {
	halves [2]*half   // the upper and the lower, with opposite left sides; one may be nil
	slot   model.Side // what the engine holds a cut under, or NoSide
	isCut  bool
	idle   int32 // the solutions in a row at which it has been slack
}

const upper, lower = 0, 1

// A half is one inequality of a row, over variables that have a column.
type half struct {
	*cuts.Derivation
	words            // its left side is these times sign
	sign  int64      // ±1
	line  proof.Line // once it has been proved
}

// words are the terms of a sum by column, in machine integers.
type words struct {
	cols  []simplex.Col
	coefs []int64 // meaningless if bits is more than 62
	bits  int     // of the largest coefficient
}

func (r *Relaxation) wordsOf(terms []cuts.Term) words {
	w := words{cols: make([]simplex.Col, len(terms)), coefs: make([]int64, len(terms))}
	for i, t := range terms {
		w.coefs[i], _ = t.Coef.Int64()
		w.cols[i], w.bits = r.colOf[t.Var], max(w.bits, t.Coef.BitLen())
	}
	return w
}

// lineOf returns the line of h in the certificate, and proves it the first time.
func (r *Relaxation) lineOf(h *half) proof.Line {
	if prover := r.engine.Prover(); h.line == 0 && prover != nil {
		h.line = prover.Prove(h.Derivation)
	}
	return h.line
}

// pick returns the half that a multiplier of the simplex uses, which is nil if the row lacks it.
func (w *row) pick(isPositive bool) *half {
	if isPositive {
		return w.halves[lower]
	}
	return w.halves[upper]
}

// left returns a half of the row, and the sign that makes its left side the row's own.
func (w *row) left() (*half, float64) {
	if w.halves[upper] != nil {
		return w.halves[upper], 1
	}
	return w.halves[lower], -1
}

// AddCut adds d as a row that may be retired later. slot is the side that the engine holds it under, or NoSide.
// It reports false if the simplex has no use for d.
func (r *Relaxation) AddCut(d *cuts.Derivation, slot model.Side) bool {
	return r.add(row{halves: [2]*half{upper: {Derivation: d}}, slot: slot, isCut: true})
}

// add puts a row into the simplex, and reports whether anything was left of it.
func (r *Relaxation) add(added row) bool {
	limits := [2]float64{math.Inf(1), math.Inf(1)}
	for i, h := range added.halves {
		added.halves[i] = r.overColumns(h)
		if added.halves[i] != nil {
			limits[i] = r.shifted(added.halves[i].Inequality()).Float64()
		}
	}
	first, sign := added.left()
	if first == nil {
		return false
	}
	terms := first.Inequality().Terms
	first.words, first.sign = r.wordsOf(terms), 1
	if second := added.halves[lower]; second != nil && second != first {
		second.words, second.sign = first.words, -1
	}
	const floatBits = 900
	if first.bits > floatBits {
		r.omitted = append(r.omitted, added)
		return false
	}
	coefs := make([]float64, len(terms))
	for i, t := range terms {
		coefs[i] = sign * t.Coef.Float64() * r.unit(t.Var)
	}
	r.lp.AddRow(first.cols, coefs, -limits[lower], limits[upper])
	r.rows = append(r.rows, added)
	r.work += 10 * fixpoint.Work(len(terms))
	return true
}

// overColumns returns a new half: h with the values of the variables that have no column put in.
// It returns nil if h is nil or the box implies it.
func (r *Relaxation) overColumns(h *half) *half {
	if h == nil || r.engine.Implies(h.Inequality()) {
		return nil
	}
	premises := []cuts.Premise{h.Times(one)}
	for _, t := range h.Inequality().Terms {
		if r.colOf[t.Var] == noCol {
			premises = append(premises, r.engine.Given(model.SideOf(t)).Times(t.Coef.Abs()))
		}
	}
	if len(premises) == 1 {
		return &half{Derivation: h.Derivation, line: h.line}
	}
	d, _ := cuts.Combine(premises...)
	if !d.IsIntegral() && !d.Divisor().Equal(one) {
		// The divisor of a mixed sum depends on its right side, and the two halves of a row must keep opposite left sides.
		d, _ = cuts.Round(one, premises...)
	}
	return &half{Derivation: d}
}

// shifted returns the right side of q once its variables are measured from their origins.
func (r *Relaxation) shifted(q cuts.Inequality) intervals.Int {
	for i := 0; r.origin != nil && i < len(q.Terms); i++ {
		q.Upper = q.Upper.Sub(q.Terms[i].Coef.Mul(r.origin[q.Terms[i].Var]))
	}
	return q.Upper
}

// Cuts yields the cuts that are in the simplex, each with the slot that it was added with.
func (r *Relaxation) Cuts() iter.Seq2[*cuts.Derivation, model.Side] {
	return func(yield func(*cuts.Derivation, model.Side) bool) {
		for _, w := range r.rows {
			if w.isCut && !yield(w.halves[upper].Derivation, w.slot) {
				return
			}
		}
	}
}

// A Tableau is the rows of the simplex as inequalities, and the way to its tableau over them.
type Tableau struct {
	Halves   []*cuts.Derivation
	FirstCut int // the halves from this one on are cuts
	r        *Relaxation
	places   [][2]int32 // by row: where its halves are; that of the other if it lacks one
	entries  []simplex.Entry
}

// Tableau returns the present one. It lasts until the rows or the basis change.
func (r *Relaxation) Tableau() *Tableau {
	t := &Tableau{r: r, places: make([][2]int32, len(r.rows))}
	for i, w := range r.rows {
		t.places[i][upper] = int32(len(t.Halves))
		for _, h := range w.halves {
			if h != nil {
				t.Halves = append(t.Halves, h.Derivation)
			}
		}
		t.places[i][lower] = int32(len(t.Halves) - 1)
		if !w.isCut {
			t.FirstCut = len(t.Halves)
		}
	}
	return t
}

// AppendRow appends the weights of the halves whose sum has 1 at a basic column and 0 at the others.
func (t *Tableau) AppendRow(weights []cuts.Weight, basic simplex.Col) []cuts.Weight {
	r := t.r
	t.entries = r.lp.TableauRow(basic, t.entries)
	for _, entry := range t.entries {
		w, value := &r.rows[entry.Row], r.suggested([]float64{entry.Value})[0]
		if w.halves[upper] == nil || w.halves[lower] != nil && r.lp.RowState(entry.Row) == simplex.AtLower {
			weights = append(weights, cuts.Weight{Row: t.places[entry.Row][lower], Value: -value})
		} else {
			weights = append(weights, cuts.Weight{Row: t.places[entry.Row][upper], Value: value})
		}
	}
	return weights
}
