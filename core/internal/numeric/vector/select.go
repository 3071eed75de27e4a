package vector

// NthLane returns the value that has n others before it in increasing order.
func NthLane(lanes *[Lanes]float64, n int) float64 {
	if level > Portable {
		return nthLane(lanes, n)
	}
	copied := *lanes
	return Nth(copied[:], n)
}

// A pivot with less than this share of the values below it may have many ties, which are then set aside too.
const fairShare = 8

// Nth is [NthLane] for any number of values, which it reorders. None may be NaN.
func Nth(values []float64, n int) float64 {
	for draw := uint64(len(values)); len(values) > 1; {
		// Pivots that look random keep patterned input from being slow.
		draw = draw*6364136223846793005 + 1442695040888963407
		a, b, c := values[(draw>>32)*uint64(len(values))>>32], values[len(values)/2], values[len(values)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		below := gather(values, pivot, false)
		if n < below {
			values = values[:below]
			continue
		}
		if below > len(values)/fairShare {
			values, n = values[below:], n-below
			continue
		}
		through := below + gather(values[below:], pivot, true)
		if n < through {
			return pivot
		}
		values, n = values[through:], n-through
	}
	return values[0]
}

// gather moves the values below the pivot, or up to it, to the front, and counts them. It has no
// branch that depends on the values.
func gather(values []float64, pivot float64, inclusive bool) (count int) {
	for i, value := range values {
		values[i] = values[count]
		values[count] = value
		if inclusive {
			count += Bit(value <= pivot)
		} else {
			count += Bit(value < pivot)
		}
	}
	return count
}

// Bit is one for true, and compiles to no branch.
func Bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
