package reach

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
)

// Sweep finishes a [matroid.Sweep], given a network in which the greedy run's members have their places.
// The other elements claim what they reach, best first, and then the members what reaches them, cheapest first.
func Sweep(meter *matroid.Meter, network Network, order, members []element, rivals []int32) {
	n := int32(len(order))
	isMember, rivalOf := matroid.Flags(len(order), members), slices.Repeat([]int32{-1}, len(order))
	var stack, listed []element
	spread := func(from element, place int32, arcs func(element, []element) []element) {
		for stack = append(stack[:0], from); len(stack) > 0; {
			listed, stack = arcs(stack[len(stack)-1], listed[:0]), stack[:len(stack)-1]
			for _, e := range listed {
				if rivalOf[e] < 0 {
					rivalOf[e] = place
					if isMember[e] {
						stack = append(stack, e)
					}
				}
			}
			meter.Spend(1 + len(listed))
		}
	}
	network.Begin()
	for place, e := range order {
		if !isMember[e] {
			spread(e, int32(place), network.Displaced)
		}
	}
	for place, e := range order {
		rivals[place] = rivalOf[e]
		if isMember[e] && rivalOf[e] < 0 {
			rivals[place], rivalOf[e] = n, n // nothing reaches it, so it leads back to nothing
		} else {
			rivalOf[e] = -1
		}
	}
	network.Begin()
	for place, e := range slices.Backward(order) {
		if isMember[e] && rivalOf[e] < 0 {
			rivalOf[e] = int32(place)
			spread(e, int32(place), func(member element, list []element) []element {
				list, _ = network.Takers(member, list, math.MaxInt)
				return list
			})
		}
	}
	for place, e := range order {
		if !isMember[e] {
			rivals[place] = rivalOf[e]
		}
	}
}
