package msbcol

import (
	"math/bits"
	"slices"

	"bchromatic/internal/bitset"
	"bchromatic/internal/graph"
)

// vectors is what the scans may use. Tests lower it.
var vectors = bitset.BestVectors()

// byColor keeps, for each color, the set of vertices that have or see it. Every question about all the
// neighbors of a vertex then takes one word operation for 64 of them.
type byColor struct {
	rows                   []bitset.Set
	words, stride, palette int
	reached                bitset.Set // the set of color c starts at word c*stride
	padded                 bitset.Set // room for one row, in whole blocks
	painted                int        // colors from here up are untouched
}

func newByColor(g *graph.Graph) *byColor {
	stride, palette := bitset.Stride(g.Vertices()), g.MaxDegree()+1
	return &byColor{
		rows: g.Rows(), words: bitset.Words(g.Vertices()), stride: stride, palette: palette,
		reached: make(bitset.Set, stride*palette), padded: make(bitset.Set, stride),
	}
}

func (b *byColor) of(color int) bitset.Set { return b.reached[color*b.stride:][:b.words] }

func (b *byColor) reset() {
	clear(b.reached[:b.painted*b.stride])
	b.painted = 0
}

func (b *byColor) paint(v, color int) {
	reached := b.of(color)
	reached.Or(reached, b.rows[v])
	reached.Add(v)
	b.painted = max(b.painted, color+1)
}

func (b *byColor) lowestFree(v int, barred bitset.Set) int {
	column, bit := b.reached[v>>6:], uint64(1)<<(v&63)
	for w, word := range barred {
		for open := ^word; open != 0; open &= open - 1 {
			color := w<<6 + bits.TrailingZeros64(open)
			if color >= b.palette {
				return none
			}
			if column[color*b.stride]&bit == 0 {
				return color
			}
		}
	}
	return none
}

func (b *byColor) colorsAround(v, highest int, into bitset.Set) {
	clear(into)
	column := b.reached[v>>6:]
	for color := range highest + 1 {
		into[color>>6] |= column[color*b.stride] >> (v & 63) & 1 << (color & 63)
	}
}

func (b *byColor) keepFree(v int, colors, into []int32) []int32 {
	// Writing always and advancing by a conditional move avoids a branch that cannot be predicted.
	column, stride, kept := b.reached[v>>6:], b.stride, 0
	bit := uint64(1) << (v & 63)
	into = into[:len(colors)]
	for _, color := range colors {
		into[kept] = color
		if column[int(color)*stride]&bit == 0 {
			kept++
		}
	}
	return into[:kept]
}

func (b *byColor) gainsPlain(v int, free, into []int32) {
	row := b.rows[v]
	degree := row.Count()
	for i, color := range free {
		into[i] = int32(degree - row.CountAnd(b.of(int(color))))
	}
}

// closestPlain counts the lacking colors of 64 neighbors at once: digit d of all their counts is one word.
func (b *byColor) closestPlain(v int, free []int32) int {
	closest, fewest := none, len(free)+1
	for w, neighbors := range b.rows[v] {
		if neighbors == 0 {
			continue
		}
		var counts [17]uint64
		digits := counts[:max(3, bits.Len(uint(len(free))))]
		lacksAny := countLacking(b.reached[w:], b.stride, free, digits) & neighbors
		if lacksAny == 0 {
			continue
		}
		count := 0
		for d, digit := range slices.Backward(digits) {
			if without := lacksAny &^ digit; without != 0 {
				lacksAny = without
			} else {
				count |= 1 << d
			}
		}
		if count < fewest {
			closest, fewest = w<<6+bits.TrailingZeros64(lacksAny), count
			if fewest == 1 {
				break
			}
		}
	}
	return closest
}

// countLacking adds up the complements of one word of each color's set, and returns where the sum is not
// zero. The two lowest digits stay in registers, so only one carry in four colors goes through memory.
func countLacking(column bitset.Set, stride int, colors []int32, digits []uint64) uint64 {
	var ones, twos, lacksAny uint64
	for len(colors) > 0 {
		var fours uint64
		batch := colors[:min(4, len(colors))]
		colors = colors[len(batch):]
		for _, color := range batch {
			lacking := ^column[int(color)*stride]
			carry := ones & lacking
			ones ^= lacking
			fours |= twos & carry
			twos ^= carry
			lacksAny |= lacking
		}
		for d := 2; d < len(digits); d++ {
			digits[d], fours = digits[d]^fours, digits[d]&fours
		}
	}
	digits[0], digits[1] = ones, twos
	return lacksAny
}

func (b *byColor) keepBVerticesPlain(vertices bitset.Set, colors []int32) {
	for w, left := range vertices {
		// High colors have the smallest classes, so they rule most vertices out.
		column := b.reached[w:]
		for i := len(colors) - 1; i >= 0 && left != 0; i-- {
			left &= column[int(colors[i])*b.stride]
		}
		vertices[w] = left
	}
}
