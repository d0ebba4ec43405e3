package bound

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"bchromatic/internal/bitset"
	"bchromatic/internal/graph"
	"bchromatic/internal/solver"
	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

func TestSolveFindsTheOptimumOfSmallGraphs(t *testing.T) {
	for _, s := range randomSolved(140) {
		var bounds []solver.Bound
		var reported graph.Coloring
		result, err := Solve(t.Context(), s.g, solver.Options{
			OnBound:    func(b solver.Bound) { bounds = append(bounds, b) },
			OnColoring: func(c graph.Coloring) { reported = c },
		}, Params{})
		if err != nil || result.Status != solver.Optimal || result.Bound.Value != s.colors || reported.Colors() != s.colors {
			t.Fatalf("%s has %d colors; got %+v, %v", s.name, s.colors, result, err)
		}
		for i, b := range bounds {
			if b.Rule == "" || b.Reason == "" || i > 0 && b.Value >= bounds[i-1].Value {
				t.Errorf("%s: bound %d is %+v", s.name, i, b)
			}
			if b.Certificate == nil {
				continue
			}
			if claim, err := verify.Certificate(t.Context(), s.g, b.Certificate); err != nil || claim.Value != b.Value {
				t.Errorf("%s: %s is checked as %+v, %v", s.name, b.Certificate, claim, err)
			}
		}
	}
}

func TestBenchmarkBounds(t *testing.T) {
	for _, want := range []struct {
		name, rule string
		value      int
		certified  bool
	}{
		{"fpsol2.i.1", ruleWitness, 77, true},
		{"johnson8-2-4", ruleDirect, 9, false},
		{"r250.1", ruleDecision, 12, false},
		{"MANN_a27", rulePartition, 144, false},
	} {
		if testing.Short() && !want.certified {
			continue
		}
		result, err := Solve(t.Context(), benchmarkGraph(t, want.name), solver.Options{}, Params{Lower: func() int { return want.value }})
		if b := result.Bound; err != nil || b.Value != want.value || b.Rule != want.rule || (b.Certificate != nil) != want.certified {
			t.Errorf("%s: got %d by %s, %v; want %+v", want.name, b.Value, b.Rule, err, want)
		}
	}
}

func TestPairsRuleGoesBelowHalfTheVertices(t *testing.T) {
	result, err := Solve(t.Context(), testkit.Random(1, 220, 0.5), solver.Options{}, Params{GiveUpEarly: true})
	if err != nil || result.Status != solver.Finished || result.Bound.Rule != rulePairs || result.Bound.Value > 105 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestUnfinishedSearchesProveNothing(t *testing.T) {
	g := testkit.Random(3, 30, 0.8)
	l, spent := newLevel(g, 19), func() *budget { return newBudget(t.Context(), 100) }
	if coloring, err := l.searchDirectly(newBudget(t.Context(), unlimited), newSmallGraph(t.Context(), g, stableSets(g))); coloring != nil || err != nil {
		t.Fatalf("the level should be refuted, got %v, %v", coloring, err)
	}
	if _, err := l.searchDirectly(spent(), newSmallGraph(t.Context(), g, stableSets(g))); !errors.Is(err, errUnfinished) {
		t.Errorf("direct search: %v", err)
	}
	if err := l.refuteSingletons(spent(), 8); !errors.Is(err, errUnfinished) {
		t.Errorf("singleton search: %v", err)
	}
	if left := len(l.strike(newBudget(t.Context(), 0)).eligible); left != len(l.eligible) {
		t.Errorf("the witness rule struck out %d vertices", len(l.eligible)-left)
	}
}

func TestKilledSolverProvesNothing(t *testing.T) {
	g, coloring := planted(1, 30, []int{3, 4}, 0.1)
	p := newProver(g, solver.Options{}, Params{})
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	l := newLevel(g, coloring.Colors())
	if err := new(program).solve(ctx, p, l, l.decisionModel(t.Context(), l.k), ruleDecision); err != nil || p.upper() < l.k {
		t.Errorf("the bound is %d for %d planted colors; %v", p.upper(), l.k, err)
	}
}

func TestCanceledSolveKeepsTheCheapBound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := testkit.Random(1, 200, 0.9)
	result, err := Solve(ctx, g, solver.Options{}, Params{})
	if err != nil || result.Status != solver.Interrupted || result.Bound.Value != Cheap(g).Value {
		t.Errorf("got %+v, %v", result, err)
	}
}

