package relations

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
)

// A Rule is a family of reduction functions, for [Problem.Reduce]. All of them are
// inflationary, monotonic and idempotent, and lose no solution.
type Rule struct {
	plan func(shape) (plan, error)
}

// A shape is all that a rule needs to know of a problem.
type shape struct {
	vars    int
	schemes [][]Var
}

// A plan is a rule laid out over one shape.
type plan struct {
	standard [][]Var // if not nil, the schemes of the constraints that replace the problem's
	steps    []step
}

// A step is one reduction function. It joins all its components, which are distinct,
// and replaces each one that it reduces with its projection of the join.
type step struct{ reads, reduces components }

type components = []fixpoint.Component

func domain(x Var) fixpoint.Component { return fixpoint.Component(x) }

func (s shape) constraint(i int) fixpoint.Component { return fixpoint.Component(s.vars + i) }

// relax returns the step C := Π(C ⋈ C₁ ⋈ … ⋈ Cₖ), by the numbers of the constraints.
func (s shape) relax(c int, others ...int) step {
	st := step{reduces: components{s.constraint(c)}}
	for _, i := range others {
		if other := s.constraint(i); i != c && !slices.Contains(st.reads, other) {
			st.reads = append(st.reads, other)
		}
	}
	return st
}

// revise returns the step that keeps the values of x with a partner for y in constraint c.
func (s shape) revise(c int, x, y Var) step {
	return step{components{s.constraint(c), domain(y)}, components{domain(x)}}
}

func (s shape) checkBinary() error {
	for i, scheme := range s.schemes {
		if len(scheme) != 2 {
			return fmt.Errorf("relations: the rule needs binary constraints, but constraint %d has the scheme %v", i, scheme)
		}
	}
	return nil
}

// ranks returns the place of each variable in order, which must list them all once.
func (s shape) ranks(order []Var) ([]int, error) {
	if err := checkScheme(order); err != nil {
		return nil, err
	}
	if len(order) != s.vars || s.vars > 0 && int(slices.Max(order)) >= s.vars {
		return nil, fmt.Errorf("relations: %v is not an order of all %d variables", order, s.vars)
	}
	rank := make([]int, s.vars)
	for i, x := range order {
		rank[x] = i
	}
	return rank, nil
}

// checkSize refuses a rule whose functions have so many operands for each choice of k among n.
func checkSize(n, k, operands int) error {
	size := new(big.Int).Binomial(int64(n), int64(k))
	if size.Mul(size, big.NewInt(int64(operands))).Cmp(big.NewInt(maxSize)) > 0 {
		return fmt.Errorf("%w: functions for every choice of %d among %d", ErrTooLarge, k, n)
	}
	return nil
}

// Relaxation returns the relaxation rule of Example 4. Each group lists constraints
// C₁, …, Cₖ by their index in the problem, and gives the function
// C₁ := Π(C₁ ⋈ … ⋈ Cₖ), which keeps the tuples of C₁ that extend to the whole group.
func Relaxation(groups ...[]int) Rule {
	groups = cloneAll(groups)
	return Rule{func(s shape) (p plan, _ error) {
		for _, g := range groups {
			if len(g) == 0 {
				return plan{}, errors.New("relations: a group has no constraint")
			}
			if slices.Min(g) < 0 || slices.Max(g) >= len(s.schemes) {
				return plan{}, fmt.Errorf("relations: the group %v is not among the %d constraints", g, len(s.schemes))
			}
			p.steps = append(p.steps, s.relax(g[0], g[1:]...))
		}
		return p, nil
	}}
}

// Arc returns the rule for arc consistency of constraints of any arity (Examples 8
// and 11): every value of a domain occurs in a tuple of each constraint on its variable.
// Each constraint C gives one function, Dᵢ := Πᵢ(C ∩ D₁ × … × Dₖ) for all i at once.
func Arc() Rule {
	return Rule{func(s shape) (p plan, _ error) {
		for c, scheme := range s.schemes {
			st := step{reads: components{s.constraint(c)}}
			for _, x := range scheme {
				st.reduces = append(st.reduces, domain(x))
			}
			p.steps = append(p.steps, st)
		}
		return p, nil
	}}
}

// BinaryArc returns the rule of AC-3 (Example 7). Every constraint must be binary, and
// gives two functions, π₁ and π₂, which each reduce one of its domains. The result is
// that of [Arc] (section 4.3).
func BinaryArc() Rule {
	return Rule{func(s shape) (p plan, _ error) {
		if err := s.checkBinary(); err != nil {
			return plan{}, err
		}
		for c, xy := range s.schemes {
			p.steps = append(p.steps, s.revise(c, xy[0], xy[1]), s.revise(c, xy[1], xy[0]))
		}
		return p, nil
	}}
}

