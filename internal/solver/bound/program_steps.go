package bound

import (
	"context"
	"errors"
	"fmt"
	"math"

	"bchromatic/internal/mip"
	"bchromatic/internal/solver"
)

// program is what the steps that solve an integer program share. They have no quick try.
type program struct {
	done bool
}

func (*program) try(context.Context, *prover) error { return nil }

// decisionStep decides one k after another from the standing bound down, where few vertices are eligible.
type decisionStep struct{ program }

// isTight reports whether few more vertices are eligible than the standing bound needs.
func (p *prover) isTight() bool {
	k, eligible := p.upper(), 0
	for v := range p.g.Vertices() {
		if p.g.Degree(v) >= k-1 {
			eligible++
		}
	}
	return eligible-k <= 8+k/4
}

func (s *decisionStep) prospect(p *prover) prospect {
	switch n := p.g.Vertices(); {
	case s.done || p.withoutMIP || n*p.upper() > maxAssignments:
		return exhausted
	case p.gap() <= 2+p.upper()/50 && p.isTight(), p.gap() <= 5 && n <= smallVertices && p.g.Density() < denseFrom:
		return mayClose
	case n <= smallVertices || p.isTight() && (p.gap() <= p.upper()/5 || p.lower() == 0):
		return mayImprove
	default:
		return exhausted
	}
}

func (s *decisionStep) persist(ctx context.Context, p *prover) error {
	for !p.closed() && !s.done && ctx.Err() == nil {
		k := p.upper()
		// Where the assignments may be fractions, HiGHS refutes several times faster, if it can at all.
		for _, relaxed := range []bool{true, false} {
			l := p.strictLevel(ctx, k)
			if l == nil || p.upper() < k || p.closed() {
				s.done = s.done || l == nil && ctx.Err() == nil
				break
			}
			m := l.decisionModel(ctx, k)
			if m != nil && relaxed {
				m.relax()
			}
			if err := s.solve(ctx, p, l, m, ruleDecision); err != nil || s.done {
				return err
			}
		}
	}
	return nil
}

// strictLevel is the level less the vertices that the witness rule strikes out.
func (p *prover) strictLevel(ctx context.Context, k int) *level {
	l := p.level(ctx, k)
	if l == nil {
		return nil
	}
	return l.strike(newBudget(ctx, witnessSteps))
}

// partitionStep maximizes over the stable sets, where they are few for each vertex.
type partitionStep struct{ program }

func (s *partitionStep) prospect(p *prover) prospect {
	// With more colors than half the vertices, the singleton search does better than a linear program.
	if s.done || p.withoutMIP || p.g.Density() < 0.9 || 2*p.lower() > p.g.Vertices() ||
		p.stableSets() == nil || len(p.stableSets()) > fewSets*p.g.Vertices() {
		return exhausted
	}
	return mayClose
}

// fewSets is the number of stable sets for each vertex up to which the partition model beats the other.
const fewSets = 8

func (s *partitionStep) persist(ctx context.Context, p *prover) error {
	l := p.strictLevel(ctx, p.lower()+1)
	if l == nil {
		s.done = ctx.Err() == nil
		return nil
	}
	return s.solve(ctx, p, l, l.partitionModel(p.stableSets(), p.upper()), rulePartition)
}

// denseStep maximizes in the decision model, whose size falls with the number of non-adjacent pairs.
type denseStep struct{ program }

func (s *denseStep) prospect(p *prover) prospect {
	n := p.g.Vertices()
	missing := n*(n-1)/2 - p.g.Edges()
	switch {
	case s.done || p.withoutMIP || p.g.Density() < denseFrom || (&partitionStep{}).prospect(p) != exhausted:
		return exhausted
	case missing <= 1000 && (n <= smallVertices || 2*p.lower() <= n && p.g.Density() >= 0.95):
		return mayClose
	case missing <= 15_000 && p.g.Density() >= 0.95 && 2*p.lower() <= n:
		return mayImprove
	default:
		return exhausted
	}
}

func (s *denseStep) persist(ctx context.Context, p *prover) error {
	l := p.strictLevel(ctx, p.lower()+1)
	if l == nil {
		s.done = ctx.Err() == nil
		return nil
	}
	return s.solve(ctx, p, l, l.decisionModel(ctx, p.upper()), ruleDecision)
}

// dualTolerance is added to a dual bound before it is rounded down. It is far above HiGHS's own tolerances.
const dualTolerance = 0.01

// solve runs a model of the level, which is nil if it could not be built, and reports what it proves.
func (s *program) solve(ctx context.Context, p *prover, l *level, m *model, rule string) error {
	if m == nil {
		s.done = ctx.Err() == nil
		return nil
	}
	prove := func(most int) {
		p.prove(solver.Bound{Value: most, Rule: rule, Reason: fmt.Sprintf(
			"An integer program whose solutions include every b-coloring with %d colors or more has none, by %s under two independent settings.", most+1, mip.Version)})
	}
	if len(l.eligible) < l.k {
		prove(l.k - 1)
		return nil
	}
	result, err := mip.SolveConfirmed(ctx, &m.Model, mip.Options{
		Seed: p.options.Seed, NoHeuristics: m.relaxed,
		OnSolution: func(values []float64) { p.offer(l.coloring(m, values)) },
		OnBound: func(dual float64) {
			// The model has no coloring with fewer than k colors, so it says nothing of those.
			if m.countsColors && dual < float64(p.upper()) {
				prove(int(math.Floor(max(dual+dualTolerance, float64(l.k-1)))))
			}
		},
	})
	switch {
	case errors.Is(err, mip.ErrNoNode):
		p.withoutMIP, p.Note = true, "the integer programs were left out: "+err.Error()
		s.done = true
	case err != nil:
		p.Note = fmt.Sprintf("the rule %s was given up: %v", rule, err)
		s.done = true
	case result.Status == mip.Infeasible:
		prove(l.k - 1)
	case result.Status == mip.Optimal && !m.relaxed && !p.closed():
		return fmt.Errorf("%w: the optimum of the rule %s is no b-coloring", ErrContradiction, rule)
	}
	return nil
}
