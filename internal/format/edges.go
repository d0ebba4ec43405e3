package format

import (
	"context"
	"math"

	"bchromatic/internal/budget"
	"bchromatic/internal/graph"
)

// unknown stands for a size that a file does not declare.
const unknown = -1

// bytesPerEdge is what building a graph takes.
const bytesPerEdge = 16

// sizes is what a file declares about its graph.
type sizes struct{ line, vertices, edges int }

var undeclared = sizes{vertices: unknown, edges: unknown}

// An end is a vertex number and the line that first has it.
type end struct{ vertex, line int }

// edgeSet gathers edges under the file's own numbers, whose base is known only at the end.
type edgeSet struct {
	ctx             context.Context
	limits          Limits
	blocks          [][][2]int32 // blocks, so that growing copies nothing
	listed          int
	lowest, highest end
}

func newEdgeSet(ctx context.Context, limits Limits) *edgeSet {
	return &edgeSet{ctx: ctx, limits: limits, lowest: end{vertex: math.MaxInt}, highest: end{vertex: unknown}}
}

// mention records that vertex v exists, edges or not.
func (s *edgeSet) mention(line, v int) error {
	switch {
	case v < 0:
		return damaged(line, "vertex %d does not exist; vertices count from 0 or 1", v)
	case v > s.limits.Vertices:
		return refusal(ErrLimit, line, "vertex %d is past the limit of %d vertices", v, s.limits.Vertices)
	}
	if v < s.lowest.vertex {
		s.lowest = end{v, line}
	}
	if v > s.highest.vertex {
		s.highest = end{v, line}
	}
	return nil
}

func (s *edgeSet) add(line, u, v int) error {
	if err := s.mention(line, u); err != nil {
		return err
	}
	if err := s.mention(line, v); err != nil {
		return err
	}
	if s.listed == s.limits.Edges {
		return s.limits.tooManyEdges(line)
	}
	const blockSize = 4096
	if s.listed%blockSize == 0 {
		if err := budget.Reserve(s.ctx, blockSize*(8+bytesPerEdge)); err != nil {
			return err
		}
		s.blocks = append(s.blocks, make([][2]int32, 0, blockSize))
	}
	last := &s.blocks[len(s.blocks)-1]
	*last = append(*last, [2]int32{int32(u), int32(v)})
	s.listed++
	return nil
}

// addCells adds the edge between two cells that hold vertex numbers.
func (s *edgeSet) addCells(line int, from, to string) error {
	u, ok := integer(from)
	if !ok {
		return notVertexNumber(line, from)
	}
	v, ok := integer(to)
	if !ok {
		return notVertexNumber(line, to)
	}
	return s.add(line, u, v)
}

func notVertexNumber(line int, cell string) error {
	return damaged(line, "%s is not a vertex number", excerpt(cell))
}

// build hands over the graph on n vertices; vertex turns a number of the file into one from 0.
func (s *edgeSet) build(n int, vertex func(int) int) *graph.Builder {
	builder := graph.NewBuilder(n)
	builder.Reserve(s.listed)
	for i, block := range s.blocks {
		for _, edge := range block {
			builder.AddEdge(vertex(int(edge[0])), vertex(int(edge[1])))
		}
		s.blocks[i] = nil
	}
	return builder
}

// finishNumbered settles the base of the vertex numbers and makes the graph.
func (r *graphReader) finishNumbered(edges *edgeSet, declared sizes) error {
	r.Labels.fromZero = r.opts.Base == FromZero || r.opts.Base == "" && edges.lowest.vertex == 0
	first, n := r.Labels.first(), declared.vertices
	if n == unknown {
		n = max(edges.highest.vertex+1-first, 0)
	}
	if err := r.admit(sizes{declared.line, n, 0}); err != nil {
		return err
	}
	for _, extreme := range []end{edges.highest, edges.lowest} {
		if extreme.line > 0 && (extreme.vertex < first || extreme.vertex >= first+n) {
			return damaged(extreme.line, "vertex %d does not exist; the graph has vertices %d to %d",
				extreme.vertex, first, first+n-1)
		}
	}
	switch {
	case r.opts.Base != "":
	case r.Labels.fromZero:
		r.notef("the vertices are numbered from 0")
	case edges.lowest.line > 0 && (edges.highest.vertex < n || declared.vertices == unknown && edges.lowest.vertex > 1):
		r.notef("took the vertices as numbered from 1; --graph-base 0 numbers them from 0")
	}
	return r.finish(edges, sizes{declared.line, n, declared.edges}, func(v int) int { return v - first })
}

// finish makes the graph, and holds it against what the file declares.
func (r *graphReader) finish(edges *edgeSet, declared sizes, vertex func(int) int) error {
	_, repeats := r.accept(edges.build(declared.vertices, vertex))
	switch m := declared.edges; {
	case m == unknown, m == edges.listed, m == r.Graph.Edges():
	case m == 2*edges.listed && repeats == 0:
		// Several files of the DIMACS challenge do this.
		r.notef("the file declares %d edges and holds %d; took it to count each edge in both directions", m, edges.listed)
	case m > edges.listed:
		return cutShort(declared.line, m, edges.listed, "edge")
	default:
		r.notef("the file declares %s and holds %d; all were read", count(m, "edge"), edges.listed)
	}
	return nil
}

// accept builds the result, and notes what it dropped.
func (r *graphReader) accept(builder *graph.Builder) (loops, repeats int) {
	r.Graph = builder.Build()
	if loops, repeats = builder.Dropped(); repeats > 0 {
		r.notef("dropped %s", count(repeats, "repeated edge"))
	}
	if loops > 0 {
		r.notef("dropped %s", count(loops, "loop"))
	}
	return loops, repeats
}

// admit refuses declared sizes that are past the limits or leave no graph.
func (r *graphReader) admit(declared sizes) error {
	if declared.vertices == 0 {
		return damaged(declared.line, "the graph has no vertices")
	}
	return r.opts.Limits.admit(declared.line, declared.vertices, declared.edges)
}

func cutShort(line, declared, held int, noun string) error {
	return damaged(line, "the file declares %s but holds %d; it is cut short, or the count needs correcting",
		count(declared, noun), held)
}

func unchanged(v int) int { return v }
