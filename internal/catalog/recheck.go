package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"bchromatic/internal/graph"
)

// load stores the instance's graph, which the caller has matched, and checks the records and runs that waited for it.
func (l *ledger) load(g *graph.Graph) {
	if !l.instance.GraphLoaded && l.note(l.tx.AddGraph(l.ctx, l.instance.ID, g)) {
		l.instance.GraphLoaded = true
		l.checkWaiting(g)
	}
}

// checkWaiting concludes the records that waited for the graph, and checks the runs that did.
func (l *ledger) checkWaiting(g *graph.Graph) {
	for i := range l.records {
		if r := &l.records[i]; r.waits() && r.Stands() {
			if l.passed && r.HasProof() {
				l.conclude(r, "")
			} else if fault, err := recheck(l.ctx, l.tx, g, *r, CheckLong); l.note(err) {
				l.conclude(r, fault)
			}
		}
	}
	if !l.passed {
		l.checkShippedRuns(g)
	}
	l.settle()
}

// checkShippedRuns fails each run that came with the program and whose coloring is not what it says.
func (l *ledger) checkShippedRuns(g *graph.Graph) {
	runs, err := l.tx.Runs(l.ctx, RunQuery{InstanceID: l.instance.ID, Shipped: true, Figures: true})
	l.note(err)
	for _, run := range runs {
		if fault, err := recheckRun(l.ctx, l.tx, g, run); l.note(err) && fault != "" {
			l.note(l.tx.FailRun(l.ctx, run.ID, "its coloring failed the check against the graph: "+fault))
		}
	}
}

// conclude makes a record verified, or retracts it if its check found a fault, and then its run's word too.
func (l *ledger) conclude(r *Record, fault string) {
	if fault != "" {
		l.retract(r, Retraction{Reason: "It failed the check against the graph: " + fault})
		l.distrust(r.RunID, nil)
		return
	}
	r.Evidence, l.changed = Verified, true
	l.note(l.tx.AddCheck(l.ctx, r.ID))
}

// concludeAgain verifies an unchecked record that passed. It retracts one that failed, whatever an earlier check found.
func (l *ledger) concludeAgain(r *Record, fault string) {
	if r.Unchecked() || r.Stands() && fault != "" {
		l.conclude(r, fault)
		l.settle()
	}
}

// recheck returns what is wrong with a stored record's proof, or "" if it backs the record.
func recheck(ctx context.Context, reader Reader, g *graph.Graph, r Record, long LongChecker) (fault string, err error) {
	if !r.HasProof() {
		if r.IsMDegree() && r.Claim == (Claim{BChromatic, Upper, g.MDegree()}) {
			return "", nil
		}
		return fmt.Sprintf("nothing backs %s", r.Claim), nil
	}
	proof, err := reader.Proof(ctx, r.ID)
	switch {
	case errors.Is(err, ErrNotFound):
		return "its coloring or certificate is missing", nil
	case err != nil:
		return "", err
	case r.LongCheck:
		fault, err = long(ctx, g, r.Claim, proof.Certificate)
	default:
		fault, err = faultOf(ctx, g, r.Claim, proof, false)
	}
	if coloring, certificate := proof.digests(); coloring != r.ColoringDigest || certificate != r.CertificateDigest {
		fault = cmp.Or(fault, "its coloring or certificate is not the one that was stored")
	}
	return fault, err
}

// recheckRun returns what is wrong with a run's coloring, or "" if nothing is.
func recheckRun(ctx context.Context, reader Reader, g *graph.Graph, run Run) (fault string, err error) {
	if run.Colors == nil {
		return "", nil
	}
	coloring, err := reader.RunColoring(ctx, run.ID)
	if err != nil {
		return "", err
	}
	return faultOf(ctx, g, run.claim(), Proof{Coloring: coloring}, false)
}

// claim is what the coloring of a run shows, if it has one.
func (r Run) claim() Claim { return Claim{r.Quantity, r.Quantity.ColoringSide(), *r.Colors} }

// UncheckedLong lists the records on loaded graphs whose long certificates, which came with the program or from a
// run, remain to be checked.
func (c *Catalog) UncheckedLong(ctx context.Context) ([]Record, error) {
	records, err := c.LongRecords(ctx)
	return slices.DeleteFunc(records, func(r Record) bool { return !r.Unchecked() }), err
}

// A LongChecker takes a certificate's check to its end, and returns why it does not back the claim, or "".
// An error means that it reached no verdict.
type LongChecker func(ctx context.Context, g *graph.Graph, claim Claim, certificate []byte) (fault string, err error)

// CheckLong is the [LongChecker]. Any other only has it called elsewhere.
func CheckLong(ctx context.Context, g *graph.Graph, claim Claim, certificate []byte) (fault string, err error) {
	return faultOf(ctx, g, claim, Proof{Certificate: certificate}, true)
}

// CheckStored takes one long certificate that came with the program or from a run, and that no other program is
// checking, to its end. It returns the record, which is then verified or retracted.
func (c *Catalog) CheckStored(ctx context.Context, checker LongChecker) (ended Record, found bool, err error) {
	records, err := c.UncheckedLong(ctx)
	for i := 0; i < len(records) && !found && err == nil; i++ {
		found, err = c.store.Exclusively(ctx, fmt.Sprint("record ", records[i].ID), func() (err error) {
			if _, err = c.checkLong(ctx, records[i], checker); err == nil {
				ended, err = c.Record(ctx, records[i].ID)
			}
			return err
		})
	}
	return ended, found, err
}

// checkLong returns what is wrong with a record's long certificate, and stores that verdict.
func (c *Catalog) checkLong(ctx context.Context, r Record, checker LongChecker) (fault string, err error) {
	g, err := c.graphNamed(ctx, r.Instance)
	if err != nil {
		return "", err
	}
	if fault, err = recheck(ctx, c.store, g, r, checker); err != nil {
		return "", err
	}
	return fault, c.storeVerdict(ctx, r.ID, fault)
}

func (c *Catalog) storeVerdict(ctx context.Context, recordID int64, fault string) error {
	_, err := c.amend(ctx, recordID, func(l *ledger, r *Record) error {
		l.concludeAgain(r, fault)
		return nil
	})
	return err
}
