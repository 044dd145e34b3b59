package improve

import (
	"slices"
	"sort"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// setups is the [rule] that a machine has time to change over between two tasks that follow each other on it.
type setups struct {
	resources []shop.Resource
	queues    [][]slot // by resource, in order of time; empty if it has no setups
	work      *int64
}

// A slot is a task on a machine.
type slot struct {
	start, end shop.Time
	family     shop.Family
}

// newSetups returns nil if s has none.
func newSetups(s *shop.Shop, work *int64) *setups {
	if !slices.ContainsFunc(s.Resources, func(r shop.Resource) bool { return r.Setups != nil }) {
		return nil
	}
	return &setups{s.Resources, make([][]slot, len(s.Resources)), work}
}

// firstAfter returns the index of the first slot that ends after t.
func firstAfter(queue []slot, t shop.Time) int {
	return sort.Search(len(queue), func(i int) bool { return queue[i].end > t })
}

func (s *setups) reset() {
	for r := range s.queues {
		s.queues[r] = s.queues[r][:0]
	}
}

func (s *setups) earliest(o *option, start, end shop.Time) shop.Time {
	length := end - start
	for _, need := range o.Needs {
		queue, times := s.queues[need.Resource], s.resources[need.Resource].Setups
		if len(queue) == 0 {
			continue
		}
		from := start
		for i, steps := firstAfter(queue, from), 0; ; i, steps = i+1, steps+1 {
			if steps == longestScan {
				i = max(i, len(queue)-longestScan)
			}
			if i > 0 {
				start = max(from, queue[i-1].end+times.Between(queue[i-1].family, o.family))
			}
			if i == len(queue) || start+length+times.Between(o.family, queue[i].family) <= queue[i].start {
				*s.work += int64(40 + 8*steps)
				break
			}
		}
	}
	return start
}

func (s *setups) add(o *option, start, end shop.Time) {
	for _, need := range o.Needs {
		if queue := s.queues[need.Resource]; s.resources[need.Resource].Setups != nil {
			s.queues[need.Resource] = slices.Insert(queue, firstAfter(queue, start), slot{start, end, o.family})
			*s.work += 50
		}
	}
}

// added returns by how much the total time of the setups grows if o starts then.
func (s *setups) added(o *option, start shop.Time) (total shop.Time) {
	for _, need := range o.Needs {
		queue, times := s.queues[need.Resource], s.resources[need.Resource].Setups
		if len(queue) == 0 {
			continue
		}
		var before, after shop.Family
		i := firstAfter(queue, start)
		if i > 0 {
			before = queue[i-1].family
		}
		if i < len(queue) {
			after = queue[i].family
		}
		total += times.Between(before, o.family) + times.Between(o.family, after) - times.Between(before, after)
	}
	return total
}
