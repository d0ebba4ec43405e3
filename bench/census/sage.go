package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"bchromatic/bench/internal/sheet"
)

// sageScript prints the totals of the graphs on its input, and the seconds within b_coloring alone.
const sageScript = `
import collections, json, sys, time
from sage.all import Graph
from sage.env import SAGE_VERSION
from sage.graphs.graph_coloring import b_coloring

counts, seconds = collections.Counter(), 0
for code in sys.stdin.read().split():
    g = Graph(code)
    began = time.perf_counter()
    counts[round(float(b_coloring(g, g.order(), value_only=True)))] += 1
    seconds += time.perf_counter() - began
print(json.dumps({"by_colors": counts, "seconds": seconds, "version": SAGE_VERSION}))
`

// againstSage gives SageMath a seeded sample of the graphs on 9 vertices, since all would take it days.
func (b bench) againstSage(ctx context.Context) error {
	file, err := b.generate(ctx, "geng 9")
	if err != nil {
		return err
	}
	all, ours, err := race(ctx, file, *repeats, b.census("1"), b.census("2"))
	if err != nil {
		return err
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	codes, drawn := strings.Fields(string(text)), ""
	for _, i := range rand.New(rand.NewPCG(1, 0)).Perm(len(codes))[:min(*sample, len(codes))] {
		drawn += codes[i] + "\n"
	}
	file = filepath.Join(b.dir, "sample.g6")
	if err := os.WriteFile(file, []byte(drawn), 0o644); err != nil {
		return err
	}
	want, onSample, err := race(ctx, file, *repeats, b.census("2"))
	if err != nil {
		return err
	}

	var sage struct {
		totals
		Seconds float64
		Version string
	}
	command := exec.CommandContext(ctx, *python, "-c", sageScript)
	command.Stdin, command.Stderr = strings.NewReader(drawn), os.Stderr
	output, err := command.Output()
	if err == nil {
		err = json.Unmarshal(output, &sage)
	}
	if err != nil {
		return fmt.Errorf("running SageMath: %w", err)
	}
	if !maps.Equal(sage.ByColors, want.ByColors) {
		return fmt.Errorf("SageMath counts %v, and the census %v", sage.ByColors, want.ByColors)
	}

	each := sage.Seconds / float64(want.Graphs)
	sheet.Header("on 9 vertices", "graphs", "µs a graph", "times SageMath")
	line := func(title string, graphs int, seconds float64) {
		sheet.Line(title, graphs, 1e6*seconds/float64(graphs), int(each*float64(graphs)/seconds))
	}
	sheet.Line("SageMath "+sage.Version+", a sample, without its start", want.Graphs, 1e6*each, 1)
	line("census, that sample, with its start", want.Graphs, onSample[0])
	line("census on one thread, all", all.Graphs, ours[0])
	line("census on two threads, all", all.Graphs, ours[1])
	return nil
}
