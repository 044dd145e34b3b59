package improve

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// An option is a mode of a task.
type option struct {
	*shop.Mode
	task   shop.Task
	id     shop.ModeID
	family shop.Family
	load   float64 // its duration, times the share that it holds of the mean resource
	demand uint64  // its needs, as a [grid] packs them
}

// A rule is the part of serial generation that knows one kind of constraint. It remembers the tasks placed so far.
type rule interface {
	reset()
	// earliest returns start if o may run from start to end. Otherwise it returns a later start to try, or [shop.Never].
	earliest(o *option, start, end shop.Time) shop.Time
	add(o *option, start, end shop.Time)
}

// A gene says how serial generation is to place a task.
type gene struct {
	mode    shop.ModeID // or shop.Skipped, or anyMode
	isEager bool        // it starts as soon as it can, even if the goal would have it wait
}

// anyMode leaves the mode, and whether to do the task at all, to the greedy choice.
const anyMode = shop.Skipped - 1

// A generator is serial schedule generation: it takes tasks in a topological order, and starts each as
// early as the [rule]s allow. It does not keep deadlines, maximum lags and rows, so its plans need checking.
type generator struct {
	*shop.Shop
	graph
	options  [][]option // by task and mode
	rules    []rule     // the capacities come first
	grid     *grid      // nil where the shop has no use for it, as are the next two
	setups   *setups
	stocks   *stocks
	budget   *budget
	aims     aims
	modes    []shop.ModeID // by task, in the last forward pass
	misfits  int           // the tasks for which it found no place
	isPlaced []bool        // scratch, by task
	waiting  []shop.Task   // scratch
	// staysFirst places the tasks that can keep their earlier places before those that have to move.
	staysFirst bool
	work       int64 // done so far; a unit is about a nanosecond
}

// newGenerator needs an acyclic network.
func newGenerator(s *shop.Shop, net *shop.Network) *generator {
	n := s.Tasks()
	g := &generator{Shop: s, graph: newGraph(s, net), options: make([][]option, n), modes: make([]shop.ModeID, n), isPlaced: make([]bool, n)}
	for t, a := range s.Activities {
		g.options[t] = make([]option, len(a.Modes))
		for m := range a.Modes {
			o := option{Mode: &a.Modes[m], task: shop.Task(t), id: shop.ModeID(m), family: a.Family}
			for _, need := range o.Needs {
				o.load += float64(o.Duration) * float64(need.Amount) / float64(s.Resources[need.Resource].Capacity) / float64(len(s.Resources))
			}
			g.options[t][m] = o
		}
	}
	g.aims, g.budget = newAims(s, &g.graph), newBudget(s, g.maySkip)
	g.grid, g.setups, g.stocks = newGrid(s, g.options, &g.work), newSetups(s, &g.work), newStocks(s, &g.work)
	g.rules = []rule{newCapacities(s, &g.work)}
	if g.grid != nil {
		g.rules[0] = g.grid
	}
	if g.setups != nil {
		g.rules = append(g.rules, g.setups)
	}
	if g.stocks != nil {
		g.rules = append(g.rules, g.stocks)
	}
	return g
}

// forward makes a plan from a list of all tasks, and genes by task. A task that lacks
// stock waits for a later one to give it, and the list is left in the order of placing.
func (g *generator) forward(list []shop.Task, genes []gene) {
	for _, r := range g.rules {
		r.reset()
	}
	g.book(genes)
	clear(g.isPlaced)
	g.misfits = 0
	if len(g.fixed) > 0 {
		g.waiting = append(g.waiting[:0], list...)
		rest := slices.DeleteFunc(g.waiting, func(t shop.Task) bool { return g.isFixed[t] })
		copy(list[copy(list, g.fixed):], rest)
	}
	for placed, insist := 0, false; placed < len(list); {
		first, waiting := placed, g.waiting[:0]
		for _, t := range list[first:] {
			if (len(waiting) == 0 || g.isReady(t)) && g.place(t, genes[t], insist, g.staysFirst && first == 0 && !insist && !g.isFixed[t]) {
				list[placed], g.isPlaced[t] = t, true
				placed++
			} else {
				waiting = append(waiting, t)
			}
		}
		copy(list[placed:], waiting)
		g.waiting, insist = waiting, placed == first
		g.work += int64(35 * (len(list) - first))
	}
	if g.grid != nil && g.grid.isOverrun {
		g.grid, g.rules[0] = nil, newCapacities(g.Shop, &g.work)
		g.forward(list, genes)
	}
}

func (g *generator) isReady(t shop.Task) bool {
	return !slices.ContainsFunc(g.before[t], func(earlier shop.Task) bool { return !g.isPlaced[earlier] })
}

// book sets the budget to what the genes leave.
func (g *generator) book(genes []gene) {
	if g.stocks == nil {
		return
	}
	g.budget.reset()
	for t, gene := range genes {
		g.budget.exchange(nil, g.flows(shop.Task(t), gene.mode))
	}
	g.work += int64(8 * len(genes))
}

