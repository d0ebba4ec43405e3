// Web measures how fast the pages answer 16 clients, on a large catalog and on a tenth of it, how
// long a submission takes, also as an instance's records grow, and the page of a large campaign. Clients, server and PostgreSQL share this machine.
//
//	go run ./bench/web [-instances 10000] [-time 8s] [pages|submissions|growth|campaign ...]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"net/http/httptest"
	"os"
	"os/signal"
	"time"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/cli/database"
	"bchromatic/internal/server"
)

func main() {
	instances := flag.Int("instances", 10_000, "instances of the large catalog, each with ten records")
	span := flag.Duration("time", 8*time.Second, "how long each kind of page is asked for")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *instances, *span, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "web:", err)
		os.Exit(1)
	}
}

// measures are the figures for one size of catalog.
type measures struct {
	Instances, Records int
	Pages              []latencies // one for each of the loads
}

func run(ctx context.Context, instances int, span time.Duration, chosen []string) error {
	onSite := func(measure func(context.Context, site) error) func() error {
		return func() error { return withSite(ctx, func(s site) error { return measure(ctx, s) }) }
	}
	parts := map[string]func() error{
		"pages":       func() error { return measurePages(ctx, instances, span) },
		"submissions": onSite(measureSubmissions), "growth": onSite(measureGrowth), "campaign": onSite(measureCampaign),
	}
	if len(chosen) == 0 {
		chosen = []string{"pages", "growth", "campaign", "submissions"}
	}
	for _, name := range chosen {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q; choose pages, submissions, growth or campaign", name)
		}
		if err := parts[name](); err != nil {
			return err
		}
	}
	return nil
}

func measurePages(ctx context.Context, instances int, span time.Duration) error {
	rows, err := sheet.Open[measures](fmt.Sprintf("web-%s", span))
	if err != nil {
		return err
	}
	var sizes [2]measures
	for i, size := range []int{max(instances/10, 1), instances} {
		sizes[i], err = rows.Row(fmt.Sprint(size), func() (measures, error) { return measure(ctx, size, span) })
		if err != nil {
			return err
		}
	}
	small, large := sizes[0], sizes[1]
	fmt.Printf("%d clients without pause. Large: %d instances, %d records. Small: %d instances, %d records.\n",
		clients, large.Instances, large.Records, small.Instances, small.Records)
	sheet.Header("pages", "large: median ms", "large: p95 ms", "large: pages/s", "small: p95 ms", "p95 large / small")
	for i, l := range loads {
		sheet.Line(l.name, large.Pages[i].Median, large.Pages[i].P95, int(large.Pages[i].PerSecond), small.Pages[i].P95, large.Pages[i].P95/small.Pages[i].P95)
	}
	return nil
}

func measure(ctx context.Context, instances int, span time.Duration) (measures, error) {
	m := measures{Instances: instances}
	err := withSite(ctx, func(s site) (err error) {
		if m.Records, err = fill(ctx, s.Handle, instances); err != nil {
			return err
		}
		for _, l := range loads {
			times, err := l.measure(ctx, s, instances, span)
			if err != nil {
				return err
			}
			m.Pages = append(m.Pages, times)
		}
		return nil
	})
	return m, err
}

// site is an empty catalog in a private PostgreSQL with its usual settings, behind the real server.
type site struct {
	*database.Handle
	address string
}

func withSite(ctx context.Context, use func(site) error) (err error) {
	// The benchmark's made-up records must never reach a real catalog.
	if err := os.Unsetenv("DATABASE_URL"); err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "bench-web")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	h, err := (&database.Flags{DataDir: folder}).OpenUnseeded(ctx, io.Discard)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, h.Close()) }()
	s, err := server.New(h.Catalog, h.DB, server.Options{Log: slog.New(slog.NewTextHandler(io.Discard, nil))})
	if err != nil {
		return err
	}
	running := httptest.NewServer(s.Handler)
	defer running.Close()
	return use(site{Handle: h, address: running.URL})
}
