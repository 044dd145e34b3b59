package read

import (
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

var (
	amountNeeded = lazy.Regexp(`(?s)^(.+?)\s*[:=：]\s*([^:=：]*)$`)
	anyAmount    = lazy.Regexp(`^[+-]?[\d.,]+ ?%?$`)
	oneUnit      = lazy.Regexp(`^\+?0*1([.,]0*)?$`)
	clockTime    = lazy.Regexp(`\b\d\d?:[0-5]\d$`)
	// strayAmount matches what is more likely a resource with an amount than a name: 2 x crew, crew x2, crew[2].
	strayAmount = lazy.Regexp(`^\d+\s*[x×*]?\s+\pL|\s[x×*]\s*\d+$|[\[(]\s*\d+%?\s*[\])]$`)
)

// cutAmount splits an item such as crew:2. If there is no amount, the name is the whole item.
func cutAmount(item string) (name, amount string, found bool) {
	if match := amountNeeded().FindStringSubmatch(item); match != nil {
		return trim(match[1]), spelling.Key(match[2]), true
	}
	return item, "", false
}

func (c *csvReader) isGiven(name string) bool {
	_, ok := c.given.Find(name)
	return ok
}

// resourceItems returns the items of a cell, without the placeholders that no option makes a name.
func (c *csvReader) resourceItems(cell word) (items []string) {
	for _, item := range c.splitList(cell, nil) {
		if c.err == nil && (!isPlaceholder(item) || c.isGiven(item)) {
			items = append(items, item)
		}
	}
	return items
}

func (c *csvReader) readNeeds(task *Task, cell word) {
	typed := map[string]bool{}
	if strings.Contains(cell.text, "[") {
		cell.text = withPointsInBrackets(cell.text)
	}
	for _, item := range c.resourceItems(cell) {
		if c.readShare(task, word{item, cell.at}) {
			continue
		}
		name, text, hasAmount := cutAmount(item)
		amount := Amount(1)
		if hasAmount {
			amount = Amount(c.integer(word{text, cell.at}))
		}
		if _, isShared := c.shares[name][len(c.project.Tasks)]; typed[name] || isShared {
			c.fail(cell.at, "%s is given twice", source.Quote(name))
		}
		typed[name] = true
		name = c.mention(name, cell.at)
		if c.err != nil {
			return
		}
		task.Needs = c.needOnce(task.Needs, name, amount, cell.at)
	}
}

// readFlows reads what a task takes or gives, as in steel:2. A stock exists once a row names it.
func (c *csvReader) readFlows(cell word) (flows map[string]Quantity) {
	for _, item := range c.splitList(cell, nil) {
		if c.err != nil || isPlaceholder(item) {
			continue
		}
		name, text, hasAmount := cutAmount(item)
		amount := Quantity(1)
		if hasAmount {
			amount = Quantity(c.integer(word{text, cell.at}))
		} else if key := spelling.Key(name); strayAmount().MatchString(key) || anyAmount().MatchString(key) {
			c.fail(cell.at, "write a stock and its amount as in steel:2, not %s", source.Quote(name))
		}
		if _, known := c.stockNames.Find(name); !known {
			c.undeclaredStocks[name] = true
			c.addStock(Stock{Name: name}, cell.at)
		}
		name = c.stockNames.Respell(name)
		if _, twice := flows[name]; twice {
			c.fail(cell.at, "%s is given twice", source.Quote(name))
		}
		flows = withAmount(flows, name, amount)
	}
	return flows
}

// noteResources looks ahead for what decides how a choice such as Bay:2 is read: the names that stand
// for resources by themselves, and pairs such as Bay:1 and Bay:2 in one choice, whose numbers cannot be amounts.
func (c *csvReader) noteResources(needs, oneOf word) {
	for _, item := range c.resourceItems(needs) {
		name, _, _ := cutAmount(item)
		c.plain[spelling.Key(name)] = true
	}
	numbers := map[string]string{}
	for _, item := range c.resourceItems(oneOf) {
		name, number, hasNumber := cutAmount(item)
		key := spelling.Key(name)
		if !hasNumber {
			c.plain[key] = true
			continue
		}
		if other, seen := numbers[key]; seen && other != number {
			c.numbered[key] = true
		}
		numbers[key] = number
	}
}

// readOneOf reads a choice, in which Ann:1 is Ann, as it is under needs.
func (c *csvReader) readOneOf(task *Task, cell word) {
	for _, item := range c.resourceItems(cell) {
		name, amount, _ := cutAmount(item)
		if anyAmount().MatchString(amount) && !clockTime().MatchString(item) && !c.numbered[spelling.Key(name)] && !c.isGiven(item) {
			const rule = "a task holds one unit of the resource that it chooses"
			switch _, seen := c.spellings[strings.ToLower(spelling.Key(item))]; {
			case oneUnit().MatchString(amount):
				item = name
			case c.plain[spelling.Key(name)] || c.isGiven(name):
				c.fail(cell.at, rule+": drop the amount from %s, or give a capacity for it if that is a name", source.Quote(item))
			case !seen:
				c.warn(cell.at, rule+", so %s is taken as a name", source.Quote(item))
			}
		}
		if c.err != nil {
			return
		}
		task.OneOf = append(task.OneOf, c.mention(item, cell.at))
	}
}

// mention adds a resource at its first use, and returns its spelling there. As nothing declares it, it refuses likely slips.
func (c *csvReader) mention(name string, at offset) string {
	key := spelling.Key(name)
	switch known, ok := c.spellings[strings.ToLower(key)]; {
	case ok && spelling.Key(known) == key:
		return known
	case ok && !strings.EqualFold(name, known):
		c.warn(at, "the resources %s and %s differ in case and in nothing else that shows, and count as one", spelledOut(known), spelledOut(name))
		return known
	case ok:
		c.fail(at, "%s", unknown("resource", name, []string{known}))
	case strayAmount().MatchString(key) && !c.isGiven(name):
		c.fail(at, "write an amount as in crew:2, or give a capacity for %s if that is a name", source.Quote(name))
	default:
		c.spellings[strings.ToLower(key)], c.undeclared[name] = name, !c.isGiven(name)
		c.addResource(Resource{Name: name, Capacity: 1}, at)
	}
	return name
}
