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
	r.places[s], r.project.Tasks = at, append(r.project.Tasks, t)
	r.limit(at, len(r.project.Tasks), maxItems, "tasks")
	if named, ok := r.places[s.In("name")]; ok {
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

func (r *reader) addResource(resource Resource, at offset) {
	r.places[part.Resource.At(len(r.project.Resources))] = at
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
	first.Leave = append(first.Leave, resource.Leave...)
	r.warn(at, "the resources %s and %s look alike, and count as one", spelledOut(first.Name), spelledOut(resource.Name))
}

// needOnce adds a need to t. If another spelling of the resource is there already, the larger amount holds.
func (r *reader) needOnce(t *Task, resource string, amount Amount, at offset) {
	if earlier, twice := t.Needs[resource]; twice {
		r.warn(at, "%s is needed under two spellings, and counts once, with the larger amount", source.Quote(resource))
		amount = max(amount, earlier)
	}
	t.need(resource, amount)
}

// resolveNames respells each reference as the task or resource that it means is spelled,
// since package schedule matches names exactly. It also reports those that are not known.
func (r *reader) resolveNames() {
	p := &r.project
	for i := range p.Tasks {
		t := &p.Tasks[i]
		t.After, t.OneOf = resolved(t.After, &r.tasks), resolved(t.OneOf, &r.resourceNames)
		for _, typed := range slices.Sorted(maps.Keys(t.Needs)) {
			name := r.resourceNames.Respell(typed)
			if name == typed {
				continue
			}
			r.needOnce(t, name, t.Needs[typed], r.places[part.Task.At(i).In("needs")])
			delete(t.Needs, typed)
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
