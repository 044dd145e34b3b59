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
	Order     DateOrder
	Resources []ResourceOption
}

// A ResourceOption gives a resource a capacity or, if that is nil, leave.
type ResourceOption struct {
	Name              string
	Capacity          *Amount
	FirstOff, LastOff time.Time
}

// setCalendar gives the project the calendar of the settings, unless it has one.
func (r *reader) setCalendar() {
	if r.project.Calendar != nil {
		return
	}
	if r.options.Start.IsZero() {
		if len(r.options.Work)+len(r.options.Off) > 0 {
			r.fail(nowhere, "working days and days off need a start date")
		}
		return
	}
	var err error
	r.project.Calendar, err = calendar.New(r.options.Start, r.options.Work, r.options.Off...)
	if err != nil {
		r.fail(nowhere, "%v", err)
	}
}

// capacity refuses a stated 0, which a [Resource] would take for 1.
func (r *reader) capacity(n Amount, at offset) Amount {
	if n == 0 {
		r.fail(at, "a capacity must be at least 1")
	}
	return n
}

// setResources applies the options for resources, in order.
func (r *reader) setResources() {
	lastCapacity := map[int]ResourceOption{} // by resource
	for _, o := range r.options.Resources {
		i, err := r.resourceNames.Require(string(part.Resource), o.Name)
		if err != nil {
			r.fail(nowhere, "a capacity or leave is given for the %v", err)
			return
		}
		resource := &r.project.Resources[i]
		if o.Capacity == nil {
			r.addLeave(resource, o)
			continue
		}
		// Two spellings with two capacities were probably meant as two resources.
		if last, ok := lastCapacity[i]; ok && last.Name != o.Name && *last.Capacity != *o.Capacity {
			r.warn(nowhere, "the resources %s and %s look alike, and count as one, with the capacity %d and not %d: if they are two, rename one",
				spelledOut(last.Name), spelledOut(o.Name), *o.Capacity, *last.Capacity)
		}
		resource.Capacity, lastCapacity[i] = r.capacity(*o.Capacity, nowhere), o
	}
}

func (r *reader) addLeave(resource *Resource, o ResourceOption) {
	if r.project.Calendar == nil || calendar.IsEarlierDay(o.LastOff, o.FirstOff) {
		r.fail(nowhere, "the leave of %s needs the project's start date, and a last day that is not before its first", source.Quote(o.Name))
		return
	}
	resource.Leave = append(resource.Leave, r.project.Calendar.Span(o.FirstOff, o.LastOff))
}
