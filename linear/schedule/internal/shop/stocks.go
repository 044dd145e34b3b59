package shop

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// A StockID is the index of a stock.
type StockID int32

// A Stock may never be below 0. The sizes of its amount, its deliveries and each task's greatest flows add up to less than 2⁶².
type Stock struct {
	Name       string
	Amount     int64      // not negative
	Deliveries []Delivery // in order of time, from 0 on
}

// A Delivery adds to a stock, or takes from it.
type Delivery struct {
	At     Time
	Amount int64
}

// A Flow is what a mode takes from a stock at its start, and gives to it at its end. Neither is negative.
type Flow struct {
	Stock        StockID
	Takes, Gives int64
}

// FlowOf returns what the mode does to a stock.
func (mode *Mode) FlowOf(id StockID) Flow {
	if i := slices.IndexFunc(mode.Flows, func(f Flow) bool { return f.Stock == id }); i >= 0 {
		return mode.Flows[i]
	}
	return Flow{Stock: id}
}

// Rule names the rule that the stock is never below 0.
func (stock *Stock) Rule() string { return "the stock of " + stock.Name + " may not run out" }

// stocks is the rule that none runs out.
type stocks struct{}

func (stocks) post(m *Model) {
	s := m.shop
	movers := make([][]Task, len(s.Stocks))
	for t := range s.Tasks() {
		for _, mode := range s.Activities[t].Modes {
			for _, f := range mode.Flows {
				movers[f.Stock] = append(movers[f.Stock], t)
			}
		}
	}
	for id := range StockID(len(s.Stocks)) {
		m.postStock(id, slices.Compact(movers[id]))
	}
}

// postStock adds a row for the last level of a stock, and a reservoir unless that level is the lowest.
func (m *Model) postStock(id StockID, movers []Task) {
	stock := &m.shop.Stocks[id]
	var transfers []transfer
	var used linear.Expr
	left, canRise := stock.Amount, false
	for _, d := range stock.Deliveries {
		left, canRise = left+d.Amount, canRise || d.Amount > 0 && d.At > 0
	}
	for _, t := range movers {
		for _, e := range [...]Event{StartOf(t), EndOf(t)} {
			sign, size := int64(1), func(mode *Mode) int64 { return mode.FlowOf(id).Takes }
			if e.IsEnd {
				sign, size = -1, func(mode *Mode) int64 { return mode.FlowOf(id).Gives }
			}
			amount := m.quantity(t, size)
			switch {
			case amount.Scale == 0:
				continue
			case amount.Var == certain:
				left -= sign * amount.Scale
			default:
				used = append(used, amount.Var.Times(sign*amount.Scale))
			}
			transfers, canRise = append(transfers, transfer{m.at(e), amount, e.IsEnd}), canRise || e.IsEnd
		}
	}
	m.System.Add(m.label(stock.Rule()), used.AtMost(left))
	if canRise {
		m.postReservoir(stock, transfers)
	}
}

func (stocks) check(s *Shop, p Plan) error {
	changes := make([][]change, len(s.Stocks))
	for t := 0; t < len(p.Modes) && len(s.Stocks) > 0; t++ {
		if p.Does(Task(t)) {
			for _, f := range s.Activities[t].Modes[p.Modes[t]].Flows {
				changes[f.Stock] = append(changes[f.Stock], change{p.Starts[t], -f.Takes}, change{p.Ends[t], f.Gives})
			}
		}
	}
	for id, stock := range s.Stocks {
		for _, d := range stock.Deliveries {
			changes[id] = append(changes[id], change{d.At, d.Amount})
		}
		if runsOut(stock.Amount, changes[id]) {
			return fmt.Errorf("the schedule runs out of %q", stock.Name)
		}
	}
	return nil
}

func (stocks) stretch(s *Shop, h *horizon) {
	for _, stock := range s.Stocks {
		for _, d := range stock.Deliveries {
			h.fix(d.At)
		}
	}
}

// keep leaves a stock that does not pass in its place, but nothing moves it.
func (stocks) keep(s *Shop, passes func(string) bool) {
	isDropped := make([]bool, len(s.Stocks))
	s.Stocks = slices.Clone(s.Stocks)
	for id := range s.Stocks {
		isDropped[id] = !passes(s.Stocks[id].Rule())
		if isDropped[id] {
			s.Stocks[id].Deliveries = nil
		}
	}
	if slices.Contains(isDropped, true) {
		s.editModes(func(mode *Mode) {
			mode.Flows = slices.DeleteFunc(slices.Clone(mode.Flows), func(f Flow) bool { return isDropped[f.Stock] })
		})
	}
}
