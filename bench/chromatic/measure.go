package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"bchromatic/bench/internal/corpus"
	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/solver/chromatic"
	"bchromatic/internal/verify"
)

// A method is one column of the comparison.
type method struct {
	name  string
	solve func(context.Context, *graph.Graph, solver.Options) (solver.Result, error)
}

func variant(name string, params chromatic.Params) method {
	return method{name, func(ctx context.Context, g *graph.Graph, options solver.Options) (solver.Result, error) {
		return chromatic.Solve(ctx, g, options, params)
	}}
}

// A row is one run, with its coloring checked.
type row struct {
	Lower, Colors int // Colors is 0 if no coloring was found
	Certified     int // the best lower bound whose certificate passes the short check
	Rule          string
	Seconds       float64
}

func (r row) proved() bool { return r.Colors > 0 && r.Lower == r.Colors }

type bench struct {
	settings
	rows *sheet.Sheet[row]
	// contradictions are reported after the tables, so that one does not hide the other results.
	contradictions error
}

func openBench(s settings) (*bench, error) {
	rows, err := sheet.Open[row](fmt.Sprintf("chromatic-certified-%s-%dthreads-seed%d", s.limit, s.threads, s.seed))
	return &bench{settings: s, rows: rows}, err
}

// result returns the stored run, or makes it.
func (b *bench) result(ctx context.Context, s subject, m method) (row, error) {
	r, err := b.rows.Row(s.name+" "+m.name, func() (row, error) { return b.measure(ctx, s, m) })
	if s.upper > 0 && r.Lower > s.upper || r.Colors > 0 && r.Colors < s.lower {
		b.contradictions = errors.Join(b.contradictions,
			fmt.Errorf("%s, %s: %s contradicts the published %s", s.name, m.name, span(r.Lower, r.Colors), span(s.lower, s.upper)))
	}
	return r, err
}

func (b *bench) measure(ctx context.Context, s subject, m method) (row, error) {
	g, err := corpus.Load(s.name)
	if err != nil {
		return row{}, err
	}
	limited, cancel := context.WithTimeout(ctx, b.limit)
	defer cancel()
	start := time.Now()
	var bounds []solver.Bound
	result, err := m.solve(limited, g, solver.Options{Seed: b.seed, Threads: b.threads, OnBound: func(b solver.Bound) { bounds = append(bounds, b) }})
	r := row{Lower: result.Bound.Value, Colors: result.Coloring.Colors(), Rule: result.Bound.Rule, Seconds: time.Since(start).Seconds()}
	for _, bound := range bounds {
		if claim, refusal := verify.LowerCertificate(ctx, g, bound.Certificate); refusal == nil {
			r.Certified = max(r.Certified, claim.Value)
		}
	}
	if err == nil && result.Coloring != nil {
		err = verify.Proper(g, result.Coloring)
	}
	return r, errors.Join(err, ctx.Err()) // an interrupted run is not kept
}
