// Package network finds the cheapest set of pairs under any loads, as a minimum-cost flow in which the
// size is one more price.
//
// Shortest paths (paths.go) solve it from any prices. Where they would be slow, an auction as Bertsekas
// and Castanon give it (auction.go) first brings the prices close; schedule.go decides between the two.
// Both only ever raise a price, and that lets each row keep a few best arcs in place of all of them
// (caches.go). A pair costs at worst one of Dijkstra's searches over the table, and many tables are
// read little more than once. Memory is in proportion to the lines and the chosen pairs.
package network
