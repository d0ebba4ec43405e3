package small

import (
	"context"
	"fmt"

	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
)

// Rule names the bounds that rest on this search.
const Rule = "exhaustive"

// Solve finds χ_b with a coloring, on one thread. Out of time, it returns the best of both so far. A graph
// that does not fit is TooLarge.
func Solve(ctx context.Context, g *graph.Graph, opts solver.Options) (solver.Result, error) {
	return SolveBelow(ctx, g, opts, solver.DegreeBound(g), Limits{}), nil
}

// SolveBelow is Solve from a bound that is already proved, and within limits. It reports only colorings
// better than opts.Start, and only bounds better than known.
func SolveBelow(ctx context.Context, g *graph.Graph, opts solver.Options, known solver.Bound, limits Limits) solver.Result {
	result := solver.Result{Coloring: opts.Start, Bound: known}
	if known.Value == 0 || known.Value > g.MDegree() {
		result.Bound = solver.DegreeBound(g)
	}
	if !Fits(g) {
		result.Status = solver.TooLarge
		result.Note = fmt.Sprintf("the exhaustive search takes up to %d vertices", MaxVertices)
		return result
	}
	var (
		rows Graph
		s    Solver
	)
	rows.Set(g)
	s.Load(ctx, &rows, limits)
	offer := func(k int) {
		if k > result.Coloring.Colors() {
			result.Coloring = s.Coloring()
			opts.Found(result.Coloring)
		}
	}
	offer(s.climb(result.Bound.Value))
	for k := result.Bound.Value; k > result.Coloring.Colors(); k-- {
		switch s.exactly(k) {
		case Found:
			offer(k)
		case Refuted: // and so is every larger number, by the bound so far
			result.Bound = solver.Bound{
				Value: k - 1, Rule: Rule,
				Reason: fmt.Sprintf("An exhaustive search over the choices of b-vertices finds no b-coloring with %d or more colors.", k),
			}
			opts.Proved(result.Bound)
		case Undecided:
			result.Status = solver.Ending(ctx)
			return result
		}
	}
	result.Status = solver.Optimal
	return result
}
