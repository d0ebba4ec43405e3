package bound

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"bchromatic/internal/bitset"
	"bchromatic/internal/solver/schedule"
)

// The rounds of pricing, for the ratios of one pair and for the shares. The checker has the same.
const (
	ratioRounds = 3
	shareRounds = 32
)

// missedByMatching is a number of eligible vertices that any count disjoint pairs miss together, at least.
func (l *level) missedByMatching(ctx context.Context, count int) (int, error) {
	owners, err := l.owners(newStepLimit(ctx, unlimited))
	if err != nil || count == 0 {
		return 0, err
	}
	var pairs [][2]int
	var reciprocals []int32
	for _, o := range owners {
		for _, w := range o.mates {
			pairs = append(pairs, [2]int{o.vertex, int(w)})
			reciprocals = append(reciprocals, int32(reciprocal(l.misses[o.vertex].CountAnd(l.misses[w]))))
		}
	}
	if len(pairs) < count {
		return len(l.eligible), nil
	}
	n, shares := l.g.Vertices(), make([]int32, len(pairs))
	var next atomic.Int64
	err = schedule.Together(ctx, func(ctx context.Context) error {
		work, missed, ratios := newStepLimit(ctx, unlimited), l.all(), make([]int32, len(pairs))
		for i := int(next.Add(1) - 1); i < len(pairs); i = int(next.Add(1) - 1) {
			if err := work.spend(8*len(pairs) + 256*n); err != nil {
				return err
			}
			missed.And(l.misses[pairs[i][0]], l.misses[pairs[i][1]])
			cut := l.cutTo(missed)
			clear(cut[pairs[i][0]])
			clear(cut[pairs[i][1]])
			setRatios(owners, cut, ratios, reciprocals)
			shares[i] = int32(share(missed.Count(), heaviestMatching(n, owners, ratios, count-1, ratioRounds)))
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	largest := slices.Max(shares)
	for i, share := range shares {
		shares[i] = largest - share
	}
	least := count*int(largest) - heaviestMatching(n, owners, shares, count, shareRounds)
	return min(len(l.eligible), (max(0, least)+1<<shareBits-1)>>shareBits), nil
}

// setRatios gives each pair the ratio of what both its vertices have in cut.
func setRatios(owners []owner, cut []bitset.Set, ratios, reciprocals []int32) {
	clear(ratios)
	column := make([]uint64, len(cut))
	for word := range cut[0] {
		for v := range column {
			column[v] = cut[v][word]
		}
		first := 0
		for _, o := range owners {
			o.addRatios(column, ratios[first:], reciprocals[first:])
			first += len(o.mates)
		}
	}
}

// addRatios adds to each pair of the owner what one word of the sets gives.
//
//go:noinline
func (o owner) addRatios(column []uint64, ratios, reciprocals []int32) {
	own, ratios, reciprocals := column[o.vertex], ratios[:len(o.mates)], reciprocals[:len(o.mates)]
	for at, w := range o.mates {
		ratios[at] += reciprocals[at] * int32(bits.OnesCount64(own&column[w]))
	}
}

// heaviestMatching is at least the weight of any count disjoint pairs, by the prices of docs/bounds.md.
func heaviestMatching(n int, owners []owner, weights []int32, count, rounds int) (total int) {
	prices, covers := make([]int32, n), make([]int32, n) // a cover is a price plus a gain
	for round := 1; round <= rounds && count > 0; round++ {
		copy(covers, prices)
		first := 0
		for _, o := range owners {
			o.cover(weights[first:], prices, covers)
			first += len(o.mates)
		}
		copy(prices, covers)
		slices.Sort(covers)
		total = 0
		for _, cover := range covers[n-2*count:] {
			total += int(cover)
		}
		// A vertex outside the sum may as well be as dear as the cheapest inside. Halving damps the swings.
		for v, cover := range prices {
			prices[v] = max(0, cover-covers[n-2*count]) >> min(round-1, 1)
		}
	}
	return total / 2
}

// cover raises the covers at both ends of each pair of the owner, so that they add up to twice its weight.
//
//go:noinline
func (o owner) cover(weights, prices, covers []int32) {
	price, own, weights, covers := prices[o.vertex], covers[o.vertex], weights[:len(o.mates)], covers[:len(prices)]
	for at, w := range o.mates {
		lead := price - prices[w]
		own, covers[w] = max(own, weights[at]+lead), max(covers[w], weights[at]-lead)
	}
	covers[o.vertex] = own
}
