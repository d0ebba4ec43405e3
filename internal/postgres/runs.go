package postgres

import (
	"cmp"
	"context"

	"github.com/jackc/pgx/v5"

	"bchromatic/internal/catalog"
	"bchromatic/internal/graph"
	"bchromatic/internal/sys/when"
)

const (
	// runColumns are those that every reading has. The last three are the run's [catalog.RunKnowledge].
	runColumns = `r.id, r.instance_id, i.name, r.quantity, r.method, r.seed, r.threads, r.limit_seconds,
		r.version, r.solver, r.cpu_model, coalesce(r.job_id, 0), r.status, r.colors, r.bound, r.seconds, r.cpu_seconds,
		r.mean_colors, r.iterations, r.seconds_to_best, r.shipped, r.started_at, r.ended_at,
		coalesce(CASE r.quantity WHEN 'chromatic' THEN b.chromatic #>> '{upper,value}'
			ELSE b.b_chromatic #>> '{lower,value}' END::integer, 0),
		coalesce(CASE r.quantity WHEN 'chromatic' THEN b.chromatic #>> '{lower,value}'
			ELSE b.b_chromatic #>> '{upper,value}' END::integer, 0),
		EXISTS (SELECT FROM retractions) AND r.id IN (` + runsWithRetractedColoring + `)`
	// The coloring itself is compared, since the record may be a shipped one, or that of the run whose start it was.
	// Without statistics, as in a first start, this reads all runs, and so it is skipped while nothing is retracted.
	runsWithRetractedColoring = `
		SELECT run.id FROM retractions
			JOIN records gone ON gone.id = retractions.record_id JOIN proofs ON proofs.record_id = gone.id
			JOIN runs run ON (run.instance_id, run.quantity, run.colors) = (gone.instance_id, gone.quantity, gone.value)
		WHERE run.coloring = proofs.coloring AND NOT EXISTS (SELECT FROM records r WHERE ` + recordStands + `
			AND (r.instance_id, r.quantity, r.value, r.coloring_digest)
				= (gone.instance_id, gone.quantity, gone.value, gone.coloring_digest))`
	fromRuns = fromEntries + `JOIN runs r ON r.instance_id = i.id `

	selectRuns = `SELECT ` + runColumns + `, r.key, r.command, r.campaign, r.message, r.parameters, r.trace,
		r.contributor` + fromRuns
	selectRunFigures = `SELECT ` + runColumns + `, '', '', r.campaign, '',
		CASE WHEN r.parameters ? '` + catalog.StartParameter + `' THEN r.parameters END, NULL::jsonb, ''` + fromRuns
)

const noRun = "run %d does not exist"

func scanRun(row pgx.CollectableRow) (r catalog.Run, err error) {
	var limit float64
	err = row.Scan(&r.ID, &r.InstanceID, &r.Instance, &r.Quantity, &r.Method, &r.Seed, &r.Threads, &limit,
		&r.Version, &r.Solver, &r.CPUModel, &r.JobID, &r.Status, &r.Colors, &r.Bound, &r.Seconds, &r.CPUSeconds,
		&r.MeanColors, &r.Iterations, &r.SecondsToBest, &r.Shipped, &r.Started, &r.Ended,
		&r.Known.Colors, &r.Known.Bound, &r.Known.Retracted,
		&r.Key, &r.Command, &r.Campaign, &r.Message, &r.Parameters, &r.Trace, &r.Contributor)
	r.Limit = when.Duration(limit)
	return r, err
}

func (s queries) Runs(ctx context.Context, query catalog.RunQuery) ([]catalog.Run, error) {
	var selected selection
	selected.when(query.InstanceID != 0, `r.instance_id = ?`, query.InstanceID)
	selected.when(query.InstanceIDs != nil, `r.instance_id = ANY(?)`, query.InstanceIDs)
	selected.when(query.Campaign != "", `r.campaign = ? AND r.campaign <> ''`, query.Campaign) // as the index has it
	selected.when(query.JobID != 0, `r.job_id = ?`, query.JobID)
	selected.when(query.Shipped, `r.shipped`)
	sql := selectRuns
	if query.Figures {
		sql = selectRunFigures
	}
	sql += selected.where() + `ORDER BY r.id DESC` + selected.window(query.Window)
	return all(ctx, s, scanRun, sql, selected.args...)
}

func (s queries) CountRuns(ctx context.Context, instanceID int64) (int, error) {
	return value[int](ctx, s, `SELECT count(*) FROM runs WHERE instance_id = $1`, instanceID)
}

func (s queries) Run(ctx context.Context, id int64) (catalog.Run, error) {
	return one(ctx, s, scanRun, selectRuns+`WHERE r.id = $1`, id, noRun)
}

func (s queries) RunColoring(ctx context.Context, id int64) (graph.Coloring, error) {
	return one(ctx, s, pgx.RowTo[graph.Coloring], `SELECT coloring FROM runs WHERE id = $1`, id, noRun)
}

