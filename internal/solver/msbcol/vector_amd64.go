//go:build !purego

package msbcol

import "bchromatic/internal/bitset"

//go:noescape
func gainsAVX512(reached *uint64, stride int, row *uint64, free []int32, into *int32)

//go:noescape
func fewestAVX512(reached *uint64, stride int, free []int32, block *uint64) int

//go:noescape
func intersectAVX512(reached *uint64, stride int, colors []int32, block *uint64)

//go:noescape
func gainsAVX2(reached *uint64, stride, words int, row *uint64, free []int32, into *int32)

//go:noescape
func fewestAVX2(reached *uint64, stride int, free []int32, block *uint64) int

//go:noescape
func intersectAVX2(reached *uint64, stride int, colors []int32, block *uint64)

func (b *byColor) gains(v int, free, into []int32) {
	if vectors == bitset.Plain {
		b.gainsPlain(v, free, into)
		return
	}
	copy(b.padded, b.rows[v])
	if vectors == bitset.AVX512 {
		gainsAVX512(&b.reached[0], b.stride, &b.padded[0], free, &into[0])
	} else {
		gainsAVX2(&b.reached[0], b.stride, b.words, &b.padded[0], free, &into[0])
	}
}

func (b *byColor) closest(v int, free []int32) int {
	const largestCount = 255
	if vectors == bitset.Plain || len(free) > largestCount {
		return b.closestPlain(v, free)
	}
	closest, fewest := none, len(free)+1
	copy(b.padded, b.rows[v])
	for w := 0; w < b.words && fewest > 1; {
		var count, width int
		if vectors == bitset.AVX512 {
			count, width = fewestAVX512(&b.reached[w], b.stride, free, &b.padded[w]), bitset.BlockWords
		} else {
			count, width = fewestAVX2(&b.reached[w], b.stride, free, &b.padded[w]), bitset.AVX2Words
		}
		if first := b.padded[w : w+width].First(); first != none && count < fewest {
			closest, fewest = w<<6+first, count
		}
		w += width
	}
	return closest
}

func (b *byColor) keepBVertices(vertices bitset.Set, colors []int32) {
	if vectors == bitset.Plain {
		b.keepBVerticesPlain(vertices, colors)
		return
	}
	copy(b.padded, vertices)
	if vectors == bitset.AVX512 {
		for w := 0; w < b.words; w += bitset.BlockWords {
			intersectAVX512(&b.reached[w], b.stride, colors, &b.padded[w])
		}
	} else {
		for w := 0; w < b.words; w += bitset.AVX2Words {
			intersectAVX2(&b.reached[w], b.stride, colors, &b.padded[w])
		}
	}
	copy(vertices, b.padded)
}
