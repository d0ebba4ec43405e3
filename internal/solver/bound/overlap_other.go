//go:build !amd64 || purego

package bound

import "bchromatic/internal/bitset"

func overlaps(probe bitset.Set, blocks, best []uint64, u, w, weight int) int {
	return overlapsPortable(probe, blocks, best, u, w, weight)
}
