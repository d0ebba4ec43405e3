package format

import (
	"slices"
	"strings"

	"bchromatic/internal/budget"
	"bchromatic/internal/graph"
)

// entry reads one cell of a matrix.
func entry(cell string) (value float64, ok bool) {
	if value, ok = number(cell); ok {
		return value, true
	}
	if isOneOf(cell, "true") {
		return 1, true
	}
	return 0, isOneOf(cell, "false")
}

func isBit(cell string) bool {
	value, ok := entry(cell)
	return ok && (value == 0 || value == 1)
}

// entries returns the cells of a matrix row, which may be written as one word, 0110.
func (r row) entries() []string {
	if len(r.cells) == 1 && len(r.cells[0]) <= mostCells && strings.Trim(r.cells[0], "01") == "" {
		return strings.Split(r.cells[0], "")
	}
	return r.cells
}

// square is an adjacency matrix as read.
type square struct {
	nonzero  [][]bool
	names    []string // of the rows, if they have any
	titles   row      // above the matrix
	weighted bool
}

// tryMatrix reads t if it is a matrix, whole or damaged.
func (r *graphReader) tryMatrix(t *table) (found bool, err error) {
	width := len(t.last.entries())
	for _, n := range []int{width, width - 1} {
		if m, ok := readSquare(t, n, width); ok && (r.Form == Matrix || m.isPlausible()) {
			r.Form = Matrix
			return true, r.acceptSquare(m)
		}
	}
	if r.Form != Matrix && !t.isMostlyBits() {
		return false, nil
	}
	widest := 0
	for _, row := range t.head {
		cells := row.entries()
		widest = max(widest, len(cells))
		isEntry := func(cell string) bool { _, ok := entry(cell); return ok }
		if bad := filter(cells, func(cell string) bool { return !isEntry(cell) }); len(bad) == 1 && len(cells) == width &&
			(isEntry(cells[0]) || isEntry(t.last.cells[0])) {
			return true, damaged(row.line, "%s is not an entry of a matrix", excerpt(bad[0]))
		}
	}
	if err := r.opts.Limits.admit(0, widest-1, 0); err != nil {
		return true, err
	}
	return true, damaged(t.last.line, "the matrix is not a square of numbers: it has %s of up to %s, and the last has %d; "+
		"it may be cut short", count(t.size, "row"), count(widest, "cell"), width)
}

// isMostlyBits reports whether the rows are too wide, and too full of 0 and 1, to be anything but a matrix.
func (t *table) isMostlyBits() bool {
	bitRows, others := 0, 0
	for _, row := range t.head {
		cells := row.entries()
		if len(cells) >= 3 && all(cells[1:], isBit) && (len(cells) > 4 || isBit(cells[0])) {
			bitRows++
		} else if row.line != t.last.line && (bitRows > 0 || row.startsNumbered() && !countsUp(cells, 0) && len(cells) > 1) {
			others++
		}
	}
	// Edges among vertices 0 and 1 with weight 1 cannot fill more than two rows.
	return bitRows > others && (bitRows > 2 || others == 0 && t.widthsFrom(0).most > 3)
}

// readSquare reads the last n rows of t as a matrix; a row has a name if it is wider than n.
func readSquare(t *table, n, width int) (m square, ok bool) {
	above := t.size - n
	if n < 1 || n < 2 && width > n && !t.head[0].startsBlank() || above < 0 || above >= len(t.head) {
		return m, false
	}
	if !all(t.head[:above], func(title row) bool { return isMatrixTitle(title, n) }) {
		return m, false
	}
	if above > 0 {
		m.titles = t.head[above-1]
	}
	for row := range t.rows() {
		if row.line < t.head[above].line {
			continue
		}
		cells := row.entries()
		if len(cells) != width {
			return m, false
		}
		if width > n {
			m.names = append(m.names, strings.Clone(canonical(cells[0])))
		}
		nonzero := make([]bool, n)
		for i, cell := range cells[width-n:] {
			value, ok := entry(cell)
			if !ok {
				return m, false
			}
			nonzero[i], m.weighted = value != 0, m.weighted || value != 0 && value != 1
		}
		m.nonzero = append(m.nonzero, nonzero)
	}
	return m, true
}

