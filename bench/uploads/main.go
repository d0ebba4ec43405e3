// Uploads sends 16 of the heaviest allowed uploads at once to the real catalog program, each from a client of
// its own. Meanwhile it times the submissions of another client and the changes of the maintainer, and it
// reads the server's peak memory, which needs Linux. Clients, server and PostgreSQL share this machine.
//
//	go run ./bench/uploads [-program CATALOG] [-time 20s] [-only NAME]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/server/guard"
)

func main() {
	program := flag.String("program", "", "the catalog program to measure (default: build this one)")
	span := flag.Duration("time", 20*time.Second, "how long each kind of upload is kept up")
	only := flag.String("only", "", "measure only the kinds whose name holds this")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *program, *only, *span)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "uploads:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, program, only string, span time.Duration) error {
	folder, err := os.MkdirTemp("", "bench-uploads")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if program == "" {
		program = filepath.Join(folder, "catalog")
		if output, err := exec.CommandContext(ctx, "go", "build", "-o", program, "bchromatic/cmd/catalog").CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, output)
		}
	}
	usual, err := newOrdinary(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("%d heavy clients for %v, who send again after each answer. The ceiling is %d MB.\n", heavyClients, span, guard.Ceiling/1_000_000)
	sheet.Header("uploads", "sent MB", "checked", "told to wait", "peak MB", "ordinary: median s", "ordinary: slowest s", "maintainer: slowest s", "idle after leaving s")
	for _, kind := range kinds {
		if !strings.Contains(kind.name, only) {
			continue
		}
		uploads := kind.uploads()
		s, err := start(ctx, program, filepath.Join(folder, "data"))
		if err != nil {
			return err
		}
		m, err := measure(ctx, s, uploads, usual, span)
		if err := errors.Join(err, s.stop()); err != nil {
			return fmt.Errorf("%s: %w", kind.name, err)
		}
		largest := slices.MaxFunc(uploads, func(a, b request) int { return len(a.body) - len(b.body) })
		sheet.Line(kind.name, float64(len(largest.body))/1e6, m.checked.Load(), m.deferred.Load(), m.peak/1_000_000,
			m.ordinary[len(m.ordinary)/2].Seconds(), slices.Max(m.ordinary).Seconds(), slices.Max(m.maintainer).Seconds(), m.idleAfter.Seconds())
	}
	return nil
}
