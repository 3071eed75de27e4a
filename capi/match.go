package main

// #include "bridge.h"
import "C"

import (
	"context"
	"runtime"

	"matroidint/core"
)

//export match
func match(problem, options, matching uintptr) C.mi_status {
	return guard(func() {
		out := emptyMatching(matching)
		given := matchingProblemOf(readStruct[C.mi_matching_problem]("problem", problem))
		out.requireRoom("matching", given.Objective, bottleneckMatchingSize)
		publishMatching(out, must(core.Match(context.Background(), given, optionsAt(options))), nil, nil)
	})
}

//export matchVerify
func matchVerify(problem, options, matching uintptr) C.mi_status {
	return guard(func() {
		p := readStruct[C.mi_matching_problem]("problem", problem)
		check(core.VerifyMatching(contextAt(options), matchingProblemOf(p), matchingClaimOf(p, matching), threadsAt(options)))
	})
}

//export matchingFree
func matchingFree(matching uintptr) C.mi_status {
	return guard(func() { release("matching", matching, firstMatchingSize) })
}

//export assign
func assign(costs, shapes uintptr, count, maximize int64, options, chosen uintptr) C.mi_status {
	return guard(func() {
		sizes := array[int64]("shapes", shapes, 2*elementCount(count))
		entries, numbers, err := core.AssignmentSizes(sizes)
		check(err)
		check(core.Assign(contextAt(options), matrix[float64]("costs", costs, entries), sizes, maximize != 0, threadsAt(options),
			matrix[int64]("chosen", chosen, numbers)))
	})
}

func matchingProblemOf(p *C.mi_matching_problem) core.MatchingProblem {
	problem := core.MatchingProblem{Table: tableOf(p), Size: sizeOf(p.size_rule, p.size), Minimize: p.minimize != 0}
	problem.RowCapacities, problem.RowMinimums = loadsOf("row_loads", &p.row_loads)
	problem.ColumnCapacities, problem.ColumnMinimums = loadsOf("column_loads", &p.column_loads)
	problem.Require = array[int64]("require", word(&p.require), int64(p.require_count))
	problem.Forbid, problem.Objective = array[int64]("forbid", word(&p.forbid), int64(p.forbid_count)), core.Objective(p.objective)
	if limit := word(&p.limit); limit != 0 {
		problem.Limit = at[float64]("limit", limit)
	}
	return problem
}

func loadsOf(whose string, loads *C.mi_loads) (capacities, minimums []int64) {
	return array[int64](whose+".capacities", word(&loads.capacities), int64(loads.capacity_count)),
		array[int64](whose+".minimums", word(&loads.minimums), int64(loads.minimum_count))
}

func tableOf(p *C.mi_matching_problem) core.Table {
	if min(p.rows, p.columns, p.dimensions) < 0 {
		check(invalid("rows", "the shape is negative: %d rows, %d columns and %d dimensions", p.rows, p.columns, p.dimensions))
	}
	elementCount(int64(max(p.rows, p.columns, p.dimensions)))
	refuseUnusedFields(p)
	if p.table == C.MI_TABLE_POINTS {
		return core.Points{Rows: int(p.rows), Columns: int(p.columns), Dimensions: int(p.dimensions), Metric: core.Metric(p.metric),
			X: matrix[float64]("row_points", word(&p.row_points), int64(p.rows*p.dimensions)),
			Y: matrix[float64]("column_points", word(&p.column_points), int64(p.columns*p.dimensions))}
	}
	switch p.entry_type {
	case C.MI_FLOAT64:
		return storedTable[float64](p)
	case C.MI_FLOAT32:
		return storedTable[float32](p)
	case C.MI_INT64:
		return storedTable[int64](p)
	case C.MI_INT32:
		return storedTable[int32](p)
	}
	check(invalid("entry_type", "unknown entry_type %d", p.entry_type))
	return nil
}

func refuseUnusedFields(p *C.mi_matching_problem) {
	const dense, sparse, list, points = 1 << C.MI_TABLE_DENSE, 1 << C.MI_TABLE_SPARSE, 1 << C.MI_TABLE_LIST, 1 << C.MI_TABLE_POINTS
	if p.table < C.MI_TABLE_DENSE || p.table > C.MI_TABLE_POINTS {
		check(invalid("table", "unknown kind of table %d", p.table))
	}
	for _, field := range [...]struct {
		name  string
		value uintptr
		kinds int
	}{
		{"entries", word(&p.entries), dense | sparse | list}, {"entry_type", word(&p.entry_type), dense | sparse | list},
		{"column_major", word(&p.column_major), dense}, {"forbidden", word(&p.forbidden), dense},
		{"entry_count", word(&p.entry_count), sparse | list}, {"column_of", word(&p.column_of), sparse | list},
		{"row_starts", word(&p.row_starts), sparse}, {"narrow_indices", word(&p.narrow_indices), sparse},
		{"row_of", word(&p.row_of), list},
		{"row_points", word(&p.row_points), points}, {"column_points", word(&p.column_points), points},
		{"dimensions", word(&p.dimensions), points}, {"metric", word(&p.metric), points},
	} {
		if field.value != 0 && field.kinds>>p.table&1 == 0 {
			check(invalid(field.name, "the problem sets %s, which its kind of table does not use", field.name))
		}
	}
}

