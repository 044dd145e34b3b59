package relations_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/fixpoint/relations"
)

type (
	Var      = relations.Var
	Relation = relations.Relation[int]
	Problem  = relations.Problem[int]
)

func must(r Relation, err error) Relation {
	if err != nil {
		log.Fatal(err)
	}
	return r
}

// less is x < y on 1, 2 and 3.
func less(x, y Var) Relation {
	return must(relations.New([]Var{x, y}, []int{1, 2}, []int{1, 3}, []int{2, 3}))
}

// differ is x ≠ y on 1 and 2.
func differ(x, y Var) Relation { return must(relations.New([]Var{x, y}, []int{1, 2}, []int{2, 1})) }

// over returns the problem with these constraints on three variables from 1 to 3.
func over(constraints ...Relation) Problem {
	return Problem{Domains: [][]int{{1, 2, 3}, {1, 2, 3}, {1, 2, 3}}, Constraints: constraints}
}

func Example() {
	// A wall and a door, and the colours that go together.
	const wall, door = 0, 1
	matches, err := relations.New([]relations.Var{wall, door},
		[]string{"white", "red"}, []string{"grey", "blue"}, []string{"cream", "green"})
	if err != nil {
		log.Fatal(err)
	}
	p := relations.Problem[string]{
		Domains:     [][]string{wall: {"white", "grey"}, door: {"red", "green"}},
		Constraints: []relations.Relation[string]{matches},
	}
	p, outcome, err := p.Reduce(context.Background(), relations.Arc(), fixpoint.Loop{})
	fmt.Println(p.Domains, outcome, err)
	// Output: [[white] [red]] stable <nil>
}

func ExampleJoin() {
	fmt.Println(relations.Join(context.Background(), less(0, 1), less(1, 2)))
	// Output: [0 1 2]: [[1 2 3]] <nil>
}

func ExampleRelation_Project() {
	fmt.Println(less(0, 1).Project(1))
	// Output: [1]: [[2] [3]] <nil>
}

func ExampleRelaxation() {
	// Reduce constraint 0 with the help of constraint 1.
	p := over(less(0, 1), less(1, 2))
	p, outcome, err := p.Reduce(context.Background(), relations.Relaxation([]int{0, 1}), fixpoint.Loop{})
	fmt.Println(p.Constraints[0], outcome, err)
	// Output: [0 1]: [[1 2]] stable <nil>
}

func ExampleArc() {
	sum := must(relations.New([]Var{0, 1, 2}, []int{1, 1, 2}, []int{1, 2, 3}, []int{2, 1, 3})) // x₀ + x₁ = x₂
	p, outcome, err := over(sum, less(0, 1)).Reduce(context.Background(), relations.Arc(), fixpoint.Loop{})
	fmt.Println(p.Domains, outcome, err)
	// Output: [[1] [2] [3]] stable <nil>
}

func ExampleBinaryArc() {
	p := over(less(0, 1), less(1, 2))
	p, outcome, err := p.Reduce(context.Background(), relations.BinaryArc(), fixpoint.Loop{Algorithm: fixpoint.CII})
	fmt.Println(p.Domains, outcome, err)
	// Output: [[1] [2] [3]] stable <nil>
}

func ExampleDirectionalArc() {
	// Each value has a partner in the later domains, but not always in the earlier ones.
	p := over(less(0, 1), less(1, 2))
	p, outcome, err := p.Reduce(context.Background(), relations.DirectionalArc(0, 1, 2), fixpoint.Loop{})
	fmt.Println(p.Domains, outcome, err)
	// Output: [[1] [1 2] [1 2 3]] stable <nil>
}

func ExamplePath() {
	// Two colours do not suffice for a triangle, which arcs alone cannot see.
	p := over(differ(0, 1), differ(1, 2), differ(0, 2))
	for _, rule := range []relations.Rule{relations.Arc(), relations.Path()} {
		_, outcome, err := p.Reduce(context.Background(), rule, fixpoint.Loop{})
		fmt.Println(outcome, err)
	}
	// Output:
	// stable <nil>
	// empty <nil>
}

func ExampleDirectionalPath() {
	// x₀ and x₁ both differ from x₂, so they are equal.
	p := over(differ(0, 2), differ(1, 2))
	p, outcome, err := p.Reduce(context.Background(), relations.DirectionalPath(0, 1, 2), fixpoint.Loop{})
	fmt.Println(p.Constraints[0], outcome, err)
	// Output: [0 1]: [[1 1] [2 2]] stable <nil>
}

func ExampleRelational() {
	p := over(less(0, 1), less(1, 2))
	p, outcome, err := p.Reduce(context.Background(), relations.Relational(2), fixpoint.Loop{})
	fmt.Println(outcome, err)
	for _, c := range p.Constraints {
		fmt.Println(c)
	}
	// Output:
	// stable <nil>
	// [0]: [[1]]
	// [1]: [[2]]
	// [0 1]: [[1 2]]
	// [2]: [[3]]
	// [0 2]: [[1 3]]
	// [1 2]: [[2 3]]
	// [0 1 2]: [[1 2 3]]
}