func (t *transaction) AddRun(ctx context.Context, r catalog.Run) (int64, error) {
	return t.insert(ctx, `
		INSERT INTO runs (key, instance_id, quantity, method, parameters, seed, threads, limit_seconds,
			version, solver, cpu_model, command, campaign, job_id, status, started_at, contributor)
		VALUES ($1, $2, $3, $4, coalesce($5, '{}'::jsonb), $6, $7, $8, $9, $10, $11, $12, $13,
			nullif($14::bigint, 0), $15, $16, $17)
		ON CONFLICT (key) DO UPDATE SET key = excluded.key
		RETURNING id`,
		r.Key, r.InstanceID, r.Quantity, r.Method, r.Parameters, r.Seed, r.Threads, r.Limit.Seconds(),
		r.Version, r.Solver, r.CPUModel, r.Command, r.Campaign, r.JobID, r.Status, r.Started, r.Contributor)
}

// Only a run's end sets its status,
// so that an improvement cannot undo an interruption that came in between.
func (t *transaction) SetRun(ctx context.Context, r catalog.Run, coloring graph.Coloring) error {
	return t.change(ctx, `
		UPDATE runs SET ended_at = $2,
			status = CASE WHEN $2::timestamptz IS NULL THEN status ELSE $3 END, message = $4,
			colors = $5, coloring = coalesce($6, coloring), bound = $7, trace = coalesce($8, trace), parameters = $15,
			(seconds, cpu_seconds, seconds_to_best, mean_colors, iterations, solver) = ($9, $10, $11, $12, $13, $14)
		WHERE id = $1`,
		r.ID, r.Ended, r.Status, r.Message, r.Colors, coloring, r.Bound, r.Trace,
		r.Seconds, r.CPUSeconds, r.SecondsToBest, r.MeanColors, r.Iterations, r.Solver, r.Parameters)
}

func (t *transaction) SetInterrupted(ctx context.Context, runIDs []int64) error {
	return t.change(ctx, `UPDATE runs SET status = 'interrupted' WHERE status = 'running' AND id = ANY($1)`, runIDs)
}

// The run gets its campaign, and a job that is done. It keeps out of a user's campaign that only shares the name.
func (t *transaction) AddShippedRun(ctx context.Context, r catalog.ShippedRun) (bool, error) {
	added, err := t.insert(ctx, `
		WITH missing AS (
			SELECT WHERE NOT EXISTS (SELECT FROM runs WHERE key = $1)
		), named AS (
			SELECT id, name, limit_seconds = $27 AND threads = $7 AS fits FROM campaigns WHERE lower(name) = lower($13)
		), made AS ( -- only where needed, since each update leaves a row version for the next runs to read past
			INSERT INTO campaigns (name, limit_seconds, threads, created_at)
			SELECT $13 || CASE WHEN EXISTS (TABLE named) THEN '-shipped' ELSE '' END, $27, $7, $25 FROM missing
			WHERE NOT EXISTS (SELECT FROM named WHERE fits)
			ON CONFLICT (lower(name)) DO UPDATE SET name = campaigns.name RETURNING id, name
		), campaign AS (
			SELECT id, name FROM named, missing WHERE fits UNION ALL TABLE made
		), joined AS (
			UPDATE jobs SET methods = methods || $4::text, uses_mip = uses_mip OR $10 <> ''
			WHERE id = (SELECT min(j.id) FROM jobs j JOIN campaign c ON c.id = j.campaign_id
				WHERE j.instance_id = $2 AND j.seed = $6 AND j.state = 'done' AND $4 <> ALL (j.methods))
			RETURNING id
		), opened AS (
			INSERT INTO jobs (campaign_id, instance_id, seed, methods, uses_mip, state)
			SELECT id, $2, $6, ARRAY[$4], $10 <> '', 'done' FROM campaign
			WHERE NOT EXISTS (SELECT FROM joined) RETURNING id
		), run AS (
			INSERT INTO runs (key, instance_id, quantity, method, parameters, seed, threads, limit_seconds, version,
				solver, cpu_model, command, campaign, status, colors, coloring, bound, seconds, cpu_seconds,
				seconds_to_best, mean_colors, iterations, message, trace, started_at, ended_at, job_id, shipped)
			SELECT $1, $2, $3, $4, coalesce($5, '{}'::jsonb), $6, $7, $8, $9, $10, $11, $12, campaign.name, $14, $15,
				$16, $17, $18, $19, $20, $21, $22, $23, coalesce($24, '[]'::jsonb), $25, $26, job.id, true
			FROM campaign, (TABLE joined UNION ALL TABLE opened) job RETURNING id
		)
		SELECT count(*) FROM run`,
		r.Key, r.InstanceID, r.Quantity, r.Method, r.Parameters, r.Seed, r.Threads, r.Limit.Seconds(), r.Version,
		r.Solver, r.CPUModel, r.Command, r.Campaign, r.Status, r.Colors, r.Coloring, r.Bound, r.Seconds,
		r.CPUSeconds, r.SecondsToBest, r.MeanColors, r.Iterations, r.Message, r.Trace, r.Started, r.Ended,
		cmp.Or(r.CampaignLimit, r.Limit).Seconds())
	return added > 0, err
}

func (t *transaction) FailRun(ctx context.Context, runID int64, message string) error {
	return t.change(ctx, `UPDATE runs SET (status, message, colors, coloring, trace) = ('failed', $2, NULL, NULL, '[]')
	WHERE id = $1`, runID, message)
}
