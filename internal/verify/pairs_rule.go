package verify

import (
	"fmt"
	"slices"

	"bchromatic/internal/graph"
)

// A PairGroup claims that at most Most classes of two vertices belong to its owners.
type PairGroup struct {
	Owners Numbers `json:"owners"`
	Most   int     `json:"most"`
}

// checkPairs refutes k colors or more by limits on the classes of one and of two vertices.
func checkPairs(work *effort, g *graph.Graph, k int, c *BoundCertificate) string {
	n := g.Vertices()
	checkLevel(g, k, c)
	var listed []int32
	pairs := 0
	for _, group := range c.Groups {
		if group.Most < 0 || group.Most > len(group.Owners) {
			refuseForm(`"most" must be from 0 to the number of the group's owners`)
		}
		listed, pairs = append(listed, group.Owners...), pairs+group.Most
	}
	owners := distinctVertices(g, listed)
	if !slices.Equal(slices.Sorted(slices.Values(owners)), eligible(g, c.Level)) {
		refuse("its owners are not the vertices of degree %d or more", c.Level-1)
	}
	if 3*k <= n+2*c.Singletons+pairs {
		refuse("%d classes of one vertex and %d of two leave room for %d colors", c.Singletons, pairs, k)
	}
	refuteSingletons(work, g, k, c.Singletons+1)
	p := pairCheck{work: work, owners: owners, place: slices.Repeat([]int{n}, n), levelSpare: len(owners) - c.Level}
	for i, u := range owners {
		p.place[u] = i
	}
	p.missed = missedBy(work, g, everyVertex(g), owners)
	work.reserve(setBytes(2*n, len(owners)))
	first := 0
	for _, group := range c.Groups {
		p.checkGroup(first, len(group.Owners), group.Most, len(owners)-k)
		first += len(group.Owners)
	}
	return PairsReason(n, k, c.Singletons, pairs)
}

func checkLevel(g *graph.Graph, k int, c *BoundCertificate) {
	if n := g.Vertices(); c.Level < 1 || c.Level > k || c.Singletons < 0 || c.Singletons > n {
		refuseForm(`the rule %s needs a "level" from 1 to %d, and "singletons" from 0 to %d`, c.Rule, k, n)
	}
}

// PairsReason words a bound by the rule pairs.
func PairsReason(n, k, singletons, pairs int) string {
	return fmt.Sprintf("With %d colors or more, the classes of one vertex number at most %d and those of two at "+
		"most %d, since more would leave fewer than %d b-vertices; so the classes need more than the graph's %d "+
		"vertices.", k, singletons, pairs, k, n)
}

type pairCheck struct {
	work       *effort
	owners     []int
	place      []int // of each vertex among the owners; n if it is none
	missed     []set // by each vertex, of the owners
	levelSpare int
	held       int64 // the bytes reserved for the pairs of a group
}

// pair is an owner with one mate.
type pair struct {
	mate, size, inverse int      // size counts the owners that it misses
	largest             []uint16 // its largest ratios with other owners, in units of coarseRatio
}

const coarseRatio = ratioUnit >> 12

// checkGroup shows that any most+1 pairs of different owners, of the count from first on, miss over spare vertices.
func (p *pairCheck) checkGroup(first, count, most, spare int) {
	if most == count {
		return
	}
	pairs := p.pairsOf(first, count, most)
	var shares []int64 // the least of each owner that has a pair
	for i, own := range pairs {
		p.work.done = float64(first+i) / float64(len(p.owners))
		if len(own) == 0 {
			continue
		}
		p.compareWithLater(first+i, pairs[i:])
		least := product(len(p.owners), shareUnit)
		for _, a := range own {
			var ratios int64
			for _, ratio := range a.largest {
				ratios += int64(ratio) * coarseRatio
			}
			least = min(least, shareOf(a.size, ratios))
		}
		shares = append(shares, least)
	}
	if len(shares) <= most {
		return
	}
	slices.Sort(shares)
	var total int64
	for _, share := range shares[:most+1] {
		total += share
	}
	if total <= product(spare, shareUnit) {
		refuse("the group that starts with vertex %d may have more than %d classes of two",
			p.owners[first]+1, most)
	}
}

