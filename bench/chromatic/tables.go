package main

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/solver/chromatic"
)

// survey runs the default method on each graph.
func (b *bench) survey(ctx context.Context, graphs []subject) error {
	proved, certified, level, byRule := 0, 0, 0, map[string]int{}
	sheet.Header("graph", "vertices", "published", "lower bound", "certified", "colors", "bound by", "seconds")
	for _, s := range graphs {
		r, err := b.result(ctx, s, variant("default", chromatic.Params{}))
		if err != nil {
			return err
		}
		sheet.Line(s.name, s.vertices, span(s.lower, s.upper), r.Lower, r.Certified, r.Colors, r.Rule, r.Seconds)
		if r.proved() {
			proved++
			byRule[r.Rule]++
		}
		if r.Certified == r.Colors {
			certified++
		}
		if r.Colors <= s.upper {
			level++
		}
	}
	fmt.Printf("\nIn %s on %d threads, %d of %d graphs are proved optimal, %d of them with a certificate, and %d have as few colors as published.\n",
		b.limit, b.threads, proved, len(graphs), certified, level)
	sheet.Header("proved by", "graphs")
	for _, rule := range slices.Sorted(maps.Keys(byRule)) {
		sheet.Line(rule, byRule[rule])
	}
	return b.contradictions
}

// compare runs each scheme with each pricer, and the assignment model. Backtracking is off, as it would
// finish some proofs for them.
func (b *bench) compare(ctx context.Context, graphs []subject) error {
	var methods []method
	for _, pricer := range []chromatic.Pricer{chromatic.BranchAndBound, chromatic.IntegerProgram} {
		for _, branching := range []chromatic.Branching{chromatic.OnPair, chromatic.OnColumn} {
			params := chromatic.Params{Branching: branching, Pricer: pricer, NoBacktracking: true}
			methods = append(methods, variant(fmt.Sprintf("%s, %s", branching, pricer), params))
		}
	}
	methods = append(methods, method{"assignment model", solveAssignment})

	titles, proved := []string{"graph"}, make([]int, len(methods))
	for _, m := range methods {
		titles = append(titles, m.name)
	}
	fmt.Printf("Seconds to the proof, or the bounds left after %s.\n", b.limit)
	sheet.Header(titles...)
	for _, s := range graphs {
		cells := []any{s.name}
		for i, m := range methods {
			r, err := b.result(ctx, s, m)
			if err != nil {
				return err
			}
			if r.proved() {
				cells = append(cells, r.Seconds)
				proved[i]++
			} else {
				cells = append(cells, "("+span(r.Lower, r.Colors)+")")
			}
		}
		sheet.Line(cells...)
	}
	totals := []any{"proved"}
	for _, count := range proved {
		totals = append(totals, count)
	}
	sheet.Line(totals...)
	return b.contradictions
}

// span writes a pair of bounds, of which 0 is a missing one.
func span(lower, upper int) string {
	switch {
	case lower == upper:
		return strconv.Itoa(lower)
	case upper == 0:
		return fmt.Sprintf("≥ %d", lower)
	case lower == 0:
		return fmt.Sprintf("≤ %d", upper)
	default:
		return fmt.Sprintf("%d to %d", lower, upper)
	}
}
