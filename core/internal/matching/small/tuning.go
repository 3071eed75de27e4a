package small

const (
	// With fewer rows than this, paths are too short for bids to save anything.
	leastRowsToSkim = 12
	// Exact bids need not end, so they get so many turns, and stop once over half are ties. tiesTried
	// keeps the first few from deciding that.
	bidsPerRow, tiesTried = 6, 8
	// mostRise bounds a bid, in multiples of its cost, and highestPrice leaves room for sums.
	mostRise, highestPrice = 1 << 10, 1e300
	// A pause reads the matrix twice, which is little beside so many reads.
	readsBetweenPauses = 12
	// A cost less than hugeRatio times the finest leaves the others precision enough.
	hugeRatio = 0x1p20
	// With a price for at most one in so many rows, few rows need a second bid.
	contestedOneIn = 3
	// noise is the relative difference by which the prices of a proof may miss a tie.
	noise = 0x1p-48
	// Estimates in nanoseconds, which only divide many matrices among threads.
	matrixTime, entryTime, mostTime = 200, 10, 1e6
)
