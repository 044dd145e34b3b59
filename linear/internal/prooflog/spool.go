package prooflog

import (
	"io"
	"os"
)

// A spool holds the steps until the claim, which comes before them, is known.
// Past a few megabytes they go to a temporary file.
type spool struct {
	recent []byte
	file   *os.File
	err    error
}

const spoolMemory = 16 << 20

func (s *spool) write(text []byte) {
	if s.recent = append(s.recent, text...); len(s.recent) < spoolMemory {
		return
	}
	if s.file == nil && s.err == nil {
		s.file, s.err = os.CreateTemp("", "cinch-*.vipr")
	}
	if s.err == nil {
		_, s.err = s.file.Write(s.recent)
	}
	s.recent = s.recent[:0]
}

func (s *spool) copyTo(w io.Writer) error {
	if s.file != nil && s.err == nil {
		if _, s.err = s.file.Seek(0, io.SeekStart); s.err == nil {
			_, s.err = io.Copy(w, s.file)
		}
	}
	if s.err == nil {
		_, s.err = w.Write(s.recent)
	}
	return s.err
}

func (s *spool) close() {
	if s.file != nil { // scratch: nothing is lost if either fails
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
