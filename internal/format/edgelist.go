package format

import (
	"math"
	"slices"
	"strings"
)

// readEdgeList reads one edge a row, under any titles and sizes.
func (r *graphReader) readEdgeList(t *table) error {
	forced := r.Form == EdgeList || r.opts.Columns.given()
	r.Form = EdgeList
	declared, err := r.takeTop(t)
	if err == nil {
		err = r.admit(declared)
	}
	if err != nil {
		return err
	}
	if t.size == 0 {
		if declared.vertices == unknown {
			return noGraph(0, "the file has titles and no edges")
		}
		return r.finishNumbered(newEdgeSet(r.ctx, r.opts.Limits), declared)
	}
	if !forced {
		if err := t.checkIsEdgeList(); err != nil {
			return err
		}
	}
	if t.size > r.opts.Limits.Edges && t.widthsFrom(0).least > 1 {
		return r.opts.Limits.tooManyEdges(0)
	}
	columns, err := r.chooseColumns(t)
	if err != nil {
		return err
	}
	ends := r.newEnds(r.hasNames(t, columns, declared))
	loners := map[string]row{} // vertices that have a row to themselves
	for row := range t.rows() {
		if len(row.cells) == 1 && columns == leftColumns && !row.startsBlank() && (row.line < t.last.line || t.endsInNewline()) {
			loners[canonical(row.cells[0])] = row
			_, err = ends.vertex(row.line, row.cells[0])
		} else {
			err = addRow(ends, row, columns, t)
		}
		if err != nil {
			return err
		}
	}
	if err := r.finishEnds(ends, declared); err != nil {
		return err
	}
	return r.checkLoners(loners)
}

// checkLoners accepts a row of one vertex if that is isolated. Otherwise the row is half an edge.
func (r *graphReader) checkLoners(loners map[string]row) error {
	if len(loners) == 0 {
		return nil
	}
	for v := range r.Graph.Vertices() {
		if row, found := loners[r.Labels.Name(v)]; found && r.Graph.Degree(v) > 0 {
			return halfAnEdge(row)
		}
	}
	r.notef("took %s of one cell to be an isolated vertex", count(len(loners), "row"))
	return nil
}

func halfAnEdge(r row) error {
	return damaged(r.line, "%s lacks a vertex of its edge; the file may be cut short", excerpt(r.text))
}

func addRow(ends ends, r row, columns [2]int, t *table) error {
	if len(r.cells) <= max(columns[0], columns[1]) || r.text[0] < '0' && r.startsBlank() && !t.head[0].startsBlank() {
		return halfAnEdge(r)
	}
	if ends.names != nil && !t.numbered && !t.hasRoomFor(r) {
		return damaged(r.line, "%s has more cells than the other edges; quote a name that holds a separator", excerpt(r.text))
	}
	u, err := ends.vertex(r.line, r.cells[columns[0]])
	if err != nil {
		return err
	}
	v, err := ends.vertex(r.line, r.cells[columns[1]])
	if err != nil {
		return err
	}
	return ends.add(r.line, u, v)
}

// hasRoomFor reports whether a row of named vertices has the shape of the others.
func (t *table) hasRoomFor(r row) bool {
	return len(r.cells) <= max(len(t.head[0].cells), len(t.columnTitles().cells)) || r.canBeEdge()
}

// checkIsEdgeList keeps prose and tables of other things from passing as graphs.
func (t *table) checkIsEdgeList() error {
	titles, first := t.columnTitles(), t.head[0]
	switch {
	case t.hasColumnTitles():
		return nil
	case len(titles.cells) == len(first.cells) && len(titles.cells) > 1 && titles.isDelimited() &&
		colorTitle.MatchString(plainTitle(titles.cells[1])):
		return noGraph(titles.line, "the titles %s are those of a coloring", excerpt(titles.text))
	case t.widthsFrom(0).most < 2:
		return noGraph(first.line, "each row has one cell, and an edge needs two")
	case t.size == 1 && len(first.cells) > 4:
		return noGraph(first.line, "the file has one long row, as a coloring has")
	case t.numbered:
		return nil
	}
	if !t.looksLikeNamedEdges() {
		return noGraph(first.line, "%s is not the start of any known form; if it is an edge, use --graph-format edges",
			excerpt(first.text))
	}
	return nil
}

// looksLikeNamedEdges reports whether most rows are two names and little else, and the names link them up.
func (t *table) looksLikeNamedEdges() bool {
	var from, to []string
	short, w := 0, t.widthsFrom(0)
	for _, row := range t.head {
		cells := row.cells
		if len(cells) > 2 && isInteger(cells[0]) && !row.canBeEdge() {
			cells = cells[1:] // a row number
		}
		if len(cells) == 1 || len(cells) <= 4 && all(cells[2:], isNumber) {
			short++
		}
		if len(cells) > 1 {
			from, to = append(from, cells[0]), append(to, cells[1])
		}
	}
	names := slices.Concat(from, to)
	atBothEnds := distinct(names) < distinct(from)+distinct(to)
	switch {
	case len(t.titles) > t.size:
		return false
	case 4*short < 3*len(t.head): // more columns of text
		return w.least == w.most && t.head[0].isDelimited() && atBothEnds
	case all(to, isNumber) && distinct(from) == len(from) && !slices.ContainsFunc(from, isNumber): // figures by name
		return alike(from, from) && len(from) > 1
	}
	isStar := len(to) > 1 && distinct(to) == 1
	// A bar is also a character of graph6.
	followsScheme := alike(names, names) && !strings.Contains(t.head[0].text, "|")
	return atBothEnds || distinct(from) < len(from) || isStar || followsScheme
}

// hasNames reports whether the vertices are names. Numbers are names too
// when they are sparse identifiers, far from any numbering from 0 or 1.
func (r *graphReader) hasNames(t *table, columns [2]int, declared sizes) bool {
	if r.opts.Base != "" {
		return r.opts.Base == Named
	}
	var sample []string
	for _, row := range t.head {
		if len(row.cells) > max(columns[0], columns[1]) {
			sample = append(sample, row.cells[columns[0]], row.cells[columns[1]])
		}
	}
	words := countIf(sample, func(cell string) bool { return !isNumber(cell) && !isMissing(cell) })
	if !t.numbered && words > 0 || 4*words > len(sample) {
		return true
	}
	if !t.hasSparseNumbers(columns, declared) {
		return false
	}
	r.notef("took the vertex numbers as names, since they leave most numbers out; --graph-base 1 keeps those as isolated vertices")
	return true
}

func (t *table) hasSparseNumbers(columns [2]int, declared sizes) bool {
	const sparseness = 10
	seen, lowest, highest := map[int]bool{}, math.MaxInt, 0
	for row := range t.rows() {
		for _, column := range columns {
			if column >= len(row.cells) {
				return false
			}
			v, _ := integer(row.cells[column])
			seen[v], lowest, highest = true, min(lowest, v), max(highest, v)
		}
		if lowest <= 1 && declared.vertices == unknown || len(seen) > MaxVertices {
			return false
		}
	}
	if declared.vertices != unknown {
		return len(seen) == declared.vertices && highest > declared.vertices
	}
	return highest > sparseness*len(seen)
}
