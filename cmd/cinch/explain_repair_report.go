package main

import (
	"strings"

	"github.com/cinch-solver/cinch/linear"
)

// repairText prints the verdict on the model as it is, and the changes that repair it.
func (p *printer) repairText(q *inquiry) {
	r := q.repair
	p.printf("%s: ", q.Status)
	switch {
	case q.Status == linear.Stopped:
		p.printf("%v before it was known whether there is a solution\n", q.stopped)
	case q.Status == linear.Feasible:
		p.text("there is a solution, so no limit needs to move\n")
	case r.Status == linear.Stopped:
		p.printf("%v before a repair was found\n", q.stopped)
	case r.Status == linear.Infeasible:
		p.text("no change of the limits that may move gives a solution\n")
	case r.Status == linear.Optimal:
		p.printf("the least repair moves %s\n", extentOf(r))
	default:
		p.printf("a repair moves %s\n", extentOf(r))
	}
	p.scope(q.model.Narrowed)
	if r.Status == linear.Feasible {
		p.printf("Stopped early: %v. It may not be the least", q.stopped)
		if r.AtLeast.Sign() > 0 {
			p.printf(", which is %s or more", exact(r.AtLeast))
		}
		p.text(".\n")
	}
	if len(r.Rows) > 0 {
		var places, texts []string
		for _, c := range r.Rows[:q.shown(len(r.Rows))] {
			places, texts = append(places, q.placeOf(c.Row)), append(texts, name(q.model.System.RowName(c.Row))+changeText(c.LimitChange))
		}
		p.text("\nrows\n")
		p.placed(places, texts)
		q.end(p, len(r.Rows))
	}
	if len(r.Bounds) > 0 {
		p.text("\ndeclared bounds\n")
		for _, c := range r.Bounds[:q.shown(len(r.Bounds))] {
			p.printf("  %s%s\n", name(q.model.System.Name(c.Var)), changeText(c.LimitChange))
			p.spill()
		}
		q.end(p, len(r.Bounds))
	}
}

// extentOf says how much a repair changes, as in "2 limits by 7 in all".
func extentOf(r *linear.LimitRepair) string {
	n := len(r.Rows) + len(r.Bounds)
	extent := count(n, "limit") + " by " + exact(r.Total)
	if n > 1 {
		extent += " in all"
	}
	return extent
}

// changeText writes the limits that moved, to follow a name, as in " <= 9 → 10".
func changeText(c linear.LimitChange) string {
	var moves []string
	add := func(relation string, before, after linear.Limit) {
		from, _ := before.Value()
		if to, _ := after.Value(); from.Cmp(to) != 0 {
			moves = append(moves, " "+relation+" "+plain(from)+" → "+plain(to))
		}
	}
	if _, isEquality := c.Old.Value(); isEquality {
		add("=", c.Old.Lower, c.New.Lower)
	} else {
		add(relationAt[linear.Lower], c.Old.Lower, c.New.Lower)
		add(relationAt[linear.Upper], c.Old.Upper, c.New.Upper)
	}
	return strings.Join(moves, ",")
}

// repairJSON prints what repairText does, and the solution of the repaired model, as one object.
func (p *printer) repairJSON(q *inquiry) {
	r := q.repair
	p.printf("{\"status\":\"%s\",\n \"narrowed\":%d,\n \"repair\":{\"status\":\"%s\"", q.Status, q.narrowed(), r.Status)
	if r.System == nil {
		p.text(`,"total":null,"bound":null,"rows":[],"bounds":[],"solution":null}`)
		p.endJSON()
		return
	}
	p.text(`,"total":`)
	p.number(r.Total)
	p.text(`,"bound":`)
	p.number(r.AtLeast)
	p.text(",\n \"rows\":[")
	for i, c := range r.Rows {
		p.item(i)
		p.changeJSON(r.System.RowName(c.Row), c.LimitChange)
		p.printf(`,"line":%d}`, q.lineOf(c.Row))
	}
	p.text("],\n \"bounds\":[")
	for i, c := range r.Bounds {
		p.item(i)
		p.changeJSON(r.System.Name(c.Var), c.LimitChange)
		p.text("}")
	}
	p.text("],\n \"solution\":")
	searchJSON{printer: p}.numbers(r.Values, func(x int) string { return r.System.Name(linear.Var(x)) })
	p.text("}")
	p.endJSON()
}

// changeJSON opens the object of one change.
func (p *printer) changeJSON(name string, c linear.LimitChange) {
	p.text(`{"name":`)
	p.quoted(name)
	p.text(`,"old":{`)
	p.ends(c.Old)
	p.text(`},"new":{`)
	p.ends(c.New)
	p.text(`},"by":`)
	p.number(c.By)
}
