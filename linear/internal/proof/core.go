package proof

import "github.com/cinch-solver/cinch/linear/internal/model"

// RefutedRows returns, in order, the rows that the proof of c cites, which have no solution within the declared bounds.
// It reports false if c does not claim that the model is infeasible, or if its proof cannot be read back.
func (l *Log) RefutedRows(c Claim) (rows []model.RowID, ok bool) {
	if c.Solution != nil || !c.Bound.Empty {
		return nil, false
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.spool.seal()
	cited := make([]bool, l.last+1)
	cited[c.Bound.Line] = true
	in := &reader{spool: &l.spool}
	for line, r := range in.backward(l.last) {
		if cited[line] {
			for range r.natural() {
				cited[r.natural()] = true
			}
		}
	}
	if in.err != nil || cited[0] || cited[l.cutoff] {
		return nil, false
	}
	for r := range model.RowID(len(l.root.halves) / 2) {
		if cited[l.root.Half(r.Lower())] || cited[l.root.Half(r.Upper())] {
			rows = append(rows, r)
		}
	}
	return rows, true
}
