package read

import (
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

// jsonAmounts reads an object of names and whole numbers. It returns nil for an empty one.
func jsonAmounts[N ~int64](r *reader, n node) (amounts map[string]N) {
	for member := range r.members(n) {
		amounts = withAmount(amounts, member.key.text, N(r.integer(r.scalar(member))))
	}
	return amounts
}

// jsonModes reads the modes of the task at a site, whose other fields are given.
func (r *reader) jsonModes(at part.Site, task map[string]node) (modes []Mode) {
	for n := range r.items(task["modes"], listNode) {
		fields := r.part(at.InMode(len(modes)+1), n, "duration", "needs", "cost", "takes", "gives", "name", "note")
		if fields["duration"].kind == absent {
			r.fail(n.at, "the mode has no duration")
		}
		modes = append(modes, Mode{
			Duration: r.length(r.scalar(fields["duration"]), plain), Needs: jsonAmounts[Amount](r, fields["needs"]), Cost: r.number(fields["cost"]),
			Takes: jsonAmounts[Quantity](r, fields["takes"]), Gives: jsonAmounts[Quantity](r, fields["gives"]),
		})
		r.countMode(n.at)
	}
	if len(modes) == 0 {
		r.fail(task["modes"].at, "the list of modes is empty: give one, or a duration")
	}
	// The check of a project cannot tell a duration of 0 from none.
	if duration := task["duration"]; duration.kind != absent {
		r.fail(duration.at, "a task with modes has no duration of its own: give each mode one")
	}
	return modes
}

func (r *reader) jsonSetups(n node) (setups map[string]map[string]Time) {
	for from := range r.members(n) {
		if setups == nil {
			setups = map[string]map[string]Time{}
		}
		row := map[string]Time{}
		for to := range r.members(from) {
			row[to.key.text] = r.length(r.scalar(to), plain)
			r.countSetups(1, to.at)
		}
		setups[from.key.text] = row
	}
	return setups
}

func (r *reader) jsonStock(n node) {
	fields := r.part(part.Stock.At(len(r.project.Stocks)), n, "name", "amount", "deliveries", "note")
	stock := Stock{Name: r.scalar(fields["name"]).text, Amount: Quantity(r.number(fields["amount"]))}
	for item := range r.items(fields["deliveries"], listNode) {
		delivery := r.fields(item, "at", "amount", "note")
		if delivery["at"].kind == absent || delivery["amount"].kind == absent {
			r.fail(item.at, `a delivery needs "at" and "amount"`)
		}
		stock.Deliveries = append(stock.Deliveries, Delivery{r.earliest(r.scalar(delivery["at"])), Quantity(r.number(delivery["amount"]))})
	}
	r.addStock(stock, n.at)
}

// jsonParsed reads a list that may be left out, but may not be empty.
func jsonParsed[T any](r *reader, n node, parse func(string) (T, error)) (items []T) {
	for item := range r.list(n) {
		parsed, err := parse(r.scalar(item).text)
		if err != nil {
			r.fail(item.at, "%v", err)
		}
		items = append(items, parsed)
	}
	if n.kind != absent && len(items) == 0 {
		r.fail(n.at, "%s is empty, which leaves no time to work: give some, or leave it out", source.Quote(n.key.text))
	}
	return items
}

func (r *reader) jsonWeekdays(n node) []time.Weekday { return jsonParsed(r, n, ParseWeekday) }

func (r *reader) jsonHours(n node) []calendar.Shift { return jsonParsed(r, n, ParseShift) }
