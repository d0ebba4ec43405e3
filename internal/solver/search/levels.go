package search

import (
	"math/bits"

	"bchromatic/internal/bitset"
	"bchromatic/internal/graph"
)

// levelCount is how many levels are told apart: a vertex in more of the given rows is no candidate.
const levelCount = 4

// vectors is what sort and nth may use. Tests lower it.
var vectors = bitset.BestVectors()

// matrix holds two rows for each vertex v: the vertices that clash with v (its neighbors and itself), and
// those that fail to reach it (all the others). All threads share one.
type matrix struct {
	g             *graph.Graph
	words, stride int
	bits          []uint64
	rivals        [][]int32 // by vertex; nil if there are none
}

func newMatrix(g *graph.Graph) *matrix {
	n := g.Vertices()
	m := &matrix{g: g, words: bitset.Words(n), stride: bitset.Stride(n)}
	m.bits = make([]uint64, 2*n*m.stride)
	all := bitset.Full(n)
	for v := range int32(n) {
		row := m.closed(v)
		row.Add(int(v))
		for _, u := range g.Neighbors(int(v)) {
			row.Add(int(u))
		}
		m.distant(v).AndNot(all, row)
	}
	m.rivals = m.findRivals()
	return m
}

// clashRow and missRow are places in bits.
func (m *matrix) clashRow(v int32) uint32 { return uint32(2 * int(v) * m.stride) }
func (m *matrix) missRow(v int32) uint32  { return uint32((2*int(v) + 1) * m.stride) }

func (m *matrix) closed(v int32) bitset.Set  { return m.bits[m.clashRow(v):][:m.words] }
func (m *matrix) distant(v int32) bitset.Set { return m.bits[m.missRow(v):][:m.words] }

// adjacent is 1 if u is v or a neighbor of it, and 0 otherwise.
func (m *matrix) adjacent(v, u int32) int {
	return int(m.bits[m.clashRow(v)+uint32(u>>6)] >> (u & 63) & 1)
}

// levels sorts candidates by how many of some rows hold them. Level l is the stride words from l*stride on.
type levels struct {
	sets  []uint64
	sizes [levelCount]int
}

// sortPlain prices every candidate at once: a saturating counter for each, in unary, 64 to a word.
func (l *levels) sortPlain(m *matrix, rows []uint32, candidates []uint64) {
	var size0, size1, size2, size3 int
	for w, open := range candidates[:m.words] {
		var one, two, three, four uint64
		column := m.bits[w:]
		for _, row := range rows {
			x := column[row]
			four |= three & x
			three |= two & x
			two |= one & x
			one |= x
		}
		level0, level1, level2, level3 := open&^one, open&one&^two, open&two&^three, open&three&^four
		l.sets[w], l.sets[w+m.stride], l.sets[w+2*m.stride], l.sets[w+3*m.stride] = level0, level1, level2, level3
		size0 += bits.OnesCount64(level0)
		size1 += bits.OnesCount64(level1)
		size2 += bits.OnesCount64(level2)
		size3 += bits.OnesCount64(level3)
	}
	l.sizes = [levelCount]int{size0, size1, size2, size3}
}
