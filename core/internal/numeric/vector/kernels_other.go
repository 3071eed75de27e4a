//go:build !amd64

package vector

func supported() Level { return Portable }

func priceBlocks[T Number](*Scan, []T, []float64, []float64) (done int) { return 0 }

// Only a level above Portable calls these.

func markx4(*float64, float64, *uint32, int) float64              { panic("no vector level") }
func markx8(*float64, float64, *uint32, int) float64              { panic("no vector level") }
func nthLanex4(*[Lanes]float64, int) float64                      { panic("no vector level") }
func nthLanex8(*[Lanes]float64, int) float64                      { panic("no vector level") }
func distancesx4(Norm, *float64, int, *float64, *float64, int)    { panic("no vector level") }
func distancesx8(Norm, *float64, int, *float64, *float64, int)    { panic("no vector level") }
func relaxx4(*Frontier, *float64, float64, int64) (float64, int)  { panic("no vector level") }
func relaxx8(*Frontier, *float64, float64, int64) (float64, int)  { panic("no vector level") }
func leastTwoBlocks(_, _ *float64, _ int) (float64, float64, int) { panic("no vector level") }
