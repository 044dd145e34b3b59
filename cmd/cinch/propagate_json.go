package main

import (
	"github.com/cinch-solver/cinch/linear"
)

// A jsonReport prints a propagation as one JSON object. The trace is its first
// member, so that steps are printed as they are taken and never kept.
type jsonReport struct {
	*printer
	traced bool
	inside bool // whether the list of steps has an item
}

const traceOpening = `{"trace":[`

func (r *jsonReport) step(sys *linear.System, s linear.Step) {
	if r.inside {
		r.item(1)
	} else {
		r.text(traceOpening)
		r.item(0)
		r.inside = true
	}
	r.text(`{"rule":`)
	r.quoted(ruleWord(s.Rule))
	r.text(`,"from":[`)
	for i, name := range s.From {
		r.comma(i)
		r.quoted(name)
	}
	r.text("],")
	r.inequality(sys, s.Terms, s.Upper)
	if x, ok := boundedBy(s); ok {
		before, after := s.Ranges()
		r.text(`,"variable":`)
		r.quoted(sys.Name(x))
		r.text(`,"before":{`)
		r.ends(before)
		r.text(`},"after":{`)
		r.ends(after)
		r.text("}")
	} else if s.Cut != "" {
		r.text(`,"cut":`)
		r.quoted(s.Cut)
	}
	r.text("}")
}

func (r *jsonReport) verdict(run *propagation) {
	switch {
	case r.inside:
		r.text("],\n ")
	case r.traced:
		r.text(traceOpening + "],\n ")
	default:
		r.text("{")
	}
	r.text(`"status":`)
	r.quoted(run.status().String())
	r.text(",\n \"conflict\":")
	if run.status() == linear.Infeasible {
		r.quotedOrNull(run.result.Conflict())
	} else {
		r.text("null")
	}
	r.printf(",\n \"narrowed\":%d", run.narrowed)
	var before, after linear.Limit
	if run.result != nil {
		before, after = run.result.ObjectiveBounds()
	}
	r.text(",\n \"objective\":{\"before\":")
	r.limit(before)
	r.text(`,"after":`)
	r.limit(after)
	r.text("},\n \"variables\":[")
	if run.result != nil {
		r.variables(run.sys, run.result.Range)
	}
	r.text("],\n \"cuts\":[")
	for i, cut := range run.cuts {
		r.item(i)
		r.text(`{"name":`)
		r.quoted(cut.Name)
		r.text(",")
		r.inequality(run.sys, cut.Terms, cut.Upper)
		r.text("}")
	}
	r.text("],\n \"seconds\":{\"read\":")
	r.seconds(run.reading)
	r.text(`,"propagate":`)
	r.seconds(run.propagating)
	r.text("}")
	r.endJSON()
}
