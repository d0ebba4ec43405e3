package bound

import (
	"context"

	"bchromatic/internal/solver/schedule"
	"bchromatic/internal/sys/budget"
	"bchromatic/internal/verify"
)

// runMatching looks for the level at which the classes of two leave the fewest b-vertices.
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
		pairs := max(0, min(3*k-n-2*singletons, n/2))
		missed, err := l.missedByMatching(ctx, pairs)
		if err != nil {
			return 0, err
		}
		left := len(l.eligible) - missed
		c := certificate{Rule: ruleMatching, UpperBound: max(left, k-1), Level: k, Singletons: singletons}
		return left, p.prove(ctx, c, false, verify.MatchingReason(&c, pairs, missed, len(l.eligible)))
	})
	return err
}
