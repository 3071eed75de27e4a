// Package general solves any two matroids, which it sees only through their contracts.
//
// Problem: the best common independent set, of any size or of a given one, for integers or floats.
//
// Method: [Solve] reduces that to tasks, each of which asks for the heaviest set of any size under whole
// weights. A size becomes a premium on every weight (sized.go), floats become integers (real.go), and weights
// too far apart for that are solved in steps (compress.go). The plan gives each [Task] to one of the solvers in
// solvers.go, which drive the market of package auction, or to one in special.go.
//
// Cost: a few tasks, each of O(n / epsilon) offers for an approximation, and of some for each element and
// each digit of the weights for the optimum.
//
// Reference: Huang and Kobayashi, "Auction-Based Algorithms for Matroid Intersection".
package general
