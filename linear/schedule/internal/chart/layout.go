package chart

import (
	"cmp"
	"maps"
	"slices"
)

// A layout arranges a plan in rows, for the picture and the page alike.
type layout struct {
	Outline []outlineRow `json:"outline,omitempty"` // from the top down
	Lanes   []lane       `json:"lanes,omitempty"`   // by resource
	// Groupings are the ways to colour the tasks. The first is the one that says most about a lane.
	Groupings []grouping `json:"groupings,omitempty"`
}

// An outlineRow is a task, and the number of phases that it is within.
type outlineRow struct {
	Task  TaskID `json:"task"`
	Depth int    `json:"depth,omitempty"`
}

// A lane is the work of one resource.
type lane struct {
	// Tracks hold its tasks, each in order of time and with no overlap.
	Tracks [][]TaskID `json:"tracks,omitempty"`
	Load   []loadStep `json:"load,omitempty"` // left out where one track and a capacity of 1 say it all
	Peak   Amount     `json:"peak"`
}

// A loadStep is how much of a resource is held from a time until the next step.
type loadStep struct {
	From Time   `json:"from"`
	Held Amount `json:"held"`
}

func (p *Plan) layOut() layout {
	l := layout{Outline: p.outline(), Groupings: p.groupings()}
	for _, r := range p.Resources {
		lane := lane{Tracks: p.tracks(r), Load: p.load(r)}
		for _, step := range lane.Load {
			lane.Peak = max(lane.Peak, step.Held)
		}
		if r.Capacity == 1 && lane.Peak <= 1 {
			lane.Load = nil
		}
		l.Lanes = append(l.Lanes, lane)
	}
	return l
}

func (p *Plan) sortByStart(ids []TaskID) {
	slices.SortStableFunc(ids, func(i, j TaskID) int {
		a, b := &p.Tasks[i], &p.Tasks[j]
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
}

// outline puts each phase above its tasks, and keeps the order that their author chose. With no phases, tasks go by their starts.
func (p *Plan) outline() (rows []outlineRow) {
	var top []TaskID
	children := map[TaskID][]TaskID{}
	for id := range TaskID(len(p.Tasks)) {
		if parent := p.Tasks[id].Parent; parent != nil {
			children[*parent] = append(children[*parent], id)
		} else {
			top = append(top, id)
		}
	}
	if len(children) == 0 {
		p.sortByStart(top)
	}
	var add func(ids []TaskID, depth int)
	add = func(ids []TaskID, depth int) {
		for _, id := range ids {
			rows = append(rows, outlineRow{id, depth})
			add(children[id], depth+1)
		}
	}
	add(top, 0)
	return rows
}

// tracks puts each task of r on the first track that is free at its start, which takes the fewest tracks.
func (p *Plan) tracks(r Resource) (tracks [][]TaskID) {
	ids := make([]TaskID, len(r.Uses))
	for i, u := range r.Uses {
		ids[i] = u.Task
	}
	p.sortByStart(ids)
	var ends []Time // by track
	for _, id := range ids {
		t := &p.Tasks[id]
		free := slices.IndexFunc(ends, func(end Time) bool { return end <= t.Start })
		if free < 0 {
			free, tracks, ends = len(tracks), append(tracks, nil), append(ends, 0)
		}
		tracks[free], ends[free] = append(tracks[free], id), t.End
	}
	return tracks
}

// load returns a step for each time at which the amount held of r changes, in order.
func (p *Plan) load(r Resource) (steps []loadStep) {
	changes := map[Time]Amount{}
	for _, u := range r.Uses {
		changes[p.Tasks[u.Task].Start] += u.Amount
		changes[p.Tasks[u.Task].End] -= u.Amount
	}
	held := Amount(0)
	for _, t := range slices.Sorted(maps.Keys(changes)) {
		if changes[t] != 0 {
			held += changes[t]
			steps = append(steps, loadStep{t, held})
		}
	}
	return steps
}
