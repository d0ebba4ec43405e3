package bound

import (
	"slices"
	"testing"

	"bchromatic/internal/bitset"
	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

// fewestMissed is the least number of eligible vertices that count disjoint pairs of the owners miss together,
// by trying all choices.
func fewestMissed(l *level, owners []owner, count int, used []int, missed bitset.Set) int {
	if count == 0 {
		return missed.Count()
	}
	fewest := len(l.eligible)
	for i, o := range owners {
		for _, w := range o.mates {
			if slices.Contains(used, o.vertex) || slices.Contains(used, int(w)) {
				continue
			}
			more := l.all()
			more.And(l.misses[o.vertex], l.misses[w])
			more.Or(more, missed)
			fewest = min(fewest, fewestMissed(l, owners[i+1:], count-1, append(used, o.vertex, int(w)), more))
		}
	}
	return fewest
}

func TestPairProfileNeverOverstatesWhatPairsMiss(t *testing.T) {
	tight := 0
	for seed := range 12 {
		l := newLevel(testkit.Random(uint64(seed), 18, 0.25+0.03*float64(seed)), 2+seed%5)
		work := newStepLimit(t.Context(), unlimited)
		owners, err := l.owners(work)
		if err != nil {
			t.Fatal(err)
		}
		profile, err := l.profilePairs(t.Context(), owners)
		if err != nil {
			t.Fatal(err)
		}
		for count := 1; count <= 3; count++ {
			got, exact := profile[count-1], fewestMissed(l, owners, count, nil, bitset.New(len(l.eligible)))
			if got > exact {
				t.Errorf("seed %d: %d pairs can miss as few as %d, not %d", seed, count, exact, got)
			}
			if got == exact && count > 1 && exact > 0 {
				tight++
			}
		}
	}
	if tight == 0 {
		t.Error("the profile is never exact, so an error of one would pass")
	}
}

func TestMatchingNeverOverstatesWhatPairsMiss(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector, and on one thread")
	}
	tight := 0
	for seed := range 240 {
		n := 14 + seed%9
		g := testkit.Random(uint64(seed), n, 0.45+0.05*float64(seed%5))
		l := newLevel(g, n/3+1+seed%4)
		singletons := l.mostSingletons(t.Context())
		count := 3*l.k - n - 2*singletons
		if l.spare() < 0 || singletons > mostSingletons || count < 2 || count > 4 {
			continue
		}
		owners, err := l.owners(newStepLimit(t.Context(), unlimited))
		if err != nil {
			t.Fatal(err)
		}
		left, err := verify.MatchingCount(t.Context(), g, l.k, singletons)
		if err != nil {
			t.Fatal(err)
		}
		got, exact := len(l.eligible)-left.Value, fewestMissed(l, owners, count, nil, bitset.New(len(l.eligible)))
		if got > exact {
			t.Errorf("seed %d: %d pairs can miss as few as %d, not %d", seed, count, exact, got)
		}
		if got == exact && exact > 0 {
			tight++
		}
	}
	if tight == 0 {
		t.Error("the count is never exact, so an error of one would pass")
	}
}
