package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"bchromatic/internal/graph"
)

// A ShippedInstance is an instance as it comes with the program.
type ShippedInstance struct {
	Name string
	Description
	Shape // may be left zero if Build is given
	// Results are merged in this order, so list the older first: a tie credits the first.
	Results   []Result
	Withdrawn []Withdrawal
	// Own, if not nil, reads further results, which follow the others, and the runs. It is called only if the
	// instance has changed, so Stamp must change with what it returns.
	Own   func() ([]Result, []ShippedRun, error) `json:"-"`
	Stamp string
	// Build, if not nil, makes the graph, which is then loaded. It is called only when needed.
	Build func() *graph.Graph `json:"-"`
}

// A Result is a record as it comes with the program. One with a proof counts
// as published until the graph is loaded, and is then checked.
type Result struct {
	Claim
	Proof
	Solved    bool // without a proof that loading can check: it has solver evidence rather than being a cited figure
	LongCheck bool // its certificate takes too long to check when the graph is loaded
	Credit
	Argument
	Provenance
	Time time.Time
}

// A ShippedRun is a complete run of a campaign that comes with the program. It makes no record: what it
// found is among the shipped results if it is the best.
type ShippedRun struct {
	Run
	Coloring      graph.Coloring // nil if it found none
	CampaignLimit time.Duration  // 0 unless the run's own limit was scaled to its machine
}

// A Withdrawal retracts a result that an earlier release came with. A cited
// figure that is merely corrected needs none: its source's new value retracts the old.
type Withdrawal struct {
	Claim
	Contributor string
	Reason      string
	Time        time.Time // a result that the runner obtains anew on a later day stands
}

func (w Withdrawal) withdraws(r Record) bool {
	renewed := r.Contributor == RunnerCredit && r.Time.After(w.Time.AddDate(0, 0, 1))
	return r.ShipKey != "" && r.Claim == w.Claim && r.Contributor == w.Contributor && !renewed
}

// A MergeReport says what a merge did.
type MergeReport struct {
	Changed int // instances that were added or brought up to date
	// Skipped explains each instance that was left out because the catalog has another graph under its name.
	Skipped []error
}

// Merge brings what comes with the program into the catalog, its rules included. It changes nothing
// twice, and costs two queries if nothing is new. A release that starts again
// on a catalog which a newer one has upgraded takes nothing away.
func (c *Catalog) Merge(ctx context.Context, shipped []ShippedInstance) (report MergeReport, err error) {
	underived, underivedErr := c.Underived(ctx)
	pending, err := unmerged(ctx, c.store, shipped)
	if err := cmp.Or(underivedErr, err); err != nil || len(underived)+len(pending) == 0 {
		return report, err
	}
	err = c.writeNames(ctx, func(tx Tx) error {
		pending, err := unmerged(ctx, tx, shipped) // again: another program may have been first
		if err := cmp.Or(err, deriveAll(ctx, tx)); err != nil {
			return err
		}
		reading, stop := context.WithCancel(ctx)
		defer stop()
		for shipped := range readAhead(reading, pending) {
			switch err := c.merge(ctx, tx, shipped); {
			case errors.Is(err, ErrConflict):
				report.Skipped = append(report.Skipped, err)
			case err != nil:
				return fmt.Errorf("merging %s: %w", shipped.Name, err)
			default:
				report.Changed++
			}
		}
		return ctx.Err()
	})
	return report, err
}

func (c *Catalog) merge(ctx context.Context, tx Tx, shipped pendingInstance) error {
	change := func(l *ledger) error {
		l.instance.Description, l.instance.Shipped, l.changed = shipped.Description, true, true
		l.note(tx.SetShipped(ctx, l.instance.ID, shipped.Description, shipped.digest))
		l.note(l.mergeResults(shipped.ShippedInstance))
		newRuns, err := l.mergeRuns(shipped.runs)
		if l.note(err) {
			c.checkShipped(l, shipped.Build, newRuns)
		}
		return nil
	}
	entry, err := tx.EntryNamed(ctx, shipped.Name)
	switch {
	case shipped.err != nil:
		return shipped.err
	case errors.Is(err, ErrNotFound):
		in := Instance{Name: shipped.Name, Description: shipped.Description, Shape: shipped.Shape}
		return addInstance(ctx, tx, in, func(l *ledger) error {
			l.passed = shipped.passed
			return change(l)
		})
	case err != nil:
		return err
	case entry.Shape != shipped.Shape:
		return Errorf(ErrConflict, "this release lists another graph as %s than the catalog does, so its results are left out", entry.Name)
	}
	return updateIn(ctx, tx, entry.ID, change)
}

