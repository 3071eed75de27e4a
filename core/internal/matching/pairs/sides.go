package pairs

// PrefersTransposed reports whether columns would make the better rows, where either side can be.
// Short rows are cheap to scan and to bid for; otherwise the side that fills up should bid.
func PrefersTransposed(counts [2]int, loads [2]Loads) bool {
	if HasFarLongerRows([2]int{counts[1], counts[0]}, [2]Loads{loads[1], loads[0]}) {
		return false
	}
	return HasFarLongerRows(counts, loads) || clearlyMore*float64(loads[1].Room(counts[1])) < float64(loads[0].Room(counts[0]))
}

// HasFarLongerRows reports whether a row takes many times as many pairs as a column.
func HasFarLongerRows(counts [2]int, loads [2]Loads) bool {
	each := func(side int) float64 {
		return min(float64(loads[side].Room(counts[side]))/float64(counts[side]), mostPerLine*float64(counts[1-side]))
	}
	return each(0) > farLonger*each(1)
}
