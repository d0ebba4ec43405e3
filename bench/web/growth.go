package main

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"time"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/catalog"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
)

const (
	fewRecords       = 500
	timedSubmissions = 100
	pathVertices     = 1000
)

// measureGrowth posts in turn to two instances, of which one has ten times the records of the other.
func measureGrowth(ctx context.Context, s site) error {
	sizes := []int{fewRecords, 10 * fewRecords}
	for i, size := range sizes {
		// One vertex more makes it another graph.
		path := graph.FromRule(pathVertices+i, func(u, v int) bool { return v == u+1 })
		if _, _, err := s.AddGraph(ctx, fmt.Sprint("path", size), path, catalog.Description{}); err != nil {
			return err
		}
		for record := range size {
			if _, err := s.Submit(ctx, catalog.Submission{
				Instance: fmt.Sprint("path", size), Quantity: catalog.Chromatic, Credit: catalog.Credit{Contributor: "benchmark"},
				Proof: catalog.Proof{Coloring: pathColoring(pathVertices+i, record)},
			}); err != nil {
				return err
			}
		}
	}
	var times [2][]time.Duration
	for n := range timedSubmissions {
		for i, size := range sizes {
			var file bytes.Buffer
			if err := format.WriteColoring(&file, pathColoring(pathVertices+i, sizes[1]+n)); err != nil {
				return err
			}
			address := fmt.Sprintf("%s/api/v1/instances/path%d/submissions?quantity=chromatic&contributor=benchmark", s.address, size)
			elapsed, err := timed(ctx, http.DefaultClient, http.MethodPost, address, &file)
			if err != nil {
				return err
			}
			times[i] = append(times[i], elapsed)
		}
	}
	few, many := summarize(times[0], time.Second), summarize(times[1], time.Second)
	sheet.Header(fmt.Sprintf("%d stored submissions to an instance with", timedSubmissions), "median ms", "p95 ms", "median / that with few")
	sheet.Line(fmt.Sprint(sizes[0], " records"), few.Median, few.P95, 1.0)
	sheet.Line(fmt.Sprint(sizes[1], " records"), many.Median, many.P95, many.Median/few.Median)
	return nil
}

// pathColoring gives the proper colorings of a path in an order in which each is stored, and every tenth is a new best.
func pathColoring(vertices, number int) graph.Coloring {
	colors := vertices - 2*catalog.MaxKept - number/catalog.MaxKept
	coloring := make(graph.Coloring, vertices)
	for v := range coloring {
		coloring[v] = v % colors
	}
	coloring[vertices-1] = (coloring[vertices-1] + number%catalog.MaxKept) % colors
	return coloring
}