func (l *ledger) mergeResults(shipped ShippedInstance) error {
	for _, w := range shipped.Withdrawn {
		l.retractAll(w.Reason, w.withdraws)
	}
	records := make([]Record, len(shipped.Results))
	for i, result := range shipped.Results {
		records[i] = result.record()
	}
	for i, result := range shipped.Results {
		record := records[i]
		withdrawn := slices.ContainsFunc(shipped.Withdrawn, func(w Withdrawal) bool { return w.withdraws(record) })
		if withdrawn || l.find(record.repeats) != nil {
			continue
		}
		if err := l.instance.admits(record.Claim); err != nil {
			return err
		}
		l.retractAll(fmt.Sprintf("A later release corrected this figure to %d.", record.Value), func(old Record) bool {
			return old.ShipKey != "" && record.sameSource(old) &&
				!slices.ContainsFunc(records, func(r Record) bool { return r.ShipKey == old.ShipKey })
		})
		if result.Coloring != nil {
			result.Coloring = result.Coloring.Canonical()
		}
		l.add(record, result.Proof)
	}
	return nil
}

func (r Result) record() Record {
	r.Quantity = r.Quantity.orDefault()
	record := Record{Claim: r.Claim, Evidence: Published, Credit: r.Credit, Time: r.Time, LongCheck: r.LongCheck}
	record.Argument, record.Provenance = r.Argument, r.Provenance
	record.ColoringDigest, record.CertificateDigest = r.digests()
	proof := cmp.Or(record.ColoringDigest, record.CertificateDigest)
	if r.Solved && (proof == "" || r.LongCheck) {
		record.Evidence = Solver
	}
	record.ShipKey = digest(fmt.Appendf(nil, "%s %s %d %s %q %s",
		r.Quantity, r.Side, r.Value, record.Evidence, r.Contributor, proof))
	return record
}

// repeats reports whether the shipped record r is there already: merged before,
// or shipped from this very catalog.
func (r Record) repeats(old Record) bool {
	sameProof := old.ColoringDigest == r.ColoringDigest && old.CertificateDigest == r.CertificateDigest
	return old.ShipKey == r.ShipKey || old.Claim == r.Claim && sameProof &&
		(r.HasProof() || old.Evidence == r.Evidence && old.Contributor == r.Contributor)
}

// sameSource reports whether two records are one source's cited figures for the same side.
func (r Record) sameSource(other Record) bool {
	return r.Cited() && other.Cited() && r.front() == other.front() && r.Contributor == other.Contributor
}

// mergeRuns adds the runs that the instance lacks, and reports whether there were any.
func (l *ledger) mergeRuns(runs []ShippedRun) (added bool, err error) {
	for _, run := range runs {
		if !run.Status.Complete() || run.Campaign == "" {
			return added, Errorf(ErrInvalid, "the run %s is not a complete one of a campaign", run.Key)
		}
		run.InstanceID = l.instance.ID
		stored, err := l.tx.AddShippedRun(l.ctx, run)
		if added = added || stored; err != nil {
			return added, err
		}
	}
	return added, nil
}

// checkShipped checks the waiting records and the new runs if the graph is stored or can be built.
func (c *Catalog) checkShipped(l *ledger, build func() *graph.Graph, newRuns bool) {
	switch {
	case l.instance.GraphLoaded && (newRuns || l.find(Record.waits) != nil):
		if g, err := c.graphFrom(l.ctx, l.tx, l.instance); l.note(err) {
			l.checkWaiting(g)
		}
	case !l.instance.GraphLoaded && build != nil:
		if g := build(); l.note(l.instance.Match(g)) {
			l.load(g)
		}
	}
}
