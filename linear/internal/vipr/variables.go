package vipr

import (
	"encoding/hex"
	"math/big"
	"strconv"
	"strings"
)

// unitName is the variable, fixed at 1, that carries the objective's constant in the LP
// and MPS files that cinch writes. Adding it to a model changes no solution.
const unitName = "~one"

// A spelling is a way in which a certificate writes all of its names. Whichever is
// chosen, the premises are compared with the model, so a wrong guess proves nothing false.
type spelling struct {
	prefix string // SCIP puts t_ before each name
	escape string // what comes before the two hexadecimal digits of a byte, if anything
}

var spellings = [...]spelling{{"", "%"}, {"", ""}, {"t_", ""}, {"t_", "~"}, {"", "~"}}

// find returns the variable of m that a word stands for. The unit variable follows the last.
func (s spelling) find(word string, byName map[string]Var) (Var, bool) {
	name, ok := strings.CutPrefix(word, s.prefix)
	if !ok {
		return 0, false
	}
	if s.escape == "~" {
		if name == unitName {
			return Var(len(byName)), true
		}
		// A long name is cut short, and ends in the variable's number.
		if _, suffix, cut := strings.Cut(name, "~~"); cut {
			n, err := strconv.Atoi(suffix)
			return Var(n - 1), err == nil && 1 <= n && n <= len(byName)
		}
	}
	if s.escape != "" && strings.Contains(name, s.escape) {
		pieces := strings.Split(name, s.escape)
		for i, piece := range pieces[1:] {
			b, _ := hex.DecodeString(piece[:min(2, len(piece))])
			if len(b) != 1 {
				return 0, false
			}
			pieces[i+1] = string(b) + piece[2:]
		}
		name = strings.Join(pieces, "")
	}
	x, ok := byName[name]
	return x, ok
}

// match returns the variables of the words, up to the first that names none or repeats one.
func (s spelling) match(words []string, byName map[string]Var) (vars []Var, seen []bool) {
	seen = make([]bool, len(byName)+1)
	for _, word := range words {
		x, ok := s.find(word, byName)
		if !ok || seen[x] {
			break
		}
		vars, seen[x] = append(vars, x), true
	}
	return vars, seen
}

// readVariables demands the variables of the model, in any order.
func (c *checker) readVariables() {
	c.expect("VAR")
	start := c.line
	var (
		words []string
		lines []int64
	)
	// Of more names than the model and the unit variable have, one is wrong.
	c.repeat(min(c.natural("a number of variables"), len(c.model.Vars)+2), func() {
		words = append(words, string(c.word("the name of a variable")))
		lines = append(lines, c.line)
	})
	byName := make(map[string]Var, len(c.model.Vars))
	for x, v := range c.model.Vars {
		byName[v.Name] = Var(x)
	}
	var seen []bool
	for _, s := range spellings {
		if vars, found := s.match(words, byName); seen == nil || len(vars) > len(c.varAt) {
			c.varAt, seen = vars, found
		}
	}
	if i := len(c.varAt); i < len(words) {
		c.failAt(lines[i], "the model has no variable %s, or it is listed twice", quote(words[i]))
	}
	for x, v := range c.model.Vars {
		if !seen[x] {
			c.failAt(start, "the model's variable %s is not in the certificate", quote(v.Name))
			return
		}
	}
	c.vars = c.model.Vars
	if n := len(c.vars); seen[len(byName)] {
		c.vars = append(c.vars[:n:n], Variable{Name: unitName, Range: Range{big.NewRat(1, 1), big.NewRat(1, 1)}})
	}
	c.proof.Bounds = make([]Range, len(c.vars))
	c.sum.coefs = make([]big.Int, len(c.vars))
	c.sum.touched = make([]bool, len(c.vars))
}

// readIntegers notes which variables a step may round. Each must be an integer in the model.
// To leave one out is no fault: the steps can then prove less.
func (c *checker) readIntegers() {
	c.expect("INT")
	c.integer = make([]bool, len(c.vars))
	c.repeat(c.natural("a number of integer variables"), func() {
		switch x := c.readVar(); {
		case c.err != nil:
		case c.vars[x].Real:
			c.fail("the certificate calls %s an integer, but it is continuous in the model", quote(c.vars[x].Name))
		default:
			c.integer[x] = true
		}
	})
}
