package main

import "github.com/cinch-solver/cinch/linear"

// printText says in words what has been proved, or why nothing has.
func (v *verification) printText(out *printer) {
	if v.fault != nil {
		out.printf("invalid: %s\n", printable(v.fault.Error()))
		return
	}
	var tightened []linear.Var
	for x := range linear.Var(v.sys.NumVars()) {
		if !v.proof.Infeasible && !v.rangeOf(x).Equal(v.sys.Range(x)) {
			tightened = append(tightened, x)
		}
	}
	out.printf("valid: %s\n", v.claim())
	out.scope(v.narrowed)
	out.printf("Checked %s and %s against the model, and %s.\n",
		count(v.proof.Premises, "premise"), count(v.proof.Solutions, "solution"), count(v.proof.Steps, "step"))
	if len(tightened) > 0 {
		out.printf("Every solution keeps to these bounds, on %s of %s.\n", grouped(len(tightened)), count(v.sys.NumVars(), "variable"))
		out.bounds(v.sys, tightened, v.rangeOf, "--json gives")
	}
}

func (v *verification) rangeOf(x linear.Var) linear.Range { return v.proof.Ranges[x] }

// claim words the strongest thing that the certificate shows.
func (v *verification) claim() string {
	objective, best := v.sys.Objective(), "the minimum"
	if objective.Maximize {
		best = "the maximum"
	}
	lower, hasLower := v.proof.Lower.Value()
	upper, hasUpper := v.proof.Upper.Value()
	optimum, settled := v.proof.Optimum()
	switch idle := len(objective.Sum) == 0 || !hasLower && !hasUpper; {
	case v.proof.Infeasible && v.sys.NumReals() > 0:
		return "there is no solution"
	case v.proof.Infeasible:
		return "there is no integer solution"
	case v.proof.Unbounded:
		return "the objective is unbounded"
	case idle && v.proof.Solutions > 0:
		return "there is a solution"
	case idle:
		return "each step follows from the model"
	case settled:
		return best + " is " + exact(optimum)
	case hasLower && hasUpper:
		return best + " is between " + exact(lower) + " and " + exact(upper)
	case v.proof.Solutions > 0 && hasLower:
		return "a solution has the objective " + exact(lower)
	case v.proof.Solutions > 0:
		return "a solution has the objective " + exact(upper)
	case hasLower:
		return "no solution has an objective below " + exact(lower)
	default:
		return "no solution has an objective above " + exact(upper)
	}
}

func (v *verification) printJSON(out *printer) {
	if v.fault != nil {
		out.printf("{\"status\":\"invalid\",\n \"line\":%d,\n \"step\":", v.fault.Line)
		out.quotedOrNull(v.fault.Step)
		out.text(",\n \"reason\":")
		out.quoted(v.fault.Reason)
		out.endJSON()
		return
	}
	out.printf("{\"status\":\"valid\",\n \"infeasible\":%t,\n \"unbounded\":%t,\n \"objective\":{\"lower\":", v.proof.Infeasible, v.proof.Unbounded)
	out.limit(v.proof.Lower)
	out.text(`,"upper":`)
	out.limit(v.proof.Upper)
	out.printf("},\n \"narrowed\":%d,\n \"checked\":{\"premises\":%d,\"solutions\":%d,\"steps\":%d},\n \"variables\":[",
		v.narrowed, v.proof.Premises, v.proof.Solutions, v.proof.Steps)
	out.variables(v.sys, v.rangeOf)
	out.text("]")
	out.endJSON()
}
