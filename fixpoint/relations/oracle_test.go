package relations_test

import (
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint/relations"
)

// The oracle enumerates points, and uses neither join nor projection.

// A point has a value for each variable.
type point = [4]int

// A table is a set of points that are 0 outside its variables.
type table struct {
	vars   []Var
	points map[point]bool
}

func (t table) cut(p point) (q point) {
	for _, x := range t.vars {
		q[x] = p[x]
	}
	return q
}

func (t table) holds(p point) bool { return t.points[t.cut(p)] }

func tableOf(r Relation) table {
	t := table{slices.Sorted(slices.Values(r.Scheme())), map[point]bool{}}
	for _, tuple := range r.Tuples() {
		var p point
		for i, x := range r.Scheme() {
			p[x] = tuple[i]
		}
		t.points[p] = true
	}
	return t
}

// space lists the points of the product of the domains.
func space(domains [][]int) []point {
	points := []point{{}}
	for x, values := range domains {
		var longer []point
		for _, p := range points {
			for _, p[x] = range values {
				longer = append(longer, p)
			}
		}
		points = longer
	}
	return points
}

// shadow returns the values of vars at those points at which all tables hold.
func shadow(points []point, vars []Var, tables ...table) table {
	s := table{slices.Sorted(slices.Values(vars)), map[point]bool{}}
	for _, p := range points {
		if !slices.ContainsFunc(tables, func(t table) bool { return !t.holds(p) }) {
			s.points[s.cut(p)] = true
		}
	}
	return s
}

// A network is a problem as tables. Its constraints lie within its domains.
type network struct {
	points               []point
	domains, constraints []table
}

func networkOf(p Problem) network {
	n := network{points: space(p.Domains)}
	for x := range p.Domains {
		n.domains = append(n.domains, shadow(n.points, []Var{Var(x)}))
	}
	for _, c := range p.Constraints {
		n.constraints = append(n.constraints, shadow(n.points, c.Scheme(), tableOf(c)))
	}
	return n
}

func variables(n int) []Var { return []Var{0, 1, 2, 3}[:n] }

func solutions(p Problem) table {
	n := networkOf(p)
	return shadow(n.points, variables(len(p.Domains)), n.constraints...)
}

// subsets lists the subsequences of all whose length is from least to most.
func subsets[T any](all []T, least, most int) [][]T {
	sets := [][]T{nil}
	for _, x := range all {
		for _, s := range sets {
			if len(s) < most {
				sets = append(sets, append(slices.Clone(s), x))
			}
		}
	}
	return slices.DeleteFunc(sets, func(s []T) bool { return len(s) < least })
}

func isSubset(s, t []Var) bool {
	return !slices.ContainsFunc(s, func(x Var) bool { return !slices.Contains(t, x) })
}

// on returns the constraints over exactly these variables.
func (n network) on(vars ...Var) []table {
	return slices.DeleteFunc(slices.Clone(n.constraints), func(c table) bool {
		return len(c.vars) != len(vars) || !isSubset(c.vars, vars)
	})
}

// standard returns n with one constraint for each set of least to most variables.
func (n network) standard(least, most int) network {
	s := network{points: n.points, domains: n.domains}
	for _, vars := range subsets(variables(len(n.domains)), least, most) {
		s.constraints = append(s.constraints, shadow(n.points, vars, n.on(vars...)...))
	}
	return s
}

// A demand says that every element of a table extends to a point at which others hold.
// A notion of consistency is a list of demands.
type demand struct {
	of     table
	others []table
}

// prune deletes the elements that break a demand, and reports whether there were any.
func (n network) prune(demands []demand) (broken bool) {
	for _, d := range demands {
		supported := shadow(n.points, d.of.vars, d.others...)
		for p := range d.of.points {
			if !supported.points[p] {
				delete(d.of.points, p)
				broken = true
			}
		}
	}
	return broken
}

// greatest makes n the greatest network below it that meets the demands: an element
// without support has none in any smaller network either. It reports whether every
// table has an element left.
func (n network) greatest(demands []demand) bool {
	for again := true; again; {
		again = n.prune(demands)
	}
	for _, c := range n.constraints {
		n.prune([]demand{{c, n.domains}})
	}
	return !slices.ContainsFunc(slices.Concat(n.domains, n.constraints), func(t table) bool { return len(t.points) == 0 })
}

// problems draws problems with constraints of least to most variables. Tuples are
// tossed for evenly, since rapid's own bias makes nearly every problem trivial.
func problems(least, most int) *rapid.Generator[Problem] {
	return rapid.Custom(func(t *rapid.T) Problem {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		p := Problem{Domains: make([][]int, 2+random.IntN(3))}
		for x := range p.Domains {
			p.Domains[x] = random.Perm(3)[:2+random.IntN(2)]
		}
		for range 1 + random.IntN(5) {
			arity := min(least+random.IntN(most-least+1), len(p.Domains))
			var scheme []Var
			for _, x := range random.Perm(len(p.Domains))[:arity] {
				scheme = append(scheme, Var(x))
			}
			var tuples [][]int
			for _, q := range space(slices.Repeat([][]int{{0, 1, 2}}, arity)) {
				if random.IntN(5) < 3 {
					tuples = append(tuples, q[:arity])
				}
			}
			p.Constraints = append(p.Constraints, must(relations.New(scheme, tuples...)))
		}
		return p
	})
}
