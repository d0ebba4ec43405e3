package seed_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"bchromatic/instances"
	"bchromatic/internal/catalog"
	"bchromatic/internal/catalog/campaign"
	"bchromatic/internal/catalog/catalogtest"
	"bchromatic/internal/catalog/report"
	"bchromatic/internal/graph"
	"bchromatic/internal/graph/generate"
	"bchromatic/internal/solver/greedy"
	"bchromatic/internal/transfer/seed"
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
	must(upgraded.Merge(t.Context(), must(seed.Instances(emptyFolder(t).Results))))
	if paper := must(upgraded.Summary(t.Context(), catalog.Filter{InPaper: true})); paper.Instances != 137 ||
		paper.Solved != 34 || paper.Improved != 0 {
		t.Errorf("the published figures alone give %+v, want 34 of 137 solved", paper)
	}
	must(seed.Merge(t.Context(), upgraded.Catalog))

	for name, c := range map[string]catalogtest.Fixture{"new": catalogtest.Seeded(t), "upgraded": upgraded} {
		if again := must(seed.Merge(t.Context(), c.Catalog)); again.Changed != 0 {
			t.Errorf("%s: a second merge changed %d instances", name, again.Changed)
		}
		if drawn := must(c.Summary(t.Context(), catalog.Filter{Collection: instances.CollectionGenerated})); drawn.Instances != 400 || drawn.Loaded != 48*5 {
			t.Errorf("%s: %d graphs of the small groups are loaded, want 240", name, drawn.Loaded)
		}
		if all := must(c.Summary(t.Context(),
			catalog.Filter{})); all.Loaded != 48*5+len(generate.Constructed())+len(generate.Classic()) ||
			all.Missing != len(instances.Manifest())-len(generate.Constructed()) {
			t.Errorf("%s: %d graphs are loaded and %d missing; want the small groups, the constructed and the classic ones", name, all.Loaded, all.Missing)
		}
		for _, listed := range instances.Listed() {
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
	for shipped, q := range map[instances.Quantity]catalog.Quantity{instances.BChromatic: catalog.BChromatic,
		instances.Chromatic: catalog.Chromatic} {
		expect := func(side catalog.Side, value int, evidence catalog.Evidence) {
			claim := catalog.Claim{Quantity: q, Side: side, Value: value}
			if !slices.ContainsFunc(records, func(r catalog.Record) bool { return r.Stands() && r.Claim == claim && r.Evidence == evidence }) {
				t.Errorf("%s catalog: %s has no standing %s record of %s", kind, entry.Name, evidence, claim)
			}
		}
		results := instances.Shipped().Of(shipped)
		if coloring, found, _ := results.Coloring(entry.Name); found {
			expect(q.ColoringSide(), coloring.Coloring.Colors(), proofEvidence)
		}
		for _, bound := range must(results.Bounds(entry.Name)) {
			long := slices.ContainsFunc(records,
				func(r catalog.Record) bool { return r.LongCheck && r.Quantity == q && r.Value == bound.Value })
			if bound.Certificate != nil && !long {
				expect(q.BoundSide(), bound.Value, proofEvidence)
			} else {
				expect(q.BoundSide(), bound.Value, catalog.Solver)
			}
		}
	}
}

func TestShipCarriesImprovementsToAnotherCatalog(t *testing.T) {
	t.Parallel()
	const name = "queen5_5"
	folder := emptyFolder(t)
	release := func() []catalog.ShippedInstance { return releaseOf(folder, name) }
	source := catalogtest.Empty(t)
	must(source.Merge(t.Context(), release()))
	entry := must(source.Entry(t.Context(), name))
	coloring := greedy.BColoring(must(source.Graph(t.Context(), entry.Instance)), nil)
	must(source.Submit(t.Context(), catalog.Submission{Instance: name,
		Proof: catalog.Proof{Coloring: coloring}, Credit: catalog.Credit{Contributor: "ada"}}))
	run := must(source.StartRun(t.Context(), catalog.RunSpec{Instance: name, Method: "ip", Command: "runner solve"}))
	must(source.FinishRun(t.Context(), run.ID, catalog.RunEnd{
		Status:   catalog.RunTimeLimit,
		Findings: []catalog.Finding{{Bound: &catalog.Bound{Value: 12, Rule: "mip", Reason: "A dual bound."}}},
	}))
	source.Add(t, "not in the manifest", graph.FromEdges(2, [2]int{0, 1}))

	if shipped := ship(t, source, folder, "not in*"); len(shipped.Written) != 0 {
		t.Fatalf("shipping another graph wrote %+v", shipped.Written)
	}
	for _, want := range []int{2, 0} {
		if shipped := ship(t, source, folder); len(shipped.Written) != want || shipped.Refused != nil {
			t.Fatalf("the report is %+v, want %d written", shipped, want)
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
		if want := []string{fmt.Sprintf("χ_b ≥ %d verified ada", coloring.Colors()),
			"χ_b ≤ 12 solver bchromatic runner"}; !slices.Equal(got, want) {
			t.Errorf("the records are %q, want %q", got, want)
		}
	}
}

func TestShipTakesABColoringAsTheBestProperOne(t *testing.T) {
	t.Parallel()
	const name = "queen5_5"
	ctx, folder, c := t.Context(), emptyFolder(t), catalogtest.Empty(t)
	must(c.Merge(ctx, releaseOf(folder, name)))
	coloring := greedy.BColoring(must(c.Graph(ctx, must(c.Entry(ctx, name)).Instance)), nil)
	must(c.Submit(ctx, catalog.Submission{Instance: name, Proof: catalog.Proof{Coloring: coloring},
		Credit: catalog.Credit{Contributor: "ada"}}))
	run := must(c.StartRun(ctx,
		catalog.RunSpec{Instance: name, Quantity: catalog.Chromatic, Method: "chromatic", Command: "runner chromatic"}))
	must(c.FinishRun(ctx, run.ID, catalog.RunEnd{Status: catalog.RunTimeLimit, Findings: []catalog.Finding{
		{Coloring: coloring}, {Bound: &catalog.Bound{Value: 5, Rule: "backtracking", Reason: "A search."}},
	}}))
	ship(t, c, folder)
	if proper, _, err := folder.Of(instances.Chromatic).Coloring(name); err != nil || proper.Coloring.Colors() != coloring.Colors() {
		t.Errorf("the folder's proper coloring has %d colors, want %d; %v", proper.Coloring.Colors(), coloring.Colors(), err)
	}
}

// releaseOf is what a release with the folder's results lists of one instance.
func releaseOf(folder instances.Folder, name string) []catalog.ShippedInstance {
	return slices.DeleteFunc(must(seed.Instances(folder.Results)), func(l catalog.ShippedInstance) bool { return l.Name != name })
}

func TestShippedRunsAreListedAtOnceAndCheckedWhenTheirGraphIsBuilt(t *testing.T) {
	t.Parallel()
	const name = "bip_500_0.2_1"
	ctx, folder, source := t.Context(), emptyFolder(t), catalogtest.Empty(t)
	must(source.Merge(ctx, releaseOf(folder, name)))
	entry := must(source.Entry(ctx, name))
	if entry.GraphLoaded || !entry.Available() {
		t.Fatalf("a large generated graph starts as %+v", entry.Instance)
	}
	coloring := greedy.BColoring(must(source.Graph(ctx, entry.Instance)), nil)
	reference := campaign.Campaign{Name: "reference", Limit: 5 * time.Second, Threads: 1}
	// One run had its limit scaled to a faster machine.
	for method, limit := range map[string]time.Duration{"msbcol": 4 * time.Second, "auto": reference.Limit} {
		run := must(source.StartRun(ctx,
			catalog.RunSpec{Instance: name, Method: method, Campaign: reference.Name, Limit: limit, Threads: 1}))
		must(source.FinishRun(ctx, run.ID, catalog.RunEnd{Status: catalog.RunTimeLimit,
			Findings: []catalog.Finding{{Seconds: 1, Coloring: coloring}}}))
	}
	shipment, entries := seed.Shipment{Catalog: source.Catalog, Folder: folder}, must(source.Select(ctx, catalog.Filter{}))
	for _, want := range []int{2, 0} {
		if added := must(shipment.AddRuns(ctx, reference, entries)); added != want {
			t.Fatalf("%d runs were written, want %d", added, want)
		}
	}
	wrong := must(folder.Runs(name))[0]
	wrong.Key, wrong.Method, wrong.Coloring = "wrong", "ip", make(graph.Coloring, len(coloring))
	must(folder.KeepRuns(name, []instances.Run{wrong}))

	namesake := catalogtest.Empty(t)
	must(namesake.DB.Enqueue(ctx, campaign.Plan{Campaign: campaign.Campaign{Name: "Reference", Limit: time.Hour, Threads: 1}}, false))
	must(namesake.Merge(ctx, releaseOf(folder, name)))
	for title, want := range map[string]int{"Reference": 0, "reference-shipped": 1} {
		if got := must(report.Load(ctx, namesake.DB, title)); len(got.Graphs) != want {
			t.Errorf("the campaign %s has %d graphs, want %d", title, len(got.Graphs), want)
		}
	}

	target := catalogtest.Empty(t)
	must(target.Merge(ctx, releaseOf(folder, name)))
	entry = must(target.Entry(ctx, name))
	statuses := func(c catalogtest.Fixture) (text string) {
		for _, run := range must(c.Runs(ctx, catalog.RunQuery{InstanceID: entry.ID})) {
			text += fmt.Sprint(run.Method, " ", run.Status, "; ")
		}
		if audit := must(c.Audit(ctx)); len(audit.Problems) > 0 {
			t.Error(audit.Problems)
		}
		return text
	}
	if got := statuses(target); strings.Count(got, "time_limit") != 3 {
		t.Errorf("before the graph is built the runs are %s", got)
	}
	results := must(report.Load(ctx, target.DB, reference.Name))
	if c := results.Campaign; c.Done != 1 || c.Limit != reference.Limit || len(results.Graphs) != 1 || len(results.Runs) != 3 {
		t.Errorf("the report has %+v, %d graphs and %d runs", c, len(results.Graphs), len(results.Runs))
	}
	must(target.Graph(ctx, entry.Instance))
	must(source.Merge(ctx, releaseOf(folder, name)))
	for _, c := range []catalogtest.Fixture{target, source} {
		if got := statuses(c); strings.Count(got, "time_limit") != 2 || !strings.Contains(got, "ip failed") {
			t.Errorf("with the graph the runs are %s", got)
		}
	}
}

// ship writes the best results on the graphs that the patterns select.
func ship(t *testing.T, c catalogtest.Fixture, folder instances.Folder, patterns ...string) seed.Shipment {
	t.Helper()
	shipment := seed.Shipment{Catalog: c.Catalog, Folder: folder}
	if err := shipment.AddBest(t.Context(), must(c.Select(t.Context(), catalog.Filter{}, patterns...))); err != nil {
		t.Fatal(err)
	}
	return shipment
}
