//go:build !purego

package search

import "bchromatic/internal/bitset"

//go:noescape
func sortAVX512(bits *uint64, rows []uint32, candidates, sets *uint64, stride int, sizes *[levelCount]int)

//go:noescape
func sortAVX2(bits *uint64, rows []uint32, candidates, sets *uint64, stride, words int, sizes *[levelCount]int)

//go:noescape
func nthBMI2(set *uint64, n int) int

// sort takes at least one row.
func (l *levels) sort(m *matrix, rows []uint32, candidates []uint64) {
	switch vectors {
	case bitset.AVX512:
		sortAVX512(&m.bits[0], rows, &candidates[0], &l.sets[0], m.stride, &l.sizes)
	case bitset.AVX2:
		sortAVX2(&m.bits[0], rows, &candidates[0], &l.sets[0], m.stride, m.words, &l.sizes)
	default:
		l.sortPlain(m, rows, candidates)
	}
}

// nth is Set.Nth for a set that is known to be large enough.
func nth(set bitset.Set, n int) int {
	if vectors != bitset.Plain {
		return nthBMI2(&set[0], n)
	}
	return set.Nth(n)
}
