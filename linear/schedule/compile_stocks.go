package schedule

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// The greatest size of a quantity, and of the sum of the sizes of all in a project.
const maxQuantity, maxQuantities Quantity = 1 << 40, 1 << 61

func (c *compiler) addStocks() {
	for i, stock := range c.project.Stocks {
		at := part.Stock.At(i)
		declare(c, at, c.stocks, stock.Name)
		compiled := shop.Stock{Name: stock.Name, Amount: c.quantity(at.In("amount"), stock.Amount, 0)}
		for _, d := range stock.Deliveries {
			when, amount := c.time(at.In("deliveries"), d.At), c.quantity(at.In("deliveries"), d.Amount, -maxQuantity)
			compiled.Deliveries = append(compiled.Deliveries, shop.Delivery{At: max(when, 0), Amount: amount})
		}
		slices.SortStableFunc(compiled.Deliveries, func(a, b shop.Delivery) int { return cmp.Compare(a.At, b.At) })
		c.shop.Stocks = append(c.shop.Stocks, compiled)
	}
}

func (c *compiler) quantity(at part.Site, q, least Quantity) int64 {
	within(c, at, q, least, maxQuantity)
	c.quantities += max(q, -q)
	if c.quantities > maxQuantities {
		c.fail(at, "the quantities so far add up to more than the limit of %d", maxQuantities)
	}
	return int64(q)
}

// addFlows adds to what a mode takes and gives.
func (c *compiler) addFlows(mode *shop.Mode, at part.Site, takes, gives map[string]Quantity) {
	add := func(at part.Site, quantities map[string]Quantity, total func(*shop.Flow) *int64) {
		for _, name := range sortedKeys(quantities) {
			id, ok := lookUp(c, at, part.Stock, c.stocks, name)
			if quantities[name] < 0 {
				c.fail(at, "it %s a negative amount of %s: %d", at.Field, source.Quote(name), quantities[name])
			}
			if !ok || quantities[name] == 0 {
				continue
			}
			i := slices.IndexFunc(mode.Flows, func(f shop.Flow) bool { return f.Stock == id })
			if i < 0 {
				i, mode.Flows = len(mode.Flows), append(mode.Flows, shop.Flow{Stock: id})
			}
			*total(&mode.Flows[i]) += c.quantity(at, quantities[name], 0)
		}
	}
	add(at.In("takes"), takes, func(f *shop.Flow) *int64 { return &f.Takes })
	add(at.In("gives"), gives, func(f *shop.Flow) *int64 { return &f.Gives })
}
