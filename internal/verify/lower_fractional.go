package verify

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"bchromatic/internal/budget"
	"bchromatic/internal/graph"
)

// With these limits no sum of weights overflows.
const (
	maxWeighted = 10_000
	maxWeight   = 1 << 40
)

// checkFractional confirms that k-1 stable sets cannot hold all the weight, because none weighs a (k-1)th of it.
func checkFractional(ctx context.Context, work *lowerWork, g *graph.Graph, c lowerCertificate, place []int) (string, error) {
	n := len(c.Vertices)
	if len(c.Weights) != n || n > maxWeighted || slices.Min(c.Weights) < 0 || slices.Max(c.Weights) > maxWeight {
		return "", fmt.Errorf(`%w: the rule fractional needs "weights" from 0 to 2^40, one for each of at most %d "vertices"`,
			ErrMalformed, maxWeighted)
	}
	var total int64
	for _, weight := range c.Weights {
		total += weight
	}
	if total == 0 {
		return "", unproved("no vertex has any weight")
	}
	if c.LowerBound == 1 {
		return "The graph has a vertex.", nil
	}

	// The rows, and two sets for each level of the search.
	words := (n + 63) / 64
	memory := int64(3 * (n + 1) * (8*words + 64))
	if err := budget.Reserve(ctx, memory); err != nil {
		return "", err
	}
	defer budget.Release(ctx, memory)
	s := heavySearch{work: work, weight: c.Weights, owed: make([]int64, n), common: make([]uint64, words)}
	all := s.level(0).candidates
	for i, v := range c.Vertices {
		if err := work.spend(len(g.Neighbors(v-1)) + words); err != nil {
			return "", err
		}
		row := make([]uint64, words)
		for _, u := range g.Neighbors(v - 1) {
			if j := place[u] - 1; j >= 0 {
				row[j/64] |= 1 << (j % 64)
			}
		}
		s.adjacent, all[i/64] = append(s.adjacent, row), all[i/64]|1<<(i%64)
	}

	most := (total - 1) / int64(c.LowerBound-1)
	found, err := s.heavier(most)
	if err != nil {
		return "", err
	}
	if found {
		for i, chosen := range s.chosen {
			s.chosen[i] = c.Vertices[chosen]
		}
		slices.Sort(s.chosen)
		return "", unproved("the weights sum to %d, so %d colors need every stable set to weigh at most %d, but the vertices %v weigh more",
			total, c.LowerBound, most, s.chosen)
	}
	return fmt.Sprintf("Weights on %d vertices sum to %d and no stable set weighs more than %d, so %d colors cannot hold them all.",
		n, total, most, c.LowerBound-1), nil
}

// A heavySearch looks for a heavy stable set. It knows the vertices by their places in the certificate,
// from 0, so a good order there makes it short. Sets of them are bits.
type heavySearch struct {
	work     *lowerWork
	adjacent [][]uint64
	weight   []int64
	chosen   []int
	levels   []heavyLevel // by the number of chosen vertices

	owed   []int64
	common []uint64
	clique []int
}

type heavyLevel struct{ candidates, unpaid []uint64 }

func (s *heavySearch) level(depth int) heavyLevel {
	if depth == len(s.levels) {
		s.levels = append(s.levels, heavyLevel{make([]uint64, len(s.common)), make([]uint64, len(s.common))})
	}
	return s.levels[depth]
}

// heavier reports whether a stable set of candidates weighs more than room, and then leaves it in chosen.
func (s *heavySearch) heavier(room int64) (bool, error) {
	if room < 0 {
		return true, nil
	}
	here, next := s.level(len(s.chosen)), s.level(len(s.chosen)+1)
	if err := s.pay(here, room); err != nil {
		return false, err
	}
	// Such a set has an unpaid vertex. Each is tried, and then is a candidate no more.
	for w, word := range slices.Backward(here.unpaid) {
		for word != 0 {
			bit := bits.Len64(word) - 1
			v := 64*w + bit
			word &^= 1 << bit
			here.candidates[w] &^= 1 << bit
			for i, neighbors := range s.adjacent[v] {
				next.candidates[i] = here.candidates[i] &^ neighbors
			}
			s.chosen = append(s.chosen, v)
			if found, err := s.heavier(room - s.weight[v]); found || err != nil {
				return found, err
			}
			s.chosen = s.chosen[:len(s.chosen)-1]
		}
	}
	return false, nil
}

// pay spends at most room on cliques of candidates; a payment to a clique counts towards the weight of each
// member. A stable set meets a clique at most once, so the sets of fully paid vertices weigh at most room.
func (s *heavySearch) pay(l heavyLevel, room int64) error {
	copy(l.unpaid, l.candidates)
	steps := 16 + 3*len(l.unpaid)
	for w, word := range l.unpaid {
		for ; word != 0; word &= word - 1 {
			v := 64*w + bits.TrailingZeros64(word)
			s.owed[v] = s.weight[v]
			steps++
		}
	}
	for room > 0 {
		payment := room
		s.clique = s.clique[:0]
		copy(s.common, l.unpaid)
		for w := range s.common {
			for s.common[w] != 0 {
				v := 64*w + bits.TrailingZeros64(s.common[w])
				s.clique, payment = append(s.clique, v), min(payment, s.owed[v])
				for i, neighbors := range s.adjacent[v] {
					s.common[i] &= neighbors
				}
			}
		}
		if len(s.clique) == 0 {
			break
		}
		room -= payment
		for _, v := range s.clique {
			if s.owed[v] -= payment; s.owed[v] == 0 {
				l.unpaid[v/64] &^= 1 << (v % 64)
			}
		}
		if steps += (len(s.clique) + 1) * (len(s.common) + 2); steps > 1<<20 {
			if err := s.work.spend(steps); err != nil {
				return err
			}
			steps = 0
		}
	}
	return s.work.spend(steps)
}
