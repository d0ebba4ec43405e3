package main

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"bchromatic/bench/internal/sheet"
)

const (
	campaignInstances = 400
	campaignSeeds     = 30
	campaignViews     = 50
)

// madeUpRuns fills a campaign directly, since the catalog's door would take minutes for its runs.
const madeUpRuns = `
	WITH campaign AS (
		INSERT INTO campaigns (name, limit_seconds, threads) VALUES ('large', 10, 1) RETURNING id
	), job AS (
		INSERT INTO jobs (campaign_id, instance_id, seed, methods, uses_mip, state)
		SELECT campaign.id, i.id, seed, '{msbcol,msbcol-plus,msbcol-star,ip}', true, 'done'
		FROM campaign, instances i, generate_series(1, $1::integer) seed RETURNING *
	)
	INSERT INTO runs (key, instance_id, quantity, method, seed, threads, limit_seconds, campaign, job_id, status,
		colors, coloring, bound, seconds, started_at, ended_at)
	SELECT job.id || m.name, job.instance_id, 'b_chromatic', m.name, job.seed, 1, 10, 'large', job.id, 'time_limit',
		r.value, p.coloring, r.value + 1, 10, now(), now()
	FROM job, unnest(job.methods) m (name), records r JOIN proofs p ON p.record_id = r.id
	WHERE r.instance_id = job.instance_id`

// measureCampaign times the page of a campaign with 48,000 runs.
func measureCampaign(ctx context.Context, s site) error {
	if _, err := fill(ctx, s.Handle, campaignInstances); err != nil {
		return err
	}
	inserted, err := s.DB.Pool().Exec(ctx, madeUpRuns, campaignSeeds)
	if err != nil {
		return err
	}
	times := make([]time.Duration, 1+campaignViews)
	for i := range times {
		if times[i], err = timed(ctx, http.DefaultClient, http.MethodGet, s.address+"/campaigns/large", nil); err != nil {
			return err
		}
	}
	later := summarize(times[1:], time.Second)
	sheet.Header("campaign page", "after a change, ms", "unchanged: median ms", "unchanged: p95 ms")
	sheet.Line(fmt.Sprint(inserted.RowsAffected(), " runs"), times[0].Seconds()*1000, later.Median, later.P95)
	return nil
}
