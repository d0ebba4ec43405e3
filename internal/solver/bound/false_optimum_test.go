package bound

import (
	"math/rand/v2"
	"os"
	"testing"

	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/mip"
	"bchromatic/internal/verify"
)

// falseOptimum is a graph on which the presolve of HiGHS denies 9 colors, with a coloring that has 9 and one that has 8.
func falseOptimum(t *testing.T) (g *graph.Graph, nine, eight graph.Coloring) {
	t.Helper()
	file, err := format.ReadGraphFile(t.Context(), "testdata/false-optimum/graph.col", format.GraphOptions{})
	if err != nil {
		t.Fatal(err)
	}
	read := func(name string) graph.Coloring {
		input, err := os.Open("testdata/false-optimum/" + name)
		if err != nil {
			t.Fatal(err)
		}
		defer input.Close()
		c, err := format.ReadColoring(t.Context(), input, file.Graph, format.ColoringOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return c.Coloring
	}
	return file.Graph, read("nine-colors.sol"), read("start.sol")
}

// variation adds a few edges that keep the coloring proper, and so a b-coloring.
func variation(seed uint64, g *graph.Graph, c graph.Coloring) *graph.Graph {
	random, builder := rand.New(rand.NewPCG(seed, 2)), graph.NewBuilder(g.Vertices())
	var touched []int
	for u, v := range g.AllEdges() {
		builder.AddEdge(u, v)
		touched = append(touched, u, v)
	}
	for range seed % 4 {
		if u, v := touched[random.IntN(len(touched))], random.IntN(g.Vertices()); c[u] != c[v] {
			builder.AddEdge(u, v)
		}
	}
	return builder.Build()
}

func TestConfirmedVerdictsSpareAKnownColoring(t *testing.T) {
	highs, wrongAlone := newHiGHS(t), 0
	base, nine, _ := falseOptimum(t)
	for seed := range uint64(24) {
		g, coloring := variation(seed, base, nine), nine
		if seed >= 16 {
			g, coloring = planted(seed, 7, []int{2, 3}, 0.05)
		}
		proof, err := verify.BColoring(g, coloring)
		if err != nil {
			t.Fatal(err)
		}
		l := newLevel(g, proof.Colors)
		l = l.strike(newBudget(t.Context(), witnessSteps))
		for _, relaxed := range []bool{true, false} {
			m := l.decisionModel(t.Context(), l.k)
			if relaxed {
				m.relax()
			}
			options := mip.Options{Seed: 1, NoHeuristics: relaxed}
			if alone, _ := highs.Solve(t.Context(), &m.Model, options); alone.Status == mip.Infeasible {
				wrongAlone++
			}
			if result, err := highs.SolveConfirmed(t.Context(), &m.Model, options); err != nil || result.Status != mip.Optimal {
				t.Errorf("seed %d: status %v for %d planted colors, %v", seed, result.Status, l.k, err)
			}
		}
	}
	if wrongAlone == 0 {
		t.Error("no single solve is wrong, so this test shows nothing of the second")
	}
}
