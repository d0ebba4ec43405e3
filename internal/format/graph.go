// Package format reads and writes graphs and colorings.
//
// The form of a file is told from its content. Where a file has two readings, the
// likelier is taken and a note says so; where neither is likelier, the file is refused.
// Both name the setting that decides. Time and memory are linear in the input, which
// Limits bounds. docs/formats.md describes the forms.
package format

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"bchromatic/internal/graph"
)

// Reading says how a file was read.
type Reading struct {
	Form  Form     `json:"form"`
	Notes []string `json:"notes,omitempty"` // what was dropped, and each choice between two readings
}

func (r *Reading) notef(note string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(note, args...))
}

// String gives the form and the notes in one line.
func (r Reading) String() string {
	return strings.Join(append([]string{"read as " + r.Form.Title()}, r.Notes...), ". ")
}

// GraphFile is a graph as a file gave it.
type GraphFile struct {
	Graph  *graph.Graph
	Labels Labels
	Reading
}

// ReadGraphFile reads the graph in the file at path.
func ReadGraphFile(ctx context.Context, path string, opts GraphOptions) (*GraphFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	opts.Name = path
	return ReadGraph(ctx, file, opts)
}

// ReadGraph reads a graph of at least one vertex in any form, plain, gzipped or zipped.
// A fault of the content is an *Error.
func ReadGraph(ctx context.Context, r io.Reader, opts GraphOptions) (*GraphFile, error) {
	opts.Limits = opts.Limits.orDefaults()
	reader := graphReader{GraphFile: &GraphFile{}, opts: opts, ctx: ctx}
	data, err := loader{opts.Limits, opts.Member, "--graph-member", reader.screen, &reader.Reading, ctx}.load(ctx, r)
	if err == nil {
		err = reader.read(data)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, inFile(opts.Name, err)
	}
	reader.Labels.count = reader.Graph.Vertices()
	return reader.GraphFile, nil
}

// graphReader fills in a GraphFile.
type graphReader struct {
	*GraphFile
	opts GraphOptions
	ctx  context.Context
}

// screen refuses a file whose opening already declares more than the limits.
func (r *graphReader) screen(opening string) error {
	market := marketBanner.MatchString(opening)
	for row := range rows(opening) {
		if declared, problem, ok := problemLine(row); ok && problem != "" {
			return r.opts.Limits.admit(row.line, declared.vertices, declared.edges)
		}
		if values, ok := naturals(row.cells); ok && market && len(values) == 3 {
			return r.opts.Limits.admit(row.line, values[0], values[2])
		}
	}
	return nil
}

func (r *graphReader) read(data string) error {
	r.Form = r.opts.Form
	if _, _, binary := splitBinary(data); binary || r.Form == DIMACSBinary {
		r.Form = DIMACSBinary
		return r.readDIMACSBinary(data)
	}
	text := decode(data)
	if isBinary(text) {
		return noGraph(0, "the file is neither text nor DIMACS binary")
	}
	if r.Form == "" {
		if r.Form = markedForm(text); r.Form == "" {
			if err := refuseForeign(text); err != nil {
				return err
			}
		}
	}
	switch r.Form {
	case DIMACS, PACE:
		return r.readDIMACS(text)
	case Graph6, Sparse6:
		return r.readSixBit(text)
	case MatrixMarket:
		return r.readMatrixMarket(text)
	default:
		return r.readTable(text)
	}
}

// markedForm recognizes the forms that have a mark of their own, and returns "" for a plain table.
func markedForm(text string) Form {
	if marketBanner.MatchString(opening(text)) {
		return MatrixMarket
	}
	const mostTitles = 100
	others, lettered := 0, false
	for row := range rows(text) {
		_, problem, ok := problemLine(row)
		if ok && (problem != "" || !lettered) || isOneOf(problem, "edge", "edges", "col") || isEdgeLine(row) && !lettered {
			return DIMACS
		}
		// Among vertices named by letters, "e 1 2" is an edge from e with a weight.
		lettered = lettered || len(row.cells) == 3 && row.canBeEdge() && row.tag() != 0 && row.tag() != 'n' && row.tag() != 'c'
		if !row.isRemark() {
			if others++; others > mostTitles {
				break
			}
		}
	}
	return sixBitForm(text)
}

// foreignForms are forms that are not read, and whose lines could pass for edges.
var foreignForms = []struct {
	name string
	mark *regexp.Regexp
}{
	{"XML or HTML", regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|graphml|gexf)`)},
	{"GML", regexp.MustCompile(`(?im)^\s*graph\s*\[`)},
	{"DOT", regexp.MustCompile(`(?im)^\s*(strict\s+)?(di)?graph\b[^\n{]*\s*\{\s*($|\w)`)},
	{"Pajek", regexp.MustCompile(`(?im)^\*vertices\b`)},
	{"JSON", regexp.MustCompile(`^[\s\[]*\{\s*"`)},
	{"a Git LFS pointer", regexp.MustCompile(`^version https://git-lfs`)},
}

func refuseForeign(text string) error {
	for _, form := range foreignForms {
		if form.mark.MatchString(opening(text)) {
			return noGraph(0, "the file is %s; give the graph as DIMACS or as an edge list", form.name)
		}
	}
	return nil
}
