package resource

import "github.com/cinch-solver/cinch/linear"

// A View is an instant as it looks in one direction of time.
type View struct {
	TimeAt
	backwards bool
}

// Lower returns its least value in the box.
func (v View) Lower(b *linear.Box) Time {
	if v.backwards {
		return -v.TimeAt.Upper(b)
	}
	return v.TimeAt.Lower(b)
}

// Upper returns its greatest value in the box.
func (v View) Upper(b *linear.Box) Time { return -View{v.TimeAt, !v.backwards}.Lower(b) }

// AtLeast returns the bound that it comes no sooner than a time.
func (v View) AtLeast(at Time) linear.Bound {
	if v.backwards {
		return v.TimeAt.AtMost(-at)
	}
	return v.TimeAt.AtLeast(at)
}

// AtMost returns the bound that it comes no later than a time.
func (v View) AtMost(at Time) linear.Bound { return View{v.TimeAt, !v.backwards}.AtLeast(-at) }

// In returns the time that a bound on its variable stands for.
func (v View) In(bound linear.Bound) Time {
	if v.backwards {
		return -v.TimeAt.In(bound)
	}
	return v.TimeAt.In(bound)
}

// A Direction is the holders of a resource as time runs forwards or backwards, so that a rule is written once.
// Backwards, every time is negated, and starts and ends change places.
type Direction struct {
	Holders   []Holding
	Backwards bool
}

// Start returns the end of a holder that comes first in this direction.
func (d Direction) Start(i int32) View {
	if d.Backwards {
		return View{d.Holders[i].End, true}
	}
	return View{d.Holders[i].Start, false}
}

// End returns the other.
func (d Direction) End(i int32) View {
	if d.Backwards {
		return View{d.Holders[i].Start, true}
	}
	return View{d.Holders[i].End, false}
}
