package instances_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"bchromatic/instances"
	"bchromatic/internal/graph/generate"
)

var update = flag.Bool("update", false, "write built.csv anew, after a graph has been added to package generate")

func TestTheBuiltGraphsAreListedAsTheyAreBuilt(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the large groups")
	}
	t.Parallel()
	lines := []string{"name,collection,family,group,vertices,edges,m_degree,fingerprint"}
	for _, recipe := range append(generate.Drawn(), generate.Classic()...) {
		g, collection := recipe.Build(), instances.CollectionGenerated
		if recipe.Group == "" {
			collection = instances.CollectionClassic
		}
		lines = append(lines, fmt.Sprintf("%s,%s,%s,%s,%d,%d,%d,%s",
			recipe.Name, collection, recipe.Family, recipe.Group, g.Vertices(), g.Edges(), g.MDegree(), g.Fingerprint()))
	}
	built := strings.Join(lines, "\n") + "\n"
	if *update {
		if err := os.WriteFile("built.csv", []byte(built), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	listed, err := os.ReadFile("built.csv")
	if err != nil || string(listed) != built {
		t.Errorf("built.csv is not what the generators give (%v); a released graph may never change, and -update adds new ones", err)
	}
}

func TestTheoremsNameListedGraphsAndFitThem(t *testing.T) {
	ranges := map[string]string{}
	for _, f := range instances.Theorems() {
		if entry, listed := instances.Lookup(f.Instance); !listed || f.Value > entry.MDegree {
			t.Errorf("%+v does not fit %+v", f, entry)
		}
		ranges[f.Instance] += fmt.Sprint(f.Side, " ", f.Value, " ")
	}
	for name, want := range map[string]string{
		"qg.order30": "lower 57 upper 58 ", "qg.order60": "lower 117 upper 118 ", "rook_7": "lower 11 upper 12 lower 12 ",
		"rook_8": "lower 13 upper 14 ", "rook_4": "", "petersen_10": "upper 3 ",
	} {
		if ranges[name] != want {
			t.Errorf("%s has %q, want %q", name, ranges[name], want)
		}
	}
}
