package stream

// The tuning of pricing. Room is counted for each row of the largest common independent set that is known:
// one matroid's rank may dwarf the answer, so that cannot be the measure.
const (
	roomForBest, roomForSample = 6, 3   // in a heaviest set of a pass, and in its sample
	largestPool, shedPool      = 16, 10 // a pool above the first is shed to the second, so that it is seldom shed
	leastKnown                 = 128    // a smaller set counts as this, since so little room costs nothing
	// Most streams need only the early passes. Those sample a fixed number of rows, and one for so many known ones.
	earlyPasses, smallSample, knownPerSampled = 2, 1 << 14, 4
	fastGrowth                                = 1.25 // a known set that has grown by less is looked for half as often

	// Noise under no prices weakens the bound by its own size, so it is a small share of epsilon, yet above rounding.
	// Under prices it costs only a part of the slack, and can be large.
	firstNoiseShare, leastNoise, laterNoise = 1.0 / 16, 0x1p-36, 0.25
	marginShare                             = 1.0 / 64 // of the mean price: rows so nearly tight soon have slack under other prices
	poolShare                               = 0.25     // of epsilon, for solving the pool; the rest is left for the rows outside it
	jitterBase                              = 1 << 10  // a jittered weight is this or one more, so that longer sets nearly always weigh more

	secondTry       = 4   // passes after which a stream counts as hard
	countingPeriod  = 4   // one in so many of its passes then counts, for a bound, and the others look for rows
	leastPatience   = 12  // passes that pricing has whatever epsilon is, which is more than it usually needs
	bytesPerPoolRow = 300 // while the pool is solved
)

// shares of epsilon are tried in turn. Five steps of unfolding each lose at most a share of the optimum, so the last is
// sure to do. Coarser ones nearly always do too, and the certificate shows when.
var shares = [...]float64{1.0 / 2, 1.0 / 4, 1.0 / 8}

// The tuning of unfolding.
const (
	// It is refused if it holds more copies than these: in all, and for each row of a greedy set.
	mostCopies, mostCopiesForEach = 1_000_000, 512
	bytesPerCopy                  = 150
	mostCopyBits                  = 24      // the copies of one row are made at once, so their number needs a limit of its own
	copiesAtOnce                  = 1 << 14 // which keeps a block's copies from being held all together
	classGap                      = 3       // over the share, is the ratio between classes: a chosen row keeps at most two of each lighter one out
	longestPeriod                 = 4       // times the span of the levels; a longer one has no new way to leave out a run
	copiesPerUnit                 = 4       // that a class holds for each unit of its optimum
)

const (
	// From this many elements that epsilon may give up, the n log r / epsilon queries of Algorithm 4 are, as
	// measured, fewer than the n r of two matroids that try replacements one by one.
	roundsFrom = 50
	// underEpsilon keeps rounding from making a gap that is just too large seem to be within epsilon.
	underEpsilon = 1 - 1e-9
	// underFloor lets a key that is within rounding of the sample's floor go on, for the sample to decide.
	underFloor = 1 - 0x1p-40
	// Below the first, floats hold every integer. Below the second, the next float is still an int64.
	exactBelow, raisableBelow = 0x1p53, 0x1p63 - 0x1p11
)
