package read

import "fmt"

// readFlexibleJobShop reads a line with the numbers of jobs and machines, and perhaps the mean number of machines for a step.
// Then each job has its number of steps, and each step its number of machines, and each of those with a duration.
func (r *reader) readFlexibleJobShop() {
	words, lines := r.split()
	if len(lines) == 0 || len(lines[0]) < 2 || len(lines[0]) > 3 {
		r.fail(0, "expected a first line with the number of jobs and that of machines, and at most one more number")
		return
	}
	jobs, machines := r.count(words[0]), r.integer(words[1])
	if !r.limit(words[1].at, int(min(max(machines, 0), maxResources+1)), maxResources, "resources") {
		return
	}
	for m := range machines {
		r.addResource(Resource{Name: fmt.Sprint("M", m+1), Capacity: 1}, words[1].at)
	}
	words = words[len(lines[0]):]
	for job := int64(1); job <= jobs && r.err == nil; job++ {
		next := func() word {
			if len(words) == 0 {
				r.fail(offset(len(r.text)), "the file ends too soon: it lacks some of job %d of %d", job, jobs)
				return word{}
			}
			w := words[0]
			words = words[1:]
			return w
		}
		var after []string
		for step, steps := int64(1), r.count(next()); step <= steps && r.err == nil; step++ {
			task := Task{Name: fmt.Sprintf("%d.%d", job, step), After: after}
			r.readFlexibleStep(task, next)
			after = []string{task.Name}
		}
	}
	if len(words) > 0 {
		r.fail(words[0].at, "the file goes on after the %d jobs that its header calls for", jobs)
	}
}

// readFlexibleStep adds a task with a mode for each machine that can do it.
func (r *reader) readFlexibleStep(task Task, next func() word) {
	first, machines := next(), r.project.Resources
	ways := r.count(first)
	if ways == 0 {
		r.fail(first.at, "step %s has no machine", task.Name)
	}
	for range ways {
		machine, duration := next(), next()
		m := r.integer(machine)
		if m < 1 || m > int64(len(machines)) {
			r.fail(machine.at, "there is no machine %d: they are numbered from 1 to %d", m, len(machines))
			return
		}
		r.addMode(&task, Mode{Duration: Time(r.integer(duration)), Needs: map[string]Amount{machines[m-1].Name: 1}}, duration.at)
	}
	r.addTask(task, first.at)
}
