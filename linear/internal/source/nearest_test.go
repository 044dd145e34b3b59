package source

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlySlipsGetASuggestion(t *testing.T) {
	names := []string{"x", "pin", "name", "after", "one of", "duration", "größe", "truck_1", "truck_12"}
	for typed, want := range map[string]string{
		"X": "x", "pn": "pin", "naem": "name", "aftr": "after", "One_Of": "one of", "durashon": "duration",
		"grüße": "größe", "Truck12": "truck_12", "truk_1": "truck_1",
		"y": "", "ID": "", "note": "", "owner": "", "location": "", "_": "", "": "",
	} {
		got, ok := Nearest(typed, slices.Values(names))
		assert.Equal(t, want, got, typed)
		assert.Equal(t, want != "", ok, typed)
	}
}
