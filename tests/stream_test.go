package tests

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

// offers streams three rows, one to a batch, with text buyers and integer items.
func offers(spoil func(*abi.Batch)) (*abi.Stream, *[]int64) {
	text, offsets, items, prices := []byte("anaanabo"), []int64{0, 3, 6, 8}, []int64{1, 2, 1}, []int64{5, 4, 3}
	stream, next, kept := abi.New[abi.Stream](), 0, new([]int64)
	stream.Kinds, stream.Capacities, stream.Weights = [2]int64{1, 1}, [2]int64{1, 1}, 1
	stream.Rewind, stream.Next, stream.Keep = abi.RewindCallback, abi.NextCallback, abi.KeepCallback
	stream.User = abi.User(abi.Source{
		Rewind: func(*abi.Result) int32 { next = 0; return 0 },
		Next: func(batch *abi.Batch) int32 {
			batch.Count = 0
			if next < len(items) {
				batch.Count, batch.IntWeights, batch.Keys[1][0].Ints = 1, &prices[next], &items[next]
				batch.Keys[0][0] = abi.Keys{Offsets: &offsets[next], Text: &text[0]}
				next++
				spoil(batch)
			}
			return 0
		},
		Keep: func(rows []int64, _ bool) int32 { *kept = append(*kept, rows...); return 0 },
	})
	return stream, kept
}

func TestStreams(t *testing.T) {
	stream, kept := offers(func(*abi.Batch) {})
	result, picks := abi.New[abi.Result](), abi.New[abi.Result]()
	require.Equal(t, abi.OK, lib.StreamIntersect(stream, nil, result))
	require.Equal(t, []int64{1, 2}, unsafe.Slice(result.Indices, result.Size))
	require.Equal(t, [3]int64{7, 7, 5}, [3]int64{result.IntValue, result.IntBound, result.Method})
	require.Subset(t, *kept, unsafe.Slice(result.ProofRows, result.SplitCount))
	require.Equal(t, abi.OK, lib.StreamVerify(stream, nil, result, nil))
	result.IntBound++
	refused(t, abi.BadCertificate, "bound 7, not 8", func() abi.Status { return lib.StreamVerify(stream, nil, result, nil) })

	require.Equal(t, abi.OK, lib.StreamScreen(stream, nil, abi.New[abi.Result](), nil, picks, new(uint64)))
	require.Equal(t, []int64{0, 1, 2}, unsafe.Slice(picks.Indices, picks.Size))
	require.Equal(t, [2]abi.Status{}, [2]abi.Status{lib.ResultFree(result), lib.ResultFree(picks)})
}

func TestBadBatches(t *testing.T) {
	for cause, spoil := range map[string]func(*abi.Batch){
		"has 0 weights": func(b *abi.Batch) { b.IntWeights = nil },
		"has 0 keys":    func(b *abi.Batch) { b.Keys[1][0].Ints = nil },
		"negative":      func(b *abi.Batch) { b.Count = -1 },
		"offsets":       func(b *abi.Batch) { b.Keys[0][0].Offsets = &[]int64{2, 1}[0] },
		"must increase": func(b *abi.Batch) { b.Rows = new(int64) },
	} {
		stream, _ := offers(spoil)
		refused(t, abi.Invalid, cause, func() abi.Status { return lib.StreamIntersect(stream, nil, abi.New[abi.Result]()) })
	}
}
