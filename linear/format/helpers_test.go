package format_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

func read(t require.TestingT, name, text string) *format.Model {
	m, err := format.Read(strings.NewReader(text), name)
	require.NoError(t, err)
	return m
}

// written returns sys as Lin text, without the final line break.
func written(t require.TestingT, sys *linear.System) string {
	var out strings.Builder
	notes, err := format.Write(&out, sys, format.Lin)
	require.NoError(t, err)
	require.Empty(t, notes)
	return strings.TrimSuffix(out.String(), "\n")
}

func refusal(t *testing.T, name, text string) *format.Error {
	t.Helper()
	_, err := format.Read(strings.NewReader(text), name)
	var e *format.Error
	require.ErrorAs(t, err, &e)
	return e
}

func warnings(m *format.Model) string {
	var lines []string
	for _, w := range m.Warnings {
		lines = append(lines, w.String())
	}
	return strings.Join(lines, "\n")
}
