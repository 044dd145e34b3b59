package main

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// manual moves the test to the top of the module, and returns the text of each page by its path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	t.Chdir(filepath.Join("..", ".."))
	names, err := fs.Glob(os.DirFS("."), "docs/*.md")
	require.NoError(t, err)
	pages := map[string]string{}
	for _, name := range append(names, "README.md") {
		pages[name] = textOf(t, name)
	}
	return pages
}

// textOf returns a file with the line ends of Unix, whatever git made of them.
func textOf(t *testing.T, name string) string {
	t.Helper()
	return strings.ReplaceAll(contentOf(t, name), "\r\n", "\n")
}

var fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")

// blocks returns the fenced blocks of text that are in the given language.
func blocks(text, language string) (bodies []string) {
	for _, block := range fenced.FindAllStringSubmatch(text, -1) {
		if block[1] == language {
			bodies = append(bodies, block[2])
		}
	}
	return bodies
}

// TestManual runs each command that the manual shows with its output.
func TestManual(t *testing.T) {
	word, seconds := regexp.MustCompile(`'[^']*'|\S+`), regexp.MustCompile(`\d+\.\d{6}`)
	pages := manual(t)
	require.NotEmpty(t, blocks(pages["README.md"], "console"))
	for page, text := range pages {
		for _, block := range blocks(text, "console") {
			line, shown, _ := strings.Cut(block, "\n")
			line, ok := strings.CutPrefix(line, "$ cinch ")
			require.True(t, ok, "%s: %s", page, line)
			args := word.FindAllString(line, -1)
			for i := range args {
				args[i] = strings.Trim(args[i], "'")
			}
			_, stdout, stderr := cinch("", args...)
			assert.Equal(t, seconds.ReplaceAllString(shown, "0"), seconds.ReplaceAllString(stdout+stderr, "0"), "%s: %s", page, line)
		}
	}
}

// TestManualSnippets demands that each piece of Go in the manual is an excerpt of code that the tests compile.
// A whole program is an Example, with main for its name.
func TestManualSnippets(t *testing.T) {
	pages := manual(t)
	squeezed := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	output := regexp.MustCompile(`(?m)^\t// Output:.*\n(\t//.*\n)*`)
	var sources strings.Builder
	require.NoError(t, filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata"):
			return fs.SkipDir
		case filepath.Ext(name) == ".go":
			sources.WriteString(output.ReplaceAllString(textOf(t, name), ""))
		}
		return nil
	}))
	code := squeezed(sources.String())
	asExample := strings.NewReplacer("package main\n", "", "func main()", "func Example()")
	require.NotEmpty(t, blocks(pages["README.md"], "go"))
	for page, text := range pages {
		for _, snippet := range blocks(text, "go") {
			if !strings.Contains(code, squeezed(asExample.Replace(snippet))) {
				t.Errorf("%s: no Go file holds this snippet:\n%s", page, snippet)
			}
		}
	}
}

func TestManualLinks(t *testing.T) {
	var (
		link        = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`) // with no scheme, so within the module
		codeSpan    = regexp.MustCompile("`[^`\n]*`")
		heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
		punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	)
	pages := manual(t)
	anchors := map[string][]string{}
	for page, text := range pages {
		for _, h := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
			anchors[page] = append(anchors[page], strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
		}
	}
	for page, text := range pages {
		if page != "README.md" && !strings.Contains(pages["README.md"], "| ["+page+"]("+page+") |") {
			t.Errorf("the README's table lacks %s", page)
		}
		prose := codeSpan.ReplaceAllString(fenced.ReplaceAllString(text, ""), "")
		for _, l := range link.FindAllStringSubmatch(prose, -1) {
			target := page
			if l[1] != "" {
				target = path.Join(path.Dir(page), l[1])
			}
			_, err := os.Stat(target)
			assert.NoError(t, err, page)
			if l[2] != "" {
				assert.Contains(t, anchors[target], l[2], "%s links to %s", page, target)
			}
		}
	}
}

func TestManualShowsTheRealChartAndSample(t *testing.T) {
	pages := manual(t)
	_, chart, _ := cinch("", "schedule", "docs/examples/kitchen.json", "--threads=1", "--gantt=-")
	assert.Equal(t, textOf(t, "docs/gantt.svg"), chart)
	assert.Contains(t, blocks(pages["docs/scheduling.md"], "json"), textOf(t, "docs/examples/factory.json"))
	assert.Contains(t, textOf(t, "docs/examples/week.lin"), blocks(pages["README.md"], "")[0])
}
