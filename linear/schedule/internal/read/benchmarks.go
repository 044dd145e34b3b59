package read

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A textLine is the words of a line, of which it has at least one.
type textLine []word

// eachWord yields the words of a benchmark file, without comments and the
// brackets round lags, and for each whether it is the first of its line.
func (r *reader) eachWord(yield func(w word, isFirst bool) bool) {
	at := offset(0)
	for text := range strings.Lines(string(r.text)) {
		content, _, _ := strings.Cut(text, "#")
		from := 0
		for field := range strings.FieldsFuncSeq(content, func(c rune) bool { return unicode.IsSpace(c) || spelling.IsInvisible(c) || c == '[' || c == ']' }) {
			start := from + strings.Index(content[from:], field)
			if !yield(word{field, at + offset(start)}, from == 0) {
				return
			}
			from = start + len(field)
		}
		at += offset(len(text))
	}
}

// split returns the words of a benchmark file, and the same words by line. It counts them before it keeps any.
func (r *reader) split() ([]word, []textLine) {
	wordCount, lineCount := 0, 0
	for w, isFirst := range r.eachWord {
		wordCount++
		if isFirst {
			lineCount++
		}
		if !r.limit(w.at, wordCount, maxWords, "numbers and words") || !r.limit(w.at, lineCount, maxItems, "lines") {
			return nil, nil
		}
	}
	words, lines, start := make([]word, 0, wordCount), make([]textLine, 0, lineCount), 0
	for w, isFirst := range r.eachWord {
		if isFirst {
			start, lines = len(words), append(lines, nil)
		}
		words = append(words, w)
		lines[len(lines)-1] = words[start:]
	}
	return words, lines
}

func (r *reader) lines() []textLine {
	_, lines := r.split()
	return lines
}

// numbers returns the numbers of a line that should have n, which are described for a message.
func (r *reader) numbers(line textLine, n int64, what string) ([]int64, bool) {
	var numbers []int64
	for _, w := range line[:min(int64(len(line)), n)] {
		numbers = append(numbers, r.integer(w))
	}
	if int64(len(line)) != n {
		r.fail(line[0].at, "expected %d numbers, found %d: the line should have %s", n, len(line), what)
	}
	return numbers, r.err == nil
}

// count returns a number of things, each of which takes some of the text.
func (r *reader) count(w word) int64 {
	n := r.integer(w)
	if n < 0 || n > int64(len(r.text)) {
		r.fail(w.at, "the file cannot hold %s of these", source.Quote(w.text))
		return 0
	}
	return n
}

// expectLines records a fault unless there are exactly n lines. It returns whether the file is free of faults so far.
func (r *reader) expectLines(lines []textLine, n int64) bool {
	if int64(len(lines)) < n {
		r.fail(offset(len(r.text)), "the file ends too soon: it has %d of the %d lines of numbers that its header calls for", len(lines), n)
	} else if int64(len(lines)) > n {
		r.fail(lines[n][0].at, "the file goes on after the %d lines of numbers that its header calls for", n)
	}
	return r.err == nil
}

// addCapacities adds a resource for each capacity, named from R1 on.
func (r *reader) addCapacities(capacities []word) {
	for i := 0; i < len(capacities) && r.err == nil; i++ {
		w := capacities[i]
		r.addResource(Resource{Name: fmt.Sprint("R", i+1), Capacity: r.capacity(Amount(r.integer(w)), w.at)}, w.at)
	}
}

// demands reads an amount for each of the names in turn, and leaves out those of 0.
func demands[N ~int64](r *reader, words []word, names []string) (amounts map[string]N) {
	for i, w := range words {
		if n := r.integer(w); n != 0 {
			amounts = withAmount(amounts, names[i], N(n))
		}
	}
	return amounts
}

// readJobShop reads the numbers of jobs and machines, and then a line for each job.
func (r *reader) readJobShop() {
	lines := r.lines()
	if len(lines) == 0 {
		r.fail(0, "the input has only comments")
		return
	}
	if _, ok := r.numbers(lines[0], 2, "the number of jobs and that of machines"); !ok {
		return
	}
	jobs, machines := r.count(lines[0][0]), r.count(lines[0][1])
	if !r.expectLines(lines[1:], jobs) || !r.limit(lines[0][1].at, int(machines), maxResources, "resources") ||
		!r.limit(lines[0][0].at, int(min(jobs*machines, maxItems+1)), maxItems, "tasks") {
		return
	}
	for j, line := range lines[1:] {
		steps, ok := r.numbers(line, 2*machines, "a machine and a duration for each step")
		if !ok {
			return
		}
		var after []string
		for k := 0; k < len(steps); k += 2 {
			if steps[k] < 0 || steps[k] >= machines {
				r.fail(line[k].at, "there is no machine %d: they are numbered from 0 to %d", steps[k], machines-1)
			}
			name, machine := fmt.Sprintf("%d.%d", j+1, k/2+1), fmt.Sprint("M", steps[k])
			r.addTask(Task{Name: name, Duration: Time(steps[k+1]), After: after, Needs: map[string]Amount{machine: 1}}, line[k+1].at)
			after = []string{name}
		}
	}
	for m := range machines * min(jobs, 1) {
		r.addResource(Resource{Name: fmt.Sprint("M", m), Capacity: 1}, lines[0][1].at)
	}
}
