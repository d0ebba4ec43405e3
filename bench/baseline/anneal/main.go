// Anneal is the baseline: a plain one-thread MSBCOL and annealer to time and score the runner against.
//
//	anneal [-anneal SECONDS] [-seed N] GRAPH
package main

import (
	"encoding/json"
	"flag"
	"math/rand/v2"
	"os"
	"time"
)

func main() {
	seconds := flag.Float64("anneal", 0, "anneal until this many seconds have passed; 0 runs MSBCOL alone")
	seed := flag.Uint64("seed", 1, "random seed")
	skipEmpty := flag.Bool("skip-empty", true, "take M* among the non-empty sets")
	flag.Parse()
	g, rng, start := read(flag.Arg(0)), rand.New(rand.NewPCG(*seed, 0)), time.Now()
	budget := time.Duration(*seconds * float64(time.Second))

	var best []int
	var k, sum, runs int
	for runs < iterations(g) && k < g.mDegree && (budget == 0 || runs == 0 || time.Since(start) < budget/10) {
		col, colors := construct(g, rng, *skipEmpty)
		if runs, sum = runs+1, sum+colors; colors > k {
			best, k = col, colors
		}
	}
	best, k = anneal(g, rng, best, k, start.Add(budget))
	must(0, json.NewEncoder(os.Stdout).Encode(map[string]any{"colors": k, "coloring": best,
		"mean": float64(sum) / float64(runs), "seconds": time.Since(start).Seconds()}))
}