// flows returns what the budget counts for t in a mode.
func (g *generator) flows(t shop.Task, m shop.ModeID) []shop.Flow {
	switch m {
	case anyMode:
		return g.budget.least[t]
	case shop.Skipped:
		return nil
	}
	return g.options[t][m].Flows
}

// A placement is a task's mode and times. Its option is nil if the task is left out.
type placement struct {
	*option
	start, end shop.Time
}

var skipped = placement{nil, absent, absent}

// place adds t to the plan, or returns false to have it wait. If it must insist, it
// leaves out a task that has no place, or else puts it where it breaks a rule.
func (g *generator) place(t shop.Task, gene gene, insist, onlyToStay bool) bool {
	p := skipped
	if gene.mode != shop.Skipped && !g.lacksRequired(t) {
		start, end := g.forth.bounds(t)
		if gene.mode >= 0 && (gene.isEager || !g.aims.mayWait) {
			p = g.fit(&g.options[t][gene.mode], start, end)
		} else {
			p = g.choose(t, gene, start, end)
		}
		switch {
		case p.start != shop.Never:
		case !insist:
			return false
		case g.maySkip[t]:
			p = skipped
		default:
			o := &g.options[t][max(gene.mode, 0)]
			p = placement{o, start, start + o.Duration}
			g.misfits++
		}
	}
	if onlyToStay && g.aims.isChange(t, p) {
		return false
	}
	g.forth.set(t, p.start, p.end)
	g.modes[t] = shop.Skipped
	if p.option != nil {
		g.modes[t] = p.id
		for _, r := range g.rules {
			r.add(p.option, p.start, p.end)
		}
	}
	if g.stocks != nil && g.modes[t] != gene.mode {
		g.budget.exchange(g.flows(t, gene.mode), g.flows(t, g.modes[t]))
	}
	return true
}

func (g *generator) lacksRequired(t shop.Task) bool {
	for _, needed := range g.requires[t] {
		if g.modes[needed] == shop.Skipped {
			return true
		}
	}
	return false
}

// fit returns the first place for o that the leave and all rules agree on,
// given a least start and a least end. Its start is [shop.Never] if it finds none.
func (g *generator) fit(o *option, start, leastEnd shop.Time) placement {
	// Leave that repeats can clash with a rule in every period, so the tries are limited.
	const mostTries = 1 << 14
	start = max(start, leastEnd-o.Duration)
	end := start + o.Duration
	for i, agreed, tries := 0, 0, 0; agreed < len(g.rules); i, tries = i+1, tries+1 {
		if agreed == 0 && o.Time != nil {
			start, end = g.Place(o.task, o.id, start)
			g.work += 60
		}
		if end > shop.NoLatest || tries == mostTries {
			return placement{o, shop.Never, shop.Never}
		}
		if i == len(g.rules) {
			i = 0
		}
		switch at := g.rules[i].earliest(o, start, end); {
		case at == start:
			agreed++
		case at == shop.Never:
			return placement{o, at, at}
		case i == 0 && o.Time == nil: // the capacities return a start that suits them
			start, end, agreed = at, at+o.Duration, 1
		default:
			start, end, agreed = at, at+o.Duration, 0
		}
	}
	return placement{o, start, end}
}

// breach returns 0 if the last plan keeps all the rules that the generator knows, and otherwise a measure of how far it is from that.
func (g *generator) breach() float64 {
	total := g.overrun() + float64(g.misfits)
	if g.stocks != nil {
		total += g.stocks.shortage() + g.budget.deficit()
	}
	g.work += int64(4 * (len(g.loose) + len(g.deadlines)))
	return total
}

// export writes the plan of the last forward pass to p.
func (g *generator) export(p shop.Plan) {
	starts, ends := g.forth.starts(), g.forth.ends()
	for t := range starts {
		p.Starts[t], p.Ends[t] = max(starts[t], 0), max(ends[t], 0)
	}
	copy(p.Modes, g.modes)
}

// openGenes returns genes that leave every choice to [generator.choose].
func (g *generator) openGenes() []gene {
	genes := make([]gene, len(g.options))
	for t, options := range g.options {
		if len(options) > 1 || g.maySkip[t] {
			genes[t].mode = anyMode
		}
	}
	return genes
}

// genomeOf returns a list and genes that keep the order and the modes of a plan, which need not be valid.
func (g *generator) genomeOf(p shop.Plan) ([]shop.Task, []gene) {
	list, genes := slices.Clone(g.order), make([]gene, len(g.order))
	g.work += g.sortBy(list, p.Starts)
	for t, m := range p.Modes {
		if m == shop.Skipped && !g.maySkip[t] || int(m) >= len(g.options[t]) {
			m = anyMode
		}
		genes[t].mode = m
	}
	return list, genes
}
