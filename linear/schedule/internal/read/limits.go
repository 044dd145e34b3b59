package read

import (
	"bytes"
	"io"

	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A few bytes of input can stand for a hundred in memory, so each reader
// counts what it is about to build, and refuses more than these.
const (
	maxFile      = 256 << 20 // bytes, unpacked
	maxCells     = 1 << 14   // in a row: as many as a spreadsheet has columns
	maxItems     = 1 << 20   // tasks, rows of a sheet, lines of a benchmark, or items of any one list
	maxResources = 1 << 17
	maxWords     = 1 << 22   // in a benchmark file
	maxRuleText  = 128 << 20 // bytes
	maxSetups    = 1 << 22   // pairs of families, over all resources
	maxWarnings  = 20

	maxTime = Time(shop.MaxTime)
)

// limit records a fault if a count of things is past its limit. It returns whether the count is within it.
func (r *reader) limit(at offset, n, most int, things string) bool {
	if n > most {
		r.fail(at, "there are more than the limit of %d %s", most, things)
	}
	return n <= most
}

func (r *reader) countMode(at offset) {
	r.modes++
	r.limit(at, r.modes, maxItems, "modes")
}

func (r *reader) countSetups(n int, at offset) {
	r.setups += n
	r.limit(at, r.setups, maxSetups, "setup times")
}

// limitRuleText bounds the names of the precedences, each of which repeats the name of its task.
func (r *reader) limitRuleText() {
	total := 0
	for i, t := range r.project.Tasks {
		if len(t.After) > (maxRuleText-total)/max(len(t.Name), 1) {
			r.fail(r.placeOf(part.Task.At(i)), "the names of the tasks, once for each predecessor, come to more than the limit of %d MiB", maxRuleText>>20)
			return
		}
		total += len(t.After) * len(t.Name)
	}
	// An id of one digit can stand for a long name.
	for _, t := range r.project.Tasks {
		total += len(t.Parent)
		for _, before := range t.After {
			total += len(before)
		}
	}
	for _, link := range r.project.Links {
		total += len(link.From) + len(link.To)
	}
	r.limit(nowhere, total>>20, (maxRuleText+maxFile)>>20, "MiB in the names of the links")
}

// readAtMost returns all of r, or false if that is more than most bytes. It never copies what it will refuse.
func readAtMost(r io.Reader, most int) (text []byte, ok bool, err error) {
	const chunkSize = 1 << 20
	var (
		chunks [][]byte
		chunk  bytes.Buffer
	)
	for size := 0; ; chunk.Reset() {
		n, err := chunk.ReadFrom(io.LimitReader(r, chunkSize))
		size += int(n)
		if err != nil || size > most {
			return nil, false, err
		}
		if n < chunkSize {
			return bytes.Join(append(chunks, chunk.Bytes()), nil), true, nil
		}
		chunks = append(chunks, bytes.Clone(chunk.Bytes()))
	}
}
