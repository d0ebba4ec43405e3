package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"bchromatic/bench/internal/corpus"
	"bchromatic/bench/internal/sheet"
	"bchromatic/instances"
	"bchromatic/internal/graph"
	"bchromatic/internal/mip"
	"bchromatic/internal/solver"
	"bchromatic/internal/solver/bound"
	"bchromatic/internal/version"
)

// computed is the outcome on one graph.
type computed struct {
	Lower, Upper, Certified int
	Rule                    string
	Seconds                 float64 // to the last bound
}

func compute(ctx context.Context, s settings, folder instances.Folder) error {
	entries, err := corpus.Select(strings.Join(s.globs, ","))
	if err != nil {
		return err
	}
	if err := mip.Prepare(ctx); err != nil {
		return err
	}
	rows, err := sheet.Open[computed](fmt.Sprintf("bounds-%s-write-%t", s.limit, s.write))
	if err != nil {
		return err
	}
	sheet.Header("graph", "colors", "bound", "certified", "rule", "seconds")
	for _, entry := range entries {
		row, err := rows.Row(entry.Name, func() (computed, error) {
			g, err := corpus.Load(entry.Name)
			if err != nil {
				return computed{}, err
			}
			return computeOne(ctx, s, folder, entry.Name, g)
		})
		if err != nil {
			return err
		}
		sheet.Line(entry.Name, row.Lower, row.Upper, row.Certified, row.Rule, row.Seconds)
	}
	return nil
}

// computeOne starts from no stored bound. The shipped coloring only tells the solver when to stop
// and where time pays.
func computeOne(ctx context.Context, s settings, folder instances.Folder, name string, g *graph.Graph) (computed, error) {
	known, err := standingOf(folder.Results, name)
	if err != nil {
		return computed{}, err
	}
	var certified, last instances.Bound
	limited, cancel := context.WithTimeout(ctx, s.limit)
	defer cancel()
	started := time.Now()
	result, err := bound.Solve(limited, g, solver.Options{Seed: 1, Threads: 1, OnBound: func(b solver.Bound) {
		found := instances.Bound{
			Value: b.Value, Rule: b.Rule, Reason: b.Reason, Certificate: b.Certificate,
			Seconds: secondsSince(started), Version: version.String(),
		}
		if last.Value == 0 || b.Value <= last.Value {
			last = found
		}
		if b.Certificate != nil {
			certified = found
		}
	}}, bound.Params{Lower: func() int { return known.colors }, Patient: true})
	if err != nil {
		return computed{}, err
	}
	if result.Note != "" {
		fmt.Fprintf(os.Stderr, "%s: %s\n", name, result.Note)
	}
	if last.Certificate == nil {
		last.Command = s.command(name)
	}
	if s.write {
		run := instances.Coloring{
			Coloring: result.Coloring, Method: "bound", Seed: 1, Threads: 1,
			Seconds: secondsSince(started), Version: version.String(),
		}
		if err := keep(context.WithoutCancel(ctx), folder, g, run, certified, last); err != nil {
			return computed{}, err
		}
	}
	return computed{max(known.colors, result.Coloring.Colors()), last.Value, certified.Value, last.Rule, last.Seconds}, ctx.Err()
}

func secondsSince(start time.Time) float64 { return float64(time.Since(start).Milliseconds()) / 1000 }

func (s settings) command(name string) string {
	return fmt.Sprintf("go run ./bench/bounds -compute -time %s %s", s.limit, name)
}

// keep leaves out m(G), which every catalog works out for itself.
func keep(ctx context.Context, folder instances.Folder, g *graph.Graph, found instances.Coloring, bounds ...instances.Bound) error {
	if found.Coloring != nil {
		if _, err := folder.KeepColoring(g, found); err != nil {
			return err
		}
	}
	for _, b := range bounds {
		if b.Value < g.MDegree() {
			if _, err := folder.KeepBound(ctx, g, b); err != nil {
				return err
			}
		}
	}
	return nil
}
