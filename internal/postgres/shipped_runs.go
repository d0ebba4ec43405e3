package postgres

import (
	"context"

	"bchromatic/internal/catalog"
)

// AddShippedRun implements [catalog.Tx]. The run gets its campaign, and a job that is done.
func (t *transaction) AddShippedRun(ctx context.Context, r catalog.ShippedRun) (bool, error) {
	added, err := t.insert(ctx, `
		WITH missing AS (
			SELECT WHERE NOT EXISTS (SELECT FROM runs WHERE key = $1)
		), campaign AS (
			INSERT INTO campaigns (name, limit_seconds, threads, created_at) SELECT $13, $8, $7, $25 FROM missing
			ON CONFLICT (lower(name)) DO UPDATE SET name = campaigns.name RETURNING id, name
		), joined AS (
			UPDATE jobs SET methods = methods || $4::text, uses_mip = uses_mip OR $10 <> ''
			WHERE id = (SELECT min(j.id) FROM jobs j JOIN campaign c ON c.id = j.campaign_id
				WHERE j.instance_id = $2 AND j.seed = $6 AND j.state = 'done' AND $4 <> ALL (j.methods))
			RETURNING id
		), opened AS (
			INSERT INTO jobs (campaign_id, instance_id, seed, methods, uses_mip, state)
			SELECT id, $2, $6, ARRAY[$4], $10 <> '', 'done' FROM campaign WHERE NOT EXISTS (SELECT FROM joined) RETURNING id
		), run AS (
			INSERT INTO runs (key, instance_id, quantity, method, parameters, seed, threads, limit_seconds, version, solver, cpu_model,
				command, campaign, status, colors, coloring, bound, seconds, cpu_seconds, seconds_to_best, mean_colors, iterations,
				message, trace, started_at, ended_at, job_id, shipped)
			SELECT $1, $2, $3, $4, coalesce($5, '{}'::jsonb), $6, $7, $8, $9, $10, $11, $12, campaign.name, $14, $15, $16, $17, $18, $19, $20,
				$21, $22, $23, coalesce($24, '[]'::jsonb), $25, $26, job.id, true
			FROM campaign, (TABLE joined UNION ALL TABLE opened) job RETURNING id
		)
		SELECT count(*) FROM run`,
		r.Key, r.InstanceID, r.Quantity, r.Method, r.Parameters, r.Seed, r.Threads, r.Limit.Seconds(), r.Version, r.Solver, r.CPUModel,
		r.Command, r.Campaign, r.Status, r.Colors, convert[int32](r.Coloring), r.Bound, r.Seconds, r.CPUSeconds, r.SecondsToBest,
		r.MeanColors, r.Iterations, r.Message, r.Trace, r.Started, r.Ended)
	return added > 0, err
}

// FailRun implements [catalog.Tx].
func (t *transaction) FailRun(ctx context.Context, runID int64, message string) error {
	return t.change(ctx, `UPDATE runs SET (status, message, colors, coloring, trace) = ('failed', $2, NULL, NULL, '[]') WHERE id = $1`, runID, message)
}
