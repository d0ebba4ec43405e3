package greedy

import (
	"slices"
	"testing"

	"bchromatic/internal/graph"
	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

func TestAnyStartBecomesABColoring(t *testing.T) {
	for seed := range uint64(100) {
		g := testkit.Random(seed, 1+int(seed%40), float64(seed%11)/10)
		partial := slices.Repeat(graph.Coloring{Uncolored}, g.Vertices())
		for v := range partial[:int(seed)%g.Vertices()] {
			partial[v] = v
		}
		for _, start := range []graph.Coloring{nil, partial} {
			c := BColoring(g, start)
			if _, err := verify.BColoring(g, c); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if again := BColoring(g, c); !slices.Equal(again, c) {
				t.Fatalf("seed %d: a b-coloring was changed", seed)
			}
		}
	}
}

func TestCompleteKeepsColorsAndFollowsTheOrder(t *testing.T) {
	path := graph.FromRule(5, func(u, v int) bool { return u-v == 1 || v-u == 1 })
	c := graph.Coloring{Uncolored, Uncolored, 1, Uncolored, Uncolored}
	Complete(path, c, []int{0, 1, 2, 3})
	if want := (graph.Coloring{0, 2, 1, 0, Uncolored}); !slices.Equal(c, want) {
		t.Errorf("got %v, want %v", c, want)
	}
}
