// Package abi loads the built library through purego, as a foreign program would, for the tests
// in tests/ and fuzz/.
package abi

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Status is an mi_status.
type Status int32

const (
	OK Status = iota
	Invalid
	BadHandle
	Limit
	Memory
	CallbackFailed
	NotMatroid
	Numerical
	BadCertificate
	Cancelled
	Forked
	Internal
	Infeasible
)

// Handle is an mi_matroid pointer.
type Handle uintptr

type Error struct {
	StructSize                 uint64
	Argument                   *byte
	Element, Row, Column, Item int64
	Value, Limit               float64
}

type Options struct {
	StructSize   uint64
	Epsilon      float64
	Method       int64
	Initial      *int64
	InitialCount int64
	TimeLimit    float64
	Progress     uintptr
	ProgressUser uintptr
	Threads      int64
	Prices       *float64
	PriceCount   int64
}

type Oracle struct {
	StructSize  uint64
	User        uintptr
	Independent uintptr
	Rank        uintptr
}

type Backtracking struct {
	StructSize                      uint64
	User, Open, TryAdd, Undo, Close uintptr
}

type Incremental struct {
	StructSize                                      uint64
	User, Open, CanAdd, Add, Remove, Circuit, Close uintptr
}

type Matrix struct {
	StructSize              uint64
	Columns                 int64
	Starts, Rows, IntValues *int64
	RealValues              *float64
	TextValues              **byte
}

type Violation struct {
	StructSize                     uint64
	First, Second                  *int64
	FirstCount, SecondCount, Axiom int64
}

// Pins are four fields that several structs have.
type Pins struct {
	Require      *int64
	RequireCount int64
	Forbid       *int64
	ForbidCount  int64
}

type Problem struct {
	StructSize    uint64
	First, Second Handle
	IntWeights    *int64
	RealWeights   *float64
	WeightCount   int64
	SizeRule      int64
	Size          int64
	Minimize      int64
	Pins
	Objective int64
}

type Result struct {
	StructSize             uint64
	Ticket                 uint64
	Status                 int64
	Indices                *int64
	Size                   int64
	Value, Bound, Gap      float64
	IntValue, IntBound     int64
	IntSplit               *int64
	RealSplit              *float64
	SplitCount             int64
	Cover                  *int64
	CoverCount             int64
	IndependenceQueries    [2]int64
	RankQueries            [2]int64
	Passes                 int64
	Seconds                float64
	Method                 int64
	ProofRows, ProofLayers *int64
	FinerSplits            *float64
	FinerCount             int64
	Premium                float64
	IntPremium, RowsHeld   int64
	Notes                  *int64
	NoteCount              int64
	Worst                  float64
	IntWorst               int64
	WorstCover             *int64
	WorstCoverCount        int64
	Pins
	Solver *byte
}

type Loads struct {
	Capacities    *int64
	CapacityCount int64
	Minimums      *int64
	MinimumCount  int64
}

type MatchingProblem struct {
	StructSize               uint64
	Table, Rows, Columns     int64
	Entries                  unsafe.Pointer
	EntryType, ColumnMajor   int64
	Forbidden                *uint8
	EntryCount               int64
	RowStarts                unsafe.Pointer
	RowOf                    *int64
	ColumnOf                 unsafe.Pointer
	NarrowIndices            int64
	RowPoints, ColumnPoints  *float64
	Dimensions, Metric       int64
	RowLoads, ColumnLoads    Loads
	Limit                    *float64
	SizeRule, Size, Minimize int64
	Pins
	Objective int64
}

type Matching struct {
	StructSize, Ticket                  uint64
	Status, Size                        int64
	Rows, Columns, Indices              *int64
	Value, Bound, Gap                   float64
	IntValue, IntBound, Layers          int64
	RowPrices, ColumnPrices, SizePrices *float64
	HasCover                            int64
	RowCover, ColumnCover               *uint8
	Shortage, Complete                  int64
	Seconds, Worst                      float64
	IntWorst, WorstShortage             int64
	WorstRowCover, WorstColumnCover     *uint8
	Pins
	Solver *byte
}

type Keys struct {
	Ints, Offsets *int64
	Text          *byte
}

type Batch struct {
	StructSize       uint64
	Count            int64
	Rows, IntWeights *int64
	RealWeights      *float64
	Keys             [2][2]Keys
	Capacities       [2]*int64
	Notes            *int64
	NoteCount        int64
}

type Stream struct {
	StructSize                      uint64
	User                            uintptr
	Kinds, Capacities               [2]int64
	Independent                     [2]uintptr
	Weights                         int64
	Rewind, Next, Keep              uintptr
	MaxPasses, Screened             int64
	SizeRule, Size, Minimize, Noted int64
}

// Listing is the type of the questions that answer with a list.
type Listing = func(m Handle, set []int64, count int64, options *Options, out []int64, outCount *int64) Status

