package graphfile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/table"
)

// A sample is what the guesses about a table go by: its first rows, and totals over the rest.
type sample struct {
	*plan
	above []table.Row // taken as titles so far
	head  []table.Row // the first rows under them
	size  int         // rows under the titles

	headEnd  int // the line of the last row of the head
	tail     table.Widths
	tailSpan span
	comments []table.Row // the first of those that have the shape of a row, in cells
	restart  int         // a line below the first rows that announces a graph
}

var leftColumns = [2]int{0, 1}

// A span is the range of the vertex numbers in some rows.
type span struct {
	lowest, highest int
	highestFirst    int // in the first of the two columns
	padded          bool
}

func (s *span) add(row *table.Row, columns [2]int) {
	for i, column := range columns {
		if v, ok := cell.Integer(row.Cell(column)); ok {
			s.lowest, s.highest, s.padded = min(s.lowest, v), max(s.highest, v), s.padded || cell.IsPadded(row.Cells[column])
			s.highestFirst = max(s.highestFirst, v*(1-i))
		}
	}
}

func startsNumbered(r table.Row) bool {
	return cell.All(r.Cells[:min(len(r.Cells), 2)], cell.IsInteger)
}

// canBeEdge reports whether the row is two vertices, and after them only numbers.
func canBeEdge(r table.Row) bool { return len(r.Cells) >= 2 && cell.All(r.Cells[2:], cell.IsNumber) }

// takeHead keeps the first rows, and tells from them whether the vertices are numbers.
func takeHead(p *plan) *sample {
	const mostRows, leastRows, mostCells = 256, 4, 1 << 15
	s, rows, cells := &sample{plan: p}, 0, 0
	for row := range p.Rows() {
		s.head, s.headEnd, cells = append(s.head, row.Keep(p.Job)), row.Line, cells+len(row.Cells)+len(row.Text)/16
		if !row.IsRemark() {
			rows++
		}
		if rows == mostRows || len(s.head) >= leastRows && cells > mostCells {
			break
		}
	}
	if p.numbered = p.given.Base == FromZero || p.given.Base == FromOne || s.looksNumbered(); p.numbered {
		s.head = slices.DeleteFunc(s.head, table.Row.IsRemark)
	}
	return s
}

// looksNumbered reports whether most rows under the titles start with numbers. A word that recurs in edges is a vertex.
func (s *sample) looksNumbered() bool {
	if len(s.head) > 1 && len(s.head[0].Cells) > 2 {
		// The first column may only count the rows.
		columns, titled := endColumns(s.head[0].Cells)
		if s.head[0].Cells[0] == "" && !titled {
			columns, titled = shiftedColumns, true
		}
		if ends := s.ends(1, columns); titled && 4*cell.Count(ends, cell.IsNumber) < 3*len(ends) {
			return false
		}
	}
	numbered, others, seen := 0, 0, map[string]bool{}
	for _, row := range s.head {
		switch {
		case startsNumbered(row):
			numbered++
			continue
		case row.Attributes:
			return false
		case row.IsRemark() && len(row.Cells) != 2:
			continue
		case numbered == 0 && canBeEdge(row) && (s.given.Header == table.NoHeader || s.given.Base == Named && !hasEndTitles(row)):
			return false
		case numbered > 0 && !row.IsRemark():
			others++
		}
		for _, text := range row.Cells[:min(len(row.Cells), 2)] {
			if canBeEdge(row) && !row.IsRemark() && !cell.IsNumber(text) && text != "" {
				if seen[text] {
					return false
				}
				seen[text] = true
			}
		}
	}
	return numbered > others
}

var graphHeading = regexp.MustCompile(`(?i)^\W*(graph(\W*\d+| [a-z]\d*)\W*($|\()|nodes: *\d|GMT |(a?sym|bip) \w+\s*$)`)

