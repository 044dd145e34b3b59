package read

import (
	"errors"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

// Places knows where the parts of a project stand in its file.
type Places struct{ in *reader }

// Locate returns err with the name of the file. A [*part.Error] also gets the line and column
// of its field, or failing that of its part.
func (p Places) Locate(err error) error {
	if fault, ok := errors.AsType[*part.Error](err); ok {
		return p.in.errorAt(p.in.placeOf(fault.Site), err.Error())
	}
	return p.in.errorAt(nowhere, err.Error())
}

// placeOf returns the place of a field, or failing that of its mode, or of its part.
func (r *reader) placeOf(s part.Site) offset {
	for _, site := range [...]part.Site{s, s.In(""), s.InMode(0)} {
		if at, ok := r.places.find(site); ok {
			return at
		}
	}
	return nowhere
}

// A placeTable lists the places within each part, by the part's kind and index. Every field of a file
// is entered and hardly any is looked up. With a map of sites, 10,000 tasks with modes took 0.38 s to read, not 0.23 s.
type placeTable map[part.Kind][][]fieldPlace

type fieldPlace struct {
	mode  int
	field string
	at    offset
}

func (t placeTable) set(s part.Site, at offset) {
	for len(t[s.Kind]) <= s.Index {
		t[s.Kind] = append(t[s.Kind], nil)
	}
	within := &t[s.Kind][s.Index]
	*within = append(*within, fieldPlace{s.Mode, s.Field, at})
}

// find returns the place that was last set for a site.
func (t placeTable) find(s part.Site) (offset, bool) {
	if parts := t[s.Kind]; s.Index >= 0 && s.Index < len(parts) {
		for _, p := range slices.Backward(parts[s.Index]) {
			if p.mode == s.Mode && p.field == s.Field {
				return p.at, true
			}
		}
	}
	return nowhere, false
}
