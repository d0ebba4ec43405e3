package seed_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"bchromatic/instances"
	"bchromatic/internal/catalog"
	"bchromatic/internal/catalog/catalogtest"
	"bchromatic/internal/graph"
	"bchromatic/internal/graph/generate"
	"bchromatic/internal/seed"
	"bchromatic/internal/solver/greedy"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// emptyFolder is the instances folder of a release without results of its own.
func emptyFolder(t *testing.T) instances.Folder {
	dir := t.TempDir()
	for _, sub := range []string{"colorings", "bounds"} {
		if err := os.Mkdir(filepath.Join(dir, sub), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return must(instances.OpenFolder(dir))
}

func TestANewAndAnUpgradedCatalogShowWhatIsShipped(t *testing.T) {
	if testing.Short() {
		t.Skip("seeds a whole catalog twice")
	}
	t.Parallel()
	upgraded := catalogtest.Empty(t)
	must(upgraded.Merge(t.Context(), must(seed.Listings(emptyFolder(t).Results))))
	if paper := must(upgraded.Summary(t.Context(), catalog.Filter{InPaper: true})); paper.Instances != 137 || paper.Solved != 34 || paper.Improved != 0 {
		t.Errorf("the published figures alone give %+v, want 34 of 137 solved", paper)
	}
	must(seed.Merge(t.Context(), upgraded.Catalog))

	for name, c := range map[string]catalogtest.Fixture{"new": catalogtest.Seeded(t), "upgraded": upgraded} {
		if again := must(seed.Merge(t.Context(), c.Catalog)); again.Changed != 0 {
			t.Errorf("%s: a second merge changed %d instances", name, again.Changed)
		}
		if drawn := must(c.Summary(t.Context(), catalog.Filter{Collection: instances.CollectionGenerated})); drawn.Loaded != 48*5 {
			t.Errorf("%s: %d graphs of the small groups are loaded, want 240", name, drawn.Loaded)
		}
		if all := must(c.Summary(t.Context(), catalog.Filter{})); all.Loaded != 48*5+len(generate.Constructed()) {
			t.Errorf("%s: %d graphs are loaded, want the small groups and the constructed ones", name, all.Loaded)
		}
		for _, listed := range instances.Manifest() {
			checkShown(t, name, must(c.Entry(t.Context(), listed.Name)), c)
		}
	}
}

// checkShown tests that each shipped result of an instance stands, with the evidence that is due.
func checkShown(t *testing.T, kind string, entry catalog.Entry, c catalogtest.Fixture) {
	t.Helper()
	proofEvidence := catalog.Published
	if entry.GraphLoaded {
		proofEvidence = catalog.Verified
	}
	records := must(c.Records(t.Context(), entry.ID))
	expect := func(side catalog.Side, value int, evidence catalog.Evidence) {
		claim := catalog.Claim{Quantity: catalog.BChromatic, Side: side, Value: value}
		if !slices.ContainsFunc(records, func(r catalog.Record) bool { return r.Stands() && r.Claim == claim && r.Evidence == evidence }) {
			t.Errorf("%s catalog: %s has no standing %s record of %s", kind, entry.Name, evidence, claim)
		}
	}
	if coloring, found, _ := instances.Shipped().Coloring(entry.Name); found {
		expect(catalog.Lower, coloring.Coloring.Colors(), proofEvidence)
	}
	for _, bound := range must(instances.Shipped().Bounds(entry.Name)) {
		if bound.Certificate != nil && !slices.ContainsFunc(records, func(r catalog.Record) bool { return r.LongCheck && r.Value == bound.Value }) {
			expect(catalog.Upper, bound.Value, proofEvidence)
		} else {
			expect(catalog.Upper, bound.Value, catalog.Solver)
		}
	}
}

func TestShipCarriesImprovementsToAnotherCatalog(t *testing.T) {
	t.Parallel()
	const name = "queen5_5"
	folder := emptyFolder(t)
	release := func() []catalog.Listing {
		return slices.DeleteFunc(must(seed.Listings(folder.Results)), func(l catalog.Listing) bool { return l.Name != name })
	}
	source := catalogtest.Empty(t)
	must(source.Merge(t.Context(), release()))
	entry := must(source.Entry(t.Context(), name))
	coloring := greedy.BColoring(must(source.Graph(t.Context(), entry.Instance)), nil)
	must(source.Submit(t.Context(), catalog.Submission{Instance: name, Proof: catalog.Proof{Coloring: coloring}, Credit: catalog.Credit{Contributor: "ada"}}))
	run := must(source.StartRun(t.Context(), catalog.RunSpec{Instance: name, Method: "ip", Command: "runner solve"}))
	must(source.FinishRun(t.Context(), run.ID, catalog.RunEnd{
		Status: catalog.RunTimeLimit, Findings: []catalog.Finding{{Bound: &catalog.Bound{Value: 12, Rule: "mip", Reason: "A dual bound."}}},
	}))
	source.Add(t, "not in the manifest", graph.FromEdges(2, [2]int{0, 1}))

	for _, want := range []int{2, 0} {
		if report := must(seed.Ship(t.Context(), source.Catalog, folder)); len(report.Written) != want || report.Refused != nil {
			t.Fatalf("the report is %+v, want %d written", report, want)
		}
	}
	for _, c := range []catalogtest.Fixture{catalogtest.Empty(t), source} {
		must(c.Merge(t.Context(), release()))
		entry := must(c.Entry(t.Context(), name))
		var got []string
		for _, r := range must(c.Records(t.Context(), entry.ID)) {
			if r.Quantity == catalog.BChromatic && !r.IsMDegree() {
				got = append(got, fmt.Sprint(r.Claim, " ", r.Evidence, " ", r.Contributor))
			}
		}
		if want := []string{fmt.Sprintf("χ_b ≥ %d verified ada", coloring.Colors()), "χ_b ≤ 12 solver bchromatic runner"}; !slices.Equal(got, want) {
			t.Errorf("the records are %q, want %q", got, want)
		}
	}
}
