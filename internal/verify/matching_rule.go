package verify

import (
	"fmt"
	"math/bits"
	"slices"

	"bchromatic/internal/graph"
)

// checkMatching refutes k colors or more by what the classes of two miss together.
func checkMatching(work *effort, g *graph.Graph, k int, c *BoundCertificate) string {
	checkLevel(g, k, c)
	refuteSingletons(work, g, c.Level, c.Singletons+1)
	n, reps := g.Vertices(), eligible(g, c.Level)
	pairs := max(0, min(3*c.Level-n-2*c.Singletons, n/2))
	missed := min(len(reps), newPairGraph(work, g, reps, len(reps)-c.Level).leastMissed(pairs))
	if len(reps)-missed >= k {
		refuse("its classes of two may leave %d b-vertices", len(reps)-missed)
	}
	return MatchingReason(c, pairs, missed, len(reps))
}

// MatchingReason words a bound by the rule matching.
func MatchingReason(c *BoundCertificate, pairs, missed, eligible int) string {
	return fmt.Sprintf("With %d colors or more, the classes of one vertex number at most %d, so those of two number "+
		"%d or more. Together they miss at least %d of the %d vertices of degree %d or more, which leaves %d "+
		"possible b-vertices.", c.Level, c.Singletons, pairs, missed, eligible, c.Level-1, eligible-missed)
}

// pairGraph has an edge for each pair of vertices that could be a class. Pairs are numbered in the order of mates.
type pairGraph struct {
	work    *effort
	mates   [][]int32 // of each vertex, the later ones
	sizes   []int32   // of what each pair misses
	missed  []set     // by each vertex, of the eligible ones
	missing []set     // for each eligible vertex, the vertices that miss it
}

func newPairGraph(work *effort, g *graph.Graph, reps []int, spare int) pairGraph {
	all, isRep := everyVertex(g), marked(g, reps)
	p := pairGraph{
		work: work, mates: make([][]int32, len(all)),
		missed: missedBy(work, g, all, reps), missing: missedBy(work, g, reps, all),
	}
	for u, apart := range missedBy(work, g, all, all) {
		count := apart.common(apart)
		work.take(product(count, len(p.missed[u])+2), product(24, count))
		for w := range apart.members {
			if w < u || !isRep[u] && !isRep[w] {
				continue
			}
			if size := p.missed[u].common(p.missed[w]); size <= spare {
				p.mates[u], p.sizes = append(p.mates[u], int32(w)), append(p.sizes, int32(size))
			}
		}
	}
	return p
}

// The rounds of heaviest, for the ratios of one pair and for the shares. A verdict depends on them, so they stay.
const (
	ratioRounds = 3
	shareRounds = 32
)

// leastMissed is a number of eligible vertices that any count disjoint pairs miss together, by the union lemma.
func (p pairGraph) leastMissed(count int) int {
	switch {
	case count == 0:
		return 0
	case count > len(p.sizes):
		return len(p.missing)
	}
	var inverses, shares []int32
	for _, size := range p.sizes {
		inverses = append(inverses, int32(inverse(int(size))))
	}
	ratios, both := make([]int32, len(p.sizes)), newSet(len(p.missing))
	for u, mates := range p.mates {
		for _, w := range mates {
			p.work.done = float64(len(shares)) / float64(len(p.sizes))
			p.work.spend(int64(len(both) + len(ratios)/8))
			size := both.intersect(p.missed[u], p.missed[w])
			clear(ratios)
			for places := range slices.Chunk(slices.Collect(both.members), 64) {
				p.addRatios(ratios, inverses, places, u, int(w))
			}
			shares = append(shares, int32(shareOf(size, p.heaviest(ratios, count-1, ratioRounds))))
		}
	}
	largest := slices.Max(shares)
	for i := range shares {
		shares[i] = largest - shares[i]
	}
	least := product(count, int(largest)) - p.heaviest(shares, count, shareRounds)
	return int(max(0, least+shareUnit-1) / shareUnit)
}

// addRatios adds to the ratio of each pair without u and w, for the up to 64 places that it misses.
func (p pairGraph) addRatios(ratios, inverses []int32, places []int, u, w int) {
	p.work.spend(product(len(places), len(p.mates))/2 + int64(len(ratios)))
	missed := make([]uint64, len(p.mates))
	for bit, place := range places {
		for v := range p.missing[place].members {
			missed[v] |= 1 << bit
		}
	}
	missed[u], missed[w] = 0, 0
	for v, mates := range p.mates {
		addOverlaps(missed[v], missed, mates, ratios, inverses)
		ratios, inverses = ratios[len(mates):], inverses[len(mates):]
	}
}

//go:noinline
func addOverlaps(own uint64, missed []uint64, mates, ratios, inverses []int32) {
	ratios, inverses = ratios[:len(mates)], inverses[:len(mates)]
	for i, w := range mates {
		ratios[i] += int32(bits.OnesCount64(own&missed[w])) * inverses[i]
	}
}

// heaviest is at least the weight of any count disjoint pairs. Give each vertex any price, and as its gain the most
// by which a pair of it outweighs the price of its mate. Then twice the weight of a pair is at most the prices and
// gains of its two vertices. Each round takes better prices from the one before.
func (p pairGraph) heaviest(weights []int32, count, rounds int) (total int64) {
	if count == 0 {
		return 0
	}
	n := len(p.mates)
	prices, gains := make([]int32, n), make([]int32, n)
	for round := range rounds {
		p.work.spend(int64(len(weights)) + product(64, n))
		clear(gains)
		rest := weights
		for u, mates := range p.mates {
			gains[u] = max(gains[u], raiseGains(prices[u], prices, gains, mates, rest))
			rest = rest[len(mates):]
		}
		for v := range gains {
			gains[v] += prices[v]
		}
		sorted := slices.Sorted(slices.Values(gains))[n-2*count:]
		total = 0
		for _, sum := range sorted {
			total += int64(sum)
		}
		for v, sum := range gains {
			prices[v] = max(0, sum-sorted[0]) / int32(min(round+1, 2))
		}
	}
	return total / 2
}

// raiseGains raises the gains of the mates of a vertex with that price, and returns its own gain from them.
//
//go:noinline
func raiseGains(price int32, prices, gains, mates, weights []int32) (gain int32) {
	gains, weights = gains[:len(prices)], weights[:len(mates)]
	for i, w := range mates {
		gain, gains[w] = max(gain, weights[i]-prices[w]), max(gains[w], weights[i]-price)
	}
	return gain
}
