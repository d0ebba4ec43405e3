package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"bchromatic/internal/campaign"
	"bchromatic/internal/catalog"
	"bchromatic/internal/pipeline"
	"bchromatic/internal/postgres"
)

// The first-start campaign gives a new catalog runs to show. On one core it
// takes at most 80 s.
var (
	firstStart          = campaign.Campaign{Name: "first-start", Limit: 5 * time.Second, Threads: 1}
	firstStartInstances = []string{"myciel3", "johnson8-2-4", "hamming6-2", "geo_50_0.8_1"}
)

// Serve is the job queue's part in a catalog server, and returns when ctx ends.
// It queues the first-start campaign unless the database has it, and works on so
// many cores. With 0 it only checks submitted certificates, and clears up after workers that have vanished.
func Serve(ctx context.Context, c *catalog.Catalog, db *postgres.DB, cores int, log *slog.Logger) error {
	config := Config{Catalog: c, DB: db, Log: log}
	if cores <= 0 {
		session, err := Open(ctx, config)
		if err != nil {
			return unlessStopped(ctx, err)
		}
		defer session.Close()
		config.checkSubmitted(ctx)
		return nil
	}
	if err := persist(ctx, config.queueFirstStart); err != nil {
		return unlessStopped(ctx, fmt.Errorf("queuing the first runs: %w", err))
	}
	machine := ThisMachine()
	machine.Cores = cores
	return Work(ctx, config, WorkOptions{Machine: machine})
}

func (c Config) queueFirstStart(ctx context.Context) error {
	if _, err := c.DB.Campaign(ctx, firstStart.Name); !errors.Is(err, catalog.ErrNotFound) {
		return err
	}
	entries, err := c.Catalog.Select(ctx, catalog.Filter{Loaded: true}, firstStartInstances...)
	if err != nil {
		return err
	}
	plan, err := Request{
		Campaign: firstStart, Instances: entries, Methods: pipeline.Published(), Seeds: []uint64{pipeline.Defaults().Seed},
	}.Plan()
	if err != nil {
		return err
	}
	_, err = c.DB.Enqueue(ctx, plan, false)
	return err
}
