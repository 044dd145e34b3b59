package fixpoint_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cinch-solver/cinch/fixpoint"
)

func TestOnlyTheFormsWithAQueueAreQueued(t *testing.T) {
	for a, want := range map[fixpoint.Algorithm]bool{fixpoint.CI: false, fixpoint.CII: false, fixpoint.CIQ: true, fixpoint.CIIQ: true} {
		assert.Equal(t, want, a.IsQueued(), a)
	}
}

func TestTheFirstValuePastTheAlgorithmsPrintsAsANumber(t *testing.T) {
	assert.Equal(t, "fixpoint.Algorithm(4)", (fixpoint.CIIQ + 1).String())
}
