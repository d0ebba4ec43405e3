package format

import (
	"context"
	"iter"
	"math"
	"regexp"
	"slices"
	"strings"
)

// headRows is how many rows of a table are kept at hand. Titles and sizes lie within them.
const headRows = 128

// A table is a graph file with no mark of its form. It is walked again
// for each question, which keeps the memory to that of the text.
type table struct {
	ctx      context.Context
	text     string
	titles   []row // dropped from the top so far
	head     []row // the first rows under the titles
	last     row
	size     int    // rows under the titles
	tail     widths // of the rows past the head
	numbered bool   // the vertices are numbers, not names
}

type widths struct{ least, most int }

func (w widths) with(r row) widths {
	return widths{min(w.least, len(r.cells)), max(w.most, len(r.cells))}
}

func (r row) clone() row { return row{r.line, r.text, slices.Clone(r.cells)} }

// startsNumbered reports whether the row starts with two whole numbers, or is just one.
func (r row) startsNumbered() bool { return all(r.cells[:min(len(r.cells), 2)], isInteger) }

func newTable(ctx context.Context, text string, opts GraphOptions) (*table, error) {
	t := &table{ctx: ctx, text: text, tail: widths{least: math.MaxInt}}
	// With no header, words in the first row are vertices.
	t.numbered = opts.Base == FromZero || opts.Base == FromOne || looksNumbered(text, opts.Header == NoHeader)
	for row := range t.rows() {
		if t.size > opts.Limits.Edges+opts.Limits.Vertices+headRows {
			return nil, opts.Limits.tooManyEdges(row.line)
		}
		if t.size++; t.size <= headRows {
			t.head = append(t.head, row.clone())
		} else {
			t.tail = t.tail.with(row)
		}
		t.last.line, t.last.text, t.last.cells = row.line, row.text, append(t.last.cells[:0], row.cells...)
	}
	return t, ctx.Err()
}

// looksNumbered reports whether most rows under the titles start with numbers.
// A word that recurs in edges above them is a vertex, and no title.
func looksNumbered(text string, untitled bool) bool {
	numbered, others, seen := 0, 0, map[string]bool{}
	for row := range rows(text) {
		switch {
		case row.startsNumbered():
			numbered++
		case row.isRemark() && len(row.cells) != 2:
			continue
		case numbered == 0 && untitled && row.canBeEdge():
			return false
		case numbered > 0 && !row.isRemark():
			others++
		}
		if len(row.cells) == 2 && !row.startsNumbered() && !row.isRemark() {
			for _, cell := range row.cells {
				if seen[cell] && !isNumber(cell) {
					return false
				}
				seen[cell] = true
			}
		}
		if numbered+others+len(seen) > 2*headRows {
			break
		}
	}
	return numbered > others
}

// rows yields the rows under the titles. A line that starts with c is a comment
// unless it can be an edge of a vertex of that name.
func (t *table) rows() iter.Seq[row] {
	top := 0
	if len(t.titles) > 0 {
		top = t.titles[len(t.titles)-1].line
	}
	return func(yield func(row) bool) {
		for row := range rows(t.text) {
			if row.line <= top || row.isRemark() && (t.numbered || !row.canBeEdge() && !row.isDelimited()) {
				continue
			}
			if row.line%1024 == 0 && t.ctx.Err() != nil || !yield(row) {
				return
			}
		}
	}
}

// endsInNewline is false where the last row may have been cut in two.
func (t *table) endsInNewline() bool { return strings.TrimRight(t.text, "\r\n") != t.text }

// canBeEdge reports whether the row is two vertices, and after them only numbers.
func (r row) canBeEdge() bool { return len(r.cells) >= 2 && all(r.cells[2:], isNumber) }

// drop makes titles of the first n rows.
func (t *table) drop(n int) {
	t.titles = append(t.titles, t.head[:n]...)
	t.head, t.size = t.head[n:], t.size-n
}

