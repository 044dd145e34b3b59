package calendar

import "time"

// A Pattern is a calendar as plain data, from which a program in another language can date any time.
//
// The days that fall on a working weekday are ranked from 0, in order from Thursday, 1 January 1970.
// Working day n is the one of the least rank that has Origin + n ranks before it that are not Off, and is not Off itself.
type Pattern struct {
	Unit     string   `json:"unit"`
	PerDay   Time     `json:"perDay"`
	Workdays []int    `json:"workdays"` // of each week, in days after its Thursday
	Off      []Time   `json:"off"`      // in order
	Origin   Time     `json:"origin"`
	Shifts   [][2]int `json:"shifts"` // in minutes from midnight
}

// Pattern returns c as plain data.
func (c *Calendar) Pattern() *Pattern {
	p := &Pattern{Unit: c.unit.String(), PerDay: c.PerDay(), Off: append([]Time{}, c.off...), Origin: c.origin}
	for d := range day(7) {
		if !c.rest[d.weekday()] {
			p.Workdays = append(p.Workdays, int(d))
		}
	}
	for _, s := range c.shifts() {
		p.Shifts = append(p.Shifts, [2]int{int(s.From / time.Minute), int(s.To / time.Minute)})
	}
	return p
}
