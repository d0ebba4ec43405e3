package main

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/solver/msbcol"
	"bchromatic/internal/testkit"
)

// A source is the number of edges of a sparse random graph, or 0 for the graph of the -graph flag.
type source int

func (s source) coloringFile() string { return fmt.Sprintf("%d.sol", s) }

func (s source) graph() (*graph.Graph, error) {
	if s > 0 {
		return testkit.Sparse(1, format.MaxVertices, int(s)), nil
	}
	file, err := format.ReadGraphFile(context.Background(), *graphPath, format.GraphOptions{})
	if err != nil {
		return nil, err
	}
	return file.Graph, nil
}

type input struct {
	title, file string
	source      source
	write       func(io.Writer, *graph.Graph) error
}

func inputs() []input {
	name := format.InstanceName(*graphPath)
	sparse := func(edges int) input {
		title := fmt.Sprintf("%d vertices, about %d edges, DIMACS text", format.MaxVertices, edges)
		return input{title, fmt.Sprintf("%d.col", edges), source(edges), writeText}
	}
	return []input{
		{name + ", as distributed", "original", 0, copyOriginal},
		{name + ", DIMACS text", "text.col", 0, writeText},
		{name + ", DIMACS text, gzip", "text.col.gz", 0, writeGzip},
		{name + ", CSV edge list", "edges.csv", 0, writeCSV},
		sparse(*sparseEdges / 10), sparse(*sparseEdges),
	}
}

// writeInputs writes each graph file, and a b-coloring of each graph.
func writeInputs(dir string) error {
	graphs := map[source]*graph.Graph{}
	for _, in := range inputs() {
		if graphs[in.source] == nil {
			g, err := in.source.graph()
			if err == nil {
				err = writeFile(filepath.Join(dir, in.source.coloringFile()), g, writeColoring)
			}
			if err != nil {
				return err
			}
			graphs[in.source] = g
		}
		if err := writeFile(filepath.Join(dir, in.file), graphs[in.source], in.write); err != nil {
			return err
		}
	}
	return nil
}

func writeFile(path string, g *graph.Graph, write func(io.Writer, *graph.Graph) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file, g), file.Close())
}

func writeColoring(w io.Writer, g *graph.Graph) error {
	params := msbcol.Published()
	params.Iterations = 1
	result, err := msbcol.Solve(context.Background(), g, solver.Options{Seed: 1, Threads: 1}, params)
	if err != nil {
		return err
	}
	return format.WriteColoring(w, result.Coloring)
}

func copyOriginal(w io.Writer, _ *graph.Graph) error {
	data, err := os.ReadFile(*graphPath)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

func writeText(w io.Writer, g *graph.Graph) error { return format.WriteDIMACS(w, g) }

func writeGzip(w io.Writer, g *graph.Graph) error {
	packed := gzip.NewWriter(w)
	return errors.Join(writeText(packed, g), packed.Close())
}

func writeCSV(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "source,target")
	for u, v := range g.AllEdges() {
		fmt.Fprintf(out, "%d,%d\n", u, v)
	}
	return out.Flush()
}
