package schedule_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// sharedCrane has two lifts that need one crane, a roof that waits for both, and a fence that waits for nothing.
func sharedCrane() *schedule.Project {
	crane := map[string]schedule.Amount{"crane": 1}
	return &schedule.Project{
		Resources: []schedule.Resource{{Name: "crane"}},
		Tasks: []schedule.Task{
			{Name: "north", Duration: 3, Needs: crane},
			{Name: "south", Duration: 2, Needs: crane},
			{Name: "roof", Duration: 1, After: []string{"north", "south"}},
			{Name: "fence", Duration: 3},
			{Name: "done", After: []string{"roof"}},
		},
	}
}

func cranePlanner(t *testing.T, end schedule.Time) *schedule.Planner {
	planner, err := schedule.NewPlanner(t.Context(), sharedCrane(), schedule.At(end))
	require.NoError(t, err)
	return planner
}

func TestWhyNotEarlierSaysWhatOnlySearchShows(t *testing.T) {
	why, err := cranePlanner(t, 20).WhyNotEarlier(t.Context(), "roof")
	require.NoError(t, err)
	assert.Equal(t, "roof starts at 3 or later: roof after north\n"+
		"search rules out every start before 5: roof after north; roof after south; crane has capacity 1", why.String())
}

func TestWhyNotEarlierFollowsAResource(t *testing.T) {
	planner := cranePlanner(t, 20)
	_, err := planner.Pin(t.Context(), "north", 1)
	require.NoError(t, err)
	why, err := planner.WhyNotEarlier(t.Context(), "roof")
	require.NoError(t, err)
	assert.Empty(t, why.Searched)
	assert.Contains(t, why.String(), "north pinned\nsouth starts at 4 or later: crane has capacity 1\nroof starts at 6 or later: roof after south")
}

func TestAFailedPinNamesRulesAndKeepsTheOldPin(t *testing.T) {
	planner := cranePlanner(t, 8)
	_, err := planner.Pin(t.Context(), "north", 2)
	require.NoError(t, err)
	before := planner.Windows()
	_, err = planner.Pin(t.Context(), "north", 5)
	var conflict *linear.ConflictError
	require.ErrorAs(t, err, &conflict)
	assert.ElementsMatch(t, []string{"north pinned", "roof after north", "the project ends by 8"}, conflict.Rows)
	assert.Equal(t, before, planner.Windows())
	assert.Equal(t, schedule.Time(5), before[3].Slack())
}

func TestCriticalPathAndChain(t *testing.T) {
	path, err := cranePlanner(t, 8).CriticalPath(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []string{"north", "roof", "done"}, path)

	tasks := []schedule.Placement{
		{Name: "north", End: 3}, {Name: "south", Start: 3, End: 5}, {Name: "roof", Start: 5, End: 6},
		{Name: "fence", Start: 3, End: 6}, {Name: "done", Start: 6, End: 6},
	}
	chain, err := schedule.CriticalChain(sharedCrane(), tasks)
	require.NoError(t, err)
	assert.Equal(t, []string{"north", "south", "roof", "done"}, chain)

	roomy := sharedCrane()
	roomy.Resources[0].Capacity = 2
	chain, err = schedule.CriticalChain(roomy, tasks)
	require.NoError(t, err)
	assert.Equal(t, []string{"south", "roof", "done"}, chain, "a resource with room holds nothing back")

	_, err = schedule.CriticalChain(sharedCrane(), tasks[1:])
	assert.ErrorContains(t, err, "do not match")
	tasks[1] = schedule.Placement{Name: "south", End: 2}
	_, err = schedule.CriticalChain(sharedCrane(), tasks)
	assert.ErrorContains(t, err, "crane")
}

func TestAPlannerRefusesBadInput(t *testing.T) {
	_, err := schedule.NewPlanner(t.Context(), nil, schedule.Moment{})
	assert.Error(t, err)
	_, err = schedule.NewPlanner(t.Context(), sharedCrane(), schedule.At(-1))
	assert.ErrorContains(t, err, "latest end")
	_, err = cranePlanner(t, 8).Pin(t.Context(), "rooff", 0)
	assert.ErrorContains(t, err, `"roof"`)
}

func TestAStoppedSearchClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	why, err := cranePlanner(t, 20).WhyNotEarlier(ctx, "roof")
	require.NoError(t, err)
	assert.Equal(t, linear.Stopped, why.Status)
	assert.LessOrEqual(t, why.Earliest, schedule.Time(5))
	assert.Contains(t, why.String(), "the search stopped")
}

func TestTheGuideShowsTheExample(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	_, example, _ := strings.Cut(read("example_test.go"), "\n")
	code, output, _ := strings.Cut(example, "\t// Output:\n")
	guide := read("../../docs/scheduling.md")
	assert.Contains(t, guide, "```go\npackage main\n"+strings.Replace(code, "func Example()", "func main()", 1)+"}\n```")
	assert.Contains(t, guide, "```\n"+strings.ReplaceAll(strings.TrimSuffix(output, "}\n"), "\t// ", "")+"```")
}
