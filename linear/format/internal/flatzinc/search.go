package flatzinc

import "github.com/cinch-solver/cinch/linear"

// The choices of search annotations. One that is missing here is taken as input_order, or as indomain_min.
var (
	varChoices = map[string]linear.VarChoice{
		"first_fail": linear.Narrowest, "most_constrained": linear.Narrowest, "dom_w_deg": linear.Narrowest,
		"anti_first_fail": linear.Widest, "smallest": linear.Lowest, "largest": linear.Highest,
	}
	valueChoices = map[string]linear.ValueChoice{
		"indomain_max": linear.UpperEnd, "outdomain_min": linear.UpperHalf, "outdomain_max": linear.LowerHalf,
		"indomain_split": linear.LowerHalf, "indomain_interval": linear.LowerHalf, "indomain_reverse_split": linear.UpperHalf,
	}
	mirrored = [...]linear.ValueChoice{
		linear.LowerEnd: linear.UpperEnd, linear.UpperEnd: linear.LowerEnd, linear.LowerHalf: linear.UpperHalf, linear.UpperHalf: linear.LowerHalf,
	}
)

// advice is what the annotations of the solve item say.
type advice struct {
	branchings []linear.Branching
	hint       linear.Hint
}

// follow adds what some annotations say, and passes over those that it does not know.
func (c *compiler) follow(to *advice, annotations []annotation) {
	for _, a := range annotations {
		switch {
		case (a.name == "seq_search" || a.name == "warm_start_array") && len(a.parts) == 1:
			c.follow(to, a.parts[0].parts)
		case (a.name == "int_search" || a.name == "bool_search") && len(a.parts) >= 3 && ints.admits(a.parts[0].value):
			to.branchings = append(to.branchings, c.branchings(a.parts[0].value.atoms, varChoices[a.parts[1].name], valueChoices[a.parts[2].name])...)
		case a.name == "warm_start" && len(a.parts) == 2 && floats.admits(a.parts[0].value) && constantFloats.admits(a.parts[1].value):
			vars, values := a.parts[0].value.atoms, a.parts[1].value.atoms
			for i := range min(len(vars), len(values)) {
				c.suggest(to.hint, vars[i], c.number(values[i]))
			}
		}
	}
}

// branchings restates one on views for the variables behind them, as far as that leaves the order of the search as it is.
func (c *compiler) branchings(atoms []atom, next linear.VarChoice, first linear.ValueChoice) (all []linear.Branching) {
	for _, a := range atoms {
		v, own := c.view(a), first
		switch {
		case v.isConstant():
			continue
		case next == linear.InOrder && v.scale.Sign() < 0:
			own = mirrored[first]
		case next == linear.InOrder, next <= linear.Widest && v.scale.Sign() > 0:
		default:
			v = whole(c.variableFor(v))
		}
		if len(all) == 0 || all[len(all)-1].First != own {
			all = append(all, linear.Branching{Next: next, First: own})
		}
		last := &all[len(all)-1]
		last.Vars = append(last.Vars, v.x)
	}
	return all
}

func (c *compiler) suggest(hint linear.Hint, a atom, value linear.Number) {
	if !a.isVar {
		return
	}
	if v := c.view(a); a.kind == floatKind {
		hint[v.x] = value
	} else if !v.isConstant() && value.IsWhole() {
		if x, ok := v.preimage(value.Num()); ok {
			hint[v.x] = linear.Whole(x)
		}
	}
}
