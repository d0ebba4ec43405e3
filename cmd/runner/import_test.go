package main

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"bchromatic/internal/catalog/catalogtest"
)

func TestGenerateWritesFiles(t *testing.T) {
	sh := newShell(t, map[string]string{"myciel3.sol": "1 2 1 2 3 1 2 1 2 3 4"})
	sh.expect("generate myciel3 rand_50_0.2 --out graphs", 0, "graphs/rand_50_0.2_5.col")
	sh.expect("verify graphs/myciel3.col myciel3.sol", 0)
	sh.expect("generate DSJC125.5 --out graphs", 2, "no generator")
}

func TestLoadingCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("seeds a catalog")
	}
	t.Setenv("DATABASE_URL", catalogtest.Seeded(t).URL)
	const triangle = "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n"
	sh := newShell(t, map[string]string{"mine.col": triangle, "anna.col": triangle, "cut.col": "p edge 3 3\ne 1 2\n", "empty": ""})
	sh.expect("import mine.col empty --collection lab", 0, "1 added", "1 passed over")
	sh.expect("import anna.col mine.col", 1, "anna has 138 vertices", "1 already there")
	sh.expect("import cut.col", 2, "cut.col")
	sh.expect("import empty", 2, "no graph")
	sh.expect("generate bip_500_0.2_1 bip_50_0.2", 0, "1 loaded", "5 already there")

	mirror := httptest.NewServer(http.NotFoundHandler())
	defer mirror.Close()
	fetch := "fetch --mirror " + mirror.URL
	sh.expect(fetch+" anna queen5_5", 2, "fetching anna from "+mirror.URL, "404", "1 already there")
	sh.expect(fetch+" C4000.5", 2, "runner import")
}
