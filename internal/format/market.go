package format

import (
	"regexp"
	"strings"
)

var marketBanner = regexp.MustCompile(`(?im)^[ \t"]*%+ *MatrixMarket\b[^\r\n]*`)

// readMatrixMarket reads the pattern of a square matrix: each entry other than 0 is an edge.
func (r *graphReader) readMatrixMarket(text string) error {
	banner := strings.ToLower(marketBanner.FindString(opening(text)))
	dense := strings.Contains(banner, "array")
	m := marketReader{edges: newEdgeSet(r.ctx, r.opts.Limits), declared: undeclared, general: strings.Contains(banner, "general")}
	if strings.Contains(banner, "skew") {
		m.diagonalGap = 1
	}
	for row := range rows(text) {
		var err error
		switch {
		case m.declared.line == 0 && !row.startsNumbered(): // a title
		case m.declared.line == 0:
			if err = m.readSizes(row, dense); err == nil {
				err = r.admit(sizes{row.line, m.declared.vertices, m.mostEdges(dense)})
			}
		case dense:
			err = m.addArrayEntry(row)
		default:
			err = m.addCoordinateEntry(row)
		}
		if err != nil {
			return err
		}
	}
	switch {
	case m.declared.line == 0:
		return damaged(0, "the line of sizes is missing; the file is cut short")
	case m.entries < m.declared.edges:
		return cutShort(m.declared.line, m.declared.edges, m.entries, "entry")
	case m.entries > m.declared.edges:
		r.notef("the file declares %s and holds %d; all were read", count(m.declared.edges, "entry"), m.entries)
	}
	if zeros := m.entries - m.edges.listed; zeros > 0 && !dense {
		r.notef("dropped %s of value 0", count(zeros, "entry"))
	}
	return r.finishNumbered(m.edges, sizes{m.declared.line, m.declared.vertices, unknown})
}

type marketReader struct {
	edges    *edgeSet
	declared sizes // its edges are the entries
	entries  int

	// An array lists its entries column by column: all of them, or from the diagonal down.
	general     bool
	diagonalGap int
	row, column int
}

func (m *marketReader) readSizes(r row, dense bool) error {
	values, ok := naturals(r.cells)
	if !ok || len(values) < 2 || len(values) < 3 && !dense {
		return damaged(r.line, "%s does not read as \"ROWS COLUMNS ENTRIES\"", excerpt(r.text))
	}
	n := values[0]
	if values[1] != n {
		return damaged(r.line, "the matrix is %d by %d; that of a graph is square", n, values[1])
	}
	switch m.row = m.diagonalGap; {
	case !dense:
		m.declared = sizes{r.line, n, values[2]}
	case m.general:
		m.declared = sizes{r.line, n, n * n}
	default:
		m.declared = sizes{r.line, n, n*(n+1)/2 - n*m.diagonalGap}
	}
	return nil
}

func (m *marketReader) mostEdges(dense bool) int {
	if dense {
		return unknown
	}
	return m.declared.edges
}

func (m *marketReader) addCoordinateEntry(r row) error {
	if m.entries++; len(r.cells) > 2 && all(r.cells[2:], isZero) {
		return nil
	}
	return addEdgeLine(m.edges, r.line, r.cells)
}

func (m *marketReader) addArrayEntry(r row) error {
	if m.entries++; m.entries > m.declared.edges || !all(r.cells, isNumber) {
		return damaged(r.line, "%s is not an entry of the matrix", excerpt(r.text))
	}
	u, v := m.row+1, m.column+1
	if m.row++; m.row == m.declared.vertices {
		m.row, m.column = 0, m.column+1
		if !m.general {
			m.row = m.column + m.diagonalGap
		}
	}
	if all(r.cells, isZero) {
		return m.edges.mention(r.line, u)
	}
	return m.edges.add(r.line, u, v)
}

func isZero(cell string) bool {
	value, ok := number(cell)
	return ok && value == 0
}
