package main

// #include "bridge.h"
import "C"

import (
	"runtime"
	"unsafe"

	"matroidint/core"
)

// The sizes of the structs in the first version, and in the first that has the fields for a bottleneck.
const (
	firstResultSize, firstMatchingSize           = unsafe.Offsetof(C.mi_result{}.finer_splits), unsafe.Offsetof(C.mi_matching{}.worst)
	bottleneckResultSize, bottleneckMatchingSize = unsafe.Offsetof(C.mi_result{}.solver), unsafe.Offsetof(C.mi_matching{}.solver)
)

// output is the caller's result or matching after its struct_size. It takes as many fields as its version has.
type output []byte

func emptied(name string, address, firstSize uintptr) output {
	out := structBytes(name, address, firstSize)[8:]
	clear(out)
	return out
}

func emptyResult(address uintptr) output   { return emptied("result", address, firstResultSize) }
func emptyMatching(address uintptr) output { return emptied("matching", address, firstMatchingSize) }

func (out output) write(fields []byte) { copy(out, fields[8:]) }

func (out output) requireRoom(name string, objective core.Objective, bottleneckSize uintptr) {
	if objective == core.Bottleneck && uintptr(8+len(out)) < bottleneckSize {
		check(invalid(name, "the %s's struct_size is from a header that has no fields for a bottleneck's proof", name))
	}
}

// lend pins an array until the result is freed, so the caller reads it without a copy.
func lend[Target, T any](pins *runtime.Pinner, values []T) *Target {
	if len(values) == 0 {
		return nil
	}
	pins.Pin(&values[0])
	return (*Target)(unsafe.Pointer(&values[0]))
}

func lendList(pins *runtime.Pinner, values []int64) (*C.int64_t, C.int64_t) {
	return lend[C.int64_t](pins, values), C.int64_t(len(values))
}

func lendText(pins *runtime.Pinner, text string) *C.char {
	return lend[C.char](pins, []byte(text+"\x00"))
}

// publish also takes the required and forbidden elements under which an inquiry has found a result.
func publish[W core.Weight](out output, r *core.Result[W], require, forbid []int64) {
	releaseAfter(r.Stats.Elapsed)
	pins := new(runtime.Pinner)
	full := describe(r, pins)
	full.ticket = C.uint64_t(register(pins))
	full.require, full.require_count = lendList(pins, require)
	full.forbid, full.forbid_count = lendList(pins, forbid)
	out.write(bytesOf(&full))
}

func describe[W core.Weight](r *core.Result[W], pins *runtime.Pinner) (out C.mi_result) {
	out.struct_size, out.status, out.solver = C.sizeof_mi_result, C.int64_t(r.Status), lendText(pins, r.Stats.Solver)
	out.indices, out.size = lendList(pins, r.Indices)
	out.value, out.bound, out.gap = C.double(r.Value), C.double(r.Bound), C.double(r.Gap())
	out.premium, out.worst = C.double(r.Premium), C.double(r.Worst)
	if isInteger[W]() {
		out.int_value, out.int_bound, out.int_split = C.int64_t(r.Value), C.int64_t(r.Bound), lend[C.int64_t](pins, r.Split)
		out.int_premium, out.int_worst = C.int64_t(r.Premium), C.int64_t(r.Worst)
	} else {
		out.real_split = lend[C.double](pins, r.Split)
	}
	out.split_count, out.cover_count = C.int64_t(len(r.Split)), -1
	if r.Cover != nil {
		out.cover, out.cover_count = lendList(pins, r.Cover)
	}
	out.proof_rows, out.proof_layers = lend[C.int64_t](pins, r.ProofRows), lend[C.int64_t](pins, r.ProofLayers)
	out.finer_splits, out.finer_count = lend[C.double](pins, r.FinerSplits), C.int64_t(len(r.FinerSplits))
	out.notes, out.note_count = lendList(pins, r.Notes)
	out.worst_cover, out.worst_cover_count = lendList(pins, r.WorstCover)
	for side := range 2 {
		out.independence_queries[side] = C.int64_t(r.Stats.IndependenceQueries[side])
		out.rank_queries[side] = C.int64_t(r.Stats.RankQueries[side])
	}
	out.passes, out.rows_held = C.int64_t(r.Stats.Passes), C.int64_t(r.Stats.RowsHeld)
	out.seconds, out.method = C.double(r.Stats.Elapsed.Seconds()), C.int64_t(r.Stats.Method)
	return out
}

// claimOf views what a result asserts.
func claimOf[W core.Weight](address uintptr) *core.Result[W] {
	r := readStruct[C.mi_result]("result", address)
	value, bound, premium, worst := W(r.value), W(r.bound), W(r.premium), W(r.worst)
	if isInteger[W]() {
		value, bound, premium, worst = W(r.int_value), W(r.int_bound), W(r.int_premium), W(r.int_worst)
	}
	claim := &core.Result[W]{
		Indices: array[int64]("indices", word(&r.indices), int64(r.size)),
		Value:   value, Bound: bound, Premium: premium, Status: core.Status(r.status),
		Split: array[W]("split", weightsAt[W](&r.int_split, &r.real_split), int64(r.split_count)),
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
