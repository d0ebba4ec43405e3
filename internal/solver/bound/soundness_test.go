package bound

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"bchromatic/instances"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/solver/small"
	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

// A refuter applies one rule alone, and reports whether it rules out k colors or more.
type refuter func(ctx context.Context, g *graph.Graph, k int) bool

const testSteps = 5e6

func byCertificate(offer func(*graph.Graph) certificate) refuter {
	return func(_ context.Context, g *graph.Graph, k int) bool { return offer(g).UpperBound < k }
}

func byChecker(rule string) refuter {
	return func(ctx context.Context, g *graph.Graph, k int) bool {
		_, err := certify(ctx, g, certificate{Rule: rule, UpperBound: k - 1}, verify.ShortSteps)
		return err == nil
	}
}

var refuters = map[string]refuter{
	ruleMDegree:   byCertificate(mDegreeBound),
	ruleStableSet: byCertificate(stableSetBound),
	ruleClique:    byCertificate(cliqueBound),
	ruleWitness: func(ctx context.Context, g *graph.Graph, k int) bool {
		return newLevel(g, k).strike(newStepLimit(ctx, testSteps)).spare() < 0
	},
	ruleSingleton: func(ctx context.Context, g *graph.Graph, k int) bool {
		n := g.Vertices()
		return 2*k > n && newLevel(g, k).refuteSingletons(newStepLimit(ctx, testSteps), 2*k-n, nil) == nil
	},
	"checker's witness":   byChecker(ruleWitness),
	"checker's singleton": byChecker(ruleSingleton),
	"checker's exhaustive": func(ctx context.Context, g *graph.Graph, k int) bool {
		return g.Vertices() <= 12 && byChecker("exhaustive")(ctx, g, k)
	},
}

// solved is a graph with its exact b-chromatic number.
type solved struct {
	name   string
	g      *graph.Graph
	colors int
}

// some is all of count, or a sixth in a short run. The race detector makes the searches many times slower.
func some(count int) iter.Seq[int] {
	stride := 1
	if testing.Short() {
		stride = 6
	}
	return func(yield func(int) bool) {
		for i := 0; i < count; i += stride {
			if !yield(i) {
				return
			}
		}
	}
}

func randomSolved(count int) []solved {
	graphs := []solved{{"crown", testkit.Crown(5), 5}, {"cube", testkit.Crown(4), 4}}
	for seed := range some(count) {
		n, p := 5+seed%7, 0.05+0.1*float64(seed/7%10)
		g := testkit.Random(uint64(seed), n, p)
		graphs = append(graphs, solved{fmt.Sprintf("seed %d", seed), g, slices.Max(testkit.Spectrum(g))})
	}
	return graphs
}

func oracleSolved(t *testing.T) []solved {
	var graphs []solved
	oracles := testkit.Oracles(t)
	for i := range some(len(oracles)) {
		oracle := oracles[i]
		graphs = append(graphs, solved{fmt.Sprintf("oracle %d %s", len(graphs), oracle.Name), oracle.Graph, oracle.BChromatic})
	}
	return graphs
}

// forSolved runs a test on the graphs that exhaustive search solves here, and on those of the outside data.
func forSolved(t *testing.T, test func(*testing.T, []solved)) {
	t.Run("random", func(t *testing.T) { test(t, randomSolved(280)) })
	t.Run("oracles", func(t *testing.T) { test(t, oracleSolved(t)) })
}

func TestNoRuleRefutesAnOptimum(t *testing.T) {
	forSolved(t, func(t *testing.T, graphs []solved) {
		for name, refutes := range refuters {
			useful := 0
			for _, s := range graphs {
				for k := 1; k <= s.colors; k++ { // holes in the spectrum too
					if refutes(t.Context(), s.g, k) {
						t.Errorf("%s refutes %d colors or more on %s, which has %d", name, k, s.name, s.colors)
					}
				}
				if refutes(t.Context(), s.g, s.colors+1) {
					useful++
				}
			}
			if useful == 0 {
				t.Errorf("%s is never tight, so this test shows nothing of it", name)
			}
		}
	})
}

// Both are complete on small graphs, so two programs that share no code must agree.
func TestCheckerAgreesWithTheSolver(t *testing.T) {
	for seed := range some(150) {
		g := testkit.Random(uint64(seed), 8+seed%25, 0.3+0.07*float64(seed%10))
		for k := 2; k <= g.MDegree(); k++ {
			for _, rule := range []string{ruleWitness, ruleSingleton} {
				if solver, checker := refuters[rule](t.Context(), g, k), byChecker(rule)(t.Context(), g, k); solver != checker {
					t.Errorf("seed %d, %s at %d: the solver refutes: %t, the checker: %t", seed, rule, k, solver, checker)
				}
			}
		}
	}
}

