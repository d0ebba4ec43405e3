package catalog

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strings"

	"bchromatic/internal/graph"
	"bchromatic/internal/verify"
)

// Interrupt marks runs whose program is gone, if they are still running. What
// they found stands, and a program that turns out to be alive can still finish its run.
func (c *Catalog) Interrupt(ctx context.Context, runIDs ...int64) error {
	return c.store.Write(ctx, func(tx Tx) error { return tx.SetInterrupted(ctx, runIDs) })
}

// StartRun stores a run as running. Repeating it with the same key returns the same run.
func (c *Catalog) StartRun(ctx context.Context, spec RunSpec) (run Run, err error) {
	entry, err := c.Entry(ctx, spec.Instance)
	if err != nil {
		return Run{}, err
	}
	if _, err := c.Graph(ctx, entry.Instance); err != nil {
		return Run{}, err
	}
	if spec.Method, err = requiredText("method", spec.Method, MaxMethod); err != nil {
		return Run{}, err
	}
	spec.Key, spec.Quantity = cmp.Or(spec.Key, rand.Text()), spec.Quantity.orDefault()
	err = c.store.Write(ctx, func(tx Tx) error {
		id, err := tx.AddRun(ctx, Run{InstanceID: entry.ID, RunSpec: spec, Status: RunRunning, Started: now()})
		if err == nil {
			run, err = tx.Run(ctx, id)
		}
		return err
	})
	return run, err
}

// ImproveRun checks and stores findings, oldest first. Those that do not better
// the run change nothing, so the call is safe to repeat. Each enters the trace;
// the best coloring and bound become records if they add to what the catalog
// knows. A coloring that fails the check is an [ErrInvalid], and nothing is stored.
func (c *Catalog) ImproveRun(ctx context.Context, runID int64, findings ...Finding) error {
	_, err := c.advance(ctx, runID, findings, nil)
	return err
}

// FinishRun stores how a run ended, and returns it. Only the first call counts.
// If another run has already completed the same job and method, this one is
// stored as interrupted, so that no job's result counts twice.
func (c *Catalog) FinishRun(ctx context.Context, runID int64, end RunEnd) (Run, error) {
	if !end.Status.Complete() && end.Status != RunFailed && end.Status != RunInterrupted {
		return Run{}, Errorf(ErrInvalid, "a run cannot end with the status %q", end.Status)
	}
	return c.advance(ctx, runID, end.Findings, &end)
}

func (c *Catalog) advance(ctx context.Context, runID int64, findings []Finding, end *RunEnd) (Run, error) {
	run, err := c.Run(ctx, runID)
	if err != nil {
		return Run{}, err
	}
	g, err := c.graphNamed(ctx, run.Instance)
	if err != nil {
		return Run{}, err
	}
	// The checks come before the lock, so that they hold nobody up.
	news, err := checkFindings(ctx, g, run, findings)
	if err != nil {
		return Run{}, err
	}
	change := func(l *ledger) error {
		if run, err = l.tx.Run(ctx, runID); err != nil || run.Ended != nil {
			return err
		}
		coloring, err := l.addFindings(ctx, &run, news)
		if err == nil && end != nil {
			err = l.endRun(ctx, &run, g, coloring, *end)
		}
		if err != nil {
			return err
		}
		return l.tx.SetRun(ctx, run, coloring)
	}
	if end != nil && end.Contradicted {
		err = c.update(ctx, run.InstanceID, change)
	} else {
		err = c.extend(ctx, run.InstanceID, news.values(run), change)
	}
	return run, err
}

// checkedFindings are a run's findings after the checker has seen them.
type checkedFindings struct {
	trace    []TracePoint // each point holds only what was found at that time
	coloring *checked     // the best one
	bounds   []checked    // the best with a certificate, then the best if that is another
}

// values lists the values of all the records that the run can add with these findings.
func (news checkedFindings) values(run Run) (values []int) {
	if run.Colors != nil {
		values = append(values, *run.Colors)
	}
	if news.coloring != nil {
		values = append(values, news.coloring.Value)
	}
	for _, bound := range news.bounds {
		values = append(values, bound.Value)
	}
	return values
}

func checkFindings(ctx context.Context, g *graph.Graph, run Run, findings []Finding) (news checkedFindings, err error) {
	var bounds []Bound
	for _, f := range findings {
		point := TracePoint{Seconds: f.Seconds}
		if len(f.Coloring) > 0 {
			proved, witness := check(ctx, g, run.Quantity, Proof{Coloring: f.Coloring})
			if witness != nil {
				return news, Errorf(ErrInvalid, "%s gave a wrong coloring of %s: %w", run.Method, run.Instance, witness)
			}
			if news.coloring == nil || proved.Side.Better(proved.Value, news.coloring.Value) {
				news.coloring = &proved
			}
			point.Colors = proved.Value
		}
		if f.Bound != nil && f.Bound.Value > 0 {
			if point.Bound = f.Bound.Value; !f.Bound.Unconfirmed {
				bounds = append(bounds, *f.Bound)
			}
		}
		news.trace = append(news.trace, point)
	}
	news.bounds, err = checkBounds(ctx, g, run, bounds)
	return news, err
}

