package exact

import "github.com/cinch-solver/cinch/cuts"

// factors records Gaussian elimination modulo a prime, pivot by pivot. There is
// no rounding, so any nonzero is a good pivot and only sparsity counts.
type factors struct {
	field
	rows, cols side
	inverses   []uint64 // of the pivots
}

// A side is what elimination records of the rows, or of the columns.
type side struct {
	pivots []int32      // in order
	rest   lines[entry] // the other nonzeros that each had when its turn came
	done   []bool       // by index: whether it is among the pivots
}

func (s *side) finish(index int32) {
	s.pivots, s.done[index] = append(s.pivots, index), true
	s.rest.endLine()
}

// factor eliminates in a matrix of any shape, given by rows and by columns, until
// no nonzero is left or m stops. The pivots span a nonsingular submatrix.
func factor(m *meter, f field, rows, cols *lines[cuts.Term]) *factors {
	lu := &factors{field: f, inverses: make([]uint64, 0, rows.len())}
	for _, v := range [...]view{{side: &lu.rows, lines: rows}, {side: &lu.cols, lines: cols}} {
		v.done, v.pivots = make([]bool, v.lines.len()), make([]int32, 0, v.lines.len())
		v.rest.reserve(int(v.lines.len()), 0)
	}
	lu.rows.rest.reserve(0, len(rows.items))
	lu.peel(view{&lu.cols, cols}, view{&lu.rows, rows})
	lu.peel(view{&lu.rows, rows}, view{&lu.cols, cols})
	f.invertAll(lu.inverses)
	m.spend(30*len(rows.items) + 60*int(rows.len()))
	if len(lu.inverses) < int(min(rows.len(), cols.len())) {
		newNucleus(lu, rows).eliminate(m)
	}
	return lu
}

// A view is a side with the lines of the matrix that run its way.
type view struct {
	*side
	lines *lines[cuts.Term]
}

// peel pivots on each line of along that has one nonzero left, which changes no
// other entry. It leaves the pivots in lu.inverses for the caller to invert.
func (lu *factors) peel(along, across view) {
	counts := make([]int32, along.lines.len())
	var singletons []int32
	for i := range along.lines.len() {
		if along.done[i] {
			continue
		}
		for _, t := range along.lines.at(i) {
			if !across.done[t.Var] {
				counts[i]++
			}
		}
		if counts[i] == 1 {
			singletons = append(singletons, i)
		}
	}
	for k := 0; k < len(singletons); k++ {
		i := singletons[k]
		var pivot entry
		for _, t := range along.lines.at(i) {
			if !across.done[t.Var] {
				pivot = entry{int32(t.Var), lu.timesR(lu.residue(t.Coef))}
			}
		}
		if pivot.value == 0 {
			continue
		}
		along.finish(i)
		for _, t := range across.lines.at(pivot.index) {
			if along.done[t.Var] {
				continue
			}
			across.rest.add(entry{int32(t.Var), lu.timesR(lu.residue(t.Coef))})
			counts[t.Var]--
			if counts[t.Var] == 1 {
				singletons = append(singletons, int32(t.Var))
			}
		}
		across.finish(pivot.index)
		lu.inverses = append(lu.inverses, pivot.value)
	}
}

// solve sets x to the solution of B·x = b, or of Bᵀ·x = b, and overwrites b.
// B must be square and of full rank.
func (lu *factors) solve(x, b []uint64, transposed bool) {
	f, rows, cols := lu.field, &lu.rows, &lu.cols
	if transposed {
		rows, cols = cols, rows
	}
	for k, i := range rows.pivots {
		below := cols.rest.at(int32(k))
		if len(below) == 0 || b[i] == 0 {
			continue
		}
		multiple := f.mul(b[i], lu.inverses[k])
		for _, e := range below {
			b[e.index] = f.sub(b[e.index], f.mul(e.value, multiple))
		}
	}
	for k := rows.rest.len() - 1; k >= 0; k-- {
		x[cols.pivots[k]] = f.mul(f.sub(b[rows.pivots[k]], f.dot(rows.rest.at(k), x)), lu.inverses[k])
	}
}

func (lu *factors) solveWork() int {
	return 15*len(lu.inverses) + 2*(len(lu.rows.rest.items)+len(lu.cols.rest.items))
}
