package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// A goalFlag sums parts of a goal, as in lateness,setups=2. Its Goal is nil until it is given.
type goalFlag struct{ *schedule.Goal }

func (f *goalFlag) String() string { return "" }
func (f *goalFlag) Type() string   { return "PARTS" }

func (f *goalFlag) Set(text string) error {
	if f.Goal == nil {
		f.Goal = new(schedule.Goal)
	}
	names := []string{"makespan", "lateTasks", "earliness", "setups", "changes"}
	weights := []*int64{&f.Makespan, &f.LateTasks, &f.Earliness, &f.Setups, &f.Changes}
	for item := range strings.SplitSeq(text, ",") {
		name, written, hasWeight := strings.Cut(item, "=")
		name = strings.TrimSpace(name)
		if !hasWeight {
			written = "1"
		}
		weight, err := strconv.ParseInt(strings.TrimSpace(written), 10, 64)
		i := slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
		switch {
		case err != nil || weight < 1:
			return fmt.Errorf("the weight of %q must be a whole number from 1 up", name)
		case i >= 0:
			*weights[i] = weight
		case !strings.EqualFold(name, "lateness"):
			return fmt.Errorf("a goal has no part %q, only lateness, %s", name, strings.Join(names, ", "))
		case weight != 1:
			return errors.New("lateness takes its weights from the tasks")
		default:
			f.Lateness = true
		}
	}
	return nil
}
