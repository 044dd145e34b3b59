package linear

import (
	"context"
	"fmt"
)

// Repair turns a solution that holds only within a tolerance, such as a floating-point solver gives,
// into an exact one. It fixes each integer variable at the integer nearest to its value in near, and
// solves the linear program that is left. So the values of the real variables in near play no part.
//
// The answer and the options are those of [Solve] for the system with its integers fixed. [Optimal] says
// that no solution with these integers is better, and [Infeasible] that none has them: sys itself may
// still have others, and better ones. Repair leaves sys unchanged.
func Repair(ctx context.Context, sys *System, near Values, opts ...Option) (*Answer, error) {
	if _, err := configure(sys, opts); err != nil {
		return nil, err
	}
	if len(near) != sys.NumVars() {
		return nil, fmt.Errorf("there are %d values for %d variables", len(near), sys.NumVars())
	}
	var integers []Var
	for x := range Var(sys.NumVars()) {
		if !sys.IsReal(x) {
			integers = append(integers, x)
		}
	}
	return Solve(ctx, sys.fixing(integers, near), opts...)
}
