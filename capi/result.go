package main

// #include "bridge.h"
import "C"

import (
	"runtime"
	"unsafe"

	"matroidint/core"
)

// firstResultSize ends the fields that every version has. Later ones need a check of struct_size.
const firstResultSize = unsafe.Offsetof(C.mi_result{}.proof_layers) + 8

// emptyResult clears all of the caller's result but its size.
func emptyResult(address uintptr) *C.mi_result {
	clear(structBytes("result", address, firstResultSize)[8:])
	return at[C.mi_result]("result", address)
}

// lend pins an array until the result is freed, so the caller reads it without a copy.
func lend[Target, T any](pins *runtime.Pinner, values []T) *Target {
	if len(values) == 0 {
		return nil
	}
	pins.Pin(&values[0])
	return (*Target)(unsafe.Pointer(&values[0]))
}

func lendText(pins *runtime.Pinner, text string) *C.char {
	return lend[C.char](pins, []byte(text+"\x00"))
}

func publish[W core.Weight](out *C.mi_result, r *core.Result[W]) *runtime.Pinner {
	releaseAfter(r.Stats.Elapsed)
	pins := new(runtime.Pinner)
	out.ticket = C.uint64_t(register(pins))
	describe(out, r, pins)
	return pins
}

func describe[W core.Weight](out *C.mi_result, r *core.Result[W], pins *runtime.Pinner) {
	out.status = C.int64_t(r.Status)
	out.proof_rows, out.proof_layers = lend[C.int64_t](pins, r.ProofRows), lend[C.int64_t](pins, r.ProofLayers)
	out.indices, out.size = lend[C.int64_t](pins, r.Indices), C.int64_t(len(r.Indices))
	out.value, out.bound, out.gap = C.double(r.Value), C.double(r.Bound), C.double(r.Gap())
	if _, exact := any(r.Value).(int64); exact {
		out.int_value, out.int_bound, out.int_split = C.int64_t(r.Value), C.int64_t(r.Bound), lend[C.int64_t](pins, r.Split)
	} else {
		out.real_split = lend[C.double](pins, r.Split)
	}
	if uintptr(out.struct_size) >= unsafe.Offsetof(out.finer_count)+8 {
		out.finer_splits, out.finer_count = lend[C.double](pins, r.FinerSplits), C.int64_t(len(r.FinerSplits))
	}
	if uintptr(out.struct_size) >= unsafe.Offsetof(out.note_count)+8 {
		out.rows_held, out.notes, out.note_count = C.int64_t(r.Stats.RowsHeld), lend[C.int64_t](pins, r.Notes), C.int64_t(len(r.Notes))
		if premium, exact := any(r.Premium).(int64); exact {
			out.int_premium = C.int64_t(premium)
		}
		out.premium = C.double(r.Premium)
	}
	if hasQuestions(out) {
		out.worst, out.worst_cover, out.worst_cover_count = C.double(r.Worst), lend[C.int64_t](pins, r.WorstCover), C.int64_t(len(r.WorstCover))
		if worst, exact := any(r.Worst).(int64); exact {
			out.int_worst = C.int64_t(worst)
		}
	}
	if uintptr(out.struct_size) > unsafe.Offsetof(out.solver) {
		out.solver = lendText(pins, r.Stats.Solver)
	}
	out.split_count, out.cover_count = C.int64_t(len(r.Split)), -1
	if r.Cover != nil {
		out.cover, out.cover_count = lend[C.int64_t](pins, r.Cover), C.int64_t(len(r.Cover))
	}
	for side := range 2 {
		out.independence_queries[side] = C.int64_t(r.Stats.IndependenceQueries[side])
		out.rank_queries[side] = C.int64_t(r.Stats.RankQueries[side])
	}
	out.passes, out.seconds, out.method = C.int64_t(r.Stats.Passes), C.double(r.Stats.Elapsed.Seconds()), C.int64_t(r.Stats.Method)
}

func hasQuestions(out *C.mi_result) bool {
	return uintptr(out.struct_size) >= unsafe.Offsetof(out.forbid_count)+8
}

func requireRoomForProof(name string, objective core.Objective, hasRoom bool) {
	if objective == core.Bottleneck && !hasRoom {
		check(invalid(name, "the %s's struct_size is from a header that has no fields for a bottleneck's proof", name))
	}
}

// claimOf views what a result asserts.
func claimOf[W core.Weight](address uintptr) *core.Result[W] {
	r := readStruct[C.mi_result]("result", address)
	value, bound, premium, worst, split := W(r.value), W(r.bound), W(r.premium), W(r.worst), word(&r.real_split)
	if _, exact := any(value).(int64); exact {
		value, bound, premium, worst, split = W(r.int_value), W(r.int_bound), W(r.int_premium), W(r.int_worst), word(&r.int_split)
	}
	claim := &core.Result[W]{
		Indices: array[int64]("indices", word(&r.indices), int64(r.size)),
		Value:   value, Bound: bound, Premium: premium, Status: core.Status(r.status),
		Split: array[W]("split", split, int64(r.split_count)),
		Worst: worst, WorstCover: array[int64]("worst_cover", word(&r.worst_cover), int64(r.worst_cover_count)),
		Notes:       array[int64]("notes", word(&r.notes), int64(r.note_count)),
		FinerSplits: array[float64]("finer_splits", word(&r.finer_splits), int64(r.finer_count)),
	}
	if r.cover_count != -1 {
		claim.Cover = array[int64]("cover", word(&r.cover), int64(r.cover_count))
	}
	if word(&r.proof_rows) != 0 {
		claim.ProofRows = array[int64]("proof_rows", word(&r.proof_rows), int64(r.split_count))
		claim.ProofLayers = array[int64]("proof_layers", word(&r.proof_layers), int64(r.split_count))
	}
	return claim
}

//export resultFree
func resultFree(result uintptr) C.mi_status {
	return guard(func() { release("result", result, firstResultSize) })
}

// release unpins the arrays of a struct that starts with its size and its ticket, and empties it.
func release(name string, address, firstSize uintptr) {
	if address == 0 {
		return
	}
	bytes := structBytes(name, address, firstSize)
	if ticket := *at[uint64](name, address+8); ticket != 0 {
		pins := unregister[*runtime.Pinner](name, uintptr(ticket))
		clear(bytes[8:])
		pins.Unpin()
	}
}
