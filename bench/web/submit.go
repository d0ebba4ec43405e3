package main

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"time"

	"bchromatic/bench/internal/corpus"
	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/catalog"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/solver/msbcol"
)

// measureSubmissions posts different b-colorings of DSJC1000.5, one at a time, and times each round trip.
func measureSubmissions(ctx context.Context, s site) error {
	const name, submissions = "DSJC1000.5", 20
	g, err := corpus.Load(name)
	if err != nil {
		return fmt.Errorf("the submissions are not measured: %w", err)
	}
	if _, _, err := s.AddGraph(ctx, name, g, catalog.Description{}); err != nil {
		return err
	}
	colorings, err := coloringFiles(ctx, g, submissions)
	if err != nil {
		return err
	}
	sheet.Header(fmt.Sprintf("%d submissions for %s", submissions, name), "first ms", "median ms", "p95 ms")
	for _, way := range []struct{ name, query string }{{"checked only", "check_only=true"}, {"checked and stored", "contributor=benchmark"}} {
		times := make([]time.Duration, len(colorings))
		address := s.address + "/api/v1/instances/" + name + "/submissions?" + way.query
		for i, coloring := range colorings {
			if times[i], err = timed(ctx, http.DefaultClient, http.MethodPost, address, bytes.NewReader(coloring)); err != nil {
				return err
			}
		}
		first := times[0].Seconds() * 1000
		all := summarize(times, time.Second)
		sheet.Line(way.name, first, all.Median, all.P95)
	}
	return nil
}

func coloringFiles(ctx context.Context, g *graph.Graph, count int) ([][]byte, error) {
	params := msbcol.Published()
	params.Iterations = 1
	files := make([][]byte, count)
	for i := range files {
		result, err := msbcol.Solve(ctx, g, solver.Options{Seed: uint64(i), Threads: 1}, params)
		if err != nil {
			return nil, err
		}
		var file bytes.Buffer
		if err := format.WriteColoring(&file, result.Coloring); err != nil {
			return nil, err
		}
		files[i] = file.Bytes()
	}
	return files, nil
}
