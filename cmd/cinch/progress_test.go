package main

import (
	"bytes"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestProgressKeepsToOneLineAndErasesIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen bytes.Buffer
		line := startProgress(&screen, "a text that is too wide", func() int { return 11 })
		time.Sleep(progressDelay + progressPeriod/2)
		line.set("two")
		time.Sleep(progressPeriod)
		line.erase()
		line.erase()
		assert.Equal(t, "\r0s  a text\r"+"\r0s  two   \r"+"\r       \r", screen.String())
	})
}

func TestShortRunsAndFilesGetNoProgress(t *testing.T) {
	var screen bytes.Buffer
	synctest.Test(t, func(*testing.T) {
		line := startProgress(&screen, "text", func() int { return 80 })
		time.Sleep(progressDelay / 2)
		line.erase()
	})
	assert.Empty(t, screen.String())
	assert.Nil(t, (&process{stderr: &screen}).progress("text"))
}
