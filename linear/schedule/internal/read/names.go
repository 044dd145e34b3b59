package read

import (
	"maps"
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// addTask refuses a name that is missing or taken at once, so that a file of such rows does not fill the memory.
func (r *reader) addTask(t Task, at offset) {
	s := part.Task.At(len(r.project.Tasks))
	r.places.set(s, at)
	r.keepDatesApart(&t)
	r.settleProgress(&t)
	if r.pending.isLagElapsed {
		r.linkElapsed(&t, r.placeOf(s.In("after")))
	}
	r.pending = pending{}
	r.project.Tasks = append(r.project.Tasks, t)
	r.limit(at, len(r.project.Tasks), maxItems, "tasks")
	if named, ok := r.places.find(s.In("name")); ok {
		at = named
	}
	if t.Name == "" {
		r.fail(at, "%s: %s", s.Describe(t.Name), part.NoName)
	} else if first, taken := r.tasks.FindExact(t.Name); taken {
		r.fail(at, "%s: "+part.DuplicateName, s.Describe(t.Name), part.Task, first+1, s.Index+1)
	}
	if twin, ok := r.tasks.Add(t.Name); ok {
		r.warn(at, "the tasks %s and %s look alike, and count as two: rename one", spelledOut(r.tasks.Names()[twin]), spelledOut(t.Name))
	}
}

// linkElapsed turns the lag of a task into links that count elapsed time.
// The task stays after its predecessors, so that it is left out with them, unless it may overlap them.
func (r *reader) linkElapsed(t *Task, at offset) {
	for _, before := range t.After {
		if !isPlaceholder(before) {
			r.addLink(Link{From: before, To: t.Name, Min: momentAt(t.Lag), Elapsed: true}, at)
		}
	}
	if t.Lag < 0 {
		t.After = nil
	}
	t.Lag = 0
}

// addMode gives a mode to the task that will be added next.
func (r *reader) addMode(t *Task, m Mode, at offset) {
	t.Modes = append(t.Modes, m)
	r.places.set(part.Task.At(len(r.project.Tasks)).InMode(len(t.Modes)), at)
	r.countMode(at)
}

func (r *reader) addResource(resource Resource, at offset) {
	r.places.set(part.Resource.At(len(r.project.Resources)), at)
	r.project.Resources = append(r.project.Resources, resource)
	r.limit(at, len(r.project.Resources), maxResources, "resources")
	r.resourceNames.Add(resource.Name)
}

// declareResource adds a resource from a list of them. A second entry that looks like
// an earlier one, and has its capacity, is that resource again: their leave adds up.
func (r *reader) declareResource(resource Resource, at offset) {
	i, found := r.resourceNames.Find(resource.Name)
	if !found || r.project.Resources[i].Name == resource.Name || r.project.Resources[i].Capacity != resource.Capacity {
		r.addResource(resource, at)
		return
	}
	first := &r.project.Resources[i]
	if len(resource.Work)+len(resource.Hours)+len(resource.Setups) > 0 {
		r.fail(at, "the resources %s and %s look alike: rename one, or make them one entry", spelledOut(first.Name), spelledOut(resource.Name))
	}
	first.Leave = append(first.Leave, resource.Leave...)
	r.warn(at, "the resources %s and %s look alike, and count as one", spelledOut(first.Name), spelledOut(resource.Name))
}

// needOnce returns needs with one more. If another spelling of the resource is there already, the larger amount holds.
func (r *reader) needOnce(needs map[string]Amount, resource string, amount Amount, at offset) map[string]Amount {
	if earlier, twice := needs[resource]; twice {
		r.warn(at, "%s is needed under two spellings, and counts once, with the larger amount", source.Quote(resource))
		amount = max(amount, earlier)
	}
	return withAmount(needs, resource, amount)
}

// resolveNeeds respells the resources that a task or a mode needs.
func (r *reader) resolveNeeds(at part.Site, needs map[string]Amount) {
	for _, typed := range slices.Sorted(maps.Keys(needs)) {
		if name := r.resourceNames.Respell(typed); name != typed {
			r.needOnce(needs, name, needs[typed], r.placeOf(at.In("needs")))
			delete(needs, typed)
		}
	}
}

// resolveNames respells each reference as the task, resource or stock that it means is spelled,
// since package schedule matches names exactly. It also reports those that are not known.
func (r *reader) resolveNames() {
	p := &r.project
	for i := range p.Tasks {
		t := &p.Tasks[i]
		t.After, t.OneOf = resolved(t.After, &r.tasks), resolved(t.OneOf, &r.resourceNames)
		if _, ok := r.tasks.Find(t.Parent); !ok && isPlaceholder(t.Parent) {
			t.Parent = ""
		}
		t.Parent = r.tasks.Respell(t.Parent)
		at := part.Task.At(i)
		r.resolveNeeds(at, t.Needs)
		r.resolveStocks(at, t.Takes, t.Gives)
		for m, mode := range t.Modes {
			r.resolveNeeds(at.InMode(m+1), mode.Needs)
			r.resolveStocks(at.InMode(m+1), mode.Takes, mode.Gives)
		}
	}
	for i, link := range p.Links {
		p.Links[i].From, p.Links[i].To = r.tasks.Respell(link.From), r.tasks.Respell(link.To)
	}
	respell := func(terms []Term) {
		for i, term := range terms {
			terms[i].Task = r.tasks.Respell(term.Task)
		}
	}
	for _, row := range p.Rows {
		respell(row.Terms)
	}
	respell(p.Goal.Starts)
}

// resolved respells a list of names, and drops the placeholders that name nothing.
func resolved(typed []string, known *spelling.Index) (names []string) {
	for _, name := range typed {
		if i, ok := known.Find(name); ok {
			names = append(names, known.Names()[i])
		} else if !isPlaceholder(name) {
			names = append(names, name)
		}
	}
	return names
}

// spelledOut quotes a name in ASCII, which shows how it differs from one that looks the same.
func spelledOut(name string) string {
	const longest = 120 // bytes
	return strconv.QuoteToASCII(name[:min(len(name), longest)])
}
