package core_test

import (
	"context"
	"fmt"

	"matroidint/core"
)

// The heaviest forest with at most one edge of each colour.
func ExampleIntersect() {
	colours, _ := core.Partition([]int64{0, 0, 1, 2}, []int64{1})
	forests, _ := core.Graphic([]int64{0, 1, 1, 2, 0, 2, 2, 3})
	problem := core.Problem[int64]{First: colours, Second: forests, Weights: []int64{3, 5, 4, 1}}

	result, err := core.Intersect(context.Background(), problem, core.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Indices, result.Value, core.Verify(context.Background(), problem, result))
	// Output: [1 2 3] 10 <nil>
}
