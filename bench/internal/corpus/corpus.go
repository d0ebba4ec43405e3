// Package corpus finds the benchmark graphs, which are other people's files and so lie outside the project.
package corpus

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"bchromatic/instances"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/testkit"
)

// Select lists the manifest entries that match one of the comma-separated globs; for none, the paper's.
func Select(patterns string) ([]instances.Entry, error) {
	entries := slices.DeleteFunc(instances.Manifest(), func(entry instances.Entry) bool {
		if patterns == "" {
			_, inPaper := instances.LookupPaperRow(entry.Name)
			return !inPaper
		}
		return !slices.ContainsFunc(strings.Split(patterns, ","), func(pattern string) bool {
			matched, _ := path.Match(strings.ToLower(pattern), strings.ToLower(entry.Name)) // a malformed pattern matches nothing
			return matched
		})
	})
	if len(entries) == 0 {
		return nil, fmt.Errorf("no graph of the manifest matches %q", patterns)
	}
	return entries, nil
}

// Path is the file of a manifest graph.
func Path(name string) (string, error) {
	dir := testkit.SharedPath("instances/dimacs")
	files, _ := filepath.Glob(filepath.Join(dir, name+".c[ol][lq]*"))
	if len(files) == 0 {
		return "", fmt.Errorf("%s holds no %s.col or .clq; set BCHROMATIC_TESTDATA to the folder with instances/dimacs", dir, name)
	}
	return files[0], nil
}

// Load reads a manifest graph and checks its fingerprint.
func Load(name string) (*graph.Graph, error) {
	file, err := Path(name)
	if err != nil {
		return nil, err
	}
	read, err := format.ReadGraphFile(context.Background(), file, format.GraphOptions{})
	if err != nil {
		return nil, err
	}
	if entry, _ := instances.Lookup(name); entry.Fingerprint != read.Graph.Fingerprint() {
		return nil, fmt.Errorf("%s is not the manifest's %s", file, name)
	}
	return read.Graph, nil
}
