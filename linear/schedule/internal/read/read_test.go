package read

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

func readText(t *testing.T, text string, options Options) *Project {
	t.Helper()
	p, _, err := File(Input{Name: "f", Reader: strings.NewReader(text)}, options)
	require.NoError(t, err)
	return p
}

func TestTwoCapacitiesForLookAlikeNamesGetAWarning(t *testing.T) {
	capacity := func(name string, n Amount) ResourceOption { return ResourceOption{Name: name, Setting: Capacity(n)} }
	for _, text := range []string{
		"name,duration,needs\na,1,Al Bo\nb,1,Al  Bo\n",
		`{"resources": [{"name": "Al Bo"}], "tasks": [{"name": "a", "duration": 1}]}`,
	} {
		read := func(first ResourceOption) *Project {
			return readText(t, text, Options{Resources: []ResourceOption{first, capacity("Al Bo", 4)}})
		}
		p := read(capacity("Al  Bo", 3))
		assert.Equal(t, []Resource{{Name: "Al Bo", Capacity: 4}}, p.Resources)
		require.Len(t, p.Warnings, 1)
		assert.ErrorContains(t, p.Warnings[0], `"Al  Bo" and "Al Bo" look alike, and count as one, with the capacity 4 and not 3`)

		assert.Empty(t, read(capacity("Al  Bo", 4)).Warnings, "the capacities agree")
		assert.Empty(t, read(capacity("Al Bo", 3)).Warnings, "a repeated option overrides")
	}
}

func TestAFaultIsLocatedAtItsFieldOrElseItsPart(t *testing.T) {
	_, places, err := File(Input{Name: "f", Reader: strings.NewReader("name,duration\na,1\nb,2\n")}, Options{})
	require.NoError(t, err)
	for site, want := range map[part.Site]string{
		part.Task.At(1).In("duration"): "f:3:3: bad", part.Task.At(1).In("lag"): "f:3:1: bad", part.Goal.At(0): "f: bad",
	} {
		assert.ErrorContains(t, places.Locate(&part.Error{Site: site, Message: "bad"}), want)
	}
}

// FuzzJSONTree holds the walk over a JSON text against package json.
func FuzzJSONTree(f *testing.F) {
	f.Add(`{"tasks": [{"name": "a", "duration": 1, "pin": null}], "goal": {"lateness": true}}`)
	f.Add(` [ "a\\", "\"]", {"}": [null, -1e3, true], "": {}} ] `)
	f.Fuzz(func(t *testing.T, text string) {
		r := &reader{text: []byte(strings.ReplaceAll(text, "\r", "\n"))}
		var scalars, want []string
		var walk func(n node)
		walk = func(n node) {
			if n.kind == scalarNode {
				scalars = append(scalars, n.text)
			} else if n.kind != absent {
				for item := range r.items(n, n.kind) {
					if n.kind == objectNode {
						scalars = append(scalars, item.key.text)
					}
					walk(item)
				}
			}
		}
		walk(r.tree())
		require.Equal(t, json.Valid(r.text), r.err == nil)
		d := json.NewDecoder(bytes.NewReader(r.text))
		d.UseNumber()
		for token, err := d.Token(); r.err == nil && err == nil; token, err = d.Token() {
			if _, isBracket := token.(json.Delim); !isBracket && token != nil {
				want = append(want, fmt.Sprint(token))
			}
		}
		require.Equal(t, want, scalars)
	})
}
