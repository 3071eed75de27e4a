package largest

const (
	// The meter counts memory accesses. One brings several entries of a list.
	entriesPerAccess = 4
	// rowsPerLook keeps the looks at the clock out of the greedy pass's inner loop.
	rowsPerLook = 1 << 12
	// Making the levels exact reads the table, so the bids between may read it this many times.
	readsPerRelabel = 2
	// Memory is requested so many steps early, and for so many of a row's columns, to be there in time.
	ahead, seatsAhead = 8, 8
)
