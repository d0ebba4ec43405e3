package catalog

import (
	"context"
	"encoding/json"
	"slices"

	"bchromatic/internal/graph"
)

// A pendingInstance is one that the catalog lacks in its present form.
type pendingInstance struct {
	ShippedInstance
	digest string
	isNew  bool // no earlier form of it was merged
	runs   []ShippedRun
	passed bool  // its runs and short proofs hold on the graph that it builds
	err    error // of reading its files
}

func unmerged(ctx context.Context, reader Reader, all []ShippedInstance) ([]pendingInstance, error) {
	merged, err := reader.ShippedDigests(ctx)
	if err != nil {
		return nil, err
	}
	var pending []pendingInstance
	for _, shipped := range all {
		content, err := json.Marshal([]any{shipped, shipped.Build != nil})
		if err != nil {
			return nil, err
		}
		if sum, held := digest(content), merged[NameKey(shipped.Name)]; held != sum {
			pending = append(pending, pendingInstance{ShippedInstance: shipped, digest: sum, isNew: held == ""})
		}
	}
	return pending, nil
}

// readAhead sends the instances in order, each with its files read, until ctx ends. It reads and checks the next
// ones meanwhile, since a first start waits for the merge, and the merge for the database.
func readAhead(ctx context.Context, pending []pendingInstance) <-chan pendingInstance {
	const ahead = 64
	ready := make(chan pendingInstance, ahead)
	go func() {
		defer close(ready)
		for _, shipped := range pending {
			shipped.err = shipped.read()
			shipped.passed = shipped.isNew && shipped.Build != nil && shipped.passes(ctx)
			select {
			case ready <- shipped:
			case <-ctx.Done():
				return
			}
		}
	}()
	return ready
}

// read fetches the instance's own results and runs, and builds its graph if the merge is sure to want it.
func (p *pendingInstance) read() error {
	if p.Build != nil && (p.isNew || p.Shape == Shape{}) {
		g := p.Build()
		p.Build = func() *graph.Graph { return g }
		if shape := ShapeOf(g); p.Shape == (Shape{}) { // either way the graph now knows its fingerprint
			p.Shape = shape
		}
	}
	if p.Own == nil {
		return nil
	}
	own, runs, err := p.Own()
	p.Results, p.runs = slices.Concat(p.Results, own), runs
	return err
}

// passes reports whether the checker accepts every run and short proof. If not, the merge finds out which fails.
func (p *pendingInstance) passes(ctx context.Context) bool {
	g := p.Build()
	fails := func(claim Claim, proof Proof) bool {
		fault, err := faultOf(ctx, g, claim, proof, false)
		return fault != "" || err != nil
	}
	return !slices.ContainsFunc(p.Results, func(r Result) bool {
		record := r.record()
		return record.HasProof() && record.waits() && fails(record.Claim, r.Proof)
	}) && !slices.ContainsFunc(p.runs, func(r ShippedRun) bool {
		return r.Colors != nil && fails(r.claim(), Proof{Coloring: r.Coloring})
	})
}
