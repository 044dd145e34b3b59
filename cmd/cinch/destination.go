package main

import (
	"compress/gzip"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A destination is a place that a command will write to. A file there is replaced in
// one step, so it holds either all that it held before or all that was written.
type destination struct {
	name   string      // as the user gave it
	stream io.Writer   // standard output or error, if name leads to one
	path   string      // name, with links followed
	old    fs.FileInfo // what is there now, or nil
}

// destination checks that name can be written, so that a long run is not wasted. It changes nothing there.
func (p *process) destination(name string) (*destination, error) {
	d := &destination{name: name, path: name}
	if name == standardStream {
		d.stream = p.stdout
		return d, nil
	}
	if err := d.check(p.stdout, p.stderr); err != nil {
		return nil, writeError(name, err)
	}
	return d, nil
}

func (d *destination) check(streams ...io.Writer) (err error) {
	d.old, err = os.Stat(d.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case d.old.IsDir():
		return errors.New("it is a directory")
	default:
		if d.stream = streamOf(d.old, streams); d.stream != nil || d.isSpecial() {
			return nil
		}
		// A rename would replace even a file that is protected from writing.
		if err := closed(os.OpenFile(d.name, os.O_WRONLY, 0)); err != nil {
			return err
		}
	}
	if d.path, err = followLinks(d.name); err != nil {
		return err
	}
	probe, err := d.createBeside()
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// closed closes a file that was opened only to see whether it could be.
func closed(f *os.File, err error) error {
	if err != nil {
		return err
	}
	return f.Close()
}

// streamOf returns the one of streams that writes to file, or nil. The null device
// belongs to none of them, since what is written there cannot get mixed up.
func streamOf(file fs.FileInfo, streams []io.Writer) io.Writer {
	if null, err := os.Stat(os.DevNull); err == nil && os.SameFile(file, null) {
		return nil
	}
	for _, w := range streams {
		if f, ok := w.(*os.File); ok {
			if info, err := f.Stat(); err == nil && os.SameFile(file, info) {
				return w
			}
		}
	}
	return nil
}

// isSpecial reports whether d is a device or a pipe, which is written to and never replaced.
func (d *destination) isSpecial() bool { return d.old != nil && !d.old.Mode().IsRegular() }

// followLinks returns the path that a write to path would reach, which need not exist.
func followLinks(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // creating the file will report what is wrong with the path
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(target) {
			// Not Join, which would cancel a ".." against a directory that may be a link.
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errors.New("too many links")
}

// createBeside creates an empty file in d's directory that is no more readable than d.
func (d *destination) createBeside() (*os.File, error) {
	perm := fs.FileMode(0o666)
	if d.old != nil {
		perm = d.old.Mode().Perm()
	}
	dir, _ := filepath.Split(d.path)
	return os.OpenFile(dir+".cinch-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
}

// write stores what content writes, packed if d's name ends in .gz.
func (d *destination) write(content func(io.Writer) error) error {
	if _, packed := cutGzip(d.name); packed {
		content = gzipped(content)
	}
	switch {
	case d.stream != nil:
		return writeError(d.name, content(d.stream))
	case d.isSpecial():
		return writeError(d.name, d.send(content))
	default:
		return writeError(d.name, d.replace(content))
	}
}

func (d *destination) send(content func(io.Writer) error) error {
	f, err := os.OpenFile(d.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(content(f), f.Close())
}

func (d *destination) replace(content func(io.Writer) error) error {
	_, release := catchInterrupts() // or one could leave the new file lying around
	defer release()
	f, err := d.createBeside()
	if err != nil {
		return err
	}
	if d.old != nil {
		// This undoes the umask. Some file systems have no permissions to keep.
		_ = f.Chmod(d.old.Mode().Perm())
	}
	if err = content(f); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = os.Rename(f.Name(), d.path)
	}
	if err != nil {
		_ = os.Remove(f.Name())
	}
	return err
}

// cutGzip returns name without its .gz, and whether it had one.
func cutGzip(name string) (string, bool) {
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".gz") {
		return strings.TrimSuffix(name, ext), true
	}
	return name, false
}

func gzipped(content func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		z := gzip.NewWriter(w)
		if err := content(z); err != nil {
			return err
		}
		return z.Close()
	}
}

// writeError words the outcome of writing to name, in terms of that name and not of a
// temporary file. A reader that has seen enough and closed its pipe is no error.
func writeError(name string, err error) error {
	if err == nil || isClosedPipe(err) {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	if name == standardStream {
		name = "the output"
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}
