package separate

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRestsDoubleUntilASuccess(t *testing.T) {
	const success = 10 // the only round in which Gomory would find a cut
	var r rests
	var runs []int
	for round := range 15 {
		resting := r.pass()
		assert.Zero(t, resting&^Gomory)
		fruitless := Separator(0)
		if resting == 0 {
			runs = append(runs, round)
			if round != success {
				fruitless = Gomory
			}
		}
		r.record(^resting, fruitless)
	}
	assert.Equal(t, []int{0, 2, 5, 10, 11, 13}, runs)
}
