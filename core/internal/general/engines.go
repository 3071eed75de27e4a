package general

import (
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/exact"
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/special/branching"
	"matroidint/core/internal/special/packing"
)

// task asks for the heaviest common independent set of any size.
type task struct {
	matroids [2]matroid.Matroid
	weights  []int64
	initial  []matroid.Element
	// The run ends once the answer is within epsilon of its bound, or enough says so.
	epsilon float64
	enough  func(engine) bool
	// onePass asks for the paper's auction, and so for its query bound.
	onePass bool
	general bool // no special path
	// A task that stands for a size brings its own forecast, if it has one.
	isSized bool
	guide   *guide
}

func (t task) isUnweighted() bool {
	return !slices.ContainsFunc(t.weights, func(weight int64) bool { return weight != 1 })
}

// engine is any of the solvers. Its split is the share of the matroid that it calls the buyer.
type engine interface {
	Answer() auction.Answer
	Standing() (value, bound wide.Sum)
}

// perform runs a task on the engine that suits its structure, and shows that engine to watch. The
// answer's split is the first matroid's share.
func (s *Solver) perform(t task, watch func(engine)) auction.Answer {
	e, buyer, run := s.choose(t)
	watch(e)
	s.Meters[0].Announce()
	_, announced := e.Standing()
	done := func() bool {
		value, bound := e.Standing()
		isDone := auction.Within(value, bound, t.epsilon) || t.enough != nil && t.enough(e)
		if bound != announced && !isDone { // which happens once a phase
			announced = bound
			s.Meters[0].Announce()
		}
		return isDone
	}
	s.Attempt(func() { run(done) })
	if !t.general && !s.Interrupted && !done() { // weights near the limit left a special path no room to scale
		t.general, t.initial = true, e.Answer().Set
		return s.perform(t, watch)
	}
	answer := e.Answer()
	if buyer == 1 {
		for e, weight := range t.weights {
			answer.Split[e] = weight - answer.Split[e]
		}
	}
	return answer
}

type runner func(done func() bool)

func (s *Solver) choose(t task) (e engine, buyer int, run runner) {
	if !t.onePass && !t.general {
		if e, buyer, run = s.special(t); run != nil {
			return e, buyer, run
		}
	}
	buyer, shift := buyerOf(t.matroids), exact.Shift(t.weights)
	if t.onePass {
		shift = auction.Headroom(t.weights)
	}
	market := s.newMarket(t, buyer, shift)
	s.Meters[0].Solver = "auction"
	return market, buyer, func(done func() bool) {
		if t.onePass || t.isUnweighted() {
			market.Open()
		}
		switch {
		case t.onePass && market.Run(t.epsilon):
		case t.isUnweighted():
			s.count(market, buyer, t, done)
			s.Meters[0].Solver = "cardinality"
		case t.onePass:
			exact.Refine(market, t.epsilon, done)
		default:
			s.weigh(market, buyer, t, done)
		}
	}
}

func (s *Solver) newMarket(t task, buyer, shift int) *auction.Market {
	return auction.NewMarket(auction.Problem{
		Matroids: [2]matroid.Matroid{t.matroids[buyer], t.matroids[1-buyer]},
		Meters:   [2]*matroid.Meter{s.Meters[buyer], s.Meters[1-buyer]},
		Weights:  t.weights,
		Initial:  t.initial,
	}, shift)
}

// buyerOf returns the index of the matroid that should buy. The buyer is asked for replacements
// and the seller for circuits.
func buyerOf(matroids [2]matroid.Matroid) int {
	first, second := matroids[0].Costs(), matroids[1].Costs()
	if second.Replacement+first.Circuit < first.Replacement+second.Circuit {
		return 1
	}
	return 0
}

func unitBlocks(m matroid.Matroid) (block []int32, count int, ok bool) {
	partition, ok := m.(matroid.Partitioned)
	if !ok {
		return nil, 0, false
	}
	block, capacities := partition.Blocks()
	return block, len(capacities), !slices.ContainsFunc(capacities, func(capacity int32) bool { return capacity != 1 })
}

// graphAndBlocks reads a graphic matroid and a partition of capacity one, and says which is the partition.
func graphAndBlocks(matroids [2]matroid.Matroid) (graph forest.Graph, block []int32, count, partition int, ok bool) {
	for partition, m := range matroids {
		if graphic, isGraphic := matroids[1-partition].(matroid.Graphical); isGraphic {
			if block, count, ok = unitBlocks(m); ok {
				graph.Ends, graph.Vertices = graphic.Graph()
				return graph, block, count, partition, true
			}
		}
	}
	return graph, nil, 0, 0, false
}

// special chooses a path that suits a task's structure, and gives no runner if none does.
func (s *Solver) special(t task) (e engine, buyer int, run runner) {
	graph, block, count, partition, ok := graphAndBlocks(t.matroids)
	if !ok {
		return nil, 0, nil
	}
	if digraph, ok := branching.Orient(graph, block, count); ok {
		record := auction.NewRecord(t.weights, t.initial)
		return &record, partition, func(func() bool) {
			s.Meters[0].Solver = "branching"
			branching.Solve(s.Meters[partition], digraph, t.weights, &record.Best)
		}
	}
	meter := s.Meters[1-partition]
	if copies, ok := packing.Recognise(graph, block, count, t.weights); ok {
		record := auction.NewRecord(t.weights, t.initial)
		return &record, 1 - partition, func(func() bool) {
			s.Meters[0].Solver = "packing"
			packing.Solve(meter, copies, t.weights, &record.Best)
		}
	}
	return nil, 0, nil
}
