// Package testkit holds what tests and benchmarks share: the outside data, seeded graphs and exhaustive
// answers for tiny graphs.
package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// ModuleRoot is the folder that holds go.mod, looked for from the working folder upwards.
func ModuleRoot() string {
	start, _ := os.Getwd()
	for dir := start; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return start
}

var moduleRoot = ModuleRoot() // before any test changes the working folder

// Shared is the place of a file in the outside data: under BCHROMATIC_TESTDATA, or else ../shared.
// A relative folder counts from the module root. It skips the test if the file is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("BCHROMATIC_TESTDATA")
	if dir == "" {
		dir = filepath.Join("..", "shared")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(moduleRoot, dir)
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent; set BCHROMATIC_TESTDATA to the folder that holds it", name)
	}
	return path
}

func parseTable(text string) []map[string]string {
	lines := strings.Split(strings.TrimRight(strings.ReplaceAll(text, "\r", ""), "\n"), "\n")
	titles, rows := strings.Split(lines[0], "\t"), []map[string]string(nil)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			row[titles[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Table reads a tab-separated file of the outside data, whose first line names the columns.
func Table(t testing.TB, name string) []map[string]string {
	t.Helper()
	data, err := os.ReadFile(Shared(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return parseTable(string(data))
}
