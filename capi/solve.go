package main

// #include "bridge.h"
import "C"

import (
	"context"
	"math"
	"time"

	"matroidint/core"
)

//export intersect
func intersect(problem, options, result uintptr) C.mi_status {
	return guard(func() {
		out := emptyResult(result)
		p := readStruct[C.mi_problem]("problem", problem)
		out.requireRoom("result", core.Objective(p.objective), bottleneckResultSize)
		if isReal(p) {
			publish(out, must(core.IntersectQuery(context.Background(), problemOf[float64](p), optionsAt(options))), nil, nil)
		} else {
			publish(out, must(core.IntersectQuery(context.Background(), problemOf[int64](p), optionsAt(options))), nil, nil)
		}
	})
}

//export verify
func verify(problem, options, result uintptr) C.mi_status {
	return guard(func() {
		if p := readStruct[C.mi_problem]("problem", problem); isReal(p) {
			check(core.VerifyQuery(contextAt(options), problemOf[float64](p), claimOf[float64](result)))
		} else {
			check(core.VerifyQuery(contextAt(options), problemOf[int64](p), claimOf[int64](result)))
		}
	})
}

func isReal(p *C.mi_problem) bool {
	if word(&p.real_weights) != 0 && word(&p.int_weights) != 0 {
		check(invalid("real_weights", "the problem has both int_weights and real_weights"))
	}
	return word(&p.real_weights) != 0
}

func problemOf[W core.Weight](p *C.mi_problem) core.Query[W] {
	problem := core.Problem[W]{
		First:    matroidAt("first", word(&p.first)),
		Second:   matroidAt("second", word(&p.second)),
		Minimize: p.minimize != 0,
	}
	if weights := weightsAt[W](&p.int_weights, &p.real_weights); weights != 0 || p.weight_count != 0 {
		problem.Weights = array[W]("weights", weights, int64(p.weight_count))
	}
	problem.Size = sizeOf(p.size_rule, p.size)
	return core.Query[W]{Problem: problem, Objective: core.Objective(p.objective),
		Require: array[int64]("require", word(&p.require), int64(p.require_count)),
		Forbid:  array[int64]("forbid", word(&p.forbid), int64(p.forbid_count))}
}

func sizeOf(rule, size C.int64_t) core.Size {
	switch {
	case rule == C.MI_SIZE_MAX:
		return core.MaxSize()
	case rule == C.MI_SIZE_EXACT:
		return core.ExactSize(int64(size))
	case rule != C.MI_SIZE_ANY:
		check(invalid("size_rule", "unknown size_rule %d", rule))
	case size != 0:
		check(invalid("size", "the problem has a size, but its size_rule is MI_SIZE_ANY"))
	}
	return core.Size{}
}

var defaultOptions C.mi_options

func readOptions(address uintptr) *C.mi_options {
	if address == 0 {
		return &defaultOptions
	}
	return readStruct[C.mi_options]("options", address)
}

func threadsAt(options uintptr) int { return int(readOptions(options).threads) }

func optionsAt(address uintptr) core.Options {
	o := readOptions(address)
	if !(o.time_limit >= 0) {
		check(invalid("time_limit", "the time limit must be zero or more seconds, not %v", o.time_limit))
	}
	return core.Options{
		Epsilon:   float64(o.epsilon),
		Method:    core.Method(o.method),
		Initial:   array[int64]("initial", word(&o.initial), int64(o.initial_count)),
		TimeLimit: time.Duration(min(math.Ceil(float64(o.time_limit)*float64(time.Second)), 1<<62)),
		Progress:  progressOf(o),
		Threads:   int(o.threads),
		Prices:    array[float64]("prices", word(&o.prices), int64(o.price_count)),
	}
}
