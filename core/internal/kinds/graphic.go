package kinds

import (
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Graphic allows the sets of edges that hold no cycle.
type Graphic struct{ graph forest.Graph }

// NewGraphic takes two ids per edge, which may be any numbers.
func NewGraphic(ends []int64) (*Graphic, error) {
	if len(ends)%2 != 0 {
		return nil, fault.Invalid("ends", "edges need two ends each, and %d ends are given", fault.Value(len(ends)))
	}
	if err := matroid.CheckLen(int64(len(ends) / 2)); err != nil {
		return nil, err
	}
	codes, vertices := compact(ends)
	return &Graphic{forest.Graph{Ends: codes, Vertices: vertices}}, nil
}

func (m *Graphic) Len() int             { return len(m.graph.Ends) / 2 }
func (m *Graphic) Costs() matroid.Costs { return matroid.Costs{Circuit: 10, Replacement: 100} }

func (m *Graphic) Greedy(meter *matroid.Meter, order []element) []element {
	components := forest.NewComponents(m.graph.Vertices)
	chosen := make([]element, 0, min(len(order), m.graph.Vertices))
	for _, e := range order {
		joined := components.Join(m.graph.Edge(e))
		if joined {
			chosen = append(chosen, e)
		}
		meter.Spend(2)
	}
	return chosen
}

func (m *Graphic) Graph() (ends []int32, vertices int) { return m.graph.Ends, m.graph.Vertices }

func (m *Graphic) NewSweep(meter *matroid.Meter) matroid.Sweep {
	return forest.NewSweep(meter, m.graph)
}

func (m *Graphic) NewTracer(meter *matroid.Meter) matroid.Tracer {
	return forest.NewRooted(meter, m.graph)
}

func (m *Graphic) Restrict(kept []element) matroid.Matroid {
	ends := make([]int32, 2*len(kept))
	for i, e := range kept {
		ends[2*i], ends[2*i+1] = m.graph.Edge(e)
	}
	return &Graphic{forest.Graph{Ends: ends, Vertices: m.graph.Vertices}}
}

func (m *Graphic) contract(kept, contracted []element) matroid.Matroid {
	components, minor := forest.NewComponents(m.graph.Vertices), m.Restrict(kept).(*Graphic)
	for _, e := range contracted {
		components.Join(m.graph.Edge(e))
	}
	for at, v := range minor.graph.Ends {
		minor.graph.Ends[at] = components.Find(v)
	}
	return minor
}

func (m *Graphic) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	return forest.New(meter, m.graph, keys, members)
}
