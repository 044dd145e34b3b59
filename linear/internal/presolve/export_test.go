package presolve

import "context"

// Reductions has a function by name that applies one reduction until it has nothing left to do.
var Reductions = map[string]func(*Problem) *Problem{
	"fixed columns":     only(fixedColumns),
	"redundant":         only(eachRow(dropRedundant)),
	"divide":            only(eachRow(divideRow)),
	"bounds":            only(eachRow(tightenBounds)),
	"coefficients":      only(eachRow(tightenCoefficients)),
	"dual fixing":       only(eachColumn(fixDually)),
	"only lock":         only(eachColumn(tightenOnlyLock)),
	"substitution":      only(eachRow(substituteEquation)),
	"stuffing":          only(eachRow(stuffSingletons)),
	"switch":            only(eachColumn(followSwitch)),
	"implied integers":  only(eachColumn(findImpliedInteger)),
	"parallel rows":     only(mergeParallelRows),
	"parallel columns":  only(mergeParallelColumns),
	"dominated":         only(fixDominatedColumns),
	"cliques":           only(mergeCliques),
	"probing":           only(probe),
	"switched equation": only(eachRow(splitSwitchedEquation)),
	"all":               func(p *Problem) *Problem { return Reduce(context.Background(), p, Thorough) },
	"costly first": func(p *Problem) *Problem {
		return reduce(context.Background(), p, 100, []reduction{probe}, costly, medium, cheap)
	},
}

func only(r reduction) func(*Problem) *Problem {
	return func(p *Problem) *Problem { return reduce(context.Background(), p, 100, []reduction{r}) }
}
