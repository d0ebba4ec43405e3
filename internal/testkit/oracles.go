package testkit

import (
	_ "embed" // the oracles travel with the package
	"strconv"
	"strings"
	"testing"

	"bchromatic/internal/graph"
)

// Exact answers, from a plain exhaustive search that shares nothing with the solvers.
var (
	//go:embed testdata/named.tsv
	namedGraphs string
	//go:embed testdata/up-to-7-vertices.tsv
	allUpTo7 string
	//go:embed testdata/census.tsv
	classCounts string
)

// ClassCounts lists classes of graphs by their geng command, with the counts by χ_b and of the graphs that
// are not b-continuous.
func ClassCounts() []map[string]string { return parseTable(classCounts) }

// Oracle is a small graph with its exact answers.
type Oracle struct {
	Name                  string
	Graph                 *graph.Graph
	Chromatic, BChromatic int
	Spectrum              []int // every k with a b-coloring
}

// Oracles lists some named graphs, and then all graphs up to 7 vertices.
func Oracles(t testing.TB) []Oracle {
	t.Helper()
	var oracles []Oracle
	for _, row := range append(parseTable(namedGraphs), parseTable(allUpTo7)...) {
		number := func(text string) int {
			value, err := strconv.Atoi(text)
			if err != nil {
				t.Fatalf("oracle %s: %v", row["graph6"], err)
			}
			return value
		}
		oracle := Oracle{
			Name: strings.TrimSpace(row["name"] + " " + row["graph6"]), Graph: smallGraph6(row["graph6"]),
			Chromatic: number(row["chromatic"]), BChromatic: number(row["b_chromatic"]),
		}
		for k := range strings.SplitSeq(row["b_spectrum"], ",") {
			oracle.Spectrum = append(oracle.Spectrum, number(k))
		}
		oracles = append(oracles, oracle)
	}
	return oracles
}

// smallGraph6 decodes up to 62 vertices, so that the oracles do not rest on the reader under test.
func smallGraph6(code string) *graph.Graph {
	return graph.FromRule(int(code[0]-63), func(u, v int) bool {
		bit := v*(v-1)/2 + u
		return (code[1+bit/6]-63)>>(5-bit%6)&1 == 1
	})
}
