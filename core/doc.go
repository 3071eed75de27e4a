// Package core finds the best set that is independent in two matroids, with a proof of how good
// it is.
//
// Build two matroids on the same elements, pass them to [Intersect], and check the result with
// [Verify]. Elements are numbered from zero. No function keeps or changes a caller's slice, and
// none panics on bad input.
package core
