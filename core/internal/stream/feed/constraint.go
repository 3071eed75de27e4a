package feed

import (
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Constraint is a matroid described over rows.
type Constraint interface {
	// on returns the matroid on some rows, given by their numbers and this side's columns.
	on(rows []int64, columns *Columns) matroid.Matroid
	// keyColumns is how many it reads.
	keyColumns() int
}

// Partition limits the rows that share a key: to Capacity, or to the rows' own capacities.
type Partition struct{ Capacity int64 }

func (Partition) keyColumns() int { return 1 }

func (p Partition) on(rows []int64, columns *Columns) matroid.Matroid {
	blocks, _ := number(len(rows), &columns.Keys[0])
	capacities := []int64{p.Capacity}
	for i, capacity := range columns.Capacities {
		if int(blocks[i]) == len(capacities) {
			capacities = append(capacities, capacity)
		} else if capacities[blocks[i]] != capacity {
			fault.Abort(fault.Invalid("capacities", "row %d gives its block the capacity %d, and another row %d",
				fault.Row(rows[i]), fault.Value(capacity), fault.Limit(capacities[blocks[i]])))
		}
	}
	return fault.Must(kinds.NewPartition(blocks, capacities))
}

// Graphic allows the rows that form a forest on their two keys.
type Graphic struct{}

func (Graphic) keyColumns() int { return 2 }

func (Graphic) on(rows []int64, columns *Columns) matroid.Matroid {
	ends, _ := number(len(rows), &columns.Keys[0], &columns.Keys[1])
	return fault.Must(kinds.NewGraphic(ends))
}

// Oracle asks a callback about sets of row numbers.
type Oracle func(rows []int64) (bool, error)

func (Oracle) keyColumns() int { return 0 }

func (o Oracle) on(rows []int64, _ *Columns) matroid.Matroid {
	rows = slices.Clone(rows)
	return fault.Must(kinds.NewOracle(int64(len(rows)), func(set []int64) (bool, error) {
		for i, e := range set {
			set[i] = rows[e]
		}
		return o(set)
	}, nil))
}

// elements takes row numbers for the elements of a matroid.
type elements struct{ Matroid matroid.Matroid }

func (elements) keyColumns() int { return 0 }

func (m elements) on(rows []int64, _ *Columns) matroid.Matroid {
	return kinds.NewMinor(m.Matroid, wide.Convert[matroid.Element](rows), nil)
}

// Side is a constraint in its place.
type Side struct {
	Constraint
	Index int
	Meter *matroid.Meter
}

func (s Side) Matroid(r *Records) matroid.Matroid { return s.on(r.Rows, &r.Sides[s.Index]) }
