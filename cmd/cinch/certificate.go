package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
)

// A certificateFile passes a certificate on to its destination, which is touched only
// from the first write and replaced only by close. It keeps a failure to write for
// close to report, so that a full disk does not cost the result of the run.
type certificateFile struct {
	*destination
	starting func() // if not nil, it is called before anything is written

	pipe    *io.PipeWriter
	written chan error
}

// certificateFile checks that a certificate of the model in the file input can be written to name.
func (p *process) certificateFile(name, input string) (*certificateFile, error) {
	d, err := p.answerFile(name, input, "certificate")
	if err != nil {
		return nil, err
	}
	p.noteExtension(d, "to be a certificate in the VIPR format", ".vipr")
	return &certificateFile{destination: d}, nil
}

// answerFile checks that an answer of some kind can be written to name, and would not replace the model in input.
func (p *process) answerFile(name, input, kind string) (*destination, error) {
	d, err := p.destination(name)
	if err != nil {
		return nil, err
	}
	if model, err := os.Stat(input); err == nil && input != standardStream && model.Mode().IsRegular() && os.SameFile(model, d.old) {
		return nil, writeError(name, errors.New("the "+kind+" would replace its model"))
	}
	return d, nil
}

// reportPrinter returns the printer for the report of a run that writes to file and certificate,
// either of which may be nil. It moves to standard error if one of them takes standard output.
func (p *process) reportPrinter(file *destination, certificate *certificateFile, json bool) (*printer, error) {
	var proof *destination
	if certificate != nil {
		proof = certificate.destination
	}
	return p.printerBeside(json, flagOutput{"-o", file}, flagOutput{"--certificate", proof})
}

// A flagOutput is where a flag has a run write. Its destination is nil if the flag was not given.
type flagOutput struct {
	flag string
	*destination
}

// printerBeside is reportPrinter for any outputs, no two of which may go to the same place.
func (p *process) printerBeside(json bool, outputs ...flagOutput) (*printer, error) {
	report := p.stdout
	for i, o := range outputs {
		if o.destination == nil {
			continue
		}
		for _, other := range outputs[i+1:] {
			if other.destination != nil && o.collides(other.destination) {
				return nil, errors.New(o.flag + " and " + other.flag + " cannot write to the same place")
			}
		}
		if o.stream == p.stdout {
			if json {
				return nil, errors.New("--json needs standard output to itself, so give a file to " + o.flag)
			}
			report = p.stderr
		}
	}
	return p.printer(report), nil
}

func (f *certificateFile) Write(text []byte) (int, error) {
	if f.pipe == nil {
		if f.starting != nil {
			f.starting()
		}
		r, w := io.Pipe()
		f.pipe, f.written = w, make(chan error, 1)
		go func() {
			f.written <- f.write(func(w io.Writer) error {
				_, err := io.Copy(w, r)
				return err
			})
			_ = r.Close() // this cannot fail
		}()
	}
	_, _ = f.pipe.Write(text) // it fails only once f.written has the reason
	return len(text), nil
}

// close puts the certificate in place, or drops it if failure is not nil.
func (f *certificateFile) close(failure error) error {
	if f.pipe == nil {
		return nil
	}
	f.pipe.CloseWithError(failure)
	return <-f.written
}

// collides reports whether what is written to d would replace what is written to other, or mix with it.
func (d *destination) collides(other *destination) bool {
	if d.stream != nil || other.stream != nil {
		return d.stream == other.stream
	}
	if d.old != nil || other.old != nil {
		return !d.isSpecial() && os.SameFile(d.old, other.old)
	}
	dir, name := filepath.Split(d.path)
	otherDir, otherName := filepath.Split(other.path)
	here, _ := os.Stat(dir + ".")
	there, _ := os.Stat(otherDir + ".")
	return name == otherName && os.SameFile(here, there)
}
