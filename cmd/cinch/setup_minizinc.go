package main

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// miniZincLibrary tells MiniZinc which constraints cinch takes whole.
//
//go:embed callers/minizinc/*.mzn
var miniZincLibrary embed.FS

// libraryName is that of the library's directory, which lies beside cinch.msc.
const libraryName = "cinch-library"

// A solverConfiguration is the content of an .msc file.
type solverConfiguration struct {
	ID          string   `json:"id"`
	Name        string   `json:"name"`
	Description string   `json:"description"`
	Version     string   `json:"version"`
	Executable  []string `json:"executable"`
	Library     string   `json:"mznlib"`
	Tags        []string `json:"tags"`
	Flags       []string `json:"stdFlags"`
}

func (p *process) setupMiniZincCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "minizinc [DIR]",
		Short: "Write cinch.msc and its library, which make cinch a solver for MiniZinc",
		Long: `This writes cinch.msc and the directory cinch-library into DIR, by default
~/.minizinc/solvers, where MiniZinc looks. Run it again if the cinch program moves. Then:

  minizinc --solver cinch -f model.mzn data.dzn`,
		Example: `  cinch setup minizinc
  cinch setup minizinc solvers`,
		Args: optionalDirectory,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return p.setupMiniZinc(args[0], filepath.Join(args[0], "cinch.msc"))
			}
			home, err := os.UserHomeDir()
			if err != nil {
				return fmt.Errorf("%w: give a DIR", err)
			}
			return p.setupMiniZinc(filepath.Join(home, ".minizinc", "solvers"), "cinch")
		},
	}
}

// setupMiniZinc writes the files into dir, after which MiniZinc knows cinch as solver.
func (p *process) setupMiniZinc(dir, solver string) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	if err := p.installLibrary(filepath.Join(dir, libraryName)); err != nil {
		return err
	}
	configuration, err := json.MarshalIndent(solverConfiguration{
		ID: "com.github.cinch-solver.cinch", Name: "cinch", Description: "An exact solver by clause learning, and by branch and cut",
		Version: strings.TrimPrefix(amplBanner(), "cinch v"), Executable: []string{program, "flatzinc"}, Library: libraryName,
		Tags: []string{"lcg", "int", "float"}, Flags: []string{"-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t"},
	}, "", "  ")
	if err != nil {
		return err
	}
	file := filepath.Join(dir, "cinch.msc")
	if err := p.install(file, string(configuration)+"\n"); err != nil {
		return err
	}
	return p.tell("Wrote " + printable(file) + " and its library. Now run:\n  minizinc --solver " + printable(solver) + " -f model.mzn")
}

func (p *process) installLibrary(dir string) error {
	return fs.WalkDir(miniZincLibrary, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := miniZincLibrary.ReadFile(name)
		if err != nil {
			return err
		}
		return p.install(filepath.Join(dir, path.Base(name)), string(content))
	})
}
