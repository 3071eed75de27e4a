package stream

import (
	"matroidint/core/internal/check/audit"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
)

const termsLength = 7

func (t terms) notes(minimize bool) []int64 {
	return []int64{feed.PricingNotes, feed.Flag(minimize), t.pass, t.known, feed.BitsOf(t.noise), feed.BitsOf(t.margin), int64(t.weighing)}
}

// Screen makes one pass over a part of a stream, or over the picks of several, with what a screened source was
// given and the records of its rows. It returns the rows that the whole needs to see, their notes, and a digest.
func Screen[W wide.Weight](problem feed.Problem[W], request feed.Request[W], records feed.Batch[W]) (rows, notes []int64, digest uint64) {
	told, t := request.Notes, terms{pass: 2, uncut: true}
	isAudit := len(told) >= 2 && told[0] == feed.AuditNotes
	if len(told) == termsLength && told[0] == feed.PricingNotes {
		t = terms{told[2], max(0, min(told[3], matroid.MaxElements)), feed.FromBits[float64](told[4]), feed.FromBits[float64](told[5]), weighing(told[6]), false}
	} else if len(told) > 0 && !isAudit {
		fault.Abort(feed.ErrNotes)
	}
	if !(t.noise >= 0 && t.noise < 1 && t.margin >= 0) || t.weighing < given || t.weighing > jittered {
		fault.Abort(feed.ErrNotes)
	}
	if len(told) > 0 {
		problem.Minimize = told[1] != 0
	}
	r := feed.NewReader(problem)
	layers := r.Layers(request.Prices, records)
	if isAudit {
		return audit.Part(r, layers, request)
	}
	under := prices[W]{premium: request.Prices.Premium}
	for _, own := range layers {
		if under.layers[own.Side].Len() > 0 {
			fault.Abort(fault.Invalid("prices", "prices have at most one layer for each matroid"))
		}
		under.layers[own.Side] = own.Table
	}
	p := newPricer(problem.Sides(), under, request.Prices.Rows, t)
	digest = r.Pass(p)
	p.finish(r)
	if !t.uncut {
		notes = p.Summary.Notes()
	}
	return feed.Sorted(p.Held()...), notes, digest
}
