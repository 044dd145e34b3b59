package read

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
)

// readPSPLIB reads a header of "key : value" lines, and then tables among headings and rules.
func (r *reader) readPSPLIB() {
	size := network{first: 1, jobs: -1, resources: -1}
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
			size.jobs = r.count(line[colon+1])
		case has("renewable"):
			size.resources = r.count(line[colon+1])
		case has("nonrenewable"):
			size.stocks = r.count(line[colon+1])
		case has("doubly") && r.integer(line[colon+1]) != 0:
			r.fail(line[colon+1].at, "doubly constrained resources are not supported: give a renewable and a nonrenewable one for each")
		}
	}
	if size.jobs < 0 || size.resources < 0 || !inTables {
		r.fail(0, "this is no PSPLIB file: it lacks the number of jobs, that of renewable resources, or PRECEDENCE RELATIONS")
	}
	r.readNetwork(tables, size)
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
			r.fail(w.at, "in ProGen/max files, only renewable resources are supported, not nonrenewable or doubly constrained ones")
		}
	}
	r.readNetwork(lines[1:], network{jobs: r.count(lines[0][0]) + 2, resources: r.count(lines[0][1]), hasLags: true})
}

// A network is what the header of a PSPLIB or ProGen/max file says of its tables.
type network struct {
	first, jobs       int64 // the jobs are numbered from first
	resources, stocks int64 // renewable and nonrenewable
	hasLags           bool  // from start to start
}

// readNetwork reads a line of successors for each job, then a line of demands for each mode of each, and then the capacities.
func (r *reader) readNetwork(lines []textLine, size network) {
	modes, allModes := r.countModes(lines, size)
	if r.err != nil || !r.expectLines(lines, size.jobs+allModes+min(size.resources+size.stocks, 1)) {
		return
	}
	if size.resources+size.stocks > 0 {
		line := lines[len(lines)-1]
		amounts, ok := r.numbers(line, size.resources+size.stocks, "a capacity for each resource")
		if !ok {
			return
		}
		r.addCapacities(line[:size.resources])
		for i, amount := range amounts[size.resources:] {
			r.addStock(Stock{Name: fmt.Sprint("N", i+1), Amount: Quantity(amount)}, line[size.resources+int64(i)].at)
		}
	}
	requests := lines[size.jobs:]
	for j, count := range modes {
		var task Task
		for m, line := range requests[:count] {
			r.readRequest(&task, line, size.first+int64(j), m+1, size)
		}
		if r.err != nil {
			return
		}
		if allModes == size.jobs {
			task = Task{Name: task.Name, Duration: task.Modes[0].Duration, Needs: task.Modes[0].Needs, Takes: task.Modes[0].Takes}
		}
		r.dropImpossibleModes(&task, requests[:count])
		r.addTask(task, requests[0][0].at)
		requests = requests[count:]
	}
	for j, line := range lines[:size.jobs] {
		r.readSuccessors(line, r.job(line[0], size.first+int64(j)), size.first, size.hasLags)
	}
}

// countModes returns the number of modes of each job that has a line of successors, and the sum for all jobs.
func (r *reader) countModes(lines []textLine, size network) (modes []int64, sum int64) {
	sum = size.jobs
	for _, line := range lines[:max(0, min(size.jobs, int64(len(lines))))] {
		count := int64(1)
		if len(line) > 2 {
			count = r.count(line[1])
		}
		if count == 0 {
			r.fail(line[1].at, "job %s has no mode", line[0].text)
		} else if count > 1 && size.hasLags {
			r.fail(line[1].at, "job %s has %s modes: in ProGen/max files, only single-mode projects are supported", line[0].text, line[1].text)
		}
		modes, sum = append(modes, count), sum+count-1
	}
	return modes, sum
}

// dropImpossibleModes leaves out the modes that need more than there is, which PSPLIB's generator makes now and then.
// If all do, the check of the project says so.
func (r *reader) dropImpossibleModes(task *Task, lines []textLine) {
	isImpossible := func(m Mode) bool {
		for name, amount := range m.Needs {
			if i, _ := r.resourceNames.FindExact(name); amount > r.project.Resources[i].Capacity && m.Duration > 0 {
				return true
			}
		}
		return false
	}
	first := slices.IndexFunc(task.Modes, isImpossible)
	if possible := slices.DeleteFunc(slices.Clone(task.Modes), isImpossible); first >= 0 && len(possible) > 0 {
		task.Modes = possible
		r.warn(lines[first][0].at, "job %s has a mode that needs more than there is: such modes are left out, and the rest are numbered anew", task.Name)
	}
}

// readRequest adds a mode to the task of a job. Only the line of the first has the job's number.
func (r *reader) readRequest(task *Task, line textLine, job int64, mode int, size network) {
	length, what := 2+size.resources+size.stocks, "a mode, its duration and a demand for each resource"
	if mode == 1 {
		length, what = length+1, "a job, its mode, its duration and a demand for each resource"
	}
	if _, ok := r.numbers(line, length, what); !ok {
		return
	}
	if mode == 1 {
		task.Name, line = r.job(line[0], job), line[1:]
	} else if r.integer(line[0]) != int64(mode) {
		r.fail(line[0].at, "expected mode %d of job %d, found %s", mode, job, source.Quote(line[0].text))
	}
	r.addMode(task, Mode{
		Duration: Time(r.integer(line[1])),
		Needs:    demands[Amount](r, line[2:2+size.resources], r.resourceNames.Names()),
		Takes:    demands[Quantity](r, line[2+size.resources:], r.stockNames.Names()),
	}, line[0].at)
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
			r.places.set(part.Link.At(len(r.project.Links)), line[i+successors].at)
			r.project.Links = append(r.project.Links, Link{From: from, To: to.Name, Min: momentAt(Time(numbers[i+successors])), FromStart: true})
		} else {
			r.places.set(part.Task.At(int(numbers[i]-first)).In("after"), line[i].at)
			to.After = append(to.After, from)
		}
	}
}
