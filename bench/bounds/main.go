// Command bounds prints the figures of the shipped upper bounds, recomputes those bounds, times their checks,
// or times the proofs of auto. docs/bounds.md describes its use.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"time"

	"bchromatic/instances"
	"bchromatic/internal/testkit"
)

type settings struct {
	compute, write, check, proofs bool
	groups                        int
	limit                         time.Duration
	globs                         []string
}

func main() {
	var s settings
	flag.BoolVar(&s.compute, "compute", false, "recompute the bounds of the graphs that the arguments match, or of the paper's")
	flag.BoolVar(&s.write, "write", false, "with -compute, write what improves on instances/ there")
	flag.BoolVar(&s.check, "check", false, "time the check of each shipped certificate that is long")
	flag.BoolVar(&s.proofs, "proofs", false, "time auto on graphs that it should prove")
	flag.IntVar(&s.groups, "groups", 0, "run auto and ip on one graph from each of this many small groups, up to 48")
	flag.DurationVar(&s.limit, "time", 10*time.Second, "the limit for each graph and method")
	flag.Parse()
	s.globs = flag.Args()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, s)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bounds:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s settings) error {
	if !s.compute && (s.write || len(s.globs) > 0) {
		return errors.New("-write and graph names need -compute")
	}
	if s.groups > 0 {
		return compareOnGroups(ctx, s)
	}
	if s.proofs {
		return timeProofs(ctx)
	}
	folder, err := instances.OpenFolder(filepath.Join(testkit.ModuleRoot(), "instances"))
	if err != nil {
		return err
	}
	if s.check {
		return timeChecks(ctx, folder.Results)
	}
	if s.compute {
		if err := compute(ctx, s, folder); err != nil {
			return err
		}
	}
	return printFigures(folder.Results)
}
