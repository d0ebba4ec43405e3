//go:build !purego

package bound

import (
	"golang.org/x/sys/cpu"

	"bchromatic/internal/bitset"
)

var hasVectorPopcount = cpu.X86.HasAVX512F && cpu.X86.HasAVX512VPOPCNTDQ

// overlaps is overlapsPortable, by vector instructions where there are some. The pairs rule spends its time here.
func overlaps(probe bitset.Set, blocks, best []uint64, u, w, weight int) int {
	switch {
	case len(probe) == 0 || len(blocks) == 0:
	case hasVectorPopcount:
		return overlapsAVX512(probe, blocks, best, u, w, weight)
	case cpu.X86.HasAVX2:
		return overlapsAVX2(probe, blocks, best, u, w, weight)
	}
	return overlapsPortable(probe, blocks, best, u, w, weight)
}

//go:noescape
func overlapsAVX512(probe bitset.Set, blocks, best []uint64, u, w, weight int) int

//go:noescape
func overlapsAVX2(probe bitset.Set, blocks, best []uint64, u, w, weight int) int
