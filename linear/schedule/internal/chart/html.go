package chart

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"io"
	"strings"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

//go:embed page/*.html page/*.css page/*.js
var pageFiles embed.FS

// A page is one file of HTML, with its styles, scripts and data inside. Scripts share one scope, and run in this order.
type page struct {
	body            string
	styles, scripts []string
}

var (
	planPage = page{
		"plan.html",
		[]string{"base.css", "plan.css", "marks.css", "print.css"},
		[]string{"dom.js", "data.js", "calendar.js", "axis.js", "rows.js", "draw.js", "view.js", "panel.js", "legend.js", "print.js", "input.js", "main.js"},
	}
	clashPage = page{"clash.html", []string{"base.css", "clash.css"}, []string{"dom.js", "clash.js"}}
)

// WriteHTML writes p as a page that needs no other file.
func (p *Plan) WriteHTML(w io.Writer) error {
	data := struct {
		*Plan
		layout
		Heading string            `json:"heading"`
		AxisEnd Time              `json:"axisEnd"`
		Pattern *calendar.Pattern `json:"calendar,omitempty"`
	}{Plan: p, layout: p.layOut(), Heading: p.heading(), AxisEnd: max(p.AxisEnd(), 1)}
	if p.Calendar != nil {
		data.Pattern = p.Calendar.Pattern()
	}
	text, err := json.Marshal(data)
	if err != nil {
		return err
	}
	return planPage.write(w, text)
}

// A Clash is why a project has no schedule.
type Clash struct {
	Rules     []Rule      `json:"rules,omitempty"` // none if there was no time to find them
	IsMinimal bool        `json:"isMinimal"`
	Tasks     []ClashTask `json:"tasks,omitempty"`
}

// A Rule is one of those that clash, and the tasks of the clash that it is about.
type Rule struct {
	Text  Text     `json:"text"`
	Tasks []TaskID `json:"tasks,omitempty"`
	More  int      `json:"more,omitempty"` // how many tasks are not named
}

// A ClashTask is what the project says of a task, in words.
type ClashTask struct {
	Name     Text   `json:"name"`
	Duration Text   `json:"duration"`
	Needs    []Text `json:"needs,omitempty"`
	Dates    []Text `json:"dates,omitempty"`
}

// WriteHTML writes c as a page that needs no other file.
func (c *Clash) WriteHTML(w io.Writer) error {
	text, err := json.Marshal(c)
	if err != nil {
		return err
	}
	return clashPage.write(w, text)
}

// write puts the page together. All of a user's words are in data, where json.Marshal has escaped each "<", and
// the scripts show them only as text. Besides, the policy lets the browser run nothing else, and fetch nothing.
func (p page) write(w io.Writer, data []byte) error {
	style, script := joined(p.styles...), joined(p.scripts...)
	_, err := strings.NewReplacer(
		"{{policy}}", "default-src 'none'; base-uri 'none'; form-action 'none'; style-src "+hash(style)+"; script-src "+hash(script),
		"{{style}}", style, "{{body}}", joined(p.body), "{{data}}", string(data), "{{script}}", script,
	).WriteString(w, joined("frame.html"))
	return err
}

// joined returns some files of the page, with the line ends that a browser sees, whatever git made of them.
func joined(names ...string) string {
	var all []string
	for _, name := range names {
		text, err := pageFiles.ReadFile("page/" + name)
		if err != nil {
			panic(err) // the names are constants
		}
		all = append(all, strings.ReplaceAll(string(text), "\r\n", "\n"))
	}
	return strings.Join(all, "\n")
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
