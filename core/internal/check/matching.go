package check

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Matching returns nil if the answer's prices and cover show all that it says. It reads the table once.
// The places of the pairs are checked if there are any.
func Matching(o *tables.Opened, answer *model.Answer[model.Prices]) (err error) {
	shortage, isInfeasible := answer.Cover.Shortage, answer.Status == model.Infeasible
	if shortage < pairs.NoShortage || shortage > pairs.TooSmall || isInfeasible != (shortage != pairs.NoShortage) {
		return fault.Refuted("the shortage %d does not go with the status %d", shortage, answer.Status)
	}
	p := pass{Opened: o}
	p.set, err = o.Locate(answer.Set)
	if err == nil && (isInfeasible || o.Given.Size == matroid.MaxSize) {
		err = p.readCover(answer.Cover)
	}
	if err == nil && !isInfeasible {
		p.layers, err = Layers(o, answer)
	}
	if err != nil {
		return err
	}
	p.run()
	places := tables.Turn(o, answer.Proof.Places)
	for at, from := range p.set.Order[:len(places[0])] {
		if places[0][from] != int64(p.set.Rows[at]) || places[1][from] != int64(p.set.Arcs[at].Column) {
			return fault.Refuted("entry %d is not at (%d, %d)", fault.Element(answer.Set[from]), answer.Proof.Places[0][from], answer.Proof.Places[1][from])
		}
	}
	if err := o.CheckLoads(p.set, !isInfeasible); err != nil {
		return err
	}
	if !(math.Abs(p.excess(answer.Value)) <= p.slack) {
		return fault.Refuted("the set weighs %v, not %v", p.weight.Signed(model.Sign(o.Given.Minimize)).Float(), answer.Value.Real)
	}
	if !isInfeasible {
		return p.checkBound(answer)
	}
	if shortage == pairs.TooLarge && p.allowed != int64(len(answer.Set)) {
		return fault.Refuted("the status is infeasible, but the cover allows %d pairs, and the set has %d", p.allowed, len(answer.Set))
	}
	return p.checkShortage(shortage)
}

// Shortage returns nil if a cover proves that a matching problem has no answer.
func Shortage(o *tables.Opened, cover model.Cover) error {
	p := pass{Opened: o, set: fault.Must(o.Locate(nil))}
	if err := p.readCover(cover); err != nil {
		return err
	}
	p.run()
	return p.checkShortage(cover.Shortage)
}

func (p *pass) readCover(cover model.Cover) error {
	if len(cover.Lines[0]) != p.Counts[0] || len(cover.Lines[1]) != p.Counts[1] {
		return fault.Refuted("there is no cover of the %d rows and %d columns to prove how large a set can be", p.Counts[0], p.Counts[1])
	}
	p.cover = new(tables.Turn(p.Opened, cover.Lines))
	for side, short := range []pairs.Shortage{pairs.RowMinimums, pairs.ColumnMinimums} {
		p.coverLimits[side] = p.Loads[side].Most
		if p.Shortage(cover.Shortage) == short || cover.Shortage == pairs.TooSmall {
			p.coverLimits[side] = p.Loads[side].Least
		}
	}
	return nil
}

// Layers checks the form of an answer's prices, and gives them as the table's.
func Layers(o *tables.Opened, answer *model.Answer[model.Prices]) ([]pairs.Prices, error) {
	prices := answer.Proof
	if len(prices.Size) == 0 && o.Table.Reading().Unweighted {
		prices = countingPrices(o, answer.Cover)
	}
	count := len(prices.Size)
	if count == 0 || count > model.MostLayers || len(prices.Lines[0]) != count*o.Counts[0] || len(prices.Lines[1]) != count*o.Counts[1] {
		return nil, fault.Refuted("there are %d, %d and %d prices for %d rows, %d columns and the size",
			len(prices.Lines[0]), len(prices.Lines[1]), count, o.Counts[0], o.Counts[1])
	}
	for _, list := range [][]float64{prices.Lines[0], prices.Lines[1], prices.Size} {
		if bad := slices.IndexFunc(list, func(price float64) bool { return !wide.IsFinite(price) }); bad >= 0 {
			return nil, fault.Refuted("a price is %v", fault.Value(list[bad]))
		}
	}
	return o.Layers(prices), nil
}

