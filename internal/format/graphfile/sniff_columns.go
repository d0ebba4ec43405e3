package graphfile

import (
	"regexp"
	"slices"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
	"bchromatic/internal/graph"
)

var (
	shiftedColumns = [2]int{1, 2}
	graphTitle     = regexp.MustCompile(`^(graph|instance)(id|name|no|number|index)?$`)
	// otherTitle is that of a column with no vertices in it.
	otherTitle = regexp.MustCompile(`^(|id|index|idx|row|no|nr|edge|edgeid|unnamed0|w|weight|cost|length|time|timestamp|year|date)$`)
)

// checkMiddleWord refuses rows such as "1 to 2" and "a knows b", whose word would be the center of a star.
func (s *sample) checkMiddleWord() error {
	if s.given.Columns.Given() || hasEndTitles(s.titles) || s.size < 2 || s.widths(0) != (table.Widths{Least: 3, Most: 3}) {
		return nil
	}
	first, second, third := table.Column(s.head, 0), table.Column(s.head, 1), table.Column(s.head, 2)
	outer := slices.Concat(first, third)
	if cell.Distinct(second) > 1 || cell.IsNumber(second[0]) || cell.Distinct(third) == 1 && cell.IsNumber(third[0]) ||
		!cell.All(outer, cell.IsInteger) && cell.Distinct(outer) == cell.Distinct(first)+cell.Distinct(third) {
		return nil
	}
	return fault.Ambiguous(s.head[0].Line, "%s stands between the ends of each edge, or is a vertex; use --graph-columns 1,3 or --graph-columns 1,2",
		fault.Excerpt(second[0]))
}

// chooseColumns finds the two ends among row numbers, weights and other attributes.
func (s *sample) chooseColumns() (err error) {
	if given := s.given.Columns; given.Given() {
		s.columns = [2]int{given[0] - 1, given[1] - 1}
		return nil
	}
	w, titles := s.widths(0), s.titles.Cells
	if w.Most <= 2 {
		return nil
	}
	columns, titled := endColumns(titles)
	var unknown []int
	for i := range titles[:min(len(titles), 100)] {
		if cell.Titled(titles[i:i+1], otherTitle) < 0 {
			unknown = append(unknown, i)
		}
	}
	switch graphs := cell.Titled(titles, graphTitle); {
	case titled && graphs >= 0 && cell.Distinct(table.Column(s.head, graphs)) > 1:
		return fault.Damaged(s.titles.Line, "the column %s tells several graphs apart; give one graph a file", fault.Excerpt(titles[graphs]))
	case titled && (w.Most != len(titles)+1 || columns != leftColumns):
		s.columns = columns
		return nil
	case len(titles) == w.Most && len(unknown) >= 2 && unknown[1] > 1 && (len(unknown) == 2 || cell.IsInteger(s.head[0].Cells[0])):
		s.columns = [2]int(unknown)
	case s.mayBeLists(w):
		return fault.Ambiguous(s.head[0].Line, "the rows are a vertex and its neighbors, or edges of which some have weights; "+
			"use --graph-format adjacency or --graph-columns 1,2")
	case w.Most > 4 || w.Most == 4 && (s.size <= 2 || w.Least != w.Most || s.mayBePairs()) || len(titles) > 3 && titles[0] == "":
		err = fault.Ambiguous(s.head[0].Line, "rows have up to %d cells, and no titles tell the ends of an edge", w.Most)
		if w.Least == w.Most && !s.mayBePairs() {
			return fault.WithHint(err, "if each row is one edge, name them, as in --graph-columns 1,2")
		}
		return fault.WithHint(err, "give one edge a row, under the titles source and target")
	default:
		if s.columns, err = s.guessColumns(); err != nil {
			return err
		}
	}
	s.Job.Notef("took columns %d and %d as the ends of an edge, and ignored the rest; --graph-columns chooses others", s.columns[0]+1, s.columns[1]+1)
	return nil
}

