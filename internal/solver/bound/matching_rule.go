package bound

import (
	"context"

	"bchromatic/internal/solver/schedule"
	"bchromatic/internal/sys/budget"
	"bchromatic/internal/verify"
)

// runMatching looks for the level at which the checker's own count gives the least bound.
func runMatching(ctx context.Context, p *prover) error {
	n := p.g.Vertices()
	ctx = schedule.While(ctx, func() bool { return 3*p.certified() > n })
	if 48*p.nonEdges() > p.tableBytes() {
		return nil
	}
	floor, top := max(p.lower(), n/3), min(p.certified(), (n+mostSingletons)/2)
	_, err := balance(floor, top, (floor+top)/2, 6, func(k int) (int, error) {
		l := newLevel(p.g, k)
		if l == nil {
			return top, nil
		}
		singletons := l.mostSingletons(ctx)
		if singletons > mostSingletons {
			return top, budget.Yield(ctx)
		}
		count, err := verify.MatchingCount(ctx, p.g, k, singletons)
		if budget.Refused(err) {
			return top, nil
		}
		if err != nil {
			return 0, err
		}
		c := certificate{Rule: ruleMatching, UpperBound: max(count.Value, k-1), Level: k, Singletons: singletons}
		return count.Value, p.prove(ctx, c, count.Steps > verify.ShortSteps, count.Reason)
	})
	return err
}
