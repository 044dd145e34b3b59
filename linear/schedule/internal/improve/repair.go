package improve

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Repair returns a plan that serial generation makes from earlier, which need not be valid. It keeps the order
// of the starts, and the modes unless others do better. If the goal counts changes, then a task keeps its
// start too, where it can. The network must be acyclic.
func Repair(s *shop.Shop, net *shop.Network, earlier shop.Plan) shop.Plan {
	g := newGenerator(s, net)
	order, kept := g.genomeOf(earlier)
	var best shop.Plan
	var least fitness
	for _, genes := range [][]gene{kept, g.openGenes()} {
		for _, staysFirst := range []bool{false, true} {
			if staysFirst && len(s.Goal.Earlier) == 0 {
				continue
			}
			g.staysFirst = staysFirst
			g.forward(slices.Clone(order), genes)
			p := s.NewPlan()
			g.export(p)
			f := fitness{breach: g.breach(), cost: s.Cost(p).Float64()}
			if best.Starts == nil || f.compare(least) < 0 {
				best, least = p, f
			}
		}
	}
	return best
}
