package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A modelFile is a destination for a model, and the format to write there.
type modelFile struct {
	*destination
	format format.Format
}

// addOutputFormat adds the flag that overrides the format in an output's name.
func addOutputFormat(cmd *cobra.Command, target *format.Format) {
	addChoice(cmd, target, "to", "write this format, whatever the name", format.Format.String, format.Lin, format.LP, format.MPS)
}

// modelFile checks that a model can be written to name. If f is 0, the name gives the
// format, and one with no extension, such as /dev/stdout, gets .lin.
func (p *process) modelFile(name string, f format.Format) (*modelFile, error) {
	const advice = "use .lin, .lp or .mps, or give --to"
	d, err := p.destination(name)
	if err != nil {
		return nil, err
	}
	named, _ := format.ByName(name)
	if unpacked, _ := cutGzip(name); f == 0 && named == 0 && filepath.Ext(unpacked) != "" {
		return nil, writeError(name, errors.New("its extension names no format; "+advice))
	}
	f = cmp.Or(f, named, format.Lin)
	// Only a writer knows whether its format can be written.
	if _, err := format.Write(io.Discard, linear.NewSystem(), f); err != nil {
		return nil, fmt.Errorf("%s: %w; %s", name, err, advice)
	}
	return &modelFile{destination: d, format: f}, nil
}

// save writes sys to file, and prints what the writer had to change on the way.
func (p *process) save(file *modelFile, sys *linear.System) error {
	var notes []string
	err := file.write(func(w io.Writer) (err error) {
		notes, err = format.Write(w, sys, file.format)
		return err
	})
	if err != nil {
		return err
	}
	for _, note := range notes {
		p.note(file, note)
	}
	return nil
}

// note tells the user something about what was written to file.
func (p *process) note(file *modelFile, text string) {
	name := file.name
	if name == standardStream {
		name = "<stdout>"
	}
	p.say("%s: note: %s", name, text)
}
