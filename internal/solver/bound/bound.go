// Package bound proves upper bounds on the b-chromatic number. docs/bounds.md has the proof of each rule.
//
// Each rule refutes "k colors or more", never k alone, since a graph may have a b-coloring with more colors
// where it has none with k. A rule that does not finish proves nothing.
package bound

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
)

// Params are the settings of Solve beyond those of every solver.
type Params struct {
	// Lower, if set, is the number of colors of the best b-coloring known. It may rise while Solve runs,
	// which calls it often and from other goroutines. Solve stops when the bound meets it.
	Lower func() int

	// Search, if set, looks for colorings and takes turns with the rules. One of its threads must call pause
	// often. Solve waits for it to end.
	Search func(ctx context.Context, pause func()) error
	// SearchWeight is its claim on time, where a rule that may close the gap has 6. That claim is quartered
	// while there is such a rule.
	SearchWeight float64

	// Patient hunts for a certificate for a minute or more where the gap is closed without one. Otherwise that
	// gets as long again as the closing took.
	Patient bool
	// InProcess leaves out the rules that need a child process, and keeps the tables of the others small.
	InProcess bool
	// Rules, if set, names the only rules to run beyond the cheap ones.
	Rules []string
}

// ErrContradiction means that a rule disagrees with a coloring or with the checker. It is a fault of the
// program, or of a Params.Lower that no coloring backs.
var ErrContradiction = errors.New("the bounds contradict each other")

// Result is what Solve proved.
type Result struct {
	solver.Result
	Certified solver.Bound // the least bound with a certificate
}

// Solve lowers the bound on χ_b(g) until a certificate meets a coloring, no rule can go on, or ctx ends. It reports
// each bound that is the least so far, or the least with a certificate. The exact rules may find colorings.
// Without Node.js it leaves out the rules that need HiGHS, and says so in the note.
func Solve(ctx context.Context, g *graph.Graph, options solver.Options, params Params) (Result, error) {
	p := newProver(g, options, params)
	err := p.runRules(ctx)
	if err == nil && p.lower() > p.upper() {
		err = fmt.Errorf("%w: %d colors pass the bound %d of the rule %s", ErrContradiction, p.lower(), p.upper(), p.result.Bound.Rule)
	}
	result := p.result
	switch {
	case errors.Is(err, ErrContradiction):
		result.Bound, result.Status = Cheap(g), solver.Failed
		result.Certified = result.Bound
	case err != nil:
		result.Status = solver.Failed
	case p.closed():
		result.Status = solver.Optimal
	default:
		result.Status = solver.Ending(ctx)
	}
	return result, err
}

func (p *prover) runRules(ctx context.Context) error {
	if p.whole.Vertices() == 0 || p.settled() || ctx.Err() != nil {
		return nil
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &scheduler{seats: p.options.Workers()}
	var running sync.WaitGroup
	var failure error
	var failed sync.Once
	start := func(a *account, wanted func() bool, work func(turn) error) {
		ctx, t := s.newTask(ctx, a)
		running.Go(func() {
			own := turn{ctx, t, wanted}
			err := t.run(func() error {
				if err := own.Err(); err != nil {
					return err
				}
				return work(own)
			})
			if err = unlessStopped(err); err != nil {
				failed.Do(func() { failure = err; stop() })
			}
		})
	}
	chosen := slices.DeleteFunc(slices.Clone(rules), func(r rule) bool {
		return r.needsChild && p.params.InProcess || p.params.Rules != nil && !slices.Contains(p.params.Rules, r.name)
	})
	if p.params.Search != nil {
		start(&account{weight: func() float64 { return p.searchWeight(chosen) }}, func() bool { return !p.closed() }, func(t turn) error {
			return p.params.Search(t.Context, func() { _ = t.Err() })
		})
	}
	for _, r := range chosen {
		wanted := func() bool { return !p.closed() || r.certifies && !p.settled() }
		a := &account{weight: func() float64 { return float64(r.prospect(p)) }, due: r.delay.Seconds()}
		start(a, wanted, func(t turn) error { return r.run(t, p) })
	}
	s.mu.Lock()
	s.free = s.seats
	s.fill()
	s.mu.Unlock()
	go p.stopWhenDone(ctx, stop)
	running.Wait()
	return failure
}

func (p *prover) searchWeight(chosen []rule) float64 {
	weight := max(p.params.SearchWeight, float64(unlikely))
	if slices.ContainsFunc(chosen, func(r rule) bool { return r.prospect(p) == mayClose }) {
		return weight / 4
	}
	return weight
}

// stopWhenDone limits the time that a closed graph spends on its certificate.
func (p *prover) stopWhenDone(ctx context.Context, stop func()) {
	began, ticker := time.Now(), time.NewTicker(2*time.Millisecond)
	defer ticker.Stop()
	var giveUp <-chan time.Time
	for !p.settled() {
		if giveUp == nil && p.closed() {
			patience := max(50*time.Millisecond, time.Since(began))
			if p.params.Patient {
				patience = max(time.Minute, 10*time.Since(began))
			}
			giveUp = time.After(patience)
		}
		select {
		case <-ctx.Done():
			return
		case <-giveUp:
			stop()
		case <-ticker.C:
		}
	}
	stop()
}
