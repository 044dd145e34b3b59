package linear

import (
	"strconv"

	"github.com/cinch-solver/cinch/linear/internal/portfolio"
)

// A Phase is what [Solve] is busy with, on its first thread. It may come back to one.
type Phase uint8

// The phases. The zero value is that of every other call.
const (
	InHint       Phase = iota + 1 // making a solution of a [Hint]
	InPresolve                    // with probing, and the search of independent parts
	InRelaxation                  // at the root, or a whole linear program
	InCuts                        // at the root
	InHeuristics                  // at the root
	InTree                        // with its own relaxations, cuts, heuristics and learning
	InLearning                    // under [ClauseLearning], and in the first turn of [TakingTurns]
	InAnswer                      // checking it, working out duals, and writing a certificate
)

// String returns a word such as "presolve".
func (p Phase) String() string {
	words := [...]string{"propagation", "hint", "presolve", "relaxation", "cuts", "heuristics", "tree", "learning", "answer"}
	if int(p) >= len(words) {
		return "Phase(" + strconv.Itoa(int(p)) + ")"
	}
	return words[p]
}

var phaseOf = [...]Phase{
	portfolio.Presolve: InPresolve, portfolio.Relaxation: InRelaxation, portfolio.Cuts: InCuts,
	portfolio.Heuristics: InHeuristics, portfolio.Tree: InTree, portfolio.Learning: InLearning,
}
