package format_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/cinch-solver/cinch/linear/format"
)

func Example() {
	const text = `
x, y in 0..9
balance: 3x = 5y + 4   # terms on both sides
x < 2.5 y
`
	m, err := format.Read(strings.NewReader(text), "plan.lin")
	if err != nil {
		log.Fatal(err)
	}
	if _, err := format.Write(os.Stdout, m.System, format.Lin); err != nil {
		log.Fatal(err)
	}
	// Output:
	// x in 0..9
	// y in 0..9
	// balance: 3x - 5y = 4
	// x - 2.5 y <= -0.5
}

func ExampleError() {
	_, err := format.Read(strings.NewReader("vans, trucks in 0..9\n2 vans + 5 truks >= 11\n"), "fleet.lin")
	if e, ok := errors.AsType[*format.Error](err); ok {
		fmt.Println(e)
		fmt.Println(e.Excerpt())
	}
	// Output:
	// fleet.lin:2:12: "truks" is not declared: did you mean "trucks"?
	// 2 vans + 5 truks >= 11
	//            ^
}
