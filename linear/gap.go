package linear

// WithGap has [Solve] stop as [Feasible] once [Answer.Gap] is proved to be at most gap, such as 0.01 for 1%.
// The default, 0, asks for a best solution. The other calls ignore it.
func WithGap(gap Number) Option { return func(s *settings) { s.gap = gap } }

// WithNodeLimit has [Solve] stop once [Answer.Nodes] has reached n. It may go past n, since conflicts and the nodes of
// independent parts are counted in batches. The default, 0, is no limit. The other calls ignore it.
func WithNodeLimit(n int64) Option { return func(s *settings) { s.mostNodes = n } }

// Gap returns the distance from the objective to the bound, over the larger of their sizes, or false if a lacks either.
func (a *Answer) Gap() (Number, bool) {
	if bound, ok := a.Bound.Value(); ok && (a.Status == Optimal || a.Status == Feasible) {
		return relativeGap(a.Objective, bound), true
	}
	return Number{}, false
}

// Gap is as [Answer.Gap].
func (p Progress) Gap() (Number, bool) {
	if !p.Best.set || !p.Bound.set {
		return Number{}, false
	}
	return relativeGap(p.Best.value, p.Bound.value), true
}

func relativeGap(a, b Number) Number {
	size := func(n Number) Number { return Number{num: n.num.Abs(), den: n.den} }
	distance, larger := size(a.Sub(b)), size(a)
	if distance.Sign() == 0 {
		return Number{}
	}
	if larger.Cmp(size(b)) < 0 {
		larger = size(b)
	}
	return distance.Mul(fraction(larger.Den(), larger.num))
}
