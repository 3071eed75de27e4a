package forecast

const (
	// A turn is worth its time while it settles a dispute for one in so many elements. Left to a search, each
	// costs far more.
	worthwhile, worthwhileWithSearches = 2000, 20000
	// The count is noisy, so a few turns are judged together. They must settle one in so many of the disputes.
	window, leastPace = 3, 8
	// Undamped messages oscillate, so each keeps this much of the last.
	damping = 0.25
	// Noise is below one in so many of a whole weight, so it breaks ties and reorders nothing else.
	noiseShare = 25
	// The scale comes from the gaps between so many quantiles, whose median no outlier moves.
	quantiles = 8
	// A good element is among the top one in so many of a sample of this size.
	topShare, centreSample = 10, 200
	// Values within so many scales are sorted as keys of two digits, and others as the bits of a float32.
	evenScales, evenBits, floatBits = 64, 22, 32
)
