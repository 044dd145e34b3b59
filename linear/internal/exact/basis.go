package exact

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A kernel is the part of a basis that needs solving: the basic columns in the
// nonbasic rows. Each other row only defines its own sum, and its dual is its cost.
type kernel struct {
	rowOf, colOf []int // the program's numbers
	rows, cols   lines[cuts.Term]
	lu           *factors
}

// setStates adopts any states. Missing columns are nonbasic and missing rows basic.
func (s *solver) setStates(states []simplex.State) {
	for j := range s.states {
		switch {
		case j < len(states):
			s.setState(j, states[j])
		case j < s.cols:
			s.setState(j, simplex.AtLower)
		default:
			s.setState(j, simplex.Basic)
		}
	}
}

// setState gives j the state or, if that names no bound of j, one that does.
func (s *solver) setState(j int, state simplex.State) {
	_, hasLower := s.bounds(j).Lower()
	_, hasUpper := s.bounds(j).Upper()
	switch {
	case state == simplex.Basic:
	case hasUpper && (state == simplex.AtUpper || !hasLower):
		state = simplex.AtUpper
	case hasLower:
		state = simplex.AtLower
	default:
		state = simplex.Free
	}
	if s.states[j] != state {
		s.states[j], s.kernel, s.vertex = state, nil, nil
	}
}

func (s *solver) newKernel() *kernel {
	k := &kernel{colOf: make([]int, 0, min(s.cols, len(s.Rows))), rowOf: make([]int, 0, len(s.Rows))}
	place := make([]cuts.Var, s.cols)
	for j, state := range s.states[:s.cols] {
		if state == simplex.Basic {
			place[j], k.colOf = cuts.Var(len(k.colOf)), append(k.colOf, j)
		}
	}
	k.rows.reserve(len(k.colOf), 3*len(k.colOf))
	for i, row := range s.Rows {
		if s.states[s.cols+i] == simplex.Basic {
			continue
		}
		for _, t := range row.Terms {
			if s.states[t.Var] == simplex.Basic && !t.Coef.IsZero() {
				k.rows.add(cuts.Term{Coef: t.Coef, Var: place[t.Var]})
			}
		}
		k.rows.endLine()
		k.rowOf = append(k.rowOf, i)
		s.spend(3 * len(row.Terms))
	}
	k.cols = transpose(&k.rows, len(k.colOf))
	s.spend(5*len(s.states) + 30*len(k.rows.items))
	return k
}

// factorAsIs sets s.kernel, and reports whether one of so many primes shows it to be nonsingular.
func (s *solver) factorAsIs(primes int) bool {
	k := s.newKernel()
	s.kernel = k
	for f := newField(firstPrime); ; f = f.next() {
		k.lu = factor(&s.meter, f, &k.rows, &k.cols)
		square := len(k.rowOf) == len(k.colOf)
		if square && len(k.lu.inverses) == len(k.rowOf) {
			return true
		}
		primes--
		if !square || primes == 0 || s.stopped() {
			return false
		}
	}
}

// factor makes a basis of the states and factors it, unless stopped. Dependent
// columns leave the basis, and the sums of dependent rows enter it. A determinant
// that the prime divides is taken for 0, which loses a start but never an answer.
func (s *solver) factor() bool {
	for s.kernel == nil && !s.factorAsIs(1) {
		if s.stopped() {
			s.kernel = nil
			return false
		}
		k := s.kernel
		for place, j := range k.colOf {
			if !k.lu.cols.done[place] {
				s.setState(j, simplex.AtLower)
			}
		}
		for place, i := range k.rowOf {
			if !k.lu.rows.done[place] {
				s.setState(s.cols+i, simplex.Basic)
			}
		}
	}
	return true
}

// complete returns the solution of Ax = s that has the given nonbasic values, unless
// stopped. It takes over values, whose basic entries must be 0.
func (s *solver) complete(values []intervals.Int) (Vector, bool) {
	k := s.kernel
	x := newMultiplicand(&s.meter, values[:s.cols])
	b := make([]intervals.Int, len(k.rowOf))
	for place, i := range k.rowOf {
		b[place] = values[s.cols+i].Sub(x.dot(s.Rows[i].Terms))
	}
	basic, ok := system{&k.rows, k.lu, false}.solve(&s.meter, b)
	if !ok {
		return Vector{}, false
	}
	for j := range s.cols {
		values[j] = values[j].Mul(basic.Den)
	}
	for place, j := range k.colOf {
		values[j] = basic.Nums[place]
	}
	// Every sum is taken from its row as given, so no verdict rests on the factors.
	x = newMultiplicand(&s.meter, values[:s.cols])
	for i, row := range s.Rows {
		if s.stopped() {
			return Vector{}, false
		}
		values[s.cols+i] = x.dot(row.Terms)
	}
	return Vector{values, basic.Den}, true
}

// duals returns the y that makes the reduced cost of each basic variable 0, unless stopped.
// The costs are those of the columns and the basic rows; nonbasic rows have none.
func (s *solver) duals(cost []intervals.Int) (Vector, bool) {
	k := s.kernel
	c := make([]intervals.Int, len(k.colOf))
	y := zeros(len(s.Rows))
	for i := range y.Nums {
		y.Nums[i] = cost[s.cols+i].Neg()
	}
	rest := s.reducedCosts(cost, y)
	for place, j := range k.colOf {
		c[place] = rest[j]
	}
	solved, ok := system{&k.cols, k.lu, true}.solve(&s.meter, c)
	if !ok {
		return Vector{}, false
	}
	for i, n := range y.Nums {
		y.Nums[i] = n.Mul(solved.Den)
	}
	for place, i := range k.rowOf {
		y.Nums[i] = solved.Nums[place]
	}
	return Vector{y.Nums, solved.Den}, true
}

// reducedCosts returns cost − Aᵀy for the columns and cost + y for the rows, over
// the denominator of y. They mean nothing if the solver has stopped.
func (s *solver) reducedCosts(cost []intervals.Int, y Vector) []intervals.Int {
	var sums []total
	multipliers := newMultiplicand(&s.meter, y.Nums)
	for i, row := range s.Rows {
		if y.Nums[i].IsZero() || s.stopped() {
			continue
		}
		if sums == nil {
			sums = make([]total, s.cols)
		}
		for _, t := range row.Terms {
			multipliers.addTo(&sums[t.Var], t.Coef, cuts.Var(i))
		}
		s.spend(8 * len(row.Terms))
	}
	reduced := make([]intervals.Int, len(cost))
	for j, c := range cost {
		reduced[j] = c.Mul(y.Den)
		if j >= s.cols {
			reduced[j] = reduced[j].Add(y.Nums[j-s.cols])
		} else if sums != nil {
			reduced[j] = reduced[j].Sub(sums[j].value())
		}
	}
	s.spend(len(cost) * (15 + y.Den.BitLen()/16))
	return reduced
}
