// Queue measures the job queue with real workers and a real, durable PostgreSQL:
// how fast jobs are queued, what each costs beside its runs, and what a second worker gains.
//
//	go run ./bench/queue
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"time"

	"golang.org/x/sync/errgroup"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/catalog"
	"bchromatic/internal/jobs"
	"bchromatic/internal/postgres"
	"bchromatic/internal/postgres/local"
	"bchromatic/internal/testkit"
)

var (
	queuedJobs = flag.Int("queued", 100_000, "jobs to queue at once")
	tinyJobs   = flag.Int("tiny", 1000, "jobs that measure the overhead")
	solidJobs  = flag.Int("solid", 100, "jobs that measure the gain from a second worker")
)

// MSBCOL has a fixed amount of work, so that a job on a crowded machine takes
// longer, where one with a time limit would only find less.
const (
	tinyGraph  = "myciel3"
	solidGraph = "rand_800_0.4_1"
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

// A bench is a new catalog and the runner to use on it.
type bench struct {
	program, url string
	db           *postgres.DB
}

func run() (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	dir, err := os.MkdirTemp("", "queue")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	server, err := local.Open(ctx, dir, local.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()

	b := bench{program: filepath.Join(dir, "runner"), url: server.URL()}
	build := exec.CommandContext(ctx, "go", "build", "-o", b.program, "./cmd/runner")
	build.Dir, build.Stderr = testkit.ModuleRoot(), os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	if err := b.runner(ctx, "generate", solidGraph); err != nil {
		return err
	}
	if b.db, err = postgres.Open(ctx, b.url); err != nil {
		return err
	}
	defer b.db.Close()

	machine := jobs.ThisMachine()
	fmt.Printf("%s, %d cores, shared by the workers and PostgreSQL\n", machine.CPUModel, machine.Cores)
	sheet.Header("measure", "result")
	for _, measure := range []func(context.Context) error{b.scaling, b.overhead, b.throughput, b.queuing} {
		if err := measure(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (b bench) runner(ctx context.Context, args ...string) error {
	output, err := exec.CommandContext(ctx, b.program, append(args, "--database-url", b.url)...).CombinedOutput()
	if err != nil {
		return fmt.Errorf("runner %s: %w\n%s", args[0], err, output)
	}
	return nil
}

func (b bench) enqueue(ctx context.Context, name, graph string, count int) error {
	return b.runner(ctx, "enqueue", graph, "--campaign", name, "--methods", "msbcol", "--time", "1h", "--seeds", fmt.Sprint("1-", count))
}

// campaign has so many one-core workers do a new campaign. It returns the seconds
// from their launch to their exit, and the seconds spent in the method.
func (b bench) campaign(ctx context.Context, name, graph string, count, workers int) (wall, solving float64, err error) {
	if err := b.enqueue(ctx, name, graph, count); err != nil {
		return 0, 0, err
	}
	began := time.Now()
	var group errgroup.Group
	for range workers {
		group.Go(func() error { return b.runner(ctx, "work", "--cores", "1", "--until-idle") })
	}
	if err := group.Wait(); err != nil {
		return 0, 0, err
	}
	wall = time.Since(began).Seconds()
	runs, err := b.db.Runs(ctx, catalog.RunQuery{Campaign: name, NoTraces: true})
	for _, run := range runs {
		if run.Status.Complete() {
			solving += run.Seconds
			count--
		}
	}
	if err == nil && count != 0 {
		err = fmt.Errorf("campaign %s lacks %d complete runs", name, count)
	}
	return wall, solving, err
}

func (b bench) scaling(ctx context.Context) error {
	var wall, solving [3]float64
	for workers := 1; workers <= 2; workers++ {
		var err error
		if wall[workers], solving[workers], err = b.campaign(ctx, fmt.Sprint("solid-", workers), solidGraph, *solidJobs, workers); err != nil {
			return err
		}
	}
	sheet.Line(fmt.Sprintf("two workers against one, %d jobs of msbcol on %s", *solidJobs, solidGraph),
		fmt.Sprintf("%.2f times as fast (%.1f s, %.1f s)", wall[1]/wall[2], wall[2], wall[1]))
	sheet.Line("of which the method itself, as two cores slow each other", fmt.Sprintf("%.2f times as fast", 2*solving[1]/solving[2]))
	return nil
}

func (b bench) overhead(ctx context.Context) error {
	wall, solving, err := b.campaign(ctx, "tiny", tinyGraph, *tinyJobs, 1)
	if err == nil {
		sheet.Line(fmt.Sprintf("overhead of a job, storing its run included, over %d jobs", *tinyJobs),
			fmt.Sprintf("%.1f ms", 1000*(wall-solving)/float64(*tinyJobs)))
	}
	return err
}

func (b bench) throughput(ctx context.Context) error {
	const workers = 8
	count := 4 * *tinyJobs
	wall, _, err := b.campaign(ctx, "crowd", tinyGraph, count, workers)
	if err == nil {
		sheet.Line(fmt.Sprintf("jobs through one database, %d workers on one instance", workers),
			fmt.Sprintf("%.0f a second", float64(count)/wall))
	}
	return err
}

func (b bench) queuing(ctx context.Context) error {
	began := time.Now()
	if err := b.enqueue(ctx, "many", tinyGraph, *queuedJobs); err != nil {
		return err
	}
	seconds := time.Since(began).Seconds()
	summary, err := b.db.Campaign(ctx, "many")
	if err == nil {
		sheet.Line(fmt.Sprintf("queuing %d jobs", summary.Queued), fmt.Sprintf("%.1f s", seconds))
	}
	return err
}