func checkDecided(t *testing.T, s solved, k int, coloring graph.Coloring) {
	t.Helper()
	if k > s.colors {
		if coloring != nil {
			t.Errorf("%s has %d colors, yet there is a solution for %d", s.name, s.colors, k)
		}
		return
	}
	if proof, err := verify.BColoring(s.g, coloring); err != nil || proof.Colors < k {
		t.Errorf("%s has %d colors, but for %d or more the answer is %v (%v)", s.name, s.colors, k, coloring, err)
	}
}

func TestDirectSearchIsExact(t *testing.T) {
	forSolved(t, func(t *testing.T, graphs []solved) {
		for _, s := range graphs {
			sets := stableSets(s.g)
			if s.g.Vertices() > 16 || sets == nil {
				continue
			}
			prepared := newSmallGraph(t.Context(), s.g, sets)
			for k := max(1, s.colors-1); k <= s.colors+1; k++ {
				coloring, err := newLevel(s.g, k).searchDirectly(newStepLimit(t.Context(), unlimited), prepared)
				if err != nil {
					t.Fatal(err)
				}
				checkDecided(t, s, k, coloring)
			}
		}
	})
}

// On these, classes of one, two and three vertices mix, so each matching and the room decide some branches.
func TestDirectSearchAgreesWithTheExhaustiveOneOnDenseGraphs(t *testing.T) {
	for seed := range some(240) {
		g := testkit.Random(uint64(seed), 13+seed%8, 0.55+0.07*float64(seed/8%6))
		s := solved{fmt.Sprintf("seed %d", seed), g, small.New(t.Context(), g).BChromatic().Lower}
		prepared := newSmallGraph(t.Context(), g, stableSets(g))
		for k := s.colors; k <= s.colors+1; k++ {
			coloring, err := newLevel(g, k).searchDirectly(newStepLimit(t.Context(), unlimited), prepared)
			if err != nil {
				t.Fatal(err)
			}
			checkDecided(t, s, k, coloring)
		}
	}
}

// Circulant graphs have symmetries that move every vertex.
func TestSymmetryLosesNoColoring(t *testing.T) {
	for seed := range some(40) {
		random, n := rand.New(rand.NewPCG(uint64(seed), 0)), 9+seed%4
		builder := graph.NewBuilder(n)
		for distance := 1; distance <= n/2; distance++ {
			for v, joined := 0, random.Float64() < 0.65; joined && v < n; v++ {
				builder.AddEdge(v, (v+distance)%n)
			}
		}
		g := builder.Build()
		sets := stableSets(g)
		if sets == nil || g.Edges() == 0 {
			continue
		}
		with := newSmallGraph(t.Context(), g, sets)
		without := *with
		without.symmetries = nil
		if len(with.symmetries) < 2*n {
			t.Fatalf("seed %d: %d symmetries, fewer than the rotations and reflections", seed, len(with.symmetries))
		}
		for k := 2; k <= g.MDegree(); k++ {
			got, _ := newLevel(g, k).searchDirectly(newStepLimit(t.Context(), unlimited), with)
			want, _ := newLevel(g, k).searchDirectly(newStepLimit(t.Context(), unlimited), &without)
			if (got == nil) != (want == nil) {
				t.Errorf("seed %d at %d: %v with symmetries, %v without", seed, k, got, want)
			}
		}
	}
}

// Each rule runs alone and from no coloring, so it goes down as far as it can. The checker sees each certificate.
func TestEachRuleAloneIsSoundAndTheExactOnesAreExact(t *testing.T) {
	graphs := slices.DeleteFunc(randomSolved(280), func(s solved) bool { return Cheap(s.g).Value == s.colors })
	g := testkit.Random(136, 8, 0.95) // the rule matching is tight on it, and a short run would pass it over
	graphs = append(graphs, solved{"seed 136", g, slices.Max(testkit.Spectrum(g))})
	for _, r := range rules {
		stride, tight := 1, 0
		if r.needsChild {
			stride = max(1, len(graphs)/5)
		}
		for i := 0; i < len(graphs); i += stride {
			s := graphs[i]
			result := only(t, s.g, r.name, 1, 1+i%2)
			exact := r.needsChild || !r.certifies
			if b := result.Bound; b.Value < s.colors || exact && (b.Value > s.colors || result.Coloring.Colors() != s.colors) {
				t.Errorf("%s on %s: %d by %s and %d colors, want %d", r.name, s.name, b.Value, b.Rule, result.Coloring.Colors(), s.colors)
			}
			if result.Bound.Value == s.colors {
				tight++
			}
		}
		if tight == 0 {
			t.Errorf("%s is never tight, so this test shows nothing of it", r.name)
		}
	}
}

