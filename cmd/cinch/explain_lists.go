package main

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear"
)

const (
	shortClash    = 20 // the most rows, or bounds, that are listed without being grouped
	explainInFull = "--all and --json give"
)

var relationAt = [...]string{linear.Lower: ">=", linear.Upper: "<="}

// A listing is how much of a long list the text of explain shows.
type listing struct{ inFull bool }

func (l listing) groups(n int) bool { return !l.inFull && n > shortClash }

func (l listing) shown(n int) int {
	if l.inFull {
		return n
	}
	return shown(n)
}

// end counts the items of a list of n that were left out.
func (l listing) end(p *printer, n int) {
	if !l.inFull {
		p.rest(n, explainInFull)
	}
}

// heading prints the title of a list of so many items in so many groups.
func (p *printer) heading(title string, items, groups int) {
	if groups < items {
		title += ", grouped by name (--all lists each)"
	}
	p.printf("\n%s\n", title)
}

// A listKey is what the items of a group share. An item that stands alone has its own number.
type listKey struct {
	family string
	end    linear.End
	number int32
}

// rowsText prints the rows of a clash. Of a group it prints the pattern, and the first row.
func (p *printer) rowsText(q *inquiry) {
	if len(q.Rows) == 0 {
		return
	}
	sys := q.model.System
	groups := groupBy(q.Rows, func(r linear.Row) listKey {
		if label := sys.Label(r); q.groups(len(q.Rows)) && label != "" && !serialName.MatchString(label) && !q.isAssumed(r) {
			return listKey{family: familyOf(label)}
		}
		return listKey{number: int32(r)}
	})
	var places, texts []string
	for _, rows := range groups[:q.shown(len(groups))] {
		text := q.texts[rows[0]]
		if len(rows) > 1 {
			names := make([]string, len(rows))
			for i, r := range rows {
				names[i] = sys.RowName(r)
			}
			text = patternOf(names) + " (" + count(len(rows), "row") + "), such as\n  " + abridged(sys, rows[0])
		}
		places, texts = append(places, q.placeOf(rows[0])), append(texts, text)
	}
	p.heading("rows", len(q.Rows), len(groups))
	p.placed(places, texts)
	q.end(p, len(groups))
}

func (p *printer) constraintsText(q *inquiry) {
	if len(q.constraints) == 0 {
		return
	}
	p.text("\nconstraints\n")
	for _, constraint := range q.constraints[:q.shown(len(q.constraints))] {
		p.printf("  %s\n", printable(constraint))
		p.spill()
	}
	q.end(p, len(q.constraints))
}

// abridged writes r on one line. Of a long sum it leaves out the middle.
func abridged(sys *linear.System, r linear.Row) string {
	const ends = 3 // terms kept at each
	text := rowFormula(sys, r)
	if signs := termSign.FindAllStringIndex(text, -1); len(signs) > 2*ends {
		return text[:signs[ends-1][1]] + "…" + text[signs[len(signs)-ends][0]:]
	}
	return text
}

var termSign = regexp.MustCompile(` [-+] `)

// placeOf says where a row comes from.
func (q *inquiry) placeOf(r linear.Row) string {
	if line := q.lineOf(r); line > 0 {
		return "line " + strconv.Itoa(line)
	}
	return "--assume"
}

// placed prints each text beside its place.
func (p *printer) placed(places, texts []string) {
	width := columnWidth(places)
	for i, place := range places {
		p.printf("  %-*s  %s\n", width, place, strings.ReplaceAll(printable(texts[i]), "\n", "\n"+strings.Repeat(" ", width+6)))
		p.spill()
	}
}

// boundsText prints the declared bounds of a clash.
func (p *printer) boundsText(q *inquiry) {
	if len(q.Bounds) == 0 {
		return
	}
	sys := q.model.System
	groups := groupBy(q.Bounds, func(b linear.DeclaredBound) listKey {
		if q.groups(len(q.Bounds)) {
			return listKey{family: familyOf(sys.Name(b.Var)), end: b.End}
		}
		return listKey{end: b.End, number: int32(b.Var)}
	})
	p.heading("declared bounds", len(q.Bounds), len(groups))
	for _, bounds := range groups[:q.shown(len(groups))] {
		p.printf("  %s\n", boundsLine(sys, bounds))
		p.spill()
	}
	q.end(p, len(groups))
}

// boundsLine writes some bounds at the same end, with the least and the greatest of their values.
func boundsLine(sys *linear.System, bounds []linear.DeclaredBound) string {
	names, values := make([]string, len(bounds)), make([]linear.Number, len(bounds))
	for i, b := range bounds {
		names[i], values[i] = sys.Name(b.Var), b.Exact(sys)
	}
	least, most := slices.MinFunc(values, linear.Number.Cmp), slices.MaxFunc(values, linear.Number.Cmp)
	limit := " " + relationAt[bounds[0].End] + " " + plain(least)
	if len(bounds) == 1 {
		return name(names[0]) + limit
	}
	if least.Cmp(most) < 0 {
		limit += " to " + plain(most)
	}
	return printable(patternOf(names)) + limit + " (" + count(len(bounds), "bound") + ")"
}
