package main

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

type verifyFlags struct {
	input  inputFlags
	output fileName
	json   bool
}

func (p *process) verifyCommand() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify FILE ANSWER",
		Short: "Check a solution or a certificate against a model",
		Long: `Verify checks an answer exactly. The content of ANSWER tells which kind it is.

A solution may come from cinch, HiGHS, SCIP, CBC, GLPK, Gurobi or CPLEX, or be CSV.
Values within 0.00001 of an integer are rounded, and each broken row and bound is listed.
If the model has continuous variables and the values miss, verify fixes their integers and
solves the rest exactly. It says whether a true solution is there, and what it is worth.

Of a VIPR certificate, verify checks each step, confirms that its premises are the
model's own, and says what has been proved. Otherwise it names the first bad step.

FILE is a .lin, .lp, .mps, .opb, .nl or .fzn model. Either file may be gzipped, and one may be -
for standard input. Give the flags for reading, and each --assume, that made the answer.

The exit code is 0 for a valid or repaired answer, 1 for an invalid one, and 2 for an error.`,
		Example: `  cinch verify model.lp highs.sol
  cinch verify model.lp highs.sol -o exact.sol
  cinch solve plan.lin --certificate plan.vipr
  cinch verify plan.lin plan.vipr`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 || slices.Contains(args, "") {
				return errors.New("verify takes two files, a model and its solution or certificate")
			}
			if args[0] == standardStream && args[1] == standardStream {
				return errors.New("the model and the answer cannot both come from standard input")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error { return p.verify(args[0], args[1], f) },
	}
	cmd.Flags().SortFlags = false
	f.input.register(cmd)
	cmd.Flags().VarP(&f.output, "output", "o", "write the exact solution, if there is one; - is standard output")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the whole result as JSON")
	return cmd
}

func (p *process) verify(path, answer string, f verifyFlags) (err error) {
	var output *destination
	if f.output != "" {
		if output, err = p.answerFile(string(f.output), path, "solution"); err != nil {
			return err
		}
	}
	file, err := p.open(answer)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it is only read
	// Half a check is of no use, so an interrupt is left to end the process.
	ctx := context.Background()
	model, err := p.load(ctx, path, f.input)
	if err != nil {
		return err
	}
	in, err := unpacked(file)
	if err != nil {
		return readError(answer, err)
	}
	text := bufio.NewReader(namedReader{in, answer})
	certificate, err := isCertificate(answer, text)
	if err != nil {
		return err
	}
	reduced, isReducible := f.input.reduce(model)
	if !certificate {
		whole := model.System
		if isReducible { // the integers then decide alone, and the file need not give the rest
			model = reduced
			p.warn(model)
		}
		return p.verifySolution(ctx, whole, model, text, answer, output, f.json)
	}
	if output != nil {
		return errors.New("-o writes a solution, so it does not go with a certificate")
	}
	var line *progressLine
	if answer != standardStream { // or it could cover what is being typed
		line = p.progress("checking")
	}
	v, err := checkEitherReading(ctx, model, reduced, text)
	line.erase()
	if err != nil {
		return err
	}
	if v.sys != model.System {
		p.warn(reduced)
	}
	if v.fault != nil {
		p.code = exitInvalid
	}
	out := p.printer(p.stdout)
	if f.json {
		v.printJSON(out)
	} else {
		v.printText(out)
	}
	return out.finish()
}

// isCertificate reports whether text starts as a certificate does. Where the content
// cannot tell, because it is damaged or empty, the name does.
func isCertificate(name string, text *bufio.Reader) (bool, error) {
	head, err := text.Peek(256)
	if err != nil && !errors.Is(err, io.EOF) {
		return false, err
	}
	name, _ = cutGzip(name)
	words := strings.Fields(string(head))
	if len(words) == 0 {
		return !slices.Contains([]string{".sol", ".csv", ".json"}, filepath.Ext(name)), nil
	}
	return words[0] == "VER" || words[0][0] == '%' || filepath.Ext(name) == ".vipr", nil
}

// unpacked returns the text in r, which may be gzipped.
func unpacked(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	switch magic, err := buffered.Peek(2); {
	case string(magic) == "\x1f\x8b":
		return gzip.NewReader(buffered)
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	}
	return buffered, nil
}

// A namedReader says in its errors which file it reads.
type namedReader struct {
	r    io.Reader
	name string
}

func (n namedReader) Read(p []byte) (int, error) {
	size, err := n.r.Read(p)
	if err == nil || errors.Is(err, io.EOF) {
		return size, err
	}
	return size, readError(n.name, err)
}

func readError(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the gzip data is cut short")
	}
	if name == standardStream {
		name = "the input"
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
