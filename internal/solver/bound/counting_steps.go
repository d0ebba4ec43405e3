package bound

import (
	"context"
	"errors"
	"fmt"
	"math"

	"bchromatic/internal/solver"
)

// The work of one attempt in the first try of a rule. The checker can repeat about this much.
const (
	witnessSteps   = 5e7
	singletonSteps = 3e7
)

// unlimited is a budget that only the context ends.
const unlimited = math.MaxInt

type witnessStep struct{}

func (*witnessStep) prospect(*prover) prospect              { return exhausted }
func (*witnessStep) persist(context.Context, *prover) error { return nil }

func (*witnessStep) try(ctx context.Context, p *prover) error {
	k := leastRefuted(max(1, p.lower()), p.upper(), func(k int) bool {
		l := p.level(ctx, k)
		return l != nil && l.strike(newBudget(ctx, witnessSteps)).spare() < 0
	})
	if k > p.upper() {
		return nil
	}
	return p.proveChecked(ctx, solver.Bound{Value: k - 1, Rule: ruleWitness, Reason: fmt.Sprintf(
		"Fewer than %d vertices can have a different neighbor in the class of each of %d other b-vertices.", k, k-1)})
}

// level is nil if it is too large, or if ctx has ended.
func (p *prover) level(ctx context.Context, k int) *level {
	if ctx.Err() != nil {
		return nil
	}
	return newLevel(p.g, k)
}

type singletonStep struct {
	floor int // the largest k that the rule is known not to refute
}

func (s *singletonStep) prospect(p *prover) prospect {
	switch {
	case p.upper() <= max(s.floor, p.g.Vertices()/2):
		return exhausted
	case p.gap() == 1:
		return mayClose
	default:
		return mayImprove
	}
}

// rootSteps is the cost of the search's first node, which on a large graph is most of what it can do.
func rootSteps(p *prover) int {
	n := p.g.Vertices()
	return n * n * (n/64 + 7)
}

func (s *singletonStep) try(ctx context.Context, p *prover) error {
	if k := s.descend(ctx, p, min(singletonSteps+rootSteps(p), 8*singletonSteps)); k <= p.upper() {
		return p.proveChecked(ctx, singletonBound(p, k))
	}
	return nil
}

func (s *singletonStep) persist(ctx context.Context, p *prover) error {
	// A budget lets the search skip many values of k at once. After that, each is worth all the time.
	if k := s.descend(ctx, p, 10*singletonSteps+rootSteps(p)); k <= p.upper() {
		p.prove(singletonBound(p, k))
	}
	for s.prospect(p) != exhausted && !p.closed() && s.refutes(ctx, p, p.upper(), unlimited) {
		p.prove(singletonBound(p, p.upper()))
	}
	return nil
}

func (s *singletonStep) descend(ctx context.Context, p *prover, steps int) int {
	floor := max(s.floor, p.lower(), p.g.Vertices()/2)
	return leastRefuted(floor, p.upper(), func(k int) bool { return s.refutes(ctx, p, k, steps) })
}

func (s *singletonStep) refutes(ctx context.Context, p *prover, k, steps int) bool {
	err := errUnfinished
	if l := p.level(ctx, k); l != nil {
		err = l.refuteSingletons(newBudget(ctx, steps), 2*k-p.g.Vertices())
	}
	if errors.Is(err, errSurvivor) || err != nil && steps == unlimited && ctx.Err() == nil {
		s.floor = max(s.floor, k)
	}
	return err == nil
}

func singletonBound(p *prover, k int) solver.Bound {
	n := p.g.Vertices()
	return solver.Bound{Value: k - 1, Rule: ruleSingleton, Reason: fmt.Sprintf(
		"%d colors on %d vertices need %d or more classes of one vertex, and a complete search finds no clique of that size "+
			"with %d vertices of degree %d or more in its common closed neighborhood.", k, n, 2*k-n, k, k-1)}
}