// dropWhile makes titles of the leading rows for which isTitle holds, but leaves one row.
func (t *table) dropWhile(isTitle func(row) bool) {
	for len(t.head) > 1 && isTitle(t.head[0]) {
		t.drop(1)
	}
}

// widthsFrom measures the rows from the one of that index on.
func (t *table) widthsFrom(index int) widths {
	w := t.tail
	for _, row := range t.head[index:] {
		w = w.with(row)
	}
	return w
}

// highestBelowFirst returns the highest vertex number in the first two columns, leaving out the first row.
func (t *table) highestBelowFirst() int {
	highest := 0
	for row := range t.rows() {
		for _, cell := range row.cells[:min(len(row.cells), 2)] {
			if v, _ := integer(cell); row.line > t.head[0].line {
				highest = max(highest, v)
			}
		}
	}
	return highest
}

var (
	nestedList = regexp.MustCompile(`^\s*(?:array\()?\[\s*[\[({]`)
	listToRows = strings.NewReplacer("\n", " ", "\r", " ", "array", "", "{}", "",
		"[", "", "(", "", "{", "", "]", "\n", ")", "\n", "}", "\n")
	deeperList = regexp.MustCompile(`^\s*\[\s*[\[(]\s*[\[(]|:`)
)

// unnest rewrites a list of lists, as Python and NumPy print it, with one inner list a line.
func unnest(text string) (string, error) {
	start := opening(text)
	if !nestedList.MatchString(start) || deeperList.MatchString(start) {
		return text, nil
	}
	if strings.Count(text, "[") != strings.Count(text, "]") {
		return "", damaged(0, "a bracket is never closed; the file is cut short")
	}
	var flat strings.Builder
	for line := range strings.Lines(listToRows.Replace(text)) {
		flat.WriteString(strings.TrimLeft(line, ", \t"))
	}
	return flat.String(), nil
}

// readTable reads the forms that are rows of cells and no more.
func (r *graphReader) readTable(text string) error {
	text, err := unnest(text)
	if err != nil {
		return err
	}
	t, err := newTable(r.ctx, text, r.opts)
	if err != nil {
		return err
	}
	if t.size == 0 {
		return noGraph(0, "the file is empty, or has only comments")
	}
	if r.Form == Matrix || r.Form == "" && !r.opts.Columns.given() {
		if found, err := r.tryMatrix(t); found {
			return err
		}
	}
	if t.numbered && !keyedByNumber.MatchString(t.last.text) {
		t.dropWhile(func(row row) bool { return !row.startsNumbered() })
	}
	switch {
	case r.Form == METIS:
		return r.readMETIS(t)
	case r.Form == Adjacency, r.Form == "" && keyedByNumber.MatchString(t.last.text):
		return r.readAdjacency(t)
	case r.Form == "" && t.numbered && !r.opts.Columns.given() && !t.hasColumnTitles():
		if found, err := r.tryMETIS(t); found {
			return err
		}
		if t.isAdjacency() {
			r.notef("took each row as a vertex and its neighbors; --graph-format edges reads one edge a row")
			return r.readAdjacency(t)
		}
	}
	return r.readEdgeList(t)
}

// columnTitles returns the row just above the data; it has no cells if there is none.
func (t *table) columnTitles() row {
	if len(t.titles) > 0 {
		return t.titles[len(t.titles)-1]
	}
	// NumPy and SNAP put the titles in a comment.
	var comment row
	for number, line := range lines(opening(t.text)) {
		if number == t.head[0].line && comment.text != "" {
			comment.cells = split(comment.text, nil)
			break
		}
		comment = row{line: number, text: strings.TrimLeft(line, "#% ")}
	}
	width := len(comment.cells)
	if comment.startsBlank() {
		width++
	}
	if width > 2 && width == len(t.head[0].cells) {
		return comment
	}
	return row{}
}

func (t *table) hasColumnTitles() bool {
	_, long := endColumns(t.columnTitles().cells)
	_, short := shortEndColumns(t.columnTitles().cells)
	return long || short
}