// Without a deadline the singleton search on this graph would never end.
func TestSolveStopsWhenLowerMeetsTheBound(t *testing.T) {
	var lower atomic.Int64
	result, err := Solve(t.Context(), testkit.Random(1, 300, 0.9), solver.Options{OnBound: func(b solver.Bound) {
		if b.Rule == ruleSingleton {
			lower.Store(int64(b.Value))
		}
	}}, Params{Lower: func() int { return int(lower.Load()) }})
	if err != nil || result.Status != solver.Optimal {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestSolveRefusesALowerBoundAboveItsOwn(t *testing.T) {
	result, err := Solve(t.Context(), testkit.Crown(4), solver.Options{}, Params{Lower: func() int { return 5 }})
	if !errors.Is(err, ErrContradiction) || result.Status != solver.Failed {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestSolveWithoutNode(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	result, err := Solve(t.Context(), testkit.Random(1, 60, 0.2), solver.Options{}, Params{})
	if err != nil || result.Status != solver.Finished || !strings.Contains(result.Note, "Node.js") {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestSolveOnExtremeGraphs(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"no vertex": graph.NewBuilder(0).Build(),
		"no edge":   graph.NewBuilder(300).Build(),
		"complete":  testkit.Random(1, 300, 1),
		"huge":      testkit.Sparse(1, graph.MaxVertices, 300_000),
	} {
		result, err := Solve(t.Context(), g, solver.Options{}, Params{GiveUpEarly: true})
		if err != nil || result.Bound.Value != g.MDegree() {
			t.Errorf("%s: got %d, %v", name, result.Bound.Value, err)
		}
	}
}

func TestLeastRefutedFindsEveryThreshold(t *testing.T) {
	for _, find := range []func(int, int, func(int) bool) int{leastRefuted, bisect} {
		for threshold := 0; threshold <= 45; threshold++ {
			if got, want := find(3, 40, func(k int) bool { return k >= threshold }), min(max(threshold, 4), 41); got != want {
				t.Errorf("threshold %d: got %d, want %d", threshold, got, want)
			}
		}
	}
}

func TestRatiosNeverUnderstateTheLargest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var histogram ratios
		values := make([]int, random.IntN(40))
		for i := range values {
			values[i] = random.IntN(1<<ratioBits + 1)
			histogram.add(values[i])
		}
		slices.Sort(values)
		count, want := random.IntN(45), 0
		for _, value := range values[max(0, len(values)-count):] {
			want += value
		}
		if got := histogram.largest(count); got < want || got > want+count<<bucketBits {
			t.Fatalf("the %d largest of %v: got %d, want %d or a little more", count, values, got, want)
		}
	}
}

func TestLargestOverlapMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		n, u, w := 1+random.IntN(300), random.IntN(6), random.IntN(6)
		sets := bitset.Matrix(2+random.IntN(30), n)
		for _, set := range sets {
			for range random.IntN(n) {
				set.Add(random.IntN(n))
			}
		}
		var blocks table
		probe, want := sets[0], 0
		for _, set := range sets[1:] {
			mate := random.IntN(6)
			if blocks.add(set, mate); mate != u && mate != w {
				want = max(want, probe.CountAnd(set)*reciprocal(set.Count()))
			}
		}
		fast, portable := largestOverlap(probe, blocks.words, u, w), largestOverlapPortable(probe, blocks.words, u, w)
		if fast != want || portable != want {
			t.Fatalf("got %d, and %d portably; want %d", fast, portable, want)
		}
	}
}
