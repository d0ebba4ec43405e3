package search

import (
	"slices"
	"testing"

	"bchromatic/internal/graph"
	"bchromatic/internal/testkit"
)

// withTwins doubles each vertex of g.
func withTwins(g *graph.Graph) *graph.Graph {
	return graph.FromRule(2*g.Vertices(), func(u, v int) bool { return g.Adjacent(u/2, v/2) })
}

func TestRivalsAreTheNestedNeighborhoods(t *testing.T) {
	pairs := 0
	for seed := range uint64(30) {
		g := testkit.Random(seed, 40, 0.9)
		if seed%2 == 0 {
			g = withTwins(testkit.Random(seed, 40, 0.5))
		}
		m := newMatrix(g)
		within := func(u, v int) bool {
			return !slices.ContainsFunc(g.Neighbors(u), func(w int32) bool { return !g.Adjacent(v, int(w)) })
		}
		for v := range g.Vertices() {
			var want []int32
			for u := range g.Vertices() {
				if u != v && !g.Adjacent(u, v) && (within(u, v) || within(v, u)) {
					want = append(want, int32(u))
				}
			}
			if got := slices.Sorted(slices.Values(m.rivalsOf(int32(v)))); !slices.Equal(got, want) {
				t.Fatalf("seed %d: the rivals of %d are %v, want %v", seed, v, got, want)
			}
			pairs += len(want)
		}
	}
	if pairs == 0 {
		t.Error("no graph had rivals")
	}
}

func TestLeadersAvoidTheirRivals(t *testing.T) {
	s := newState(newMatrix(withTwins(testkit.Random(1, 60, 0.5))), 1)
	check := func(when string) {
		for _, leader := range s.leaders() {
			if s.leadingRivals(leader) > 0 {
				t.Fatalf("%s, a rival of %d leads too", when, leader)
			}
		}
	}
	s.load(layout{s.freshLeaders(20, 0, 0), slices.Repeat([]int32{none}, 120)})
	check("at first")
	s.resize(40)
	check("with more classes")
	s.resize(s.g.MDegree()) // there may be too few without rivals, and then rivals fill up
	if len(s.classes) != s.g.MDegree() {
		t.Errorf("%d classes", len(s.classes))
	}
}
