package sparse

const (
	// A bid's work is its edges, and bidWork for its two vertices. One memory access brings several edges.
	bidWork, entriesPerAccess = 4, 4
	// Memory is requested in stages, each so many bids before the next needs it.
	stages, ahead = 3, 8
	// Of a long list, only the first edges and their ends are requested, or they would crowd out the rest.
	edgesAhead, endsAhead = 32, 24
	// So many vertices stay in the cache without being asked for.
	cachedVertices = 1 << 14

	// shrinking is a power of two, as the steps are, so that with whole weights nothing is rounded.
	shrinking = 8
	// A step below finestStep of a price might be lost in rounding, and one below leastStep underflow.
	finestStep, leastStep = 0x1p-50, 1e-300
	// fineStep, as a fraction of the weights' spread, leaves little for later auctions to do.
	fineStep = 1e-9
	// Where a price war is certain, the first step is a small part of the median stake in a sample.
	verticesForStep, stepsInStake = 64, 64
	// A step that grew nearer to the spread would leave prices that say nothing.
	coarsestStepsInSpread = 16
	// With few bidders left the sides take turns, each longer by one in turnGrowth, so that one ends it.
	few, turnGrowth = 64, 16

	// followedParts is how many of the largest parts tell of their progress. The others keep their first standing.
	followedParts = 16
)