// countingPrices gives the weight of one to the size if there is one, and otherwise to the cover.
func countingPrices(o *tables.Opened, cover model.Cover) model.Prices {
	prices := model.Prices{Lines: [2][]float64{make([]float64, o.Counts[0]), make([]float64, o.Counts[1])}, Size: []float64{1}}
	if o.Given.Size != matroid.AnySize {
		return prices
	}
	prices.Size[0] = 0
	for side, lines := range cover.Lines {
		for line, covered := range lines[:min(len(lines), o.Counts[side])] {
			if covered {
				prices.Lines[side][line] = 1
			}
		}
	}
	return prices
}

// excess is how much better a claimed amount is than the set's weight.
func (p *pass) excess(claimed model.Amount) float64 {
	sign := model.Sign(p.Given.Minimize)
	return -sign * excess(p.weight.Signed(sign), claimed, p.Table.Reading().Integers)
}

func (p *pass) checkShortage(shortage pairs.Shortage) error {
	var needs [2]int64
	for side, loads := range p.set.Loads {
		for line := range loads {
			needs[side] += p.Loads[side].Least(line)
		}
	}
	size, proved := p.Given.Size, false
	switch p.Shortage(shortage) {
	case pairs.TooLarge:
		proved = size >= 0 && p.allowed < size
	case pairs.RowMinimums:
		proved = p.allowed < needs[0]
	case pairs.ColumnMinimums:
		proved = p.allowed < needs[1]
	case pairs.TooSmall:
		proved = size >= 0 && needs[0]+needs[1]-p.allowed > size
	}
	if !proved {
		return fault.Refuted("the status is infeasible, but the cover allows %d pairs, which does not prove it", fault.Value(p.allowed))
	}
	return nil
}

func (p *pass) checkBound(answer *model.Answer[model.Prices]) error {
	count, isOptimal := int64(len(answer.Set)), answer.Status == model.Optimal
	least, most := count, p.Given.Size // the sizes that the bound must hold for
	switch most {
	case matroid.AnySize:
		least, most = 0, p.Table.Entries()
	case matroid.MaxSize:
		most = p.allowed
	}
	if p.Given.Size != matroid.AnySize && (count > most || count < most && answer.Status != model.Limit) {
		return fault.Refuted("the set has %d pairs, and should have %d", fault.Value(count), fault.Limit(most))
	}
	var price wide.Real
	for _, layer := range p.layers {
		price.Add(layer.Size)
	}
	integers := p.Table.Reading().Integers
	gap := settledGap(p.gap+max(price.Clamped()*float64(most-count), price.Clamped()*float64(least-count)), integers)
	claimed, allowance := p.excess(answer.Bound), 0.0
	if !integers && gap > 0 && (isOptimal || gap > claimed+p.slack) {
		allowance = p.allowance()
	}
	switch slack := max(p.slack, allowance); {
	case !(gap <= claimed+slack):
		return fault.Refuted("the prices leave a gap of %v, and the bound %v claims one of %v", gap, answer.Bound.Real, claimed)
	case isOptimal && (math.Abs(claimed) > slack || gap > allowance):
		return fault.Refuted("the status is optimal, but the value is %v, the bound %v and the gap of the prices %.3g", answer.Value.Real, answer.Bound.Real, gap)
	}
	return nil
}

// settledGap allows for the rounding in the gap's own sum, of which whole prices have none while it
// stays small. Values that are whole cannot differ by a fraction.
func settledGap(gap float64, integers bool) float64 {
	if integers && gap < 1/rounding {
		return math.Floor(gap + min(0.5, Tolerance*gap))
	}
	return gap * (1 - Tolerance)
}
