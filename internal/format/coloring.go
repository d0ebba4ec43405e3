package format

import (
	"context"
	"io"
	"os"
	"slices"

	"bchromatic/internal/graph"
)

// ColoringFile is a coloring as a file gave it.
type ColoringFile struct {
	// Coloring uses the colors 0 to len(Colors)-1, each at least once. It has not been checked.
	Coloring graph.Coloring
	// Colors holds the file's label for each color: in numeric order if all are
	// whole numbers, else in the order of their first appearance.
	Colors []string
	Reading
}

// ColorName returns the file's label for a color.
func (f *ColoringFile) ColorName(color int) string { return f.Colors[color] }

// ReadColoringFile reads the coloring of g in the file at path.
func ReadColoringFile(ctx context.Context, path string, g *graph.Graph, opts ColoringOptions) (*ColoringFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	opts.Name = path
	return ReadColoring(ctx, file, g, opts)
}

// ReadColoring reads a coloring of g in any form, plain, gzipped or zipped. It succeeds only
// if each vertex gets exactly one color. A fault of the content is an *Error.
func ReadColoring(ctx context.Context, r io.Reader, g *graph.Graph, opts ColoringOptions) (*ColoringFile, error) {
	file := &ColoringFile{}
	data, err := opts.loader(&file.Reading).load(ctx, r)
	if err != nil {
		return nil, inFile(opts.Name, err)
	}
	reader := coloringReader{opts, g.Vertices(), g.Edges(), newVertexIndex(g.Vertices(), opts.Labels)}
	s, err := reader.read(decode(data))
	if err != nil {
		return nil, inFile(opts.Name, err)
	}
	file.Form, file.Notes = s.Form, append(file.Notes, s.Notes...)
	file.number(s.colors)
	return file, nil
}

// number turns the label of each vertex's color into a color from 0.
func (f *ColoringFile) number(labels []string) {
	var colors namer
	f.Coloring = make(graph.Coloring, len(labels))
	for v, label := range labels {
		f.Coloring[v] = colors.number(label)
	}
	renumbered := colors.sortNumbers()
	for v, color := range f.Coloring {
		f.Coloring[v] = renumbered[color]
	}
	f.Colors = colors.names
	if a, b, found := colors.caseTwins(); found {
		f.notef("took %s and %s as different colors", excerpt(a), excerpt(b))
	}
	if words := filter(f.Colors, func(label string) bool { return !isNumber(label) }); len(words) == 1 && len(f.Colors) > 2 {
		f.notef("took %s as a color, though the others are numbers", excerpt(words[0]))
	}
	if slices.Contains(f.Colors, "-1") {
		f.notef("took -1 as a color, and not as the lack of one")
	}
}

type coloringReader struct {
	opts     ColoringOptions
	n, edges int
	vertices *vertexIndex
}

func (r *coloringReader) read(text string) (solution, error) {
	if isBinary(text) {
		return solution{}, damaged(0, "the file is not text")
	}
	if s, found, err := r.tryLiteral(text); found {
		return s, err
	}
	text, err := unnest(text)
	if err != nil {
		return solution{}, err
	}
	rows, err := r.colorRows(text)
	if err != nil {
		return solution{}, err
	}
	return r.readRows(rows)
}

// mostValues bounds the memory that a coloring takes, with room for other columns and a log above it.
func (r *coloringReader) mostValues() int { return 16*r.n + 100_000 }

func (r *coloringReader) tooManyValues(line int) error {
	return damaged(line, "the file holds far more than a coloring of %s", count(r.n, "vertex"))
}