func storedTable[T core.Number](p *C.mi_matching_problem) core.Table {
	count := int64(p.rows * p.columns)
	if p.table != C.MI_TABLE_DENSE {
		count = elementCount(int64(p.entry_count))
	}
	var entries []T
	if word(&p.entries) != 0 {
		entries = matrix[T]("entries", word(&p.entries), count)
	}
	switch {
	case p.table == C.MI_TABLE_LIST:
		return core.PairList[T]{Rows: int(p.rows), Columns: int(p.columns), Entries: entries,
			RowOf: array[int64]("row_of", word(&p.row_of), count), ColumnOf: array[int64]("column_of", word(&p.column_of), count)}
	case p.table == C.MI_TABLE_SPARSE && p.narrow_indices != 0:
		return sparseTable[T, int32](p, entries)
	case p.table == C.MI_TABLE_SPARSE:
		return sparseTable[T, int64](p, entries)
	}
	dense := core.Dense[T]{Rows: int(p.rows), Columns: int(p.columns), Entries: entries, ColumnMajor: p.column_major != 0}
	if word(&p.forbidden) != 0 {
		dense.Forbidden = flags("forbidden", word(&p.forbidden), count)
	}
	return dense
}

func sparseTable[T core.Number, I int32 | int64](p *C.mi_matching_problem, entries []T) core.Table {
	return core.Sparse[T, I]{Columns: int(p.columns), Entries: entries,
		Starts:   array[I]("row_starts", word(&p.row_starts), int64(p.rows)+1),
		ColumnOf: array[I]("column_of", word(&p.column_of), int64(p.entry_count))}
}

func publishMatching(to output, m *core.Matching, require, forbid []int64) {
	releaseAfter(m.Stats.Elapsed)
	pins := new(runtime.Pinner)
	out := C.mi_matching{ticket: C.uint64_t(register(pins)), solver: lendText(pins, m.Stats.Solver)}
	out.status, out.shortage, out.size = C.int64_t(m.Status), C.int64_t(m.Shortage), C.int64_t(len(m.Indices))
	out.rows, out.columns, out.indices = lend[C.int64_t](pins, m.Rows), lend[C.int64_t](pins, m.Columns), lend[C.int64_t](pins, m.Indices)
	out.value, out.bound, out.gap = C.double(m.Value), C.double(m.Bound), C.double(m.Gap())
	out.int_value, out.int_bound = C.int64_t(m.IntValue), C.int64_t(m.IntBound)
	out.layers, out.size_prices = C.int64_t(len(m.SizePrices)), lend[C.double](pins, m.SizePrices)
	out.row_prices, out.column_prices = lend[C.double](pins, m.RowPrices), lend[C.double](pins, m.ColumnPrices)
	if m.RowCover != nil {
		out.has_cover, out.row_cover, out.column_cover = 1, lend[C.uint8_t](pins, m.RowCover), lend[C.uint8_t](pins, m.ColumnCover)
	}
	out.complete, out.seconds = flagOf(m.Complete), C.double(m.Stats.Elapsed.Seconds())
	out.worst, out.int_worst, out.worst_shortage = C.double(m.Worst), C.int64_t(m.IntWorst), C.int64_t(m.WorstShortage)
	out.worst_row_cover, out.worst_column_cover = lend[C.uint8_t](pins, m.WorstRowCover), lend[C.uint8_t](pins, m.WorstColumnCover)
	out.require, out.require_count = lendList(pins, require)
	out.forbid, out.forbid_count = lendList(pins, forbid)
	to.write(bytesOf(&out))
}

// matchingClaimOf views what a matching asserts about a problem whose shape has been checked.
func matchingClaimOf(p *C.mi_matching_problem, address uintptr) *core.Matching {
	m := readStruct[C.mi_matching]("matching", address)
	size, layers := int64(m.size), elementCount(int64(m.layers))
	claim := &core.Matching{
		Rows:    array[int64]("rows", word(&m.rows), size),
		Columns: array[int64]("columns", word(&m.columns), size),
		Indices: array[int64]("indices", word(&m.indices), size),
		Value:   float64(m.value), Bound: float64(m.bound), IntValue: int64(m.int_value), IntBound: int64(m.int_bound),
		Status: core.Status(m.status), Shortage: core.Shortage(m.shortage),
		RowPrices:    array[float64]("row_prices", word(&m.row_prices), layers*int64(p.rows)),
		ColumnPrices: array[float64]("column_prices", word(&m.column_prices), layers*int64(p.columns)),
		SizePrices:   array[float64]("size_prices", word(&m.size_prices), layers),
	}
	claim.Complete = m.complete != 0
	claim.Worst, claim.IntWorst, claim.WorstShortage = float64(m.worst), int64(m.int_worst), core.Shortage(m.worst_shortage)
	if m.worst_shortage != 0 {
		claim.WorstRowCover = flags("worst_row_cover", word(&m.worst_row_cover), int64(p.rows))
		claim.WorstColumnCover = flags("worst_column_cover", word(&m.worst_column_cover), int64(p.columns))
	}
	if m.has_cover != 0 {
		claim.RowCover = flags("row_cover", word(&m.row_cover), int64(p.rows))
		claim.ColumnCover = flags("column_cover", word(&m.column_cover), int64(p.columns))
	}
	return claim
}