// DirectionalArc returns the half of [BinaryArc] that reduces the earlier variable of
// each constraint, in an order of all variables (section 4.1). The functions for late
// variables come first, so a queue reaches the fixpoint in its first pass.
func DirectionalArc(order ...Var) Rule {
	order = slices.Clone(order)
	return Rule{func(s shape) (p plan, _ error) {
		rank, err := s.ranks(order)
		err = cmp.Or(err, s.checkBinary())
		if err != nil {
			return plan{}, err
		}
		byLater := make([][]step, s.vars)
		for c, xy := range s.schemes {
			x, y := xy[0], xy[1]
			if rank[x] > rank[y] {
				x, y = y, x
			}
			byLater[rank[y]] = append(byLater[rank[y]], s.revise(c, x, y))
		}
		slices.Reverse(byLater)
		p.steps = slices.Concat(byLater...)
		return p, nil
	}}
}

// Path returns the rule of PC-2 (Example 5), for path consistency: every pair allowed
// for x and y extends to any third variable z. Its functions are
// C(x,y) := C(x,y) ∩ Π(C(x,z) ⋈ C(z,y)).
//
// Every constraint must be binary. The result keeps the domains, and has one constraint
// for each pair of variables, in the order [0 1], [0 2], [1 2], [0 3] and so on.
func Path() Rule {
	return Rule{func(s shape) (plan, error) {
		order := make([]Var, s.vars)
		for x := range order {
			order[x] = Var(x)
		}
		return s.paths(order, func(int) []Var { return order })
	}}
}

// DirectionalPath returns the functions of [Path] for which z comes after x and y, in
// an order of all variables (section 4.1). Those for a late z come first, so a queue
// reaches the fixpoint in its first pass.
func DirectionalPath(order ...Var) Rule {
	order = slices.Clone(order)
	return Rule{func(s shape) (plan, error) {
		if _, err := s.ranks(order); err != nil {
			return plan{}, err
		}
		return s.paths(order, func(k int) []Var { return order[:k] })
	}}
}

// paths plans the paths through each z = order[k], last first, between two of ends(k).
func (s shape) paths(order []Var, ends func(k int) []Var) (p plan, _ error) {
	// Three variables give at most three functions of three operands.
	if err := cmp.Or(s.checkBinary(), checkSize(s.vars, 3, 3*3)); err != nil {
		return plan{}, err
	}
	for y := range Var(s.vars) {
		for x := range y {
			p.standard = append(p.standard, []Var{x, y})
		}
	}
	pair := func(x, y Var) int { return int(max(x, y)*(max(x, y)-1)/2 + min(x, y)) }
	for k, z := range slices.Backward(order) {
		for i, y := range ends(k) {
			for _, x := range ends(k)[:i] {
				if x != z && y != z {
					p.steps = append(p.steps, s.relax(pair(x, y), pair(x, z), pair(z, y)))
				}
			}
		}
	}
	return p, nil
}

// Relational returns the rule for relational m-consistency (Example 12), for m ≥ 1: an
// assignment to some variables of any m constraints extends to all m, if it satisfies
// the constraints within those variables. For each such set t of variables the function
// is Cₜ := Cₜ ∩ Πₜ(C₁ ⋈ … ⋈ Cₘ). Its fixpoint is m-consistent, but a greater problem
// may be so too.
//
// The result keeps the domains, and has one constraint for each nonempty set of
// variables, in the order [0], [1], [0 1], [2] and so on. If those are fewer than m, all
// are joined. With 2ⁿ − 1 constraints to choose from, only a handful of variables fit.
func Relational(m int) Rule {
	return Rule{func(s shape) (p plan, _ error) {
		if m < 1 {
			return plan{}, fmt.Errorf("relations: m-consistency needs m ≥ 1, not %d", m)
		}
		const mostVars = 11 // one more exceeds maxSize for every m
		if s.vars > mostVars {
			return plan{}, fmt.Errorf("%w: every set of %d variables", ErrTooLarge, s.vars)
		}
		// A set of variables is a bit mask t, and its constraint has the number t − 1.
		sets := 1<<s.vars - 1
		m := min(m, sets)
		if err := checkSize(sets, m, sets*m); err != nil {
			return plan{}, err
		}
		p.standard = make([][]Var, sets)
		for t := 1; t <= sets; t++ {
			for x := range Var(s.vars) {
				if t>>x&1 == 1 {
					p.standard[t-1] = append(p.standard[t-1], x)
				}
			}
		}
		var choose func(group []int, from, union int)
		choose = func(group []int, from, union int) {
			if len(group) == m {
				for t := union; t > 0; t = (t - 1) & union {
					p.steps = append(p.steps, s.relax(t-1, group...))
				}
				return
			}
			for c := from; c+m-len(group) <= sets; c++ {
				choose(append(group, c), c+1, union|(c+1))
			}
		}
		choose(nil, 0, 0)
		return p, nil
	}}
}
