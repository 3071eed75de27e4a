package auction

const (
	// CheckEvery is the number of offers between two looks at the gap, which would otherwise cost as much as they do.
	CheckEvery = 16
	// A query that costs more heap operations than this is a search.
	cheapQuery = 10
	// Prices start at the top if the seller can hold less than this fraction of what the buyer can.
	lopsided = 0.6
	// So many lots stay in the cache without being asked for. Beyond, each request is this many offers before the next.
	cachedLots, apart = 1 << 13, 3
	// Weights are scaled to so many bits, which leaves room for the sum of two keys and a step.
	keyBits = 61
	// Steps and gaps stay these fractions inside epsilon, so that no rounding, ours or a checker's, takes them past it.
	stepMargin, gapMargin = 1e-6, 1e-9
)
