package constraints_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

// Three jobs go to different workers, and the slowest job should be as quick as it can be.
func Example() {
	hours := [][]int64{{4, 2, 8}, {4, 3, 7}, {3, 1, 6}} // by job and worker

	m := constraints.New()
	worker, takes := m.Vars("worker", 3, intervals.New(0, 2)), m.Vars("takes", 3, intervals.New(0, 9))
	for job, h := range hours {
		m.Element("hours", takes[job], worker[job], []linear.Var{m.Const(h[0]), m.Const(h[1]), m.Const(h[2])})
	}
	m.AllDifferent("one job each", worker...)
	slowest := m.Var("slowest", intervals.New(0, 9))
	m.Max("slowest", slowest, takes...)
	m.Minimize(linear.SumOf(slowest))

	answer, err := linear.Solve(context.Background(), m.System)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Objective, answer.Solution[worker[2]])
	// Output: optimal 6 2
}

func ExampleModel_Explain() {
	m := constraints.New()
	side, area := m.Var("side", intervals.New(0, 9)), m.Var("area", intervals.New(0, 99))
	m.Product("square", area, side, side)
	m.In("on offer", area, []int64{20, 30, 40})
	m.Add("not tiny", linear.SumOf(side).AtLeast(2))

	clash, err := m.Explain(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %q\n", clash.Status, clash.Names)
	// Output: infeasible: ["on offer" "square"]
}
