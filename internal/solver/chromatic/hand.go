package chromatic

import (
	"context"
	"fmt"

	"bchromatic/internal/solver"
	"bchromatic/internal/solver/chromatic/backtrack"
	"bchromatic/internal/solver/chromatic/mmt"
)

// Backtracking first runs after this much work, so that a quick branch-and-price never waits for it.
const firstBacktracking = 400_000

// A hand is one thread's side work: the heuristic, and for the first hand also backtracking, in turns
// that double in length.
type hand struct {
	part      *part
	heuristic *mmt.Worker       // nil if switched off
	backtrack *backtrack.Search // likewise

	work, backtrackAt int
	granted           int // the work that advance has allowed
}

func (r *run) newCrew(p *part, pool *mmt.Pool) []*hand {
	search, crew := mmt.New(p.g, p, pool), make([]*hand, r.options.Workers())
	for i := range crew {
		crew[i] = &hand{part: p, backtrackAt: firstBacktracking}
		if !r.params.NoHeuristic {
			crew[i].heuristic = search.NewWorker(r.fork())
		}
	}
	if !r.params.NoBacktracking {
		crew[0].backtrack = backtrack.New(p.g)
	}
	return crew
}

// workOn works until ctx ends, if there is anything to do.
func (h *hand) workOn(ctx context.Context) {
	for busy := true; busy; {
		busy = h.step(ctx)
	}
}

// advance does that much more work, taken over many calls.
func (h *hand) advance(ctx context.Context, work int) {
	for h.granted += work; h.work < h.granted; {
		if !h.step(ctx) {
			return
		}
	}
}

// step does the next piece of work, and reports whether there was one.
func (h *hand) step(ctx context.Context) bool {
	k := h.part.Lower()
	canBacktrack := h.backtrack != nil && k <= backtrack.MaxColors
	switch {
	case ctx.Err() != nil:
		return false
	case canBacktrack && (h.work >= h.backtrackAt || h.heuristic == nil):
		h.tryBacktracking(ctx, k)
	case h.heuristic != nil:
		h.work += h.heuristic.Step(ctx)
	default:
		return false
	}
	return true
}

func (h *hand) tryBacktracking(ctx context.Context, k int) {
	// A step looks at every vertex, and at about 200 takes as long as an iteration of the tabu search.
	work := h.backtrackAt / 2
	switch verdict, coloring := h.backtrack.Decide(ctx, k, work*200/(h.part.g.Vertices()+50)); verdict {
	case backtrack.Colorable:
		h.part.Offer(coloring)
	case backtrack.Impossible:
		h.part.prove(solver.Bound{Value: k + 1, Rule: RuleBacktracking, Reason: fmt.Sprintf("An exhaustive search rules out %d colors.", k)}, nil)
	case backtrack.Undecided:
		h.work, h.backtrackAt = h.work+work, 2*h.backtrackAt
	}
}
