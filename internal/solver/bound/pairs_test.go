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

func TestNoCountOverstatesWhatPairsMiss(t *testing.T) {
	tight := map[string]int{}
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
			exact := fewestMissed(l, owners, count, nil, bitset.New(len(l.eligible)))
			matched, err := l.missedByMatching(t.Context(), count)
			if err != nil {
				t.Fatal(err)
			}
			for rule, got := range map[string]int{rulePairs: profile[count-1], ruleMatching: matched} {
				if got > exact {
					t.Errorf("seed %d: %d pairs can miss as few as %d, not %d as by %s", seed, count, exact, got, rule)
				}
				if got == exact && count > 1 && exact > 0 {
					tight[rule]++
				}
			}
		}
	}
	if len(tight) < 2 {
		t.Errorf("a count is never exact, so an error of one would pass: %v", tight)
	}
}

// The pairs of the last graph miss more vertices than a word holds.
func TestCheckerCountsAMatchingAsTheSolverDoes(t *testing.T) {
	sizes := []int{20, 31, 42, 53, 64, 75, 200}
	if testing.Short() {
		sizes = sizes[:3]
	}
	for _, n := range sizes {
		g := testkit.Random(uint64(n), n, 0.48)
		l := newLevel(g, 2*n/5)
		c := certificate{Rule: ruleMatching, UpperBound: n, Level: l.k, Singletons: l.mostSingletons(t.Context())}
		pairs := max(0, 3*l.k-n-2*c.Singletons)
		missed, err := l.missedByMatching(t.Context(), pairs)
		b, checkErr := certify(t.Context(), g, c, 0)
		if want := verify.MatchingReason(&c, pairs, missed, len(l.eligible)); err != nil || b.Reason != want {
			t.Errorf("%d vertices: the solver has %q, %v; the checker %q, %v", n, want, err, b.Reason, checkErr)
		}
		c.UpperBound = len(l.eligible) - missed - 1
		if _, err := certify(t.Context(), g, c, verify.ShortSteps); err == nil {
			t.Errorf("%d vertices: the checker accepts a bound below the count", n)
		}
	}
}
