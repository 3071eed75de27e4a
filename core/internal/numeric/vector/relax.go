package vector

// Width divides the length of every slice in a [Frontier].
const Width = 8

// Frontier is the state of a shortest-path search over all columns at once. The assembly knows
// the layout.
type Frontier struct {
	// A column that is settled, or only fills up the width, has infinity in both of these.
	Prices, Distances []float64
	// From has the row that gave each distance. Owners has each column's row, or -1 if it is free.
	From, Owners []int64
}

// Relax offers every column the distance base + (cost + price) from a row. It returns the least
// distance, and the first column at it; a free one if there is any. That distance must be finite
// for the column to mean anything.
func (f *Frontier) Relax(costs []float64, base float64, row int64) (least float64, column int) {
	costs = costs[:len(f.Distances)]
	switch level {
	case AVX512:
		return relaxx8(f, &costs[0], base, row)
	case AVX2:
		return relaxx4(f, &costs[0], base, row)
	}
	least = infinity
	for j, cost := range costs {
		distance := f.Distances[j]
		if offered := base + (cost + f.Prices[j]); offered < distance {
			distance, f.Distances[j], f.From[j] = offered, offered, row
		}
		if distance < least || distance == least && f.Owners[j] < 0 && f.Owners[column] >= 0 {
			least, column = distance, j
		}
	}
	return least, column
}

// LeastTwo returns the two least sums of a cost and a price, and the first column with the least,
// which must be finite for the column to mean anything. [Width] divides the number of prices.
func LeastTwo(costs, prices []float64) (least, second float64, column int) {
	costs = costs[:len(prices)]
	if level > Portable {
		return leastTwoBlocks(&costs[0], &prices[0], len(prices))
	}
	lowest := NewLowest(infinity)
	for j, cost := range costs {
		lowest = lowest.With(cost+prices[j], j)
	}
	least, second = lowest.Values()
	return least, second, lowest.At
}
