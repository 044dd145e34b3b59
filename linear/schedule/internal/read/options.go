package read

import (
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

// Options add to what a file says, or take its place.
type Options struct {
	Start     time.Time // the zero value is none
	Work      []time.Weekday
	Off       []time.Time
	Unit      *calendar.Unit
	Hours     []calendar.Shift
	Order     DateOrder
	Pause     bool
	Resources []ResourceOption
	Stocks    []StockOption
	Now       string // as a file writes it
	Earlier   *Input
	Sheet     string // of a workbook
}

// A ResourceOption says one thing of a resource.
type ResourceOption struct {
	Name    string
	Setting ResourceSetting
}

// A ResourceSetting is one of the types below.
type ResourceSetting interface{ apply(r *reader, resource int) }

type (
	// Capacity replaces the capacity.
	Capacity Amount
	// DaysAway adds leave from one date to another, both included.
	DaysAway struct{ First, Last time.Time }
	// TimeAway adds leave between two dates as they are written, each of which may have a time of day.
	TimeAway struct{ From, To string }
	// OwnWeek replaces the weekdays on which it works.
	OwnWeek []time.Weekday
	// OwnHours replaces the hours in which it works.
	OwnHours []calendar.Shift
	// SetupTime replaces its setups with one time, as it is written, for any change of family.
	SetupTime string
)

// A StockOption gives a stock its first amount or, if At is set, a delivery at a time as a file writes it.
type StockOption struct {
	Name   string
	Amount Quantity
	At     *string
}

// setClock says what the project's numbers count. Its hours stand at a place.
func (r *reader) setClock(at offset) {
	unit := calendar.Day
	if r.options.Unit != nil {
		unit = *r.options.Unit
	}
	clock, err := calendar.NewClock(unit, r.options.Hours)
	if err != nil {
		r.fail(at, "%v", err)
	}
	r.scale.clock, r.scale.daysAWeek, r.scale.hasDates, r.project.Unit = clock, 5, !r.options.Start.IsZero(), unit
}

// setCalendar gives the project the calendar of the settings, unless it has one.
func (r *reader) setCalendar() {
	if r.project.Calendar != nil {
		return
	}
	r.setClock(nowhere)
	if r.options.Start.IsZero() {
		if len(r.options.Work)+len(r.options.Off) > 0 {
			r.fail(nowhere, "working days and days off need a start date")
		}
		return
	}
	days, err := calendar.New(r.options.Start, r.options.Work, r.options.Off...)
	if err != nil {
		r.fail(nowhere, "%v", err)
		return
	}
	days.Clock = r.scale.clock
	r.project.Calendar, r.scale.daysAWeek = days, days.DaysAWeek()
}

// capacity refuses a stated 0, which a [Resource] would take for 1.
func (r *reader) capacity(n Amount, at offset) Amount {
	if n == 0 {
		r.fail(at, "a capacity must be at least 1")
	}
	return n
}

func (r *reader) setPauses() {
	for i, t := range r.project.Tasks {
		r.project.Tasks[i].Pause = t.Pause || r.options.Pause && !r.phases[t.Name]
	}
}

// setResources applies the options for resources, in order.
func (r *reader) setResources() {
	lastSpelling := map[int]string{} // by resource, in an option for its capacity
	for _, o := range r.options.Resources {
		i, err := r.resourceNames.Require(string(part.Resource), o.Name)
		if err != nil {
			r.fail(nowhere, "%s is given for the %v", describeSetting(o.Setting), err)
			return
		}
		if n, ok := o.Setting.(Capacity); ok {
			// Two spellings with two capacities were probably meant as two resources.
			if last, had := lastSpelling[i], r.project.Resources[i].Capacity; last != "" && last != o.Name && had != Amount(n) {
				r.warn(nowhere, "the resources %s and %s look alike, and count as one, with the capacity %d and not %d: if they are two, rename one",
					spelledOut(last), spelledOut(o.Name), n, had)
			}
			lastSpelling[i] = o.Name
		}
		o.Setting.apply(r, i)
	}
}

func describeSetting(s ResourceSetting) string {
	switch s.(type) {
	case OwnWeek, OwnHours:
		return "a week or a shift"
	case SetupTime:
		return "a setup time"
	}
	return "a capacity or leave"
}

func (n Capacity) apply(r *reader, i int) {
	r.project.Resources[i].Capacity = r.capacity(Amount(n), nowhere)
}

const badLeave = "the leave of %s needs the project's start date, and a last day that is not before its first"

func (away DaysAway) apply(r *reader, i int) {
	resource := &r.project.Resources[i]
	if r.project.Calendar == nil || calendar.IsEarlierDay(away.Last, away.First) {
		r.fail(nowhere, badLeave, source.Quote(resource.Name))
		return
	}
	resource.Leave = append(resource.Leave, r.project.Calendar.Span(away.First, away.Last))
}

func (away TimeAway) apply(r *reader, i int) {
	resource := &r.project.Resources[i]
	if r.project.Calendar == nil {
		r.fail(nowhere, badLeave, source.Quote(resource.Name))
		return
	}
	resource.Leave = append(resource.Leave, r.leave(r.stamp(word{away.From, nowhere}, 0), r.stamp(word{away.To, nowhere}, 0), nowhere))
}

func (work OwnWeek) apply(r *reader, i int) {
	r.project.Resources[i].Work = work
	r.places.set(part.Resource.At(i).In("work"), nowhere)
}

func (hours OwnHours) apply(r *reader, i int) {
	r.project.Resources[i].Hours = hours
	r.places.set(part.Resource.At(i).In("hours"), nowhere)
}

func (text SetupTime) apply(r *reader, i int) {
	resource, families := &r.project.Resources[i], r.families.Names()
	gap := r.length(word{string(text), nowhere}, plain)
	if len(families) == 0 {
		r.fail(nowhere, "a setup time is given for %s, but no task has a family", source.Quote(resource.Name))
	}
	resource.Setups = map[string]map[string]Time{}
	r.places.set(part.Resource.At(i).In("setups"), nowhere)
	for _, from := range families {
		r.countSetups(len(families), nowhere)
		if r.err != nil {
			return
		}
		row := make(map[string]Time, len(families))
		for _, to := range families {
			row[to] = gap
		}
		delete(row, from)
		resource.Setups[from] = row
	}
}

// setStocks applies the options for stocks, in order.
func (r *reader) setStocks() {
	for _, o := range r.options.Stocks {
		i, err := r.stockNames.Require(string(part.Stock), o.Name)
		if err != nil {
			r.fail(nowhere, "an amount is given for the %v", err)
			return
		}
		stock := &r.project.Stocks[i]
		delete(r.undeclaredStocks, stock.Name)
		if o.At == nil {
			stock.Amount = o.Amount
			r.places.set(part.Stock.At(i).In("amount"), nowhere)
		} else {
			stock.Deliveries = append(stock.Deliveries, Delivery{r.earliest(word{*o.At, nowhere}), o.Amount})
		}
	}
}
