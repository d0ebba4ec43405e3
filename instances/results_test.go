package instances_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"bchromatic/instances"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/graph/generate"
	"bchromatic/internal/testkit"
	"bchromatic/internal/verify"
)

// Every shipped file is named for a manifest graph, reads, says how it was
// made, and agrees with the others. This needs no graph.
func TestShippedResultsAreCompleteAndConsistent(t *testing.T) {
	for _, path := range slices.Concat(glob(t, "colorings/*.json"), glob(t, "bounds/*.json"), glob(t, "chromatic/*/*.json")) {
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		if entry, _ := instances.Lookup(name); entry.Name != name {
			t.Errorf("%s is not named for a manifest graph", path)
		}
	}
	for _, entry := range instances.Manifest() {
		coloring, found, bounds := shipped(t, instances.BChromatic, entry.Name)
		colors := coloring.Coloring.Colors()
		ownRun := coloring.Method != "" && coloring.Version != "" && coloring.Threads > 0
		if found && (len(coloring.Coloring) != entry.Vertices || colors > entry.MDegree ||
			coloring.Date.IsZero() || !ownRun && coloring.Contributor == "") {
			t.Errorf("%s: %d colors on %d vertices, by %q of version %q on %d threads",
				entry.Name, colors, len(coloring.Coloring), coloring.Method, coloring.Version, coloring.Threads)
		}
		for _, bound := range bounds {
			if bound.Value < colors || bound.Value > entry.MDegree || bound.Date.IsZero() {
				t.Errorf("%s: the bound %d of %v is not between the coloring, %d, and m(G), %d",
					entry.Name, bound.Value, bound.Date, colors, entry.MDegree)
			}
			if row, ok := instances.LookupPaperRow(entry.Name); ok && bound.Value < row.Lower() {
				t.Errorf("%s: the bound %d is below the %d colors of Melo et al.", entry.Name, bound.Value, row.Lower())
			}
		}
	}
}

// The long certificates take many minutes, so only their beginnings are checked here; catalog audit --deep checks them to the end.
func TestShippedResultsPassTheChecker(t *testing.T) {
	for _, entry := range instances.Listed() {
		t.Run(entry.Name, func(t *testing.T) {
			if testing.Short() && entry.Edges > 10_000 {
				t.Skip("a large graph")
			}
			t.Parallel()
			g := graphOf(t, entry)
			coloring, found, bounds := shipped(t, instances.BChromatic, entry.Name)
			if _, err := verify.BColoring(g, coloring.Coloring); found && err != nil {
				t.Error(err)
			}
			proper, found, lowerBounds := shipped(t, instances.Chromatic, entry.Name)
			if err := verify.Proper(g, proper.Coloring); found && err != nil {
				t.Error(err)
			}
			for _, bound := range lowerBounds {
				if bound.Value > proper.Coloring.Colors() {
					t.Errorf("χ ≥ %d is shipped beside a coloring with %d colors", bound.Value, proper.Coloring.Colors())
				}
			}
			for _, bound := range slices.Concat(bounds, lowerBounds) {
				if bound.Steps > verify.ShortSteps {
					if err := beginCheck(t.Context(), g, bound.Certificate); !errors.Is(err, verify.ErrTooMuchWork) {
						t.Errorf("the beginning of a long check ends with %v", err)
					}
				} else if err := bound.Check(t.Context(), g); err != nil {
					t.Error(err)
				}
			}
		})
	}
}

func beginCheck(ctx context.Context, g *graph.Graph, certificate []byte) error {
	_, err := verify.Check{Steps: verify.ShortSteps / 10}.Certificate(ctx, g, certificate)
	return err
}

func shipped(t *testing.T, q instances.Quantity, name string) (instances.Coloring, bool, []instances.Bound) {
	t.Helper()
	coloring, found, err := instances.Shipped().Of(q).Coloring(name)
	if err != nil {
		t.Fatal(err)
	}
	bounds, err := instances.Shipped().Of(q).Bounds(name)
	if err != nil {
		t.Fatal(err)
	}
	return coloring, found, bounds
}

