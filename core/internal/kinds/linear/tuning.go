package linear

const (
	// Rounding leaves about 1e-15 of a dependent set's clearance. Between these two, a rank is unclear.
	dependentUpTo, independentFrom = 1e-13, 1e-11
	// Iterative refinement ends after so many corrections, or at one whose relative size is settled. One
	// that is large shows that pivots have spoilt the dual vectors.
	mostCorrections, settledDrift, spoiltDrift = 3, 1e-10, 1e-7

	// Triangular factors are likely to beat a dense inverse from so many rows on, if at most one place
	// in so many has an entry, and a column has few enough on average.
	leastSparseHeight, placesPerEntry, mostEntriesPerColumn = 64, 32, 8
	columnsPerUser                                          = 16 // listing the users of a place beats trying all columns in order only if so few are
	termsPerWork                                            = 4  // the meter counts the making of factors, and their drag is in terms, so many to its unit
	// Memory for fill is asked for in steps of at least so many terms, since asking is slow.
	leastFill, bytesPerTerm = 1 << 20, 40
	wordBytes               = 8
)
