//go:build !amd64

package vector

func supported() Level { return Portable }

func priceBlocks[T Number](*Scan, []T, []float64, []float64) (done int) { return 0 }

// Only a level above Portable calls these.

func markBlocks([]float64, float64, []uint32) float64                 { panic("no vector level") }
func nthLane(*[Lanes]float64, int) float64                            { panic("no vector level") }
func distanceBlocks(Norm, []float64, []float64, []float64)            { panic("no vector level") }
func relaxBlocks(*Frontier, []float64, float64, int64) (float64, int) { panic("no vector level") }
func leastTwoBlocks(_, _ *float64, _ int) (float64, float64, int)     { panic("no vector level") }