// planted builds a graph around a b-coloring, whose classes have the given sizes in turn. It adds no more
// edges to G(n, p) than the b-vertices need.
func planted(seed uint64, k int, sizes []int, p float64) (*graph.Graph, graph.Coloring) {
	random := rand.New(rand.NewPCG(seed, 1))
	var coloring graph.Coloring
	for color := range k {
		coloring = append(coloring, slices.Repeat([]int{color}, sizes[color%len(sizes)])...)
	}
	random.Shuffle(len(coloring), func(i, j int) { coloring[i], coloring[j] = coloring[j], coloring[i] })
	builder, adjacent := graph.NewBuilder(len(coloring)), map[[2]int]bool{}
	join := func(u, v int) {
		builder.AddEdge(u, v)
		adjacent[[2]int{u, v}], adjacent[[2]int{v, u}] = true, true
	}
	for u := range coloring {
		for v := range u {
			if coloring[u] != coloring[v] && random.Float64() < p {
				join(u, v)
			}
		}
	}
	classes := coloring.Classes()
	for own := range classes {
		v := classes[own][0]
		for color, class := range classes {
			if color != own && !slices.ContainsFunc(class, func(u int) bool { return adjacent[[2]int{u, v}] }) {
				join(v, class[random.IntN(len(class))])
			}
		}
	}
	return builder.Build(), coloring
}

// checkRulesAllow tests the rules against a b-coloring, and the counts of small classes against its own.
func checkRulesAllow(t *testing.T, name string, g *graph.Graph, coloring graph.Coloring, rules ...string) {
	t.Helper()
	proof, err := verify.BColoring(g, coloring)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	k, withSize := proof.Colors, map[int]int{}
	for _, rule := range rules {
		if refuters[rule](t.Context(), g, k) {
			t.Errorf("%s refutes the %d colors of %s", rule, k, name)
		}
	}
	for _, class := range coloring.Classes() {
		withSize[len(class)]++
	}
	l := newLevel(g, k)
	if l.refuteSingletons(newStepLimit(t.Context(), testSteps), withSize[1], nil) == nil {
		t.Errorf("%s has %d classes of one vertex, which the singleton search rules out", name, withSize[1])
	}
	if g.Vertices() > 130 {
		return
	}
	owners, err := l.owners(newStepLimit(t.Context(), unlimited))
	if err != nil {
		t.Fatal(err)
	}
	if profile, err := l.profilePairs(t.Context(), owners); err != nil || profile.most(l.spare()) < withSize[2] {
		t.Errorf("%s has %d classes of two, but the count allows %d; %v", name, withSize[2], profile.most(l.spare()), err)
	}
	if missed, err := l.missedByMatching(t.Context(), withSize[2]); err != nil || missed > l.spare() {
		t.Errorf("%s has %d classes of two, but so many would miss %d vertices; %v", name, withSize[2], missed, err)
	}
	for size := 1; size <= 3; size++ {
		classes, err := listClasses(t.Context(), l, size, 1<<22)
		if err != nil {
			return // too many, so it claims nothing
		}
		if found, err := classes.setTolls(newStepLimit(t.Context(), unlimited), 6); err != nil || found.count() < k {
			t.Errorf("%s has %d colors, but the tolls allow %d; %v", name, k, found.count(), err)
		}
	}
}

func TestNoRuleRefutesAPlantedColoring(t *testing.T) {
	patterns := [][]int{{1, 2}, {2}, {1, 2, 2, 2, 2}, {2, 3}, {2, 3, 3, 3, 3, 3}, {1, 3}, {3, 4}, {1, 2, 6}}
	rules := []string{ruleMDegree, ruleStableSet, ruleClique, ruleWitness, ruleSingleton, "checker's witness"}
	count := 64
	if testing.Short() {
		count = 8
	}
	for seed := range count {
		g, coloring := planted(uint64(seed), 10+seed*7%37, patterns[seed%8], 0.1+0.2*float64(seed%5))
		name, k := fmt.Sprintf("planted graph %d", seed), coloring.Colors()
		checkRulesAllow(t, name, g, coloring, rules...)
		if g.Vertices() > 50 {
			continue
		}
		if byChecker(ruleSingleton)(t.Context(), g, k) {
			t.Errorf("the checker refutes %s", name)
		}
		if sets := stableSets(g); sets != nil {
			found, err := newLevel(g, k).searchDirectly(newStepLimit(t.Context(), testSteps), newSmallGraph(t.Context(), g, sets))
			if found == nil && err == nil {
				t.Errorf("the direct search refutes %s", name)
			}
		}
	}
}

func benchmarkGraph(t *testing.T, name string) *graph.Graph {
	t.Helper()
	for _, row := range testkit.Table(t, "instances/dimacs/MANIFEST.tsv") {
		if row["name"] == name {
			file, err := format.ReadGraphFile(t.Context(), testkit.Shared(t, "instances/dimacs/"+row["file"]), format.GraphOptions{})
			if err != nil {
				t.Fatal(err)
			}
			return file.Graph
		}
	}
	t.Fatalf("no graph is named %s", name)
	return nil
}

func TestNoRuleRefutesAShippedColoring(t *testing.T) {
	for _, entry := range instances.Manifest() {
		shipped, found, err := instances.Shipped().Coloring(entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		if found && (!testing.Short() || entry.Vertices <= 50) {
			checkRulesAllow(t, entry.Name, benchmarkGraph(t, entry.Name), shipped.Coloring,
				ruleMDegree, ruleStableSet, ruleClique, ruleWitness, ruleSingleton)
		}
	}
}
