package general

// Forecasts.
const (
	// A forecast, and the auction after it, take about as long as so much work for each element.
	forecastWork = 80
	// Its prices are thought to be right to this fraction of the weights' scale.
	forecastAccuracy = 1.0 / 1024
	// With fewer elements, or with this epsilon and cheap queries, the auction costs less than any forecast.
	forecastElements, coarseEpsilon = 1 << 10, 0.03
	// A few turns are enough for a rough epsilon. Otherwise a forecast stalls long before the most.
	roughEpsilon, roughTurns, mostTurns = 0.003, 6, 60
	// Weights that break ties differ by up to the spread, above a base that keeps larger sets heavier.
	untiedSpread, untiedBase = 1 << 20, 3 << 20
)

// Sketches.
const (
	// With fewer elements, whole sets take as few queries in an auction.
	sketchElements = 64
	// A turn of a forecast costs as many calls as a thorough round. After so many, rounds do more with them.
	// Prices for a size are further off by then, and repairing those takes long searches.
	sketchTurns, sizedSketchTurns = 5, 12
	// Noise has so many values that two seldom tie. Beside floats it is so many bits below the heaviest weight.
	noiseBits, floatBits = 20, 44
	// The task's own bound takes two greedy runs, so it is renewed once in so many rounds.
	roundsPerBound = 3
	// Every rival is learnt anew while more than one in so many of the traded lots is disputed, or after a round that
	// has settled less than one in so many of the disputes. Either shows that the prices have left the sketches behind.
	farOffShare, leastFall = 30, 3
	// A step that does harm is cut sharply, since each try takes two greedy runs. One that does none lets the next grow.
	radiusCut, radiusGrowth = 16, 4
	// After so many rounds without fewer disputes every rival is learnt anew, and after the most the rounds end.
	stallsPerSweep, mostStalls = 10, 30
)

// Earlier prices.
const (
	// Repairing them gives up once it has cost about as much as a solve from nothing. On random graphs, partitions and
	// transversal matroids that is so many times the opening of the market, and twice that with a size.
	cheapOpenings, dearOpenings, sizedOpenings = 2, 7, 2
	// A share of the opening's work settles the disputes that come from rounding alone. If, beyond a few, more than
	// one in so many of the traded lots is disputed after that, it gives up at once.
	trialShare, fewDisputes, disputedShare = 4, 32, 16
	// No share of a whole weight is beyond this, and sums of two such are finite.
	farthestPrice = 0x1p64
)

// Sizes.
const (
	// A premium that misses the size grows so fast that few runs are wasted.
	premiumGrowth = 8
	// A run has shown that it misses once its gap is this fraction of what the premium adds to a set.
	missedGap = 1.0 / 4096
)

// Floats, and weights far apart.
const (
	// The market's keys, and the sum of two, must fit an int64.
	weightBits = 60
	// n weights may add up to this in integers. In floats a share can be n times a weight, and must be finite.
	largestIntegerSum, largestRealSum = 1 << 62 * (1 - 0x1p-50), 1e305
	// floatNoise bounds the relative rounding of a number that becomes a float.
	floatNoise = 0x1p-51
	// Raising the lightest weights is worth another run if it narrows the scale this many times.
	leastNarrowing = 4
	// Each run on compressed weights stops at this relative gap, unless they have so few bits that it may as well
	// be exact.
	compressedTolerance, exactBits = 1e-13, 40
	// An upper estimate of the words that compressing takes for each element, beside those of its digits.
	compressedWords = 100
	// Denominators up to a million cover prices and means of scores, and numerators up to 2^30 keep sums exact.
	largestDenominator, largestNumerator = 1e6, 1 << 30
)
