// Package kinds implements the matroids, one to a file, behind the contracts of package matroid.
package kinds

import "matroidint/core/internal/matroid"

type (
	element = matroid.Element
	key     = matroid.Key
)

const none = matroid.None
