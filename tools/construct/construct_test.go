package main

import (
	"math"
	"testing"

	"bchromatic/internal/graph/generate"
	"bchromatic/internal/verify"
)

func TestEachConstructionIsABColoringOfItsSize(t *testing.T) {
	for _, c := range constructions() {
		recipe, _ := generate.Lookup(c.instance)
		g := recipe.Build()
		want := 2*int(math.Sqrt(float64(g.Vertices()))) - 2
		if c.instance == "johnson32-2-4" {
			want = 158
		}
		coloring, err := c.build()
		if err == nil {
			_, err = verify.BColoring(g, coloring)
		}
		if err != nil || coloring.Colors() != want {
			t.Errorf("%s: %d colors, want %d: %v", c.instance, coloring.Colors(), want, err)
		}
	}
}
