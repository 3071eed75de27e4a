package forest

const (
	// Building an index takes about as long as a few operations, and one more for so many vertices and so many edges.
	leastRebuild, verticesPerOperation, edgesPerOperation = 16, 16, 256
	hubDegree                                             = 32 // past it, a vertex that has to be looked at twice files all its chords at once

	ahead        = 16      // turns of a loop by which memory is requested early, so that it has come when it is needed
	cachedEdges  = 1 << 18 // up to so many stay in the cache, where a request would only cost time
	parallelFrom = 1 << 14 // a sweep of fewer edges does not repay waking a thread
	pathJobs     = 8       // the cuts take about as long as all the paths, whose parts fill up the other threads
)
