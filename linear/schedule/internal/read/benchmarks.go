package read

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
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

// setDemands reads what t needs of each resource in turn.
func (r *reader) setDemands(t *Task, demands []word) {
	for i, w := range demands {
		if n := r.integer(w); n != 0 {
			t.need(r.project.Resources[i].Name, Amount(n))
		}
	}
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

const onlyRenewable = "only renewable resources are supported, not nonrenewable or doubly constrained ones"

// readPSPLIB reads a header of "key : value" lines, and then tables among headings and rules.
func (r *reader) readPSPLIB() {
	jobs, resources := int64(-1), int64(-1)
	var projects, tables []textLine
	inInformation, inTables := false, false
	for _, line := range r.lines() {
		has := func(text string) bool {
			return slices.ContainsFunc(line, func(w word) bool { return strings.TrimSuffix(w.text, ":") == text })
		}
		colon := slices.IndexFunc(line, func(w word) bool { return strings.HasSuffix(w.text, ":") })
		switch first := line[0].text[0]; {
		case has("PRECEDENCE"):
			inTables = true
		case inTables && '0' <= first && first <= '9':
			tables = append(tables, line)
		case has("INFORMATION"), has("pronr."):
			inInformation = true
		case inInformation && '0' <= first && first <= '9':
			projects = append(projects, line)
		case inTables, colon < 0, colon == len(line)-1:
		case has("jobs"):
			jobs = r.count(line[colon+1])
		case has("renewable"):
			resources = r.count(line[colon+1])
		case (has("nonrenewable") || has("doubly")) && r.integer(line[colon+1]) != 0:
			r.fail(line[colon+1].at, onlyRenewable)
		}
	}
	if jobs < 0 || resources < 0 || !inTables {
		r.fail(0, "this is no PSPLIB file: it lacks the number of jobs, that of renewable resources, or PRECEDENCE RELATIONS")
	}
	r.readNetwork(tables, 1, jobs, resources, false)
	r.readReleaseDates(projects)
}

// readReleaseDates applies the lines of project information. The jobs of several projects
// follow one another after the source, and no job of a project starts before its date.
func (r *reader) readReleaseDates(projects []textLine) {
	const jobsColumn, dateColumn = 1, 2
	tasks, next := r.project.Tasks, int64(1)
	for _, line := range projects {
		if len(line) <= dateColumn {
			continue
		}
		own := tasks
		if len(projects) > 1 {
			end := min(next+max(r.count(line[jobsColumn]), 0), int64(len(tasks)))
			own, next = tasks[min(next, end):end], end
		}
		date := Time(r.integer(line[dateColumn]))
		for i := range own {
			if date != 0 && (len(projects) > 1 || len(own[i].After) == 0) {
				own[i].Release = momentAt(date)
			}
		}
	}
}

// readProGen reads the numbers of real tasks and of resources of each kind, and then the tables.
func (r *reader) readProGen() {
	lines := r.lines()
	if len(lines) == 0 || len(lines[0]) < 2 {
		r.fail(0, "expected the number of tasks and that of resources")
		return
	}
	for _, w := range lines[0][2:] {
		if r.integer(w) != 0 {
			r.fail(w.at, onlyRenewable)
		}
	}
	r.readNetwork(lines[1:], 0, r.count(lines[0][0])+2, r.count(lines[0][1]), true)
}

// readNetwork reads a line of successors for each job, then a line of demands for each, and
// then the capacities. The jobs are numbered from first. Lags are from start to start.
func (r *reader) readNetwork(lines []textLine, first, jobs, resources int64, hasLags bool) {
	for _, line := range lines[:max(0, min(jobs, int64(len(lines))))] {
		if len(line) > 2 && r.integer(line[1]) != 1 {
			r.fail(line[1].at, "job %s has %s modes: only single-mode projects are supported", line[0].text, line[1].text)
		}
	}
	if r.err != nil || !r.expectLines(lines, 2*jobs+min(resources, 1)) {
		return
	}
	if resources > 0 {
		line := lines[2*jobs]
		r.numbers(line, resources, "a capacity for each resource")
		r.addCapacities(line)
	}
	for j, line := range lines[jobs : 2*jobs] {
		numbers, ok := r.numbers(line, 3+resources, "a job, its mode, its duration and a demand for each resource")
		if !ok {
			return
		}
		task := Task{Name: r.job(line[0], first+int64(j)), Duration: Time(numbers[2])}
		r.setDemands(&task, line[3:])
		r.addTask(task, line[0].at)
	}
	for j, line := range lines[:jobs] {
		r.readSuccessors(line, r.job(line[0], first+int64(j)), first, hasLags)
	}
}

// job returns the name of the job that must come next.
func (r *reader) job(w word, number int64) string {
	if r.integer(w) != number {
		r.fail(w.at, "expected job %d, found %s", number, source.Quote(w.text))
	}
	return strconv.FormatInt(number, 10)
}

func (r *reader) readSuccessors(line textLine, from string, first int64, hasLags bool) {
	successors, what := int64(0), "a job, its modes, how many successors it has, and those"
	if len(line) > 2 {
		successors = r.count(line[2])
	}
	length := 3 + successors
	if hasLags {
		length, what = length+successors, what+", then their lags"
	}
	numbers, ok := r.numbers(line, length, what)
	if !ok {
		return
	}
	for i := int64(3); i < 3+successors; i++ {
		if numbers[i] < first || numbers[i]-first >= int64(len(r.project.Tasks)) {
			r.fail(line[i].at, "there is no job %d", numbers[i])
			return
		}
		to := &r.project.Tasks[numbers[i]-first]
		if hasLags {
			r.places[part.Link.At(len(r.project.Links))] = line[i+successors].at
			r.project.Links = append(r.project.Links, Link{From: from, To: to.Name, Min: momentAt(Time(numbers[i+successors])), FromStart: true})
		} else {
			r.places[part.Task.At(int(numbers[i]-first)).In("after")] = line[i].at
			to.After = append(to.After, from)
		}
	}
}
