package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

type solveFlags struct {
	input                inputFlags
	threads              int
	method               linear.Method
	seed                 seed
	limit                timeLimit
	output, certificate  fileName
	start, hint          fileName
	gap                  gap
	nodes, best          positive
	to                   format.Format
	count, all, json     bool
	duals, presolve, log bool
}

func (p *process) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a best solution, or count or list them all",
		Long: `Solve finds a solution with the best objective and proves it best, or proves that
there is none. With no objective, any solution will do. Variables may be integer
or continuous, and all values are exact.

FILE is a .lin, .lp, .mps, .opb, .nl or .fzn model, which may be gzipped; - is standard input.
Ctrl-C stops the search and prints the best solution so far, with a proven bound.

The exit code is 0 for a solution, best or not, 1 if there is none, 2 for an error,
and 3 if the search stopped with no solution, or before it had counted them all.`,
		Example: `  cinch solve plan.lin
  cinch solve model.mps.gz --time-limit 1m -o best.sol
  cinch solve model.lp --certificate proof.vipr
  cinch solve model.lp --gap 1% --hint yesterday.sol --log
  cinch solve diet.lp --duals
  cinch solve puzzle.lin --count`,
		Args: oneFile,
		RunE: func(_ *cobra.Command, args []string) error { return p.solve(args[0], f) },
	}
	f.register(cmd)
	return cmd
}

func (f *solveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	f.input.register(cmd)
	flags.BoolVar(&f.count, "count", false, "count the solutions, whatever their objective")
	flags.BoolVar(&f.all, "all", false, "print each solution as it is found, whatever its objective")
	flags.Var(&f.best, "best", "find this many best solutions, which differ in some integer")
	flags.BoolVar(&f.duals, "duals", false, "print the rows' duals and the variables' reduced costs")
	flags.VarP(&f.output, "output", "o", "write the solution, as CSV if the name ends in .csv; - is standard output")
	addChoice(cmd, &f.to, "to", "make -o fit the model as converted to this format", format.Format.String, format.LP, format.MPS)
	flags.Var(&f.certificate, "certificate", "write a proof of the result, for cinch verify")
	flags.BoolVar(&f.json, "json", false, "print the whole result as JSON")
	flags.Var(&f.limit, "time-limit", "stop after this long, as in 10s")
	flags.Var(&f.gap, "gap", "stop once the solution is proved this near the best, as in 1%")
	flags.Var(&f.nodes, "node-limit", "stop after this many nodes")
	flags.Var(&f.start, "start", "start from the solution in this file")
	flags.Var(&f.hint, "hint", "complete or repair the values in this file, and start from that")
	flags.BoolVar(&f.log, "log", false, "print the search's progress on standard error, then where the time went")
	flags.IntVar(&f.threads, "threads", 0, threadsUsage)
	addChoice(cmd, &f.method, "method", "branch and cut, or learn clauses", methodWord, linear.BranchAndCut, linear.ClauseLearning)
	flags.BoolVar(&f.presolve, "presolve", true, "simplify the model before the search; --presolve=false does not")
	flags.Var(&f.seed, "seed", "vary the choices of the search, repeatably with --threads 1")
}

func methodWord(m linear.Method) string {
	return [...]string{linear.BranchAndCut: "cuts", linear.ClauseLearning: "learning"}[m]
}

// check refuses flags that do not go together.
func (f solveFlags) check(path string) error {
	switch {
	case f.threads < 0:
		return errNegativeThreads
	case f.count && f.all:
		return errors.New("give --count or --all, not both; --all ends with the count")
	case (f.count || f.all) && f.output+f.certificate+f.start != "":
		return errors.New("-o, --certificate and --start are about one solution, so they do not go with --count or --all")
	case (f.count || f.all) && (f.duals || f.input.relax):
		return errors.New("--duals and --relax do not go with --count or --all")
	case (f.count || f.all) && (f.hint != "" || f.log || f.gap.Sign() > 0 || f.nodes > 0 || f.best > 0):
		return errors.New("--best, --gap, --hint, --log and --node-limit are about the objective, so they do not go with --count or --all")
	case f.hint == standardStream && (path == standardStream || f.start == standardStream):
		return errors.New("--hint cannot come from standard input, since the model or --start does")
	case f.to != 0 && f.output == "":
		return errors.New("--to needs -o, which names the file to write")
	case path == standardStream && f.start == standardStream:
		return errors.New("the model and --start cannot both come from standard input")
	}
	return nil
}

// reading returns the one that suits the search.
func (f solveFlags) reading() reading {
	if f.count || f.all {
		return withoutReals
	}
	return asWritten
}
