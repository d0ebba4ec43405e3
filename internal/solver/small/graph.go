package small

import (
	"math/bits"

	"bchromatic/internal/graph"
)

// MaxVertices is the size of the largest graph whose rows fit a word.
const MaxVertices = 64

// Graph is an adjacency matrix with one word a row. It is symmetric and has no loops. Rows from N on are
// never read, so one value can hold graph after graph without being cleared.
type Graph struct {
	N    int
	Rows [MaxVertices]uint64
}

// Fits reports whether g is small enough for this package.
func Fits(g *graph.Graph) bool { return g.Vertices() <= MaxVertices }

// Set makes s a copy of g, which must fit.
func (s *Graph) Set(g *graph.Graph) {
	s.N = g.Vertices()
	for v := range s.N {
		s.Rows[v] = 0
		for _, u := range g.Neighbors(v) {
			s.Rows[v] |= 1 << u
		}
	}
}

// first is the lowest vertex of a set that is not empty. The mask spares the bounds checks.
func first(set uint64) int { return bits.TrailingZeros64(set) & 63 }

func size(set uint64) int { return bits.OnesCount64(set) }

func only(v int) uint64 { return 1 << (v & 63) }
