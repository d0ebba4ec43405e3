package catalog

import (
	"context"

	"bchromatic/internal/graph"
)

// A ShippedRun is a complete run of a campaign that comes with the program. It makes no record: what it
// found is among the shipped results if it is the best.
type ShippedRun struct {
	Run
	Coloring graph.Coloring // nil if it found none
}

// mergeRuns adds the runs that the instance lacks, and reports whether there were any.
func (l *ledger) mergeRuns(ctx context.Context, runs []ShippedRun) (added bool, err error) {
	for _, run := range runs {
		if !run.Status.Complete() || run.Campaign == "" {
			return added, Errorf(ErrInvalid, "the run %s is not a complete one of a campaign", run.Key)
		}
		run.InstanceID = l.instance.ID
		stored, err := l.tx.AddShippedRun(ctx, run)
		if added = added || stored; err != nil {
			return added, err
		}
	}
	return added, nil
}

// checkShippedRuns fails each run that came with the program and whose coloring is not what it says.
func (l *ledger) checkShippedRuns(ctx context.Context, g *graph.Graph) error {
	runs, err := l.tx.Runs(ctx, RunQuery{InstanceID: l.instance.ID, Shipped: true, Figures: true})
	if err != nil {
		return err
	}
	for _, run := range runs {
		fault, err := recheckRun(ctx, l.tx, g, run)
		if err == nil && fault != "" {
			err = l.tx.FailRun(ctx, run.ID, "its coloring failed the check against the graph: "+fault)
		}
		if err != nil {
			return err
		}
	}
	return nil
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
	claim := Claim{run.Quantity, run.Quantity.ColoringSide(), *run.Colors}
	if witness := checkClaim(ctx, g, claim, Proof{Coloring: coloring}, false); witness != nil {
		return witness.Error(), aborted(ctx, witness)
	}
	return "", nil
}
