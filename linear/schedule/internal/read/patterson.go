package read

import (
	"fmt"
	"strconv"
)

// readPatterson reads the numbers of jobs and resources, the capacities, and then for each job its duration,
// its demands, how many successors it has, and those. Line breaks mean nothing: long lists run over them.
func (r *reader) readPatterson() {
	words, _ := r.split()
	take := func(n int64, what string) []word {
		if int64(len(words)) < n {
			r.fail(offset(len(r.text)), "the file ends too soon: it lacks %s", what)
		}
		if r.err != nil {
			return nil
		}
		taken := words[:n]
		words = words[n:]
		return taken
	}
	header := take(2, "the number of jobs and that of resources")
	if r.err != nil {
		return
	}
	jobs, resources := r.count(header[0]), r.count(header[1])
	r.limit(header[0].at, int(jobs), maxItems, "tasks")
	r.addCapacities(take(resources, "a capacity for each resource"))
	after := map[int64][]string{}
	for job := int64(1); job <= jobs; job++ {
		task := Task{Name: strconv.FormatInt(job, 10)}
		numbers := take(resources+2, fmt.Sprintf("the duration, demands and successors of job %d of %d", job, jobs))
		if r.err != nil {
			return
		}
		task.Duration = Time(r.integer(numbers[0]))
		task.Needs = demands[Amount](r, numbers[1:resources+1], r.resourceNames.Names())
		successors := r.count(numbers[resources+1])
		r.limit(numbers[resources+1].at, int(successors), maxItems, "successors")
		for _, w := range take(successors, "the successors of job "+task.Name) {
			next := r.integer(w)
			if next < 1 || next > jobs {
				r.fail(w.at, "there is no job %d", next)
				return
			}
			after[next] = append(after[next], task.Name)
		}
		r.addTask(task, numbers[0].at)
	}
	if len(words) > 0 {
		r.fail(words[0].at, "the file goes on after the %d jobs that its header calls for", jobs)
	}
	for i := range r.project.Tasks {
		r.project.Tasks[i].After = after[int64(i+1)]
	}
}

// readJobShopOrPatterson tells two formats apart that start alike. The second line of a
// Patterson file has a number for each resource, and that of a job shop two for each machine.
func (r *reader) readJobShopOrPatterson() {
	if lines := r.lines(); len(lines) > 2 && len(lines[0]) == 2 && lines[0][1].text == strconv.Itoa(len(lines[1])) {
		r.readPatterson()
	} else {
		r.readJobShop()
	}
}