// isMatrixTitle reports whether a row may stand above a matrix of n rows: as words, its size, or column numbers.
func isMatrixTitle(r row, n int) bool {
	values, numeric := naturals(r.cells)
	switch {
	case r.startsBlank():
		return true
	case !numeric:
		return len(r.cells) == 1 && !isNumber(r.cells[0]) || !all(r.cells[1:], isBit) || len(r.cells) < n
	case len(values) == n && n > 2:
		return len(slices.Compact(slices.Sorted(slices.Values(values)))) == n
	}
	return values[0] == n && (len(values) == 1 || len(values) == 2 && n > 3)
}

// isPlausible tells a matrix from a short edge list that happens to be square.
func (m square) isPlausible() bool {
	n := len(m.nonzero)
	if m.names != nil && (distinct(m.names) < n || all(m.names, isBit) && n > 2) {
		return false
	}
	loops, oneWay := m.irregularities()
	if !m.weighted && n > 2 && (m.names == nil || n > 3 || !isNumber(m.names[0])) {
		return true
	}
	return loops == 0 && (oneWay == 0 && (n > 2 || !m.weighted) || n > 4)
}

func (m square) irregularities() (loops, oneWay int) {
	for u, row := range m.nonzero {
		if row[u] {
			loops++
		}
		for v := range u {
			if row[v] != m.nonzero[v][u] {
				oneWay++
			}
		}
	}
	return loops, oneWay
}

func (r *graphReader) acceptSquare(m square) error {
	n, edges := len(m.nonzero), 0
	if err := r.labelSquare(m); err != nil {
		return err
	}
	eachEdge := func(visit func(u, v int)) {
		for u, row := range m.nonzero {
			for v := range u + 1 {
				if row[v] || m.nonzero[v][u] {
					visit(u, v)
				}
			}
		}
	}
	eachEdge(func(_, _ int) { edges++ })
	if err := r.admit(sizes{0, n, edges}); err != nil {
		return err
	}
	if m.weighted {
		r.notef("took each entry other than 0 as an edge")
	}
	if _, oneWay := m.irregularities(); oneWay > 0 {
		r.notef("the matrix is not symmetric; took an entry on either side as an edge")
	}
	if err := budget.Reserve(r.ctx, bytesPerEdge*int64(edges)); err != nil {
		return err
	}
	builder := graph.NewBuilder(n)
	builder.Reserve(edges)
	eachEdge(builder.AddEdge)
	r.accept(builder)
	return nil
}

// labelSquare names the vertices for the rows, or else for the columns.
func (r *graphReader) labelSquare(m square) error {
	n := len(m.nonzero)
	var columns []string
	if titles := m.titles.cells; len(titles) == n || m.names != nil && len(titles) == n+1 {
		for _, title := range titles[len(titles)-n:] {
			columns = append(columns, strings.Clone(canonical(title)))
		}
	}
	names := m.names
	if names == nil || countsUp(names, 0) || countsUp(names, 1) {
		// R's V1, V2, ... say no more than numbers, and words between spaces may be a title.
		if n > 2 && distinct(columns) == n && !isOneOf(columns[0], "V1", "X1", "X0") &&
			(m.titles.isDelimited() || alike(columns, columns)) {
			names = columns
		}
	}
	if distinct(names) < len(names) {
		return damaged(0, "two rows of the matrix have the same name")
	}
	if m.names != nil && !slices.Equal(m.names, columns) &&
		slices.Equal(slices.Sorted(slices.Values(m.names)), slices.Sorted(slices.Values(columns))) {
		return damaged(0, "the rows and columns of the matrix name the vertices in different orders; sort them alike")
	}
	switch {
	case names == nil, countsUp(names, 1):
		r.Labels.fromZero = r.opts.Base == FromZero
	case countsUp(names, 0):
		r.Labels.fromZero = true
	default:
		r.Labels.names = names
	}
	return nil
}
