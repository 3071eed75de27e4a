package pairs

// SmallEntries is the most that a table for the small solver has. Beyond, its copy leaves the cache.
const SmallEntries = 1 << 18

// A scanner's work is in entries of a stored matrix, and budgets go by it.
const (
	axesPerEntry = 4  // coordinates of a distance
	leafWork     = 8  // for a point in a tree's leaf, with the way there
	reducedWork  = 16 // for a reduced cost, which is summed without vector instructions
	// The meter counts memory accesses. A scan gets through more entries in the time of one than a check does.
	workPerAccess, checkedPerAccess = 16, 8
)

// Estimates in nanoseconds, which only divide loops among threads.
const rowTime, pickTime, mostPickTime, treeScanTime = 20, 10, 250, 3000

const (
	cacheLine = 64 // bytes
	// Memory is requested so many entries, or columns of a tile, early, to be there in time.
	ahead, columnsAhead = 16, 4
	// tile is few enough rows and columns for both copies of them to stay in the cache.
	tile = 64

	// A scan aims at this share of its room, since its bound from a sample lets through a few more.
	leastFilled = 0.625
	// pastHorizon arcs more than were asked for may spare the row another scan.
	pastHorizon = 8
	// A sum that is at least one in mostCancelled of its terms has lost only its last places.
	mostCancelled = 4

	// A tree needs few axes and many points for each, or its boxes are large, and rows to repay building it.
	mostAxes, leastPerOrthant, leastRowsForTree = 8, 256, 256

	// Turning a table costs a copy, so the other side has to be better by these factors.
	clearlyMore, farLonger = 1.01, 4
	// A capacity that stands for "no limit" counts as mostPerLine times the other side's lines.
	mostPerLine = 8
)
