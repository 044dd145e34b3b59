package read

import (
	"math/big"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A share is a part of a resource, in hundredths of a percent.
type share int64

const whole share = 100 * 100

// wholes returns how many whole resources hold s.
func (s share) wholes() Amount { return Amount((s + whole - 1) / whole) }

var (
	inBrackets   = lazy.Regexp(`(?s)^(.+?)\s*\[([^\[\]]*\d[^\[\]]*)\]$`)
	commaInShare = lazy.Regexp(`\[[^\[\]]*\d,\d[^\[\]]*\]`)
)

// withPointsInBrackets keeps Bob[12,5%] one item of a list.
func withPointsInBrackets(cell string) string {
	return commaInShare().ReplaceAllStringFunc(cell, func(text string) string { return strings.ReplaceAll(text, ",", ".") })
}

// readShare reads an item such as Bob[50%], and reports whether it is one.
// In an export, it also passes over material and costs, such as Sand[2 tons].
func (c *csvReader) readShare(task *Task, item word) bool {
	if !strings.HasSuffix(item.text, "]") || c.isGiven(item.text) {
		return false
	}
	match := inBrackets().FindStringSubmatch(item.text)
	if match == nil {
		return false
	}
	number, isShare := strings.CutSuffix(trim(match[2]), "%")
	if !isShare {
		isMaterial := headingKey(c.headings["needs"].text) == "resourcenames" && !anyAmount().MatchString(number)
		if isMaterial {
			c.noteOnce("material", item.at, "%s is taken for material or a cost, and is not used; nor is any like it", source.Quote(item.text))
		}
		return isMaterial
	}
	percent, err := parseCount(trim(number))
	if err != nil || percent.Sign() < 0 || percent.Cmp(big.NewRat(100*shop.MaxAmount, 1)) > 0 || !percent.Mul(percent, big.NewRat(100, 1)).IsInt() {
		c.fail(item.at, "expected a share such as Bob[50%%], with at most two decimals, found %s", source.Quote(item.text))
		return true
	}
	name, s := c.mention(trim(match[1]), item.at), share(percent.Num().Int64())
	if _, twice := task.Needs[name]; twice {
		c.fail(item.at, "%s is given twice", source.Quote(name))
	}
	if c.shares[name] == nil {
		c.shares[name] = map[int]share{}
	}
	task.Needs, c.shares[name][len(c.project.Tasks)] = withAmount(task.Needs, name, s.wholes()), s
	return true
}

// divideResources cuts each resource that tasks share into the fewest parts that make all needs of it whole.
// Unless an option says how many there are of it, there are as many as its largest share asks for.
func (r *reader) divideResources() {
	if len(r.shares) == 0 {
		return
	}
	users, isChosen, isGiven := map[string][]int{}, map[string]bool{}, map[string]bool{}
	for i, t := range r.project.Tasks {
		for name := range t.Needs {
			users[name] = append(users[name], i)
		}
		for _, name := range t.OneOf {
			isChosen[name] = true
		}
	}
	for _, o := range r.options.Resources {
		if _, ok := o.Setting.(Capacity); ok {
			isGiven[r.resourceNames.Respell(o.Name)] = true
		}
	}
	for i := range r.project.Resources {
		resource, at := &r.project.Resources[i], r.placeOf(part.Resource.At(i))
		step, most := whole, Amount(1)
		for _, s := range r.shares[resource.Name] {
			step, most = gcd(step, s), max(most, s.wholes())
		}
		if most > 1 && !isGiven[resource.Name] {
			resource.Capacity = most
			r.warn(at, "there are taken to be %d of %s, the most that one task asks for: give its capacity if there are more", most, source.Quote(resource.Name))
		}
		isTooMuch := func(task int) bool {
			need := r.project.Tasks[task].Needs[resource.Name]
			return need < 0 || need > resource.Capacity
		}
		switch {
		case step == whole:
		case isChosen[resource.Name] || len(resource.Setups) > 0:
			r.warn(at, "a share of %s counts as the whole, since it has setups or is one of a choice", source.Quote(resource.Name))
		case resource.Capacity < 1 || resource.Capacity > shop.MaxAmount || slices.ContainsFunc(users[resource.Name], isTooMuch):
			// The check of the project reports it, in whole resources.
		default:
			r.divide(resource, step, users[resource.Name], at)
		}
	}
}

func (r *reader) divide(resource *Resource, step share, users []int, at offset) {
	resource.Shares = Amount(whole / step)
	resource.Capacity *= resource.Shares
	if resource.Capacity > shop.MaxAmount {
		r.fail(at, "the shares of %s are too fine for so many of it: round them", source.Quote(resource.Name))
	}
	for _, task := range users {
		needs := r.project.Tasks[task].Needs
		needs[resource.Name] *= resource.Shares
		if s, ok := r.shares[resource.Name][task]; ok {
			needs[resource.Name] = Amount(s / step)
		}
	}
}

func gcd(a, b share) share {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
