package schedule_test

import (
	"fmt"
	"log"

	"github.com/cinch-solver/cinch/linear/schedule"
)

func ExampleReadWorkbook() {
	rows := [][]string{{"Task", "Duration"}, {"dig", "2"}, {"pour", "3", "later"}} // from a spreadsheet library
	book := schedule.Workbook{Sheets: []schedule.Sheet{{
		Name: "Tasks",
		Rows: func() ([][]string, error) { return rows, nil },
	}}}
	project, err := schedule.ReadWorkbook(book, "plan.xlsx")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(project.Tasks), "tasks")
	fmt.Println(project.Warnings[0])
	// Output:
	// 2 tasks
	// plan.xlsx: Tasks!C3: "later" is under no heading, and is not used; nor is any cell like it
}
