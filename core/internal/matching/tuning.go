package matching

const (
	// Each layer gains some 45 bits, and floats span 2,100.
	mostLayers = 50
	// After so many layers in a row that do not halve the gap, more are not expected to.
	mostStalledLayers = 4
	// shrunk scales costs so that no sum of them overflows.
	shrunk = 0x1p-40
	// largestSafe leaves room for any sum of weights and prices.
	largestSafe = 1e280

	// These bound the relative rounding of a sum of a term for each line, and of a huge integer as a cost.
	longSumError, rowPriceError = 1e-7, 0x1p-48
	// A solver aims within the epsilon or the precision that is asked for, since its proof adds an
	// allowance for rounding. The sparse auction's margin has the job's own within it.
	epsilonMargin, sparseEpsilonMargin, precisionMargin = 1e-6, 1e-5, 8
	// So many rows nearly always show the scales between the finest cost and the chosen ones.
	rowsForScales = 4
	// gainTime estimates the nanoseconds of a row's gain, and of each edge in it, to divide the loop.
	gainTime = 5

	// Prices are judged by a few of the best costs in a few rows, and never by more than one row in
	// leastStride, so that it costs little beside one read.
	sampledRows, sampledCosts, leastStride = 32, 8, 16
	// A reduced cost is clear of zero beyond a part of those costs' spread, which is about two gaps between
	// them. Prices are given up if over one in misfitsOneIn of the rows does not fit them.
	marginsInSpread, misfitsOneIn = 4, 4
)
