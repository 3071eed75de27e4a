package core

// Generic code is compiled where it is instantiated, and can inline there only what the packages imported
// there have inlined themselves. Without these lines, the C library would call the smallest helpers in
// its inner loops, which makes a sparse matching a third slower.

import (
	_ "matroidint/core/internal/check"
	_ "matroidint/core/internal/general"
	_ "matroidint/core/internal/numeric/scales"
	_ "matroidint/core/internal/numeric/vector"
	_ "matroidint/core/internal/system/parallel"
)

var _ = []any{Dense[float64]{}, Sparse[float64, int32]{}, PairList[float64]{},
	IntersectQuery[float64], VerifyQuery[float64], IntersectStream[float64], VerifyStream[float64]}
