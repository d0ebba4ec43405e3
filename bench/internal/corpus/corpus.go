// Package corpus finds the benchmark graphs, which are other people's files and so lie outside the project:
// in the folder that -graph-folder names, or else in the user's catalog.
package corpus

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bchromatic/instances"
	"bchromatic/internal/cli/database"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
)

var folder = flag.String("graph-folder", "", "`folder` of the DIMACS files (default: your catalog, which runner fetch fills)")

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

// Load reads a manifest graph and checks its fingerprint.
func Load(name string) (*graph.Graph, error) {
	var (
		g   *graph.Graph
		err error
	)
	if *folder != "" {
		g, err = fromFolder(context.Background(), *folder, name)
	} else if g, err = fromCatalog(context.Background(), name); err != nil {
		err = fmt.Errorf("%w; load the graphs with runner fetch, or name their folder with -graph-folder", err)
	}
	if entry, _ := instances.Lookup(name); err == nil && entry.Fingerprint != g.Fingerprint() {
		return nil, fmt.Errorf("the graph called %s is not the manifest's", name)
	}
	return g, err
}

func fromFolder(ctx context.Context, dir, name string) (*graph.Graph, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if strings.HasPrefix(file.Name(), name+".col") || strings.HasPrefix(file.Name(), name+".clq") {
			read, err := format.ReadGraphFile(ctx, filepath.Join(dir, file.Name()), format.GraphOptions{})
			if err != nil {
				return nil, err
			}
			return read.Graph, nil
		}
	}
	return nil, fmt.Errorf("%s holds no %s.col or %[2]s.clq", dir, name)
}

// fromCatalog closes the catalog again, so that no server runs beside a measurement.
func fromCatalog(ctx context.Context, name string) (g *graph.Graph, err error) {
	h, err := database.AddFlags(&cobra.Command{Use: "bench"}).OpenUnseeded(ctx, os.Stderr)
	if err != nil {
		return nil, err
	}
	entry, err := h.Entry(ctx, name)
	if err == nil {
		g, err = h.Graph(ctx, entry.Instance)
	}
	return g, errors.Join(err, h.Close())
}
