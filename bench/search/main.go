// Search measures the methods that find colorings, and prints the tables of docs/results.md.
//
//	go run ./bench/search [flags] [PART...]
//
// Without a part it runs them all, in about 45 minutes on two cores. A stopped run resumes; delete bench/out
// to measure afresh.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"time"
)

type config struct {
	graphs  string
	time    time.Duration
	threads int
	seed    uint64
	ship    bool
	resume  bool
}

type part struct {
	name, about string
	run         func(context.Context, config) error
}

var parts = []part{
	{"msbcol-speed", "MSBCOL beside the baseline's, at the same iteration count", msbcolSpeed},
	{"msbcol-means", "MSBCOL's mean colors beside the paper's", msbcolMeans},
	{"baseline", "search on one thread beside the baseline's annealer, 5 s each", againstBaseline},
	{"vectors", "the same work without vector code, with AVX2 and with AVX-512", vectorSpeed},
	{"auto", "auto from nothing beside the paper's best", againstPaper},
	{"growth", "colors by time and by threads", growth},
	{"shipped", "the colorings in instances/ beside the paper's best", shipped},
}

func main() {
	var c config
	flag.StringVar(&c.graphs, "graphs", "", "comma-separated `globs` for auto and msbcol-means (default the paper's 137)")
	flag.DurationVar(&c.time, "time", 10*time.Second, "time for each graph in auto")
	flag.IntVar(&c.threads, "threads", 2, "threads in auto")
	flag.Uint64Var(&c.seed, "seed", 1, "random seed")
	flag.BoolVar(&c.ship, "ship", false, "write each coloring that improves on instances/ there")
	flag.BoolVar(&c.resume, "resume", false, "in auto, run search alone, from the coloring in instances/")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench/search [flags] [PART...]")
		for _, p := range parts {
			fmt.Fprintf(os.Stderr, "  %-13s %s\n", p.name, p.about)
		}
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := run(c, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(c config, names []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	chosen := parts
	if len(names) > 0 {
		chosen = nil
	}
	for _, name := range names {
		at := slices.IndexFunc(parts, func(p part) bool { return p.name == name })
		if at < 0 {
			return fmt.Errorf("there is no part %q; see -help", name)
		}
		chosen = append(chosen, parts[at])
	}
	for _, p := range chosen {
		fmt.Printf("\n## %s\n", p.about)
		if err := p.run(ctx, c); err != nil {
			return err
		}
	}
	return nil
}
