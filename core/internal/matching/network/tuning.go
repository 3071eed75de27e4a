package network

// Work is counted in about nanoseconds. Every budget goes by these weights, so a change to one changes
// the steps that are taken, and with ties the answer.
const (
	slotWork, freeArcWork, relaxWork = 2, 3, 6 // a cached arc: read, tested for no cost, followed
	linkWork                         = 8       // a step to a node that lies elsewhere in memory
	selectWork                       = 10      // a cached arc, when the best several are picked
	nodeWork, lineWork               = 10, 20  // a node marked or cleared; a line's loads and prices looked at
	bidWork, heapWork, rowProofWork  = 30, 30, 30
	blockingNodeWork                 = 40       // a node, in all passes of a blocking flow
	scanWork, probeWork              = 200, 300 // a row: scanned, besides its entries; probed at scattered places
	accessShift                      = 4        // the meter counts memory accesses, of some 16 nanoseconds each
)

// Floats.
const (
	// noise is the relative difference up to which two computed values count as equal.
	noise = 0x1p-48
	// A step below this fraction of a value might be lost in rounding.
	finestStep = noise / 4
	// largestSafe leaves room for sums.
	largestSafe = 1e300
	// Among so many buckets for each price, some in a row are empty, and prices can be rounded there.
	bucketsPerPrice = 4
)

// Caches.
const (
	// cacheSlots is enough for most rows to be scanned once, and few enough to read at every bid.
	cacheSlots = 16
	// A row that holds many has room for more than as many again, so that its cache seldom moves.
	slotsPerArc, spareSlots = 2.5, 8
	// firstPlaces is a column's room for holders until it needs more; its capacity may never be used.
	firstPlaces = 8
	// Telling a tree the prices reads all columns, so it waits for one scan for so many of them.
	columnsPerScan = 32
	// A shortlist repays its upkeep from longCache slots on, for a row that lacks few of them.
	longCache, slotsPerLack = 128, 32
)

// Paths.
const (
	// A row with many good arcs gives up those within this multiple of the search's way from it, so that
	// it is scanned only a few times.
	horizonGrowth = 4
	// pathsRemembered is enough lengths for a quantile of the recent ones.
	pathsRemembered = 15
	// deepestPath, in nodes, bounds a blocking flow's recursion. Longer paths are left to the searches.
	deepestPath = 1 << 12
	// Each blocking flow that does not pay doubles the wait for the next, this often at most.
	mostDoublings = 40
)

// Auctions.
const (
	// Steps shrink from one auction to the next, and grow in a price war, by powers of two, so that with
	// whole costs nothing is rounded.
	shrinking, coarsening = 8, 4
	// mostStepsInABid keeps one bid from making a price that swamps the others.
	mostStepsInABid = 1 << 10
	// A row bids from its cache while that is within so many steps of its bound, which saves a third of
	// the scans and loosens the conditions by as much.
	staleSteps = 2
	// Scans go in batches that keep all threads busy. A batch halves if over one in spoiledOneIn of its
	// scans were wasted, and otherwise grows by that share.
	mostAtOnce, spoiledOneIn = 512, 4
	// Memory is requested so many bids early, and for so many slots, to be there in time.
	ahead, slotsAhead = 8, 32
	// A hub's bid reads all its nodes, and so many of them count as a row's bid toward a price war.
	nodesPerBid = 8
	// More bids than this for each unit are a price war. The first step is a guess, and is doubted sooner.
	bidsPerUnit, firstBidsPerUnit = 60, 4
	// The first step is a few times what a row loses by its next best arc, in a sample of the rows. It
	// takes the value with one in lowQuantile below it.
	lossesPerStep, rowsForStep, lowQuantile = 3, 64, 4
	// Below roundableStep, the few steps by which the conditions are off come to less than one.
	roundableStep = 0.25
)

// The schedule.
const (
	// workForEachUnit is about eight bids, or three rows of a search.
	workForEachUnit = 500
	// spareUnits keeps the budgets of a tiny problem from being nothing.
	spareUnits = 16
	// A share of the paths' work also has this fraction of the first read, for the scans that they need.
	sharesOfFirstRead = 4
	// Crowding counts a column's holders in groups of holdersPerCrowd, and from tooCrowdedToSkim on,
	// exact bids are not tried.
	holdersPerCrowd, tooCrowdedToSkim = 8, 4
	// Paths have stalled if a share leaves more than mostLeft of what was missing, which is a half with
	// some grace. The last few are too few to judge by.
	mostLeft, fewMissing = 0.625, 4
	// The first auctions are too coarse for paths to finish from. After each later one, paths get
	// pathsShare of its work, so that a try that fails costs less than the next auction.
	auctionsBeforePaths, pathsShare = 2, 0.4
	// mostAuctions shrink the step by more than a float's precision twice over.
	mostAuctions = 40
	// searchWorkPerUnit is what a search through everything spends on a held arc, besides the table.
	searchWorkPerUnit = 100
	// A proof on the way is made only after so many times its work, so that it slows nothing.
	workPerProof = 30
	// Rows are ordered if the longest has this many times the pairs of the shortest, and of a cache.
	unevenness = 4
)

// Shortcuts.
const (
	// Merging rows means a solve of its own, which pays only if at most this share of them is left.
	mostDistinct = 0.75
	// probesPerRow tell most rows apart without reading them.
	probesPerRow = 8
	// A sample is one row in sampleOneIn. It needs sampledPerColumn for its prices to be near the true
	// ones, and fewer than leastRowsToSample fit the cache as they are.
	sampleOneIn, sampledPerColumn, leastRowsToSample = 8, 8, 1 << 12
)
