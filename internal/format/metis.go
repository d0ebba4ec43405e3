package format

import (
	"fmt"
	"hash/maphash"
	"strings"
)

// symmetry tells whether each arc has its reverse, without storing the arcs.
type symmetry struct {
	seed    maphash.Seed
	balance uint64
}

func newSymmetry() *symmetry { return &symmetry{seed: maphash.MakeSeed()} }

func (s *symmetry) add(u, v int) {
	s.balance += maphash.Comparable(s.seed, [2]int{u, v}) - maphash.Comparable(s.seed, [2]int{v, u})
}

func (s *symmetry) holds() bool { return s.balance == 0 }

// metisLayout is the first line of a METIS file: "vertices edges [format [weights of a vertex]]".
type metisLayout struct {
	sizes
	lead int // cells before the neighbors: the size and weights of the vertex
	step int // 2 if each neighbor has a weight
}

func parseMETISLayout(first row) (metisLayout, bool) {
	values, ok := naturals(first.cells)
	if !ok || len(values) < 2 || len(values) > 4 || values[0] == 0 {
		return metisLayout{}, false
	}
	values = append(values, 0, 0)
	flags := fmt.Sprintf("%03d", values[2])
	if len(flags) > 3 || strings.Trim(flags, "01") != "" || values[3] > mostCells {
		return metisLayout{}, false
	}
	return metisLayout{
		sizes: sizes{first.line, values[0], values[1]},
		lead:  int(flags[0]-'0') + int(flags[1]-'0')*max(values[3], 1),
		step:  1 + int(flags[2]-'0'),
	}, true
}

// tryMETIS reads t if it is METIS, whole or damaged.
func (r *graphReader) tryMETIS(t *table) (found bool, err error) {
	layout, ok := parseMETISLayout(t.head[0])
	if !ok || r.opts.Header == NoHeader || t.size == 1 || t.size-1 > layout.vertices {
		return false, nil
	}
	body := t.widthsFrom(1)
	// An edge list has short rows of one width, but for its last if it is cut short.
	ragged := body.least != body.most && (body.most > 3 || body.least == 1 && len(t.last.cells) > 1)
	onlyMETIS := ragged || body.most > 4
	likeEdges := body == widths{2, 2} && len(t.head[0].cells) == 2
	if likeEdges && layout.hasLoops(t) {
		return false, nil
	}
	if err := r.readMETIS(t); err != nil {
		return onlyMETIS && t.highestBelowFirst() <= layout.vertices && !t.isAdjacency(), err
	}
	if likeEdges {
		r.notef("took each row as the neighbors of one vertex; --graph-format edges reads one edge a row")
	}
	return true, nil
}

// readMETIS changes nothing unless it succeeds.
func (r *graphReader) readMETIS(t *table) error {
	layout, ok := parseMETISLayout(t.head[0])
	if !ok {
		return damaged(t.head[0].line, "%s does not read as \"VERTICES EDGES [FORMAT]\"", excerpt(t.head[0].text))
	}
	if err := r.admit(layout.sizes); err != nil {
		return err
	}
	owners, err := layout.owners(t)
	if err != nil {
		return err
	}
	edges, mirror := newEdgeSet(r.ctx, r.opts.Limits), newSymmetry()
	err = layout.eachNeighbor(t, func(line, index, v int) error {
		if mirror.add(owners[index], v); owners[index] > v {
			return nil
		}
		return edges.add(line, owners[index], v)
	})
	switch {
	case err != nil:
		return err
	case !mirror.holds():
		return damaged(0, "METIS lists each edge at both ends, and this file does not; it is cut short or damaged")
	case layout.edges > edges.listed && layout.edges != 2*edges.listed:
		return cutShort(layout.line, layout.edges, edges.listed, "edge")
	}
	r.Form = METIS
	return r.finish(edges, layout.sizes, func(v int) int { return v - 1 })
}

// owners returns the vertex of each row. An isolated vertex has a blank line, and editors add
// and drop those, so they are not counted: the rows belong to the vertices that are someone's neighbor.
func (l metisLayout) owners(t *table) ([]int, error) {
	hasRow := make([]bool, l.vertices+1)
	err := l.eachNeighbor(t, func(line, _, v int) error {
		if v < 1 || v > l.vertices {
			return damaged(line, "vertex %d does not exist; the graph has vertices 1 to %d", v, l.vertices)
		}
		hasRow[v] = true
		return nil
	})
	if err != nil {
		return nil, err
	}
	var owners []int
	for v := 1; v <= l.vertices; v++ {
		if hasRow[v] || l.lead > 0 {
			owners = append(owners, v)
		}
	}
	if len(owners) != t.size-1 {
		return nil, damaged(l.line, "the file has %s of neighbors where METIS needs %d; it is cut short or damaged",
			count(t.size-1, "row"), len(owners))
	}
	return owners, nil
}

// hasLoops reports whether a row of a likely size lists its own vertex, as edges do and METIS does not.
func (l metisLayout) hasLoops(t *table) (found bool) {
	if l.vertices > MaxVertices {
		return false
	}
	owners, err := l.owners(t)
	if err == nil {
		err = l.eachNeighbor(t, func(_, index, v int) error {
			found = found || owners[index] == v
			return nil
		})
	}
	return found && err == nil
}

func (l metisLayout) eachNeighbor(t *table, visit func(line, index, v int) error) error {
	index := 0
	for row := range t.rows() {
		if row.line == l.line {
			continue
		}
		if len(row.cells) < l.lead || (len(row.cells)-l.lead)%l.step != 0 {
			return damaged(row.line, "the row lacks a weight that line %d announces", l.line)
		}
		for i := l.lead; i < len(row.cells); i += l.step {
			v, ok := integer(row.cells[i])
			if !ok {
				return notVertexNumber(row.line, row.cells[i])
			}
			if err := visit(row.line, index, v); err != nil {
				return err
			}
		}
		index++
	}
	return nil
}
