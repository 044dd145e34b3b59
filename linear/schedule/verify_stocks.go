package schedule

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// checkStocks follows the level of each stock through the times at which it changes.
func (v *verifier) checkStocks() error {
	changes := make(map[string][]Delivery, len(v.project.Stocks))
	move := func(amounts map[string]Quantity, at Time, sign Quantity) {
		for stock, amount := range amounts {
			changes[stock] = append(changes[stock], Delivery{At: at, Amount: sign * amount})
		}
	}
	for t, at := range v.done() {
		mode := placedMode(t, at)
		move(t.Takes, at.Start, -1)
		move(mode.Takes, at.Start, -1)
		move(t.Gives, at.End, 1)
		move(mode.Gives, at.End, 1)
	}
	for _, stock := range v.project.Stocks {
		sweep := append([]Delivery{{Amount: stock.Amount}}, changes[stock.Name]...)
		for _, d := range stock.Deliveries {
			sweep = append(sweep, Delivery{At: max(d.At, 0), Amount: d.Amount})
		}
		// At one time, what comes in goes first, so the level is at its lowest after the last change.
		slices.SortFunc(sweep, func(a, b Delivery) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(b.Amount, a.Amount)) })
		var level, amount big.Int
		for _, change := range sweep {
			level.Add(&level, amount.SetInt64(int64(change.Amount)))
			if level.Sign() < 0 {
				return fmt.Errorf("the schedule runs out of %q at %d", stock.Name, change.At)
			}
		}
	}
	return nil
}