// Library has a field for every function of the header.
type Library struct {
	AvailableMemory  func(bytes *int64) Status                                                                                                    `c:"mi_available_memory"`
	Version          func(major, minor, patch *int32) Status                                                                                      `c:"mi_version"`
	LastError        func() string                                                                                                                `c:"mi_last_error"`
	LastErrorDetails func(details *Error) Status                                                                                                  `c:"mi_last_error_details"`
	UniformNew       func(n, rank int64, out *Handle) Status                                                                                      `c:"mi_uniform_new"`
	PartitionNew     func(blocks []int64, n int64, capacities []int64, count int64, out *Handle) Status                                           `c:"mi_partition_new"`
	GraphicNew       func(ends []int64, n int64, out *Handle) Status                                                                              `c:"mi_graphic_new"`
	OracleNew        func(n int64, oracle *Oracle, out *Handle) Status                                                                            `c:"mi_oracle_new"`
	RestrictionNew   func(m Handle, kept []int64, count int64, out *Handle) Status                                                                `c:"mi_restriction_new"`
	LaminarNew       func(n int64, starts, members, capacities, minimums []int64, sets int64, out *Handle) Status                                 `c:"mi_laminar_new"`
	TransversalNew   func(starts, slots []int64, n int64, out *Handle) Status                                                                     `c:"mi_transversal_new"`
	LinearNew        func(matrix *Matrix, field int64, out *Handle) Status                                                                        `c:"mi_linear_new"`
	BacktrackingNew  func(n int64, callbacks *Backtracking, out *Handle) Status                                                                   `c:"mi_backtracking_new"`
	IncrementalNew   func(n int64, callbacks *Incremental, out *Handle) Status                                                                    `c:"mi_incremental_new"`
	ContractionNew   func(m Handle, contracted []int64, count int64, out *Handle) Status                                                          `c:"mi_contraction_new"`
	TruncationNew    func(m Handle, rank int64, out *Handle) Status                                                                               `c:"mi_truncation_new"`
	DualNew          func(m Handle, out *Handle) Status                                                                                           `c:"mi_dual_new"`
	DirectSumNew     func(parts []Handle, count int64, out *Handle) Status                                                                        `c:"mi_direct_sum_new"`
	UnionNew         func(parts []Handle, count int64, out *Handle) Status                                                                        `c:"mi_union_new"`
	Check            func(m Handle, seed uint64, trials int64, options *Options, violation *Violation) Status                                     `c:"mi_matroid_check"`
	StableSet        func(first, second Handle, firstScores, secondScores []float64, n int64, options *Options, out []int64, count *int64) Status `c:"mi_stable_set"`
	MatroidFree      func(m Handle) Status                                                                                                        `c:"mi_matroid_free"`
	Size             func(m Handle, n *int64) Status                                                                                              `c:"mi_matroid_size"`
	Rank             func(m Handle, set []int64, count int64, options *Options, rank *int64) Status                                               `c:"mi_matroid_rank"`
	Independent      func(m Handle, set []int64, count int64, options *Options, independent *int64) Status                                        `c:"mi_matroid_independent"`
	Greedy           Listing                                                                                                                      `c:"mi_matroid_greedy"`
	Closure          Listing                                                                                                                      `c:"mi_matroid_closure"`
	Circuit          Listing                                                                                                                      `c:"mi_matroid_circuit"`
	Intersect        func(problem *Problem, options *Options, result *Result) Status                                                              `c:"mi_intersect"`
	Verify           func(problem *Problem, options *Options, result *Result) Status                                                              `c:"mi_verify"`
	Match            func(problem *MatchingProblem, options *Options, matching *Matching) Status                                                  `c:"mi_match"`
	MatchVerify      func(problem *MatchingProblem, options *Options, matching *Matching) Status                                                  `c:"mi_match_verify"`
	MatchingFree     func(matching *Matching) Status                                                                                              `c:"mi_matching_free"`
	Assign           func(costs []float64, shapes []int64, count, maximize int64, options *Options, chosen []int64) Status                        `c:"mi_assign"`
	InquiryNew       func(problem *Problem, options *Options, result *Result, out *Handle) Status                                                 `c:"mi_inquiry_new"`
	MatchInquiryNew  func(problem *MatchingProblem, options *Options, matching *Matching, out *Handle) Status                                     `c:"mi_match_inquiry_new"`
	InquiryMargin    func(inquiry Handle, element int64, options *Options, margin *float64, intMargin *int64) Status                              `c:"mi_inquiry_margin"`
	InquiryNext      func(inquiry Handle, options *Options, result *Result) Status                                                                `c:"mi_inquiry_next"`
	MatchInquiryNext func(inquiry Handle, options *Options, matching *Matching) Status                                                            `c:"mi_match_inquiry_next"`
	InquiryFree      func(inquiry Handle) Status                                                                                                  `c:"mi_inquiry_free"`
	StreamIntersect  func(stream *Stream, options *Options, result *Result) Status                                                                `c:"mi_stream_intersect"`
	StreamVerify     func(stream *Stream, options *Options, result *Result, records *Batch) Status                                                `c:"mi_stream_verify"`
	StreamScreen     func(part *Stream, options *Options, prices *Result, records *Batch, picks *Result, digest *uint64) Status                   `c:"mi_stream_screen"`
	ResultFree       func(result *Result) Status                                                                                                  `c:"mi_result_free"`
}

// Root is the repository's directory, for a test that runs in a package just below it.
func Root() string {
	folder, _ := os.Getwd()
	return filepath.Dir(folder)
}

// Path is where `make` leaves the library.
func Path() string { return filepath.Join(Root(), "build", "libmatroidint.so") }

// Load opens the library once.
var Load = sync.OnceValue(func() *Library {
	handle, err := purego.Dlopen(Path(), purego.RTLD_NOW)
	if err != nil {
		panic(fmt.Sprintf("run make first: %v", err))
	}
	library := new(Library)
	fields := reflect.ValueOf(library).Elem()
	for i := range fields.NumField() {
		purego.RegisterLibFunc(fields.Field(i).Addr().Interface(), handle, fields.Type().Field(i).Tag.Get("c"))
	}
	return library
})

// New returns a struct with its size set. It is on the heap, where its address is stable.
func New[T any]() *T {
	value := reflect.New(reflect.TypeFor[T]())
	value.Elem().Field(0).SetUint(uint64(value.Elem().Type().Size()))
	return value.Interface().(*T)
}
