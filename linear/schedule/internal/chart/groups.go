package chart

import (
	"slices"
	"strings"
	"unicode"
)

// A grouping sorts tasks into groups, each of which gets a colour.
type grouping struct {
	By     string  `json:"by"`
	Names  []Text  `json:"names"`
	Groups []group `json:"groups"` // by task
}

// A group is an index into the names of a grouping.
type group int32

const noGroup group = -1

// groupings returns those by family, by phase and by order that have more than one group. One that takes in few tasks comes last.
func (p *Plan) groupings() []grouping {
	byFamily := groupBy(p, "family", func(id TaskID) (Text, Text) { return p.Tasks[id].Family, p.Tasks[id].Family })
	// The colours go to the outermost phases, or to those within it if one spans the whole project.
	var byPhase grouping
	for depth := 0; depth < 2 && len(byPhase.Names) < 2; depth++ {
		byPhase = groupBy(p, "phase", func(id TaskID) (TaskID, Text) {
			var phases []TaskID // from the inside out
			for at := &id; at != nil; at = p.Tasks[*at].Parent {
				if p.Tasks[*at].IsPhase {
					phases = append(phases, *at)
				}
			}
			if len(phases) <= depth {
				return 0, ""
			}
			phase := phases[len(phases)-1-depth]
			return phase, p.Tasks[phase].Name
		})
	}
	orders := p.orders()
	byOrder := groupBy(p, "order", func(id TaskID) (*order, Text) { return orders[id], orders[id].name })
	var full, sparse []grouping
	for _, g := range [...]grouping{byFamily, byPhase, byOrder} {
		switch grouped := slices.DeleteFunc(slices.Clone(g.Groups), func(of group) bool { return of == noGroup }); {
		case len(g.Names) < 2:
		case 2*len(grouped) > len(g.Groups):
			full = append(full, g)
		default:
			sparse = append(sparse, g)
		}
	}
	return append(full, sparse...)
}

// groupBy makes a group of the tasks with each key. One for which it gets no name is in no group.
func groupBy[Key comparable](p *Plan, by string, of func(TaskID) (Key, Text)) grouping {
	g, known := grouping{By: by, Groups: make([]group, len(p.Tasks))}, map[Key]group{}
	for id := range TaskID(len(p.Tasks)) {
		key, name := of(id)
		if name == "" {
			g.Groups[id] = noGroup
			continue
		}
		if _, ok := known[key]; !ok {
			known[key], g.Names = group(len(g.Names)), append(g.Names, name)
		}
		g.Groups[id] = known[key]
	}
	return g
}

// An order is two or more tasks that precedences join, such as the steps of a job. A task on its own has one with no name.
type order struct{ name Text }

// orders returns the order of each task.
func (p *Plan) orders() []*order {
	neighbours := make([][]TaskID, len(p.Tasks))
	for _, link := range p.Precedences {
		neighbours[link.From] = append(neighbours[link.From], link.To)
		neighbours[link.To] = append(neighbours[link.To], link.From)
	}
	orders := make([]*order, len(p.Tasks))
	for first := range TaskID(len(p.Tasks)) {
		if orders[first] != nil {
			continue
		}
		o, members := new(order), []TaskID{first}
		orders[first] = o
		for i := 0; i < len(members); i++ {
			for _, id := range neighbours[members[i]] {
				if orders[id] == nil {
					orders[id], members = o, append(members, id)
				}
			}
		}
		if len(members) > 1 {
			o.name = p.orderName(members)
		}
	}
	return orders
}

// orderName returns the words with which the names of all the tasks begin or end, as "gates" for
// "cut gates" and "weld gates". If there are none, it is the name of the task that starts last.
func (p *Plan) orderName(members []TaskID) Text {
	words := func(id TaskID) []string {
		return strings.FieldsFunc(string(p.Tasks[id].Name), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(".:/,", r) })
	}
	prefix, suffix := words(members[0]), words(members[0])
	for _, id := range members[1:] {
		own := words(id)
		for len(prefix) > len(own) || !slices.Equal(prefix, own[:len(prefix)]) {
			prefix = prefix[:len(prefix)-1]
		}
		for len(suffix) > len(own) || !slices.Equal(suffix, own[len(own)-len(suffix):]) {
			suffix = suffix[1:]
		}
	}
	if shared := slices.Concat(prefix, suffix); len(shared) > 0 {
		return Text(strings.Join(slices.Compact(shared), " "))
	}
	p.sortByStart(members)
	return p.Tasks[members[len(members)-1]].Name
}
