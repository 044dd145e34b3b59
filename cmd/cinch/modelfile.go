package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A modelFile is a destination for a model, and the format that its name asks for.
type modelFile struct {
	*destination
	format format.Format
}

// modelFile checks that a model can be written to name. One with no extension, such as /dev/stdout, gets .lin.
func (p *process) modelFile(name string) (*modelFile, error) {
	d, err := p.destination(name)
	if err != nil {
		return nil, err
	}
	f, known := format.ByName(name)
	if !known {
		if unpacked, _ := cutGzip(name); filepath.Ext(unpacked) != "" {
			return nil, writeError(name, errors.New("its extension names no format; use .lin"))
		}
		f = format.Lin
	}
	// Only a writer knows whether its format can be written.
	if _, err := format.Write(io.Discard, linear.NewSystem(), f); err != nil {
		return nil, fmt.Errorf("%s: %w; use .lin", name, err)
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
		p.say("%s: note: %s", file.name, note)
	}
	return nil
}
