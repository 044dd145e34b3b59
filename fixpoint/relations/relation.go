package relations

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
)

// ErrTooLarge reports that a join or a rule would build more than a few million
// values. Both grow exponentially, and an error is kinder than running out of memory.
var ErrTooLarge = errors.New("relations: too large to enumerate")

// maxSize bounds the values in a join, and the operands of a rule's functions in all.
const maxSize = 1 << 22

// A Var is a variable. A problem numbers its variables from 0.
type Var int32

// A Relation is a finite set of tuples over a scheme, which is a sequence of distinct
// variables. It never changes. The zero value has no variable and no tuple.
type Relation[V cmp.Ordered] struct {
	scheme []Var
	tuples [][]V // ascending and distinct
}

// New returns the relation that holds these tuples, each with a value for every
// variable of the scheme. Their order and repetition do not matter.
func New[V cmp.Ordered](scheme []Var, tuples ...[]V) (Relation[V], error) {
	if err := checkScheme(scheme); err != nil {
		return Relation[V]{}, err
	}
	for _, t := range tuples {
		if len(t) != len(scheme) {
			return Relation[V]{}, fmt.Errorf("relations: a tuple has %d values, but the scheme %v has %d variables", len(t), scheme, len(scheme))
		}
	}
	return setOf(slices.Clone(scheme), cloneAll(tuples)), nil
}

func checkScheme(scheme []Var) error {
	sorted := slices.Sorted(slices.Values(scheme))
	for i, x := range sorted {
		if x < 0 {
			return fmt.Errorf("relations: variable %d is negative", x)
		}
		if i > 0 && x == sorted[i-1] {
			return fmt.Errorf("relations: variable %d occurs twice in %v", x, scheme)
		}
	}
	return nil
}

// setOf makes a relation of tuples, which it sorts in place and keeps.
func setOf[V cmp.Ordered](scheme []Var, tuples [][]V) Relation[V] {
	slices.SortFunc(tuples, slices.Compare)
	return Relation[V]{scheme, slices.CompactFunc(tuples, same)}
}

// same is equality under the order of the tuples, in which even NaN equals itself.
func same[V cmp.Ordered](s, t []V) bool { return slices.Compare(s, t) == 0 }

func cloneAll[V cmp.Ordered](tuples [][]V) [][]V {
	clones := make([][]V, len(tuples))
	for i, t := range tuples {
		clones[i] = slices.Clone(t)
	}
	return clones
}

// Scheme returns a copy of the variables of r.
func (r Relation[V]) Scheme() []Var { return slices.Clone(r.scheme) }

// Tuples returns a copy of the tuples of r, in ascending order.
func (r Relation[V]) Tuples() [][]V { return cloneAll(r.tuples) }

// IsEmpty reports whether r has no tuple.
func (r Relation[V]) IsEmpty() bool { return len(r.tuples) == 0 }

// Equal reports whether r and s have the same scheme, in order, and the same tuples.
func (r Relation[V]) Equal(s Relation[V]) bool {
	return slices.Equal(r.scheme, s.scheme) && slices.EqualFunc(r.tuples, s.tuples, same)
}

// String returns the scheme and then the tuples, as in "[0 1]: [[3 4] [3 5]]".
func (r Relation[V]) String() string { return fmt.Sprintf("%v: %v", r.scheme, r.tuples) }

// Project returns Πₛ(r) = {d[s] : d ∈ r}, for distinct variables s of r in any order.
func (r Relation[V]) Project(s ...Var) (Relation[V], error) {
	if err := checkScheme(s); err != nil {
		return Relation[V]{}, err
	}
	for _, x := range s {
		if !slices.Contains(r.scheme, x) {
			return Relation[V]{}, fmt.Errorf("relations: variable %d is not in the scheme %v", x, r.scheme)
		}
	}
	return r.project(slices.Clone(s)), nil
}

func (r Relation[V]) project(s []Var) Relation[V] {
	columns := r.columns(s)
	tuples := make([][]V, len(r.tuples))
	for i, t := range r.tuples {
		tuples[i] = pick(t, columns)
	}
	return setOf(s, tuples)
}

// columns returns the places in r's scheme of the variables of s.
func (r Relation[V]) columns(s []Var) []int {
	columns := make([]int, len(s))
	for i, x := range s {
		columns[i] = slices.Index(r.scheme, x)
	}
	return columns
}

func pick[V cmp.Ordered](t []V, columns []int) []V {
	picked := make([]V, len(columns))
	for i, c := range columns {
		picked[i] = t[c]
	}
	return picked
}

// Join returns r₁ ⋈ … ⋈ rₖ: the tuples d with d[sᵢ] ∈ rᵢ for the scheme sᵢ of every rᵢ.
// Its variables come in order of first appearance. It joins from left to right, and
// fails with [ErrTooLarge] or the context's error.
func Join[V cmp.Ordered](ctx context.Context, rs ...Relation[V]) (Relation[V], error) {
	joined := Relation[V]{tuples: [][]V{{}}} // the identity of ⋈
	for _, r := range rs {
		var err error
		joined, err = joined.join(ctx, r)
		if err != nil {
			return Relation[V]{}, err
		}
	}
	return joined, nil
}

// join sorts s by the shared variables and looks up each tuple of r in it, so the
// result comes out in order.
func (r Relation[V]) join(ctx context.Context, s Relation[V]) (Relation[V], error) {
	var shared, fresh []Var
	for _, x := range s.scheme {
		if slices.Contains(r.scheme, x) {
			shared = append(shared, x)
		} else {
			fresh = append(fresh, x)
		}
	}
	index, columns := s.project(slices.Concat(shared, fresh)).tuples, r.columns(shared)
	byKey := func(u, key []V) int { return slices.Compare(u[:len(key)], key) }
	joined := Relation[V]{scheme: slices.Concat(r.scheme, fresh)}
	// A result with no more tuples than an operand is no explosion, whatever its size.
	most := max(maxSize/max(len(joined.scheme), 1), len(r.tuples), len(s.tuples))
	for _, t := range r.tuples {
		if err := ctx.Err(); err != nil {
			return Relation[V]{}, err
		}
		key := pick(t, columns)
		i, _ := slices.BinarySearchFunc(index, key, byKey)
		for ; i < len(index) && byKey(index[i], key) == 0; i++ {
			if len(joined.tuples) == most {
				return Relation[V]{}, fmt.Errorf("%w: a join of more than %d tuples", ErrTooLarge, most)
			}
			joined.tuples = append(joined.tuples, slices.Concat(t, index[i][len(key):]))
		}
	}
	return joined, nil
}
