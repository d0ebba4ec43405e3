package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"bchromatic/bench/internal/program"
	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/bitset"
	"bchromatic/internal/testkit"
)

// vectorSpeed times the same work under each instruction set, which the runtime's GODEBUG switches off.
func vectorSpeed(ctx context.Context, _ config) error {
	if bitset.BestVectors() != bitset.AVX512 {
		fmt.Println("This processor lacks AVX-512, so that column repeats another.")
	}
	dir, err := os.MkdirTemp("", "bench-search")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	runner, err := program.Build(ctx, dir, "cmd/runner")
	if err != nil {
		return err
	}
	sheet.Header("method, graph", "plain, s", "AVX2", "AVX-512", "AVX2 over plain", "AVX-512 over plain")
	for _, c := range []struct {
		n     int
		flags []string
	}{
		{250, []string{"search", "--work", "2000000"}}, {1000, []string{"search", "--work", "2000000"}}, {4000, []string{"search", "--work", "600000"}},
		{250, []string{"msbcol", "--iterations", "3000"}}, {1000, []string{"msbcol", "--iterations", "200"}}, {4000, []string{"msbcol", "--iterations", "8"}},
	} {
		file := filepath.Join(dir, "random.col")
		if err := writeGraph(file, testkit.Random(1, c.n, 0.5)); err != nil {
			return err
		}
		seconds, err := timeEachSet(ctx, runner, append([]string{"solve", file, "--json", "--threads", "1", "--time", "1h", "--method"}, c.flags...))
		if err != nil {
			return err
		}
		sheet.Line(fmt.Sprintf("%s, G(%d, 0.5)", c.flags[0], c.n), seconds[0], seconds[1], seconds[2], seconds[0]/seconds[1], seconds[0]/seconds[2])
	}
	return nil
}

// timeEachSet gives the median seconds without vectors, with AVX2 and with AVX-512. All must color alike.
func timeEachSet(ctx context.Context, runner string, args []string) (medians []float64, err error) {
	const repeats = 3
	var want []int
	for _, switches := range []string{"cpu.avx2=off,cpu.avx512f=off", "cpu.avx512f=off", ""} {
		var seconds []float64
		for range repeats {
			command := exec.CommandContext(ctx, runner, args...)
			command.Env = append(os.Environ(), "GODEBUG="+switches)
			var run struct {
				Seconds  float64
				Coloring []int
			}
			output, err := command.Output()
			if err == nil {
				err = json.Unmarshal(output, &run)
			}
			if err != nil {
				return nil, fmt.Errorf("runner %v: %w", args, err)
			}
			if want != nil && !slices.Equal(run.Coloring, want) {
				return nil, fmt.Errorf("runner %v colors differently under GODEBUG=%s", args, switches)
			}
			want, seconds = run.Coloring, append(seconds, run.Seconds)
		}
		medians = append(medians, sheet.Median(seconds))
	}
	return medians, nil
}
