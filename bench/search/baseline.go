package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"bchromatic/bench/internal/corpus"
	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/testkit"
)

// baselineRun is what the baseline prints. Its seconds leave out reading the graph, as ours do.
type baselineRun struct {
	Colors  int
	Seconds float64
}

func runBaseline(ctx context.Context, args ...string) (run baselineRun, err error) {
	command := exec.CommandContext(ctx, "go", append([]string{"run", "./bench/baseline/anneal"}, args...)...)
	command.Dir, command.Stderr = testkit.ModuleRoot(), os.Stderr
	output, err := command.Output()
	if err != nil {
		return run, fmt.Errorf("running the baseline: %w", err)
	}
	return run, json.Unmarshal(output, &run)
}

func writeGraph(file string, g *graph.Graph) error {
	var text bytes.Buffer
	if err := format.WriteDIMACS(&text, g); err != nil {
		return err
	}
	return os.WriteFile(file, text.Bytes(), 0o644)
}

func msbcolSpeed(ctx context.Context, c config) error {
	const repeats = 5
	type row struct{ Baseline, Ours float64 }
	rows, err := sheet.Open[row]("msbcol-speed")
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "bench-search")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, "graph.col")
	var ratios []float64
	sheet.Header("graph", "baseline, ms", "ours on two threads, ms", "ratio")
	for _, name := range []string{"DSJC250.5", "DSJC500.9", "le450_15a", "school1", "p_hat1000-2"} {
		median, err := rows.Row(name, func() (row, error) {
			g, err := corpus.Load(name)
			if err == nil {
				err = writeGraph(file, g)
			}
			if err != nil {
				return row{}, err
			}
			var theirs, ours []float64
			for range repeats {
				baseline, err := runBaseline(ctx, file)
				if err != nil {
					return row{}, err
				}
				outcome, err := c.solveInstance(ctx, name, "msbcol", c.settings(time.Hour, 2))
				if err != nil {
					return row{}, err
				}
				theirs, ours = append(theirs, baseline.Seconds), append(ours, outcome.Wall.Seconds())
			}
			return row{sheet.Median(theirs), sheet.Median(ours)}, nil
		})
		if err != nil {
			return err
		}
		ratios = append(ratios, median.Baseline/median.Ours)
		sheet.Line(name, 1000*median.Baseline, 1000*median.Ours, median.Baseline/median.Ours)
	}
	sheet.Line("geometric mean", "", "", sheet.GeometricMean(ratios))
	return nil
}

func againstBaseline(ctx context.Context, c config) error {
	type row struct{ Baseline, Ours int }
	rows, err := sheet.Open[row](fmt.Sprint("baseline-seed-", c.seed))
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "bench-search")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var ratios []float64
	sheet.Header("density", "200 vertices", "500", "1,000")
	for _, density := range []float64{0.05, 0.25, 0.5, 0.75, 0.95} {
		cells := []any{density}
		for _, n := range []int{200, 500, 1000} {
			colors, err := rows.Row(fmt.Sprint(n, " ", density), func() (row, error) {
				g, file := testkit.Random(c.seed, n, density), filepath.Join(dir, "random.col")
				if err := writeGraph(file, g); err != nil {
					return row{}, err
				}
				baseline, err := runBaseline(ctx, "-anneal", "5", "-seed", fmt.Sprint(c.seed), file)
				if err != nil {
					return row{}, err
				}
				outcome, err := solve(ctx, g, "search", c.settings(5*time.Second, 1))
				return row{baseline.Colors, outcome.Coloring.Colors()}, err
			})
			if err != nil {
				return err
			}
			ratios = append(ratios, float64(colors.Ours)/float64(colors.Baseline))
			cells = append(cells, fmt.Sprintf("%d → %d", colors.Baseline, colors.Ours))
		}
		sheet.Line(cells...)
	}
	fmt.Printf("\nLeast ratio %.3f; geometric mean %.3f.\n", slices.Min(ratios), sheet.GeometricMean(ratios))
	return nil
}
