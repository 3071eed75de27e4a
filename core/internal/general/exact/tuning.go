package exact

const (
	// The first step is this fraction of the heaviest weight, and grows by up to the second while
	// offers keep coming. A coarser one overshoots, and prices come down at a higher cost than they
	// go up.
	finestStart, startGrowth = 1024, 4
	// Offers that still keep coming, for so many turns of the market, are a war in which all prices
	// rise together. The step may then grow by this much more.
	warTurns, warGrowth = 8, 32
	// Nor is it much finer than the weights' common divisor: among ties that only prolongs a war.
	stepsPerGrain = 16
	// Each phase's step is this much finer than the last. Less makes more phases, and more makes wars within one.
	shrink = 8
	// Each offer of a war among linear matroids costs a pivot, so their steps are this much coarser.
	pivotSteps = 4
	// A turn of the market is an offer for each traded lot, and for one in so many of all.
	turnShare = 8
	// On matroids a phase needs far fewer offers for each lot. A callback that is not one could go on for ever.
	patienceByLot = 1000
	// Bits beyond those of n, so that the shortfalls of a base add up to well under one real unit.
	spareBits = 3
)

// Mending.
const (
	// A lot's step doubles after so many offers: a price that is nearly right needs fewer.
	perDoubling = 6
	// A step is common once more than one in so many of the traded lots has come to it.
	commonShare = 8
)

// Equal weights.
const (
	// So many levels of price find the short paths, which are most of them.
	levels = 4
	// A phase takes about so much work for each lot. Dear offers must leave at most this part of the gap in that time.
	phaseWork, pace = 40, 2.0 / 3
)
