package linear

import (
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// certify writes the certificate of a propagation, if one is wanted.
func (r *run) certify(status Status) error {
	if r.log == nil {
		return nil
	}
	var claim proof.Claim
	if status == Infeasible {
		claim.Bound = proof.Contradiction(r.engine.Prover().Refutation())
	} else {
		claim.Keep = r.proveReported()
	}
	if err := r.log.Write(r.certificate, claim); err != nil {
		return fmt.Errorf("writing the certificate: %w", err)
	}
	return nil
}

// proveReported returns the lines of the cuts, the bounds and the limits on the cost that the result reports.
func (r *run) proveReported() (lines []proof.Line) {
	prover, sides := r.engine.Prover(), r.reportedSlots()
	for s := range model.Side(len(r.model.Low)) {
		if _, closed := r.engine.Low(s); closed {
			sides = append(sides, s)
		}
	}
	for _, s := range sides {
		lines = append(lines, prover.Bound(s))
	}
	for _, limit := range [...]*cuts.Derivation{r.before, r.after} {
		if limit != nil {
			lines = append(lines, prover.Prove(limit))
		}
	}
	return lines
}

// checkProvable returns an error if s has a constraint that a certificate cannot state.
func (s *System) checkProvable() error {
	if len(s.propagators) > 0 {
		return fmt.Errorf("a certificate cannot cover the propagator %s", s.propagators[0].Name)
	}
	return nil
}