// graphOf builds the graph, or reads it from the outside data, and holds it against its entry.
func graphOf(t *testing.T, entry instances.Entry) *graph.Graph {
	t.Helper()
	var g *graph.Graph
	if recipe, ok := generate.Lookup(entry.Name); ok {
		g = recipe.Build()
	} else {
		paths := glob(t, filepath.Join(testkit.Shared(t, "instances/dimacs"), entry.Name+".*"))
		if len(paths) != 1 {
			t.Fatalf("the outside data has %v for this graph", paths)
		}
		file, err := format.ReadGraphFile(t.Context(), paths[0], format.GraphOptions{})
		if err != nil {
			t.Fatal(err)
		}
		g = file.Graph
	}
	if g.Vertices() != entry.Vertices || g.Edges() != entry.Edges || g.MDegree() != entry.MDegree ||
		g.Fingerprint() != entry.Fingerprint {
		t.Fatalf("the graph is not that of %+v", entry)
	}
	return g
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func newFolder(t *testing.T) (instances.Folder, *graph.Graph) {
	t.Helper()
	dir := t.TempDir()
	if _, err := instances.OpenFolder(dir); err == nil {
		t.Fatal("an empty folder was opened")
	}
	for _, sub := range []string{"colorings", "bounds"} {
		if err := os.Mkdir(filepath.Join(dir, sub), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	folder, err := instances.OpenFolder(dir)
	if err != nil {
		t.Fatal(err)
	}
	recipe, _ := generate.Lookup("myciel4")
	return folder, recipe.Build()
}

// b-colorings of myciel4, whose m(G) is 7.
var (
	fiveColors = graph.Coloring{0, 1, 2, 3, 0, 0, 1, 2, 4, 0, 3, 2, 1, 4, 2, 1, 2, 4, 4, 1, 4, 3, 0}
	sixColors  = graph.Coloring{0, 1, 2, 2, 3, 4, 1, 0, 4, 3, 2, 5, 3, 5, 1, 1, 3, 1, 0, 5, 3, 5, 2}
)

func TestFolderKeepsOnlyBetterColorings(t *testing.T) {
	folder, g := newFolder(t)
	for i, step := range []struct {
		coloring graph.Coloring
		kept     bool
	}{{fiveColors, true}, {fiveColors, false}, {sixColors, true}, {fiveColors, false}} {
		kept, err := folder.KeepColoring(g,
			instances.Coloring{Coloring: step.coloring, Method: "search", Seed: uint64(i), Seconds: 0.12345})
		if kept != step.kept || err != nil {
			t.Errorf("step %d: kept %v, %v", i, kept, err)
		}
	}
	if _, err := folder.KeepColoring(g, instances.Coloring{Coloring: make(graph.Coloring, g.Vertices())}); err == nil {
		t.Error("what is no b-coloring was taken")
	}
	if _, err := folder.KeepColoring(graph.FromEdges(2, [2]int{0, 1}),
		instances.Coloring{Instance: "myciel4", Coloring: graph.Coloring{0, 1}}); err == nil {
		t.Error("a graph outside the manifest was taken")
	}
	got, found, err := folder.Coloring("myciel4")
	if !found || !slices.Equal(got.Coloring, sixColors) || got.Seed != 2 || got.Seconds != 0.123 || got.Date.IsZero() {
		t.Errorf("the folder holds %+v, %v", got, err)
	}
}

func TestFolderKeepsEveryPointOfARun(t *testing.T) {
	folder, _ := newFolder(t)
	run := instances.Run{Campaign: "trial", Method: "search"}
	for i := range 100 {
		run.Trace = append(run.Trace, [3]float64{float64(i), float64(i + 1), 0})
	}
	if _, err := folder.KeepRuns("myciel4", []instances.Run{run}); err != nil {
		t.Fatal(err)
	}
	if held, err := folder.Runs("myciel4"); err != nil || len(held) != 1 || !slices.Equal(held[0].Trace, run.Trace) {
		t.Errorf("the folder holds %+v, %v", held, err)
	}
}

func TestSimultaneousWritersLeaveTheBest(t *testing.T) {
	folder, g := newFolder(t)
	var group sync.WaitGroup
	for _, coloring := range slices.Repeat([]graph.Coloring{fiveColors, sixColors, fiveColors}, 5) {
		group.Go(func() {
			if _, err := folder.KeepColoring(g, instances.Coloring{Coloring: coloring}); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if got, _, err := folder.Coloring("myciel4"); got.Coloring.Colors() != 6 {
		t.Errorf("the folder holds %+v, %v", got, err)
	}
}

func TestFolderKeepsTheLeastBoundOfEachKind(t *testing.T) {
	folder, g := newFolder(t)
	if _, err := folder.KeepColoring(g, instances.Coloring{Coloring: sixColors}); err != nil {
		t.Fatal(err)
	}
	solved := func(value int) instances.Bound {
		return instances.Bound{Value: value, Rule: "r", Reason: "Why.", Command: "runner bound"}
	}
	certified := func(value, proved int) instances.Bound {
		certificate := fmt.Appendf(nil, `{"format": %q, "rule": "m-degree", "upper_bound": %d}`, verify.CertificateFormat, proved)
		return instances.Bound{Value: value, Rule: "m-degree", Reason: "Why.", Certificate: certificate}
	}
	for i, step := range []struct {
		bound instances.Bound
		want  string // the values held afterwards, c marking a certificate; or part of the error
	}{
		{solved(8), "8"}, {certified(9, 9), "9c 8"}, {solved(9), "9c 8"}, {certified(8, 8), "8c"}, {solved(8), "8c"},
		{solved(6), "8c 6"}, {certified(7, 7), "7c 6"},
		{solved(5), "has 6 colors"}, {certified(6, 6), "does not prove"}, {certified(6, 7), "proves 7, not 6"},
		{instances.Bound{Value: 5, Rule: "r", Reason: "Why."}, "needs a certificate"},
	} {
		if _, err := folder.KeepBound(t.Context(), g, step.bound); err != nil {
			if !strings.Contains(err.Error(), step.want) {
				t.Errorf("step %d: %v; want %q", i, err, step.want)
			}
			continue
		}
		bounds, err := folder.Bounds("myciel4")
		var held []string
		for _, bound := range bounds {
			held = append(held, fmt.Sprint(bound.Value)+strings.Repeat("c", min(1, len(bound.Certificate))))
		}
		if got := strings.Join(held, " "); got != step.want {
			t.Errorf("step %d: the folder holds %q (%v), want %q", i, got, err, step.want)
		}
	}
}

func TestFolderKeepsALargeCertificateInAFileOfItsOwn(t *testing.T) {
	folder, g := newFolder(t)
	stamps := map[string]bool{}
	for _, value := range []int{9, 8} {
		certificate := fmt.Appendf(nil, `{"format": %q, "rule": "m-degree", %s "upper_bound": %d}`,
			verify.CertificateFormat, strings.Repeat(" ", 10_000), value)
		if _, err := folder.KeepBound(t.Context(), g,
			instances.Bound{Value: value, Rule: "m-degree", Reason: "Why.", Certificate: certificate}); err != nil {
			t.Fatal(err)
		}
		bounds, err := folder.Bounds("myciel4")
		if err != nil || len(bounds) != 1 || !slices.Equal(bounds[0].Certificate, certificate) {
			t.Fatalf("the folder holds %d bounds, or another certificate (%v)", len(bounds), err)
		}
		stamp, _ := folder.Stamp("myciel4")
		stamps[stamp] = true
	}
	if files := glob(t, filepath.Join(filepath.Dir(t.TempDir()), "*", "bounds", "*.gz")); len(files) != 1 || len(stamps) != 2 {
		t.Errorf("the certificates are %q, under %d stamps", files, len(stamps))
	}
}

func TestFolderImprovesDownwardsForChi(t *testing.T) {
	folder, g := newFolder(t)
	chi := folder.Of(instances.Chromatic)
	for i, coloring := range []graph.Coloring{sixColors, fiveColors, sixColors} {
		if kept, err := chi.KeepColoring(g, instances.Coloring{Coloring: coloring}); kept != (i < 2) || err != nil {
			t.Errorf("coloring %d: kept %v, %v", i, kept, err)
		}
	}
	for _, step := range []struct {
		value int
		want  string
	}{{3, "true <nil>"}, {4, "true <nil>"}, {2, "false <nil>"}, {6, "has 5 colors"}} {
		kept, err := chi.KeepBound(t.Context(), g, instances.Bound{Value: step.value, Rule: "r", Reason: "Why.", Command: "c"})
		if got := fmt.Sprint(kept, " ", err); !strings.Contains(got, step.want) {
			t.Errorf("the bound %d: %s, want %s", step.value, got, step.want)
		}
	}
	if _, found, _ := folder.Coloring("myciel4"); found {
		t.Error("a coloring for χ is taken for a b-coloring")
	}
}

func TestFolderRefusesAColoringAboveItsBound(t *testing.T) {
	folder, g := newFolder(t)
	if _, err := folder.KeepBound(t.Context(), g, instances.Bound{Value: 5, Rule: "r", Reason: "Wrong.", Command: "c"}); err != nil {
		t.Fatal(err)
	}
	if _, err := folder.KeepColoring(g, instances.Coloring{Coloring: sixColors}); err == nil ||
		!strings.Contains(err.Error(), "bounds/myciel4.json") {
		t.Errorf("got %v, want the wrong bound named", err)
	}
}

func TestDamagedResultFilesAreErrors(t *testing.T) {
	for content, want := range map[string]string{
		`{"format": 2}`: "format 2",
		`{"format": 1, "instance": "anna", "colors": 3, "coloring": [1, 2]}`: "declares 3 colors",
		`{"format": 1,`: "colorings/anna.json",
	} {
		results := instances.ResultsIn(fstest.MapFS{"colorings/anna.json": {Data: []byte(content)}})
		if _, _, err := results.Coloring("anna"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", content, err, want)
		}
	}
}
