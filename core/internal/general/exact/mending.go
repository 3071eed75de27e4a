package exact

// This file finishes from prices that are nearly right. Most need a tiny step, but a few may be far off,
// and a step that suited those would spoil the rest. So each lot has a step of its own, which doubles
// while the lot keeps being offered.

import (
	"math"
	"math/bits"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
)

// Mend is [Scale] for prices that are mostly right to within accuracy, in real weights. No matroid may be a callback.
func Mend(m *auction.Market, epsilon, accuracy float64, done func() bool) {
	usual, least := firstSteps(m, epsilon)
	step := max(least, matroid.Key(min(math.Ldexp(accuracy, m.Shift), float64(usual))))
	offers := make([]uint16, len(m.Lots))
	for most := matroid.Top; !done(); most = step / 2 {
		clear(offers)
		common := mendOnce(m, step, offers, done)
		if done() {
			return
		}
		m.Tighten()
		if step == 1 {
			break
		}
		step = max(1, min(most, common/shrink))
	}
	if !done() {
		Repair(m, never)
	}
}

// mendOnce makes offers until no lot is wanted, and returns the largest step that many lots came to.
func mendOnce(m *auction.Market, step matroid.Key, offers []uint16, done func() bool) (common matroid.Key) {
	var reached [64]int
	mostDoublings, many, made := uint16(max(0, bits.LeadingZeros64(uint64(step))-spareBits)), m.Size()/commonShare, 0
	common = step
	for _, side := range sides {
		for e := m.NextWanted(side); e != matroid.None; e = m.NextWanted(side) {
			doublings := offers[e] / perDoubling
			if doublings < mostDoublings {
				offers[e]++
			}
			if offers[e]/perDoubling > doublings {
				reached[doublings]++
				if reached[doublings] > many {
					common = max(common, step<<(doublings+1))
				}
			}
			m.Offer(side, e, auction.Terms{Step: step << doublings})
			made++
			if made%auction.CheckEvery == 0 && done() {
				return common
			}
		}
	}
	return common
}