// mayBeLists reports whether rows of several widths start with a different vertex each, and could go on with its neighbors.
func (s *sample) mayBeLists(w table.Widths) bool {
	highest := s.span(0, leftColumns).highest
	return s.numbered && s.given.Form == "" && w.Least < w.Most && cell.Distinct(table.Column(s.head, 0)) == len(s.head) &&
		cell.All(s.head, func(row table.Row) bool {
			values, ok := cell.Naturals(row.Cells)
			return ok && slices.Max(values) <= 2*highest+2 && cell.Distinct(row.Cells) == len(values)
		})
}

// mayBePairs reports whether the third and fourth columns look as much like edges as the first two.
func (s *sample) mayBePairs() bool {
	second := s.ends(0, [2]int{2, 3})
	values, ok := cell.Naturals(second)
	return ok && s.numbered && s.size > 2 && len(values) > 0 && slices.Max(values) <= s.span(0, leftColumns).highest+1 &&
		2*cell.Distinct(second) > cell.Distinct(s.ends(0, leftColumns)) && cell.All(s.head, func(row table.Row) bool { return row.Cell(2) != row.Cell(3) })
}

// guessColumns tells "row u v" from "u v weight".
func (s *sample) guessColumns() ([2]int, error) {
	first, second, third := table.Column(s.head, 0), table.Column(s.head, 1), table.Column(s.head, 2)
	if !s.numbered {
		// A tag is one word throughout, or row names such as e1, e2.
		tagged := !slices.ContainsFunc(first, cell.IsInteger) && cell.All(second, cell.IsInteger) && cell.All(third, cell.IsInteger) &&
			(cell.Distinct(first) == 1 && cell.Distinct(second)+cell.Distinct(third) < 2*len(first) && cell.Distinct(third) > 1 ||
				cell.IsOneOf(first[0], "e", "edge", "a") && cell.Distinct(first) == 1 || cell.Distinct(first) == len(first) && cell.Alike(first))
		if tagged || cell.All(first, cell.IsInteger) && !cell.All(third, cell.IsNumber) && !slices.Contains(third, "") {
			return shiftedColumns, nil
		}
		return leftColumns, nil
	}
	left, shifted, numbersRows := s.numberedReadings()
	switch {
	case !numbersRows, cell.Distinct(third) == 1 && (cell.Canonical(third[0]) == "1" || left.flaws() <= shifted.flaws()):
		return leftColumns, nil
	case s.size > 3*len(shifted.seen) && cell.Distinct(second) > 1, s.size > graph.MaxVertices,
		shifted.flaws() == 0 && (left.flaws() > 0 || s.size > len(shifted.seen)):
		return shiftedColumns, nil
	case left.flaws() == 0 && shifted.flaws() > 0:
		return leftColumns, nil
	}
	return leftColumns, fault.Ambiguous(s.head[0].Line, "the first column is row numbers, or the third is weights; "+
		"use --graph-columns 2,3 or --graph-columns 1,2")
}

// numberedReadings tries both choices of columns, if the first counts the rows and the third can be vertices.
func (s *sample) numberedReadings() (left, shifted trial, ok bool) {
	next, _ := cell.Integer(s.head[0].Cells[0])
	if next > 1 || s.size < 2 || s.widths(0).Least < 3 {
		return left, shifted, false
	}
	for row := range s.rows() {
		values, ok := cell.Naturals(row.Cells[:3])
		if next++; !ok || values[0] != next-1 || !s.Job.Take(400) {
			return left, shifted, false
		}
		left.add(values[0], values[1])
		if shifted.add(values[1], values[2]); left.rows > graph.MaxVertices { // the first column cannot be vertices
			break
		}
	}
	return left, shifted, true
}

// A trial measures how well two columns serve as the edges of a simple graph.
type trial struct {
	seen          map[int]bool
	edges         map[[2]int]bool
	rows, highest int
}

func (t *trial) add(u, v int) {
	if t.rows++; t.seen == nil {
		t.seen, t.edges = map[int]bool{}, map[[2]int]bool{}
	}
	if t.seen[u], t.seen[v], t.highest = true, true, max(t.highest, u, v); u != v {
		t.edges[[2]int{min(u, v), max(u, v)}] = true
	}
}

// flaws counts loops, repeated edges and vertex numbers left out.
func (t *trial) flaws() int {
	unused := t.highest - len(t.seen)
	if t.seen[0] {
		unused++
	}
	return t.rows - len(t.edges) + unused
}
