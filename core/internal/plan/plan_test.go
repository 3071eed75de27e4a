package plan

import (
	"bytes"
	"context"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/call"
)

func TestEveryFallbackIsALaterRow(t *testing.T) {
	for at, own := range integerRows {
		isNamed := func(name string) func(row) bool { return func(other row) bool { return other.name == name } }
		require.Equal(t, at, slices.IndexFunc(integerRows, isNamed(own.name)))
		require.True(t, own.fallback == none || slices.IndexFunc(integerRows, isNamed(own.fallback)) > at, own.name)
	}
}

func TestEverySolverHasARouteTestAndIsInTheManual(t *testing.T) {
	for file, quote := range map[string]string{"../../routes_test.go": `"`, "../../../docs/algorithms.md": "`"} {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, own := range integerRows {
			require.True(t, own.reduces || bytes.Contains(text, []byte(quote+own.name+quote)), "%s in %s", own.name, file)
		}
	}
}

func TestAJobGoesFromRowToFallback(t *testing.T) {
	var ran []string
	p := plan{call: call.New(context.Background(), 1)}
	running := func(name string, settles bool) func(int) bool {
		return func(int) bool {
			ran = append(ran, name)
			return settles
		}
	}
	p.rows = []row{
		reduction("text", always[string], func(text string) bool { return p.Follow(len(text)) }, none),
		solver("odd", func(n int) bool { return n%2 == 1 }, running("odd", false), "large"),
		direct("any", always[int], running("any", true)),
		solver("large", func(n int) bool { return n > 5 }, running("large", false), none),
		solver("last", always[int], running("last", true), none),
	}
	require.True(t, p.Follow("abc"))
	require.Equal(t, "last", p.call.Solver)
	require.True(t, p.Follow(2) && p.IsDirect(2) && !p.IsDirect(3))
	require.False(t, p.Follow(7))
	require.Equal(t, []string{"odd", "last", "any", "odd", "large"}, ran)
}
