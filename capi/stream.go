package main

// #include "bridge.h"
import "C"

import (
	"context"
	"runtime"
	"unsafe"

	"matroidint/core"
)

// streamCalls are the three calls for one type of weight.
type streamCalls interface {
	intersect(options uintptr, out output)
	verify(options, result, records uintptr)
	screen(options, prices, records uintptr, picks output, digest uintptr)
}

func streamAt(address uintptr) streamCalls {
	switch given := readStruct[C.mi_stream]("stream", address); given.weights {
	case C.MI_WEIGHTS_NONE, C.MI_WEIGHTS_INT:
		return newSource[int64](given)
	case C.MI_WEIGHTS_REAL:
		return newSource[float64](given)
	default:
		panic(refusal{invalid("weights", "the stream's weights are of the unknown type %d", given.weights)})
	}
}

//export streamIntersect
func streamIntersect(stream, options, result uintptr) C.mi_status {
	return guard(func() {
		out := emptyResult(result)
		streamAt(stream).intersect(options, out)
	})
}

//export streamVerify
func streamVerify(stream, options, result, records uintptr) C.mi_status {
	return guard(func() { streamAt(stream).verify(options, result, records) })
}

//export streamScreen
func streamScreen(part, options, prices, records, picks, digest uintptr) C.mi_status {
	return guard(func() {
		out := emptyResult(picks)
		streamAt(part).screen(options, prices, records, out, digest)
	})
}

type source[W core.Weight] struct {
	core.Stream[W]
	texts [2][2][]string // reused from batch to batch
}

func newSource[W core.Weight](given *C.mi_stream) *source[W] {
	user := C.uintptr_t(word(&given.user))
	s := &source[W]{Stream: core.Stream[W]{First: constraintOf(given, 0), Second: constraintOf(given, 1),
		Weighted: given.weights != C.MI_WEIGHTS_NONE, Screened: given.screened != 0, MaxPasses: int(given.max_passes),
		Size: sizeOf(given.size_rule, given.size), Minimize: given.minimize != 0, Noted: given.noted != 0}}
	if rewind := C.uintptr_t(word(&given.rewind)); rewind != 0 {
		s.Rewind = func(prices *core.Result[W]) error {
			var pins runtime.Pinner
			defer pins.Unpin()
			described := describe(prices, &pins)
			return failureOf("rewind", C.bridge_with_struct(rewind, user, unsafe.Pointer(&described)))
		}
	}
	if next := C.uintptr_t(word(&given.next)); next != 0 {
		s.Next = func() (core.Batch[W], error) {
			batch := blankStruct[C.mi_batch]()
			batch.struct_size, batch.count = C.sizeof_mi_batch, unanswered
			status := C.bridge_with_struct(next, user, unsafe.Pointer(batch))
			if _, err := answerOf("next", status, batch.count); err != nil {
				return core.Batch[W]{}, err
			}
			return s.batchOf(batch), nil
		}
	}
	if keep := C.uintptr_t(word(&given.keep)); keep != 0 {
		s.Keep = func(rows []int64, only bool) error {
			return failureOf("keep", C.bridge_keep(keep, user, (*C.int64_t)(unsafe.SliceData(rows)), C.int64_t(len(rows)), flagOf(only)))
		}
	}
	return s
}

func constraintOf(given *C.mi_stream, side int) core.Constraint {
	switch given.kinds[side] {
	case C.MI_STREAM_PARTITION:
		return core.StreamPartition(int64(given.capacities[side]))
	case C.MI_STREAM_GRAPHIC:
		return core.StreamGraphic()
	case C.MI_STREAM_ORACLE:
		return core.StreamOracle(yesOrNo(query("independent", given.independent[side], word(&given.user))))
	}
	panic(refusal{invalid("kinds", "kinds[%d] is %d, which is not an MI_STREAM_* kind", side, given.kinds[side])})
}

func (s *source[W]) batchOf(given *C.mi_batch) core.Batch[W] {
	count, weights := int64(given.count), weightsAt[W](&given.int_weights, &given.real_weights)
	batch := core.Batch[W]{Len: int(elementCount(count)), Rows: optionalArray[int64]("rows", word(&given.rows), count),
		Weights: optionalArray[W]("weights", weights, count), Notes: array[int64]("notes", word(&given.notes), int64(given.note_count))}
	for side, columns := range []*core.Columns{&batch.First, &batch.Second} {
		columns.Capacities = optionalArray[int64]("capacities", word(&given.capacities[side]), count)
		for end := range columns.Keys {
			keys := &given.keys[side][end]
			s.texts[side][end] = appendTexts(s.texts[side][end][:0], keys, count)
			columns.Keys[end] = core.Keys{Ints: optionalArray[int64]("keys", word(&keys.ints), count), Texts: s.texts[side][end]}
		}
	}
	return batch
}

func (s *source[W]) recordsAt(address uintptr) core.Batch[W] {
	if address == 0 {
		return core.Batch[W]{}
	}
	return new(source[W]).batchOf(readStruct[C.mi_batch]("records", address))
}

// appendTexts views text keys where they lie.
func appendTexts(texts []string, keys *C.mi_keys, count int64) []string {
	if word(&keys.offsets) == 0 || count == 0 {
		return texts
	}
	offsets := array[int64]("offsets", word(&keys.offsets), count+1)
	bytes := array[byte]("text", word(&keys.text), offsets[count])
	for i, start := range offsets[:count] {
		if start < 0 || start > offsets[i+1] || offsets[i+1] > offsets[count] {
			check(invalid("offsets", "the offsets of a text column must not be negative or decrease, as they do at row %d of the batch", i))
		}
		texts = append(texts, unsafe.String(unsafe.SliceData(bytes[start:]), offsets[i+1]-start))
	}
	return texts
}

func (s *source[W]) intersect(options uintptr, out output) {
	publish(out, must(core.IntersectStream(context.Background(), s.Stream, optionsAt(options))), nil, nil)
}

func (s *source[W]) verify(options, result, records uintptr) {
	check(core.VerifyStream(contextAt(options), s.Stream, claimOf[W](result), s.recordsAt(records)))
}

func (s *source[W]) screen(options, prices, records uintptr, picks output, digest uintptr) {
	out := at[uint64]("digest", digest)
	found, sum, err := core.ScreenPart(contextAt(options), s.Stream, claimOf[W](prices), s.recordsAt(records))
	check(err)
	*out = sum
	publish(picks, found, nil, nil)
}
