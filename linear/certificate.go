package linear

import (
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
)

// certify writes the certificate of a propagation, if one is wanted.
func (r *run) certify(status Status) error {
	log := r.log
	if log == nil {
		return nil
	}
	claim := prooflog.Claim{Proved: status == Infeasible}
	if claim.Proved {
		claim.Proof = log.Prove(r.engine.Refutation())
	} else {
		reported := r.reportedSlots()
		for s := range model.Side(len(r.model.Low)) {
			reported = append(reported, s)
		}
		for _, s := range reported {
			if bound := r.engine.Given(s); bound != nil {
				log.Prove(bound)
			}
		}
		for _, bound := range [...]*cuts.Derivation{r.before, r.after} {
			if bound != nil {
				log.Prove(bound)
			}
		}
	}
	if err := log.WriteTo(r.certificate, r.cost.logged(), claim); err != nil {
		return fmt.Errorf("writing the certificate: %w", err)
	}
	return nil
}

// checkProvable returns an error if s has a constraint that a certificate cannot state.
func (s *System) checkProvable() error {
	if len(s.propagators) > 0 {
		return fmt.Errorf("a certificate cannot cover the propagator %s", s.propagators[0].Name)
	}
	return nil
}
