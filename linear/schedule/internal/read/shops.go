package read

import (
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

func (r *reader) addStock(stock Stock, at offset) {
	r.places.set(part.Stock.At(len(r.project.Stocks)), at)
	r.project.Stocks = append(r.project.Stocks, stock)
	r.limit(at, len(r.project.Stocks), maxResources, "stocks")
	r.stockNames.Add(stock.Name)
}

// resolveStocks respells the stocks that a task or a mode takes and gives.
func (r *reader) resolveStocks(at part.Site, takes, gives map[string]Quantity) {
	respellKeys(r, takes, r.stockNames.Respell, at.In("takes"))
	respellKeys(r, gives, r.stockNames.Respell, at.In("gives"))
}

// resolveFamilies spells each family as the first task that has it does.
func (r *reader) resolveFamilies() {
	for i := range r.project.Tasks {
		t := &r.project.Tasks[i]
		if isPlaceholder(t.Family) {
			t.Family = ""
			continue
		}
		if _, known := r.families.Find(t.Family); !known {
			r.families.Add(t.Family)
		}
		t.Family = r.families.Respell(t.Family)
	}
	for i, resource := range r.project.Resources {
		at := part.Resource.At(i).In("setups")
		respellKeys(r, resource.Setups, r.families.Respell, at)
		for _, from := range slices.Sorted(maps.Keys(resource.Setups)) {
			respellKeys(r, resource.Setups[from], r.families.Respell, at)
		}
	}
}

// respellKeys refuses two keys that are one name.
func respellKeys[V any](r *reader, values map[string]V, respell func(string) string, at part.Site) {
	var others []string
	for typed := range values {
		if respell(typed) != typed {
			others = append(others, typed)
		}
	}
	slices.Sort(others)
	for _, typed := range others {
		name := respell(typed)
		if _, twice := values[name]; twice {
			r.fail(r.placeOf(at), "%s is given twice, under two spellings", source.Quote(name))
		}
		values[name] = values[typed]
		delete(values, typed)
	}
}

// limitOwnLeave bounds the leave that the weeks and hours of resources come to. The check of the project reports those that make no sense.
func (r *reader) limitOwnLeave() {
	spans := 0
	for i, resource := range r.project.Resources {
		if r.project.Calendar == nil || len(resource.Work)+len(resource.Hours) == 0 {
			continue
		}
		leave, err := r.project.Calendar.OwnLeave(resource.Work, resource.Hours)
		spans += len(leave.Once) + len(leave.Repeating)
		if err != nil || !r.limit(r.placeOf(part.Resource.At(i)), spans, maxItems, "spans of leave from the weeks and hours of resources") {
			return
		}
	}
}

// warnOfStocks points at two stocks that may be one, and at one that only a sheet names and that nothing fills.
func (r *reader) warnOfStocks() {
	names := r.stockNames.Names()
	for i, twin := range nearNames(names, func(i, j int) bool { return r.undeclaredStocks[names[i]] || r.undeclaredStocks[names[j]] }) {
		if twin >= 0 {
			r.warn(r.placeOf(part.Stock.At(i)), "%s and %s count as two stocks: if they are one, spell them alike", source.Quote(names[twin]), source.Quote(names[i]))
		}
	}
	empty := maps.Clone(r.undeclaredStocks)
	for _, t := range r.project.Tasks {
		for name := range t.Gives {
			delete(empty, name)
		}
	}
	for i, name := range names {
		if empty[name] {
			r.warn(r.placeOf(part.Stock.At(i)), "the stock %s starts at 0 and nothing adds to it: give it an amount", source.Quote(name))
		}
	}
}

// warnOfFamilies points at a family that may be a slip for another: no table of setups in the file names it,
// though its task can use a machine that has setups. That task would quietly get the wrong ones.
func (r *reader) warnOfFamilies() {
	near := map[string]string{}
	names := r.families.Names()
	for i, twin := range nearNames(names, func(int, int) bool { return true }) {
		if twin >= 0 {
			near[names[i]], near[names[twin]] = names[twin], names[i]
		}
	}
	hasSetups := map[string]bool{}
	for i, resource := range r.project.Resources {
		hasSetups[resource.Name] = len(resource.Setups) > 0
		if r.placeOf(part.Resource.At(i).In("setups")) == nowhere {
			continue
		}
		for from, row := range resource.Setups {
			delete(near, from)
			for to := range row {
				delete(near, to)
			}
		}
	}
	for i, t := range r.project.Tasks {
		if twin, ok := near[t.Family]; ok && slices.ContainsFunc(t.resources(), func(name string) bool { return hasSetups[name] }) {
			r.warn(r.placeOf(part.Task.At(i).In("family")), "%s and %s count as two families, with different setups: if they are one, spell them alike", source.Quote(twin), source.Quote(t.Family))
			delete(near, t.Family)
			delete(near, twin)
		}
	}
}

// resources returns all that t can hold.
func (t Task) resources() []string {
	names := slices.AppendSeq(slices.Clone(t.OneOf), maps.Keys(t.Needs))
	for _, m := range t.Modes {
		names = slices.AppendSeq(names, maps.Keys(m.Needs))
	}
	return names
}
