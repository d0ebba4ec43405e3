package campaign

import (
	"maps"
	"testing"

	"bchromatic/instances"
)

func TestReproductionHasThePairsThatThePaperEndsInAMinute(t *testing.T) {
	preset, err := LookupPreset("reproduction")
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]int{}
	for _, graph := range preset.Graphs {
		for _, method := range preset.Only[graph] {
			got[method]++
		}
	}
	delete(got, "msbcol")
	if want := map[string]int{"msbcol-plus": 53, "msbcol-star": 31, "ip": 7}; !maps.Equal(got, want) {
		t.Errorf("graphs for each method: %v, want %v", got, want)
	}
}

func TestStandardHasGraphsThatAnyoneCanGetOneOfEachFamily(t *testing.T) {
	families := map[string]bool{}
	for _, name := range standardGraphs {
		entry, listed := instances.Lookup(name)
		built := entry.Collection == instances.CollectionClassic || entry.Collection == instances.CollectionGenerated
		if !listed || entry.Address == "" && !built || families[entry.Family] {
			t.Errorf("%s: %+v", name, entry)
		}
		families[entry.Family] = true
	}
}

func TestTheShippedCampaignStandardIsWhole(t *testing.T) {
	for _, name := range standardGraphs {
		runs, err := instances.Shipped().Runs(name)
		if err != nil {
			t.Fatal(err)
		}
		whole := map[string]int{}
		for _, run := range runs {
			if run.Campaign == "standard" && run.CampaignLimit == 30 && run.Threads == 1 && len(run.Coloring) > 0 {
				whole[run.Method]++ // a file has one run for each seed
			}
		}
		if want := map[string]int{"search": 10, "msbcol": 10}; !maps.Equal(whole, want) {
			t.Errorf("%s has the runs %v", name, whole)
		}
	}
}
