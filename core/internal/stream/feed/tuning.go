package feed

const (
	blockRows         = 1 << 15 // rows that an observer sees at once, so that their columns stay in the cache
	inMemoryBlockRows = 1 << 20 // more for a matroid in memory, which each block restricts anew
	LeastBuffer       = 1 << 8  // rows that may always wait, so that a small set is not merged for every block
	countedPerAdded   = 3       // the kept rows are counted anew when they have grown by one in so many, since that sorts them all
	spareShare        = 4       // a column grows by one part in so many; append would double what may be most of the memory

	denseSpan = 4       // integer keys within this many times their number index an array, about as large as a hash table
	roughFrom = 1 << 12 // a shorter array of thresholds stays in the cache as it is
	// So many rows ahead a slot is requested: by a loop that only reads, by one that also writes, and in a group of texts.
	readAhead, writeAhead, textsAtOnce = 32, 16, 64
)