// pairsOf lists, for each owner, the later vertices with which it could form a class.
func (p *pairCheck) pairsOf(first, count, most int) [][]pair {
	pairs, bytes := make([][]pair, count), int64(0)
	for i := range pairs {
		owner := first + i
		ofOwner := p.missed[p.owners[owner]]
		p.work.spend(product(len(p.missed), len(ofOwner)))
		for w, ofMate := range p.missed {
			if p.place[w] <= owner || !ofMate.has(owner) {
				continue
			}
			if size := ofOwner.common(ofMate); size <= p.levelSpare {
				pairs[i] = append(pairs[i], pair{mate: w, size: size, inverse: inverse(size)})
			}
		}
		bytes += product(len(pairs[i]), 2*most+96)
		p.work.take(product(len(pairs[i]), most), max(0, bytes-p.held))
		p.held = max(p.held, bytes)
		for a := range pairs[i] {
			pairs[i][a].largest = make([]uint16, most)
		}
	}
	return pairs
}

// compareWithLater records the ratios between the pairs of an owner, pairs[0], and those of each later one.
func (p *pairCheck) compareWithLater(owner int, pairs [][]pair) {
	u, own := p.owners[owner], pairs[0]
	// Each overlap lies in what u misses, so the sets are cut down to that.
	places := slices.Collect(p.missed[u].members)
	p.work.spend(product(2, len(p.missed), len(places)))
	cut := newSets(len(p.missed)+1, len(places))
	for v, missed := range p.missed {
		for at, place := range places {
			cut[v][at>>6] |= missed[place>>6] >> (place & 63) & 1 << (at & 63)
		}
	}
	mates, inverses := newTable(len(own), len(places)), make([]int, len(own))
	pairWith := slices.Repeat([]int{len(own)}, len(p.missed)) // by mate; without one, a spare place in overlaps
	for at, a := range own {
		mates.put(at, cut[a.mate])
		inverses[at], pairWith[a.mate] = a.inverse, at
	}
	probe, ratios, overlaps := cut[len(p.missed)], make([]int, len(own)), make([]int, len(own)+1)
	for j, theirs := range pairs[1:] {
		other := p.owners[owner+1+j]
		steps := product(len(own), len(theirs), len(probe)+2) / 2
		p.work.spend(steps + product(len(own)+len(theirs), 8+len(own[0].largest)/8))
		clear(ratios)
		for _, b := range theirs {
			probe.intersect(cut[other], cut[b.mate])
			mates.commonWith(probe, overlaps)
			overlaps[pairWith[other]], overlaps[pairWith[b.mate]] = 0, 0 // classes are disjoint
			ratio := raiseRatios(ratios, overlaps[:len(own)], inverses, b.inverse)
			keepLargest(b.largest, uint16((ratio+coarseRatio-1)/coarseRatio))
		}
		for at, a := range own {
			keepLargest(a.largest, uint16((ratios[at]+coarseRatio-1)/coarseRatio))
		}
	}
}

// raiseRatios takes the overlaps of some pairs with one more, and the inverses of their sizes.
// It raises the ratios of the former, and returns the largest ratio of the latter.
//
//go:noinline
func raiseRatios(ratios, overlaps, inverses []int, inverse int) (ratio int) {
	ratios, inverses = ratios[:len(overlaps)], inverses[:len(overlaps)]
	for at, overlap := range overlaps {
		ratio, ratios[at] = max(ratio, overlap*inverses[at]), max(ratios[at], overlap*inverse)
	}
	return ratio
}

// keepLargest puts value among the largest, which are in decreasing order, if it passes the last of them.
func keepLargest(largest []uint16, value uint16) {
	at := len(largest) - 1
	if at < 0 || value <= largest[at] {
		return
	}
	for ; at > 0 && largest[at-1] < value; at-- {
		largest[at] = largest[at-1]
	}
	largest[at] = value
}
