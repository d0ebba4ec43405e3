package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"strings"
	"sync"

	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/server/guard"
	"bchromatic/internal/server/solving"
	"bchromatic/internal/server/submission"
	"bchromatic/internal/solver"
	"bchromatic/internal/solver/msbcol"
	"bchromatic/internal/testkit"
)

// Everything here is written to memory, which cannot fail.

var kinds = []struct {
	name    string
	uploads func() []request // the heavy clients take them in turn
}{
	{"dense graph6", func() []request { return []request{denseGraph6()} }},
	{"gzipped named edge lists", func() []request { return []request{gzippedEdges()} }},
	{"plain named edge lists", func() []request { return []request{plainEdges()} }},
	{"zips", func() []request { return []request{fullZip()} }},
	{"graphs to solve", toSolve},
	{"all kinds", func() []request {
		return append([]request{denseGraph6(), gzippedEdges(), plainEdges(), fullZip()}, toSolve()[0])
	}},
}

// denseGraph6 is the largest complete graph within the limit on edges.
var denseGraph6 = sync.OnceValue(func() request {
	const n = 6324 // its pairs fill whole characters
	text := append([]byte{'~', 63 + n>>12, 63 + n>>6&63, 63 + n&63}, bytes.Repeat([]byte{'~'}, n*(n-1)/2/6)...)
	var coloring bytes.Buffer
	for v := range n {
		fmt.Fprintln(&coloring, v+1)
	}
	return check(gzipped(text), coloring.Bytes())
})

// gzippedEdges is a small file that unpacks to the limit: a path through all vertices, and then its start again and again.
var gzippedEdges = sync.OnceValue(func() request {
	return check(gzipped(namedEdges(submission.MaxGraphBytes, func(line int) (int, int) {
		if line >= format.MaxVertices-1 {
			line %= 1000
		}
		return line, line + 1
	})), namedColoring())
})

// plainEdges fills a request's body with a path through all vertices, and random edges between its two sides.
var plainEdges = sync.OnceValue(func() request {
	random, coloring := rand.New(rand.NewPCG(1, 1)), namedColoring()
	return check(namedEdges(guard.MaxGraphBody-len(coloring)-1024, func(line int) (int, int) {
		if line < format.MaxVertices-1 {
			return line, line + 1
		}
		return 2 * random.IntN(format.MaxVertices/2), 2*random.IntN(format.MaxVertices/2) + 1
	}), coloring)
})

// appendName gives each vertex four letters, the fewest that will do.
func appendName(text []byte, v int) []byte {
	const consonants = "bcdfghjklmnpqrstvwxz" // which spell no word that could be a title
	return append(text, consonants[v/8000], consonants[v/400%20], consonants[v/20%20], consonants[v%20])
}

func namedEdges(size int, edge func(line int) (u, v int)) []byte {
	text := make([]byte, 0, size)
	for line := range size / len("name name\n") {
		u, v := edge(line)
		text = append(appendName(append(appendName(text, u), ' '), v), '\n')
	}
	return text
}

func namedColoring() (text []byte) {
	for v := range format.MaxVertices {
		text = fmt.Appendln(appendName(text, v), "", 1+v%2)
	}
	return text
}

// pathVertices makes the most files of a zip, with two bytes a vertex, reach its most bytes.
const pathVertices = submission.MaxZipBytes / submission.MaxFiles / 2

var fullZip = sync.OnceValue(func() request {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for i := range submission.MaxFiles {
		file, _ := archive.Create(fmt.Sprintf("%d/long-path.sol", i))
		fmt.Fprint(file, strings.Repeat("1\n2\n", pathVertices/2))
	}
	archive.Close()
	return request{http.MethodPost, "/api/v1/submissions?check_only=true", "application/zip", data.Bytes()}
})

// toSolve is random graphs: one near both limits of /solve, and smaller dense ones, on which more bounds are tried.
func toSolve() (requests []request) {
	for _, g := range []*graph.Graph{
		testkit.Random(1, solving.MaxVertices, 0.49), testkit.Random(1, 700, 0.95), testkit.Random(1, 250, 0.5), testkit.Random(1, 125, 0.9),
	} {
		var file bytes.Buffer
		_ = format.WriteDIMACS(&file, g)
		requests = append(requests, request{http.MethodPost, "/api/v1/solve", "text/plain", gzipped(file.Bytes())})
	}
	return requests
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data)
	w.Close()
	return packed.Bytes()
}

func check(graphFile, coloringFile []byte) request {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for field, data := range map[string][]byte{"graph": graphFile, "coloring": coloringFile} {
		part, _ := form.CreateFormFile(field, field)
		_, _ = part.Write(data)
	}
	form.Close()
	return request{http.MethodPost, "/api/v1/checks", form.FormDataContentType(), body.Bytes()}
}

// ordinary is the work that must go on: b-colorings of a graph like DSJC1000.5, and a change by the maintainer.
type ordinary struct {
	graphs, submissions []request
	change              request
}

func newOrdinary(ctx context.Context) (ordinary, error) {
	put := func(name string, g *graph.Graph) request {
		var file bytes.Buffer
		_ = format.WriteDIMACS(&file, g, name)
		return request{http.MethodPut, "/api/v1/instances/" + name, "text/plain", file.Bytes()}
	}
	random := rand.New(rand.NewPCG(1, 1))
	g := graph.FromRule(1000, func(int, int) bool { return random.IntN(2) == 0 })
	path := graph.NewBuilder(0)
	for v := range pathVertices/2*2 - 1 {
		path.AddEdge(v, v+1)
	}
	usual := ordinary{
		graphs: []request{put("ordinary", g), put("long-path", path.Build())},
		change: request{
			http.MethodPost, "/api/v1/instances/long-path/records", "application/json",
			[]byte(`{"side": "upper", "value": 3, "contributor": "benchmark", "reference": "The m-degree of a path."}`),
		},
	}
	params := msbcol.Published()
	params.Iterations = 1
	for seed := range uint64(50) {
		result, err := msbcol.Solve(ctx, g, solver.Options{Seed: seed, Threads: 1}, params)
		if err != nil {
			return usual, err
		}
		var file bytes.Buffer
		_ = format.WriteColoring(&file, result.Coloring)
		usual.submissions = append(usual.submissions,
			request{http.MethodPost, "/api/v1/instances/ordinary/submissions?contributor=benchmark", "text/plain", file.Bytes()})
	}
	return usual, nil
}
