package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// saveSolution writes values to file: as CSV if its name asks for that, and else in MIPLIB's format.
func (p *process) saveSolution(file *destination, sys *linear.System, values linear.Values, names format.Format) error {
	write := format.WriteValues
	if file.extension() == ".csv" {
		write = format.WriteValuesCSV
	}
	if err := file.write(func(w io.Writer) error { return write(w, sys, values, names) }); err != nil {
		return err
	}
	p.noteExtension(file, "a solution as plain text in MIPLIB's format; a name in .csv gives a table, and --json prints JSON", ".sol", ".csv")
	return nil
}

// extension returns that of d's name in lower case, before any .gz.
func (d *destination) extension() string {
	name, _ := cutGzip(d.name)
	return strings.ToLower(filepath.Ext(name))
}

// telling are the extensions from which a person or a program would expect a certain content.
var telling = strings.Fields(`.sol .vipr .lin .lp .mps .opb .nl .csv .tsv .json .jsonl .xml .yaml .yml .toml
	.xls .xlsx .ods .doc .docx .parquet .html .pdf .svg .png .zip .bz2 .xz .zst .7z .tar .tgz`)

// noteExtension says what file holds, if its extension promises something else than the fitting ones do.
func (p *process) noteExtension(file *destination, content string, fitting ...string) {
	if extension := file.extension(); slices.Contains(telling, extension) && !slices.Contains(fitting, extension) {
		p.say("%s: note: despite %s, this is %s", file.name, extension, content)
	}
}
