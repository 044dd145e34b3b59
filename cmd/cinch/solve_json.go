package main

import (
	"strconv"

	"github.com/cinch-solver/cinch/linear"
)

// A searchJSON prints a search as one JSON object. If all solutions are asked for,
// they are its first member, so that they are printed as they come and never kept.
type searchJSON struct {
	*printer
	all bool
}

const solutionsOpening = `{"solutions":[`

func (r searchJSON) listed(run *search, values linear.Solution) {
	if run.count.IsZero() {
		r.text(solutionsOpening)
		r.item(0)
	} else {
		r.item(1)
	}
	r.solution(run.sys, values)
}

func (r searchJSON) solution(sys *linear.System, values linear.Solution) {
	r.text("{")
	for x, value := range values {
		r.spill()
		r.comma(x)
		r.quoted(sys.Name(linear.Var(x)))
		r.text(":")
		r.integer(value)
	}
	r.text("}")
}

// numbers prints an object with a value for each variable or each row.
func (r searchJSON) numbers(values []linear.Number, nameOf func(int) string) {
	r.text("{")
	for i, value := range values {
		r.spill()
		r.comma(i)
		r.quoted(nameOf(i))
		r.text(":")
		r.number(value)
	}
	r.text("}")
}

func (r searchJSON) duals(run *search) {
	if !run.hasDuals() {
		r.text(",\n \"duals\":null,\n \"reduced\":null")
	} else {
		r.text(",\n \"duals\":")
		r.numbers(run.Duals, distinct(run.sys.NumRows(), run.rowName))
		r.text(",\n \"reduced\":")
		r.numbers(run.Reduced, run.varName)
	}
	r.printf(",\n \"integers_fixed\":%t", run.fixesIntegers())
}

func (r searchJSON) ranking(run *search) {
	r.text(",\n \"best\":[")
	for i, ranked := range run.Best {
		r.item(i)
		r.text(`{"objective":`)
		r.number(ranked.Objective)
		r.printf(`,"proved":%t,"solution":`, i < run.Proved)
		r.numbers(ranked.Values, run.varName)
		r.text("}")
	}
	r.text("]")
}

// distinct returns n names as the keys of one object. Rows may share a name, and each after
// the first gets ~~ and its number, from 1, as in a written LP file.
func distinct(n int, nameOf func(int) string) func(int) string {
	keys, taken := make([]string, n), make(map[string]bool, n)
	for i := range keys {
		key := nameOf(i)
		for taken[key] {
			key += "~~" + strconv.Itoa(i+1)
		}
		keys[i], taken[key] = key, true
	}
	return func(i int) string { return keys[i] }
}

func (r searchJSON) verdict(run *search) {
	switch {
	case !r.all:
		r.text("{")
	case run.count.IsZero():
		r.text(solutionsOpening + "],\n ")
	default:
		r.text("],\n ")
	}
	r.text(`"status":`)
	r.quoted(run.Status.String())
	if run.hasSolution() {
		r.text(",\n \"objective\":")
		r.number(run.Objective)
		r.text(",\n \"solution\":")
		r.numbers(run.Values, run.varName)
	} else {
		r.text(",\n \"objective\":null,\n \"solution\":null")
	}
	if run.wantDuals {
		r.duals(run)
	}
	if run.wantBest > 0 {
		r.ranking(run)
	}
	r.text(",\n \"bound\":")
	r.limit(run.Bound)
	if word, ok := stopWords[run.stopped]; ok && run.hasStopped() {
		r.text(",\n \"stopped\":")
		r.quoted(word)
	}
	if run.counting {
		r.text(",\n \"count\":")
		r.end(run.count, run.Status != linear.Unbounded)
	} else {
		r.printf(",\n \"nodes\":%d", run.Nodes)
	}
	r.printf(",\n \"narrowed\":%d,\n \"seconds\":{\"read\":", run.narrowed)
	r.seconds(run.reading)
	r.text(`,"solve":`)
	r.seconds(run.solving)
	r.text("}")
	r.endJSON()
}
