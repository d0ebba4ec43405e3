package chromatic

import (
	"cmp"
	"fmt"
	"sync"

	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/solver/chromatic/reduce"
	"bchromatic/internal/verify"
)

// A board holds the best coloring and bound of the whole graph, and the best coloring of each component
// of its kernel. While workers run, they reach it through a part alone.
type board struct {
	g         *graph.Graph
	options   solver.Options
	best      graph.Coloring
	bound     solver.Bound
	certified int   // the best bound with a certificate
	fault     error // a check that failed, which ends the run

	kernel    reduce.Kernel
	colorings []graph.Coloring
	counts    []int // the colors of each
}

func (b *board) closed() bool { return b.fault != nil || b.best.Colors() <= b.bound.Value }

// offer checks a coloring of the whole graph, and keeps it if it is the best.
func (b *board) offer(c graph.Coloring) {
	if err := verify.Proper(b.g, c); err != nil {
		b.fault = fmt.Errorf("a coloring failed its check: %w", err)
	} else if b.best == nil || c.Colors() < b.best.Colors() {
		b.best = c
		b.options.Found(c)
	}
	b.crossCheck()
}

// raise posts a bound that is the best, or the best with a certificate, and reports whether it is the best.
// A fault that was found in it ends the run instead.
func (b *board) raise(bound solver.Bound, fault error) bool {
	b.fault = cmp.Or(b.fault, fault)
	certifies := bound.Certificate != nil && bound.Value > b.certified
	if b.fault != nil || bound.Value <= b.bound.Value && !certifies {
		return false
	}
	if certifies {
		b.certified = bound.Value
	}
	best := bound.Value >= b.bound.Value
	if best {
		b.bound = bound
	}
	if b.crossCheck(); b.fault == nil {
		b.options.Proved(bound)
	}
	return best
}

// crossCheck withdraws a bound that the best coloring refutes.
func (b *board) crossCheck() {
	if b.best != nil && b.best.Colors() < b.bound.Value {
		b.fault = fmt.Errorf("%w: the %s bound of %d is wrong: %d colors suffice", ErrContradiction, b.bound.Rule, b.bound.Value, b.best.Colors())
		b.bound = solver.Bound{}
	}
}

// divide hands the best coloring down to the components of a kernel.
func (b *board) divide(kernel reduce.Kernel) {
	b.kernel = kernel
	for _, component := range kernel.Components {
		c := make(graph.Coloring, len(component))
		for i, v := range component {
			c[i] = b.best[v]
		}
		c = c.Canonical()
		b.colorings, b.counts = append(b.colorings, c), append(b.counts, c.Colors())
	}
	b.offer(kernel.Extend(b.colorings))
}

// A part is the board as the workers on one component see it. It is safe for concurrent use.
type part struct {
	g     *graph.Graph // the component
	index int
	rival int    // the most colors on another component
	leave func() // called once there is no more use in working on this one

	mutex  sync.Mutex
	board  *board
	proved solver.Bound // the last that was the best when these workers posted it
}

// worstPart returns a component with the most colors.
func (b *board) worstPart(leave func()) *part {
	p := &part{board: b, leave: leave}
	for i, count := range b.counts {
		if count > b.counts[p.index] {
			p.index, p.rival = i, b.counts[p.index]
		} else if i != p.index {
			p.rival = max(p.rival, count)
		}
	}
	p.g = b.g.Induced(b.kernel.Components[p.index])
	return p
}

// Best returns the best coloring of the component.
func (p *part) Best() graph.Coloring {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.board.colorings[p.index]
}

// Lower returns the bound on the whole graph: fewer colors on the component would gain nothing.
func (p *part) Lower() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.board.bound.Value
}

// Offer keeps a coloring of the component if it is the best.
func (p *part) Offer(c graph.Coloring) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	b := p.board
	if c.Colors() >= b.counts[p.index] {
		return
	}
	b.colorings[p.index], b.counts[p.index] = c, c.Colors()
	if p.rival < b.best.Colors() {
		b.offer(b.kernel.Extend(b.colorings))
	}
	if c.Colors() < p.rival || b.closed() {
		p.leave()
	}
}

// Raise takes a bound from a tree.
func (p *part) Raise(colors, nodes int) {
	p.prove(solver.Bound{
		Value: colors, Rule: RuleBranchAndPrice, Reason: fmt.Sprintf("A branch-and-price tree of %d nodes rules out %d colors.", nodes, colors-1),
	}, nil)
}

// prove posts a bound, unless a fault was found in it.
func (p *part) prove(bound solver.Bound, fault error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.board.raise(bound, fault) {
		p.proved = p.board.bound
	}
	if p.board.closed() {
		p.leave()
	}
}
