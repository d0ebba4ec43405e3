package search

import "bchromatic/internal/bitset"

// Two vertices are rivals if they are not adjacent, and the neighbors of one are all neighbors of the other.
// They are never b-vertices of two colors: no neighbor of the first can take the color of the second. The
// cost shows that only faintly, since one edge inside a class hides many such misses. So in a structured
// graph, whose vertices of high degree are often rivals, the choice of leaders has to avoid them.

// The most word operations and pairs spent on rivals. A pair that is left out only goes unavoided.
const (
	rivalWork  = 1 << 27
	rivalPairs = 1 << 18
)

// findRivals lists the rivals of each vertex that may lead, or returns nil if there are none.
func (m *matrix) findRivals() [][]int32 {
	var rivals [][]int32
	work, pairs, covering := 0, 0, make(bitset.Set, m.words)
	for _, v := range m.g.ByDegree() {
		if m.g.Degree(v) <= m.g.MDegree()/4 || work > rivalWork || pairs > rivalPairs {
			break
		}
		copy(covering, m.distant(int32(v)))
		for _, u := range m.g.Neighbors(v) {
			covering.And(covering, m.closed(u))
			if work += m.words; covering.First() < 0 {
				break
			}
		}
		for u := range covering.All() {
			if rivals == nil {
				rivals = make([][]int32, m.g.Vertices())
			}
			if m.g.Degree(u) > m.g.Degree(v) || u > v { // twins cover each other
				rivals[v], rivals[u] = append(rivals[v], int32(u)), append(rivals[u], int32(v))
				pairs++
			}
		}
	}
	return rivals
}

func (m *matrix) rivalsOf(v int32) []int32 {
	if m.rivals == nil {
		return nil
	}
	return m.rivals[v]
}

// leadingRivals counts the rivals of v that lead a class other than its own.
func (s *state) leadingRivals(v int32) int32 {
	count := int32(0)
	for _, u := range s.rivalsOf(v) {
		if !s.movable.Has(int(u)) && s.classOf[u] != s.classOf[v] {
			count++
		}
	}
	return count
}

// recruit appends candidates to the leaders, in their order, until there are k. It passes over the rivals of
// leaders, and returns those.
func (s *state) recruit(leaders, candidates []int32, k int) (grown, passed []int32) {
	barred := s.scratch
	clear(barred)
	bar := func(leader int32) {
		for _, u := range s.rivalsOf(leader) {
			barred.Add(int(u))
		}
	}
	for _, leader := range leaders {
		bar(leader)
	}
	for _, v := range candidates {
		switch {
		case len(leaders) == k:
			return leaders, passed
		case barred.Has(int(v)):
			passed = append(passed, v)
		default:
			leaders = append(leaders, v)
			bar(v)
		}
	}
	return leaders, passed
}
