// Command bounds prints the figures of the shipped upper bounds, times their checks,
// or times the proofs of auto. docs/bounds.md describes its use.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"time"

	"bchromatic/instances"
)

type settings struct {
	check, proofs bool
	groups        int
	graphs        string
	limit         time.Duration
}

func main() {
	var s settings
	flag.BoolVar(&s.check, "check", false, "time the check of each shipped certificate that is long")
	flag.StringVar(&s.graphs, "graphs", "*", "with -check: only the graphs that match these comma-separated `globs`")
	flag.BoolVar(&s.proofs, "proofs", false, "time auto on graphs that it should prove")
	flag.IntVar(&s.groups, "groups", 0, "run auto and ip on one graph from each of this many small groups, up to 48")
	flag.DurationVar(&s.limit, "time", 10*time.Second, "the limit for each graph and method")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, s)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bounds:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s settings) error {
	if s.groups > 0 {
		return compareOnGroups(ctx, s)
	}
	if s.proofs {
		return timeProofs(ctx)
	}
	if s.check {
		return timeChecks(ctx, instances.Shipped(), s.graphs)
	}
	return printFigures(instances.Shipped())
}