// checkBounds goes through the bounds from the tightest, until a certificate passes or proves too long for the spot.
func checkBounds(ctx context.Context, g *graph.Graph, run Run, bounds []Bound) ([]checked, error) {
	side := run.Quantity.BoundSide()
	slices.SortStableFunc(bounds, func(a, b Bound) int {
		return cmp.Or(count(side.Better(b.Value, a.Value))-count(side.Better(a.Value, b.Value)),
			count(a.Certificate == nil)-count(b.Certificate == nil))
	})
	var kept []checked
	for i, b := range bounds {
		stated := checked{Claim: Claim{run.Quantity, side, b.Value}, Argument: Argument{Rule: b.Rule, Reason: b.Reason, Command: run.Command}}
		if len(b.Certificate) > 0 {
			proved, witness := check(ctx, g, run.Quantity, Proof{Certificate: b.Certificate})
			if witness == nil && proved.implies(stated.Claim) {
				return slices.Insert(kept, 0, proved), nil
			}
			if errors.Is(witness, verify.ErrTooMuchWork) && proved.Claim == stated.Claim {
				stated.Certificate, stated.long = b.Certificate, true
				return slices.Insert(kept, 0, stated), nil
			}
		}
		if i == 0 {
			kept = append(kept, stated)
		}
	}
	return kept, ctx.Err()
}

// origin is the credit for what a run found after the given time.
func (r Run) origin(seconds float64) Record {
	return Record{
		Credit:     Credit{Contributor: RunnerCredit, Method: r.Method, Seconds: seconds},
		Provenance: Provenance{Seed: &r.Seed, Version: r.Version},
		RunID:      r.ID,
	}
}

// extend adds a point to the trace if it betters the run.
func (r *Run) extend(found TracePoint) {
	var point TracePoint
	if len(r.Trace) > 0 {
		point = r.Trace[len(r.Trace)-1]
	}
	betters := func(side Side, value, best int) bool { return value > 0 && (best == 0 || side.Better(value, best)) }
	before := point
	if betters(r.Quantity.ColoringSide(), found.Colors, point.Colors) {
		point.Colors, r.Colors, r.SecondsToBest = found.Colors, &found.Colors, found.Seconds
	}
	if betters(r.Quantity.BoundSide(), found.Bound, point.Bound) {
		point.Bound, r.Bound = found.Bound, &found.Bound
	}
	if point != before {
		point.Seconds = max(point.Seconds, found.Seconds)
		r.Trace, r.Seconds = append(r.Trace, point), point.Seconds
	}
}

// addFindings brings the run and the records up to date, and returns the run's coloring if it has a new one.
func (l *ledger) addFindings(ctx context.Context, run *Run, news checkedFindings) (coloring graph.Coloring, err error) {
	before := run.Colors
	for _, point := range news.trace {
		run.extend(point)
	}
	if run.Colors != before {
		coloring = news.coloring.Coloring
		if !l.covers(news.coloring.record(Verified)) {
			if _, err := l.addChecked(ctx, run.origin(run.SecondsToBest), *news.coloring); err != nil {
				return nil, err
			}
		}
	}
	for _, bound := range news.bounds {
		record, origin := bound.record(Solver), run.origin(run.Seconds)
		record.Credit, record.Provenance, record.RunID = origin.Credit, origin.Provenance, origin.RunID
		if bound.Certificate != nil && !bound.long {
			record.Evidence = Verified
		}
		// A bound that was retracted at once covers nothing, and must not come back with each repeat.
		repeated := l.find(func(r Record) bool {
			return r.RunID == run.ID && r.Claim == record.Claim && r.weight() >= record.weight()
		})
		if repeated != nil || l.covers(record) {
			continue
		}
		if _, err := l.add(ctx, record, bound.Proof); err != nil {
			return nil, err
		}
	}
	return coloring, nil
}

// endRun closes the run. Its coloring, nil if that is the stored one, joins the b-spectrum.
func (l *ledger) endRun(ctx context.Context, run *Run, g *graph.Graph, coloring graph.Coloring, end RunEnd) (err error) {
	run.Status, run.RunMeasures, run.Solver, run.Ended = end.Status, end.RunMeasures, cmp.Or(end.Solver, run.Solver), new(now())
	if end.Parameters != nil {
		run.Parameters = end.Parameters
	}
	run.Message = strings.ToValidUTF8(strings.ReplaceAll(run.Message, "\x00", ""), "?")
	if run.JobID != 0 && run.Status.Complete() {
		siblings, err := l.tx.Runs(ctx, RunQuery{JobID: run.JobID, NoTraces: true})
		if err != nil {
			return err
		}
		if slices.ContainsFunc(siblings, func(r Run) bool { return r.Method == run.Method && r.Status.Complete() }) {
			run.Status, run.Message = RunInterrupted, "another run completed this job first"
		}
	}
	if end.Contradicted {
		if err := l.distrust(ctx, run.ID, nil); err != nil {
			return err
		}
	}
	if run.Colors == nil || l.kept(Claim{BChromatic, Lower, *run.Colors}) > 0 {
		return nil
	}
	if coloring == nil {
		if coloring, err = l.tx.RunColoring(ctx, run.ID); err != nil {
			return err
		}
	}
	proved, err := check(ctx, g, run.Quantity, Proof{Coloring: coloring})
	if err != nil {
		return err
	}
	return l.fillSpectrum(ctx, run.origin(run.SecondsToBest), proved)
}
