package main

import (
	"fmt"
	"maps"
	"slices"

	"bchromatic/bench/internal/sheet"
	"bchromatic/instances"
)

// A tally counts the graphs of a collection by what the shipped results show of χ.
type tally struct{ graphs, colored, proved, certified, published, level int }

func printShipped(maxVertices int) error {
	results, figures, tallies := instances.Shipped().Of(instances.Chromatic), instances.Figures(), map[string]tally{}
	for _, entry := range instances.Listed() {
		if entry.Vertices > maxVertices {
			continue
		}
		t := tallies[entry.Collection]
		if err := t.add(results, subjectOf(entry, figures)); err != nil {
			return err
		}
		tallies[entry.Collection] = t
	}
	sheet.Header("collection", "graphs", "colored", "χ proved", "with a certificate", "with a published coloring", "as few colors as that")
	for _, collection := range slices.Sorted(maps.Keys(tallies)) {
		t := tallies[collection]
		sheet.Line(collection, t.graphs, t.colored, t.proved, t.certified, t.published, t.level)
	}
	return nil
}

func (t *tally) add(results instances.Results, s subject) error {
	t.graphs++
	coloring, found, err := results.Coloring(s.name)
	if !found {
		return err
	}
	bounds, err := results.Bounds(s.name)
	if err != nil {
		return err
	}
	t.colored++
	colors := coloring.Coloring.Colors()
	if colors < s.lower {
		return fmt.Errorf("%s: %d colors contradict the published bound %d", s.name, colors, s.lower)
	}
	for _, bound := range bounds {
		if s.upper > 0 && bound.Value > s.upper {
			return fmt.Errorf("%s: the bound %d contradicts the published %d colors", s.name, bound.Value, s.upper)
		}
		if bound.Value == colors {
			if t.proved++; bound.Certificate != nil {
				t.certified++
			}
		}
	}
	if s.upper > 0 {
		if t.published++; colors <= s.upper {
			t.level++
		}
	}
	return nil
}