// survey walks the whole table once.
func (s *sample) survey() {
	const mostComments = 200
	whole, literally := s.Table, s.Dialect
	whole.Top, literally.Comments = 0, table.NoComments
	splitter, heading := table.NewSplitter(literally), 0
	s.size, s.tailSpan = len(s.head), span{lowest: math.MaxInt}
	for row := range whole.RowsAndComments() {
		// A heading such as "Graph 2" has the shape of an edge, but then the first stands above all rows.
		isCaption := len(row.Cells) > 0 && row.Text[0]|0x20 == 'g' && s.given.Header != table.NoHeader &&
			s.size > 0 && (heading > 0 && row.Line > heading+1 || row.Line == s.head[0].Line) && cell.IsOneOf(cell.Clip(row.Text, 6), "graph ")
		if (len(row.Cells) == 0 || isCaption) && len(row.Text) < 1000 && graphHeading.MatchString(row.Text) {
			if heading > 0 && s.restart == 0 && s.size > 0 && row.Line > s.head[0].Line {
				s.restart = row.Line
			}
			heading = row.Line
		}
		switch {
		case len(row.Cells) == 0 && len(row.Text) < 1000:
			if comment := (table.Row{Line: row.Line, Text: row.Text}); len(s.comments) < mostComments && !strings.HasPrefix(row.Text, "```") {
				splitter.Split(&comment)
				s.comments = append(s.comments, comment.Keep(s.Job))
			}
		case len(row.Cells) > 0 && row.Line > s.headEnd && (!s.numbered || !row.IsRemark()):
			s.size++
			s.tail = s.tail.With(len(row.Cells))
			s.tailSpan.add(row, leftColumns)
			if s.size > s.Job.Limits.Edges+s.Job.Limits.Vertices+len(s.head) {
				s.Job.Fail(s.Job.Admit(row.Line, 0, s.size))
			}
		}
	}
}

// drop makes titles of the first n rows.
func (s *sample) drop(n int) {
	if s.above = append(s.above, s.head[:n]...); n > 0 {
		s.Top = s.head[n-1].Line
	}
	s.head, s.size = s.head[n:], s.size-n
}

// dropWhile makes titles of the leading rows for which isTitle holds, but leaves one row.
func (s *sample) dropWhile(isTitle func(table.Row) bool) {
	for len(s.head) > 1 && isTitle(s.head[0]) {
		s.drop(1)
	}
}

// widths measures the rows from the one of that index on.
func (s *sample) widths(from int) table.Widths { return s.tail.WithRows(s.head[from:]) }

// span measures two columns from the row of that index on.
func (s *sample) span(from int, columns [2]int) span {
	total := s.tailSpan
	if columns != leftColumns {
		total = span{lowest: math.MaxInt}
		for row := range s.rows() {
			if row.Line > s.headEnd {
				total.add(row, columns)
			}
		}
	}
	for i := range s.head[from:] {
		total.add(&s.head[from+i], columns)
	}
	return total
}

// ends returns the cells of two columns in the head, from the row of that index on.
func (s *sample) ends(from int, columns [2]int) (cells []string) {
	for _, row := range s.head[from:] {
		if len(row.Cells) > max(columns[0], columns[1]) {
			cells = append(cells, row.Cells[columns[0]], row.Cells[columns[1]])
		}
	}
	return cells
}

// recurs reports whether either end of a row is an end of a row below it.
func (s *sample) recurs(candidate table.Row, columns [2]int) bool {
	a, b := candidate.Cell(columns[0]), candidate.Cell(columns[1])
	// Titles mostly appear but once in the whole text, which is quicker to see than rows are to split.
	const piece = 1 << 20
	found := 0
	for at := 0; at < len(s.Text) && found <= 2 && s.Job.Err() == nil; at += piece {
		found += strings.Count(cell.Clip(s.Text[at:], piece+len(a)), a) + strings.Count(cell.Clip(s.Text[at:], piece+len(b)), b)
	}
	if found <= 2 && !strings.Contains(a+b, `"`) {
		return false
	}
	for row := range s.rows() {
		if u, v := row.Cell(columns[0]), row.Cell(columns[1]); row.Line > candidate.Line && (u == a || u == b || v != "" && (v == a || v == b)) {
			return true
		}
	}
	return false
}
