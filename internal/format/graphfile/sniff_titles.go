package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

// endTitles are pairs of titles for the ends of an edge, the likeliest first: start and end may be times beside them.
var endTitles = [][2]*regexp.Regexp{
	{endTitle("source|src"), endTitle("target|tgt|dst|dest|destination")},
	{endTitle("from"), endTitle("to")},
	{regexp.MustCompile(`^(node|vertex|id|end|endpoint)(id)?[1au]$`), regexp.MustCompile(`^(node|vertex|id|end|endpoint)(id)?[2bv]$`)},
	{regexp.MustCompile(`^(u|i|[vxn]1)$`), regexp.MustCompile(`^(v|j|[vxn]2)$`)},
	{endTitle("source|src|from|tail|start|origin"), endTitle("target|tgt|dst|dest|destination|to|head|end")},
}

func endTitle(words string) *regexp.Regexp {
	return regexp.MustCompile(`^(` + words + `)(node|vertex)?(id|name)?$`)
}

// endColumns finds the titles of an edge's two ends, and returns their indexes.
func endColumns(titles []string) (columns [2]int, found bool) {
	for _, pair := range endTitles {
		if from, to := cell.Titled(titles, pair[0]), cell.Titled(titles, pair[1]); from >= 0 && to >= 0 {
			return [2]int{from, to}, true
		}
	}
	return leftColumns, false
}

func hasEndTitles(row table.Row) bool {
	_, found := endColumns(row.Cells)
	return found && !row.Attributes
}

// takeTop drops the titles and sizes above an edge list, and notes each that could have been data.
func (s *sample) takeTop() (err error) {
	if s.numbered {
		err = s.takeSizes()
	} else if s.given.Header != table.NoHeader {
		err = s.takeTitles()
	}
	if err != nil || len(s.head) == 0 {
		return err
	}
	if s.declared.line == 0 {
		s.declared = s.statedSizes()
	}
	for _, title := range s.above {
		columns, titled := endColumns(title.Cells)
		switch {
		case s.given.Header == table.WithHeader, startsNumbered(title), title.IsRemark() && !canBeEdge(title):
		case titled && (s.numbered || s.Delimited() && !cell.Alike([]string{title.Cell(columns[0])}, s.ends(0, columns))):
		case title.Cells[0] == "" && (len(title.Cells) > 2 || !s.numbered):
		case !canBeEdge(title) && (s.numbered || len(title.Cells) > 2 && s.Delimited()) && (!cell.IsInteger(title.Cells[0]) || len(title.Cells) != len(s.head[0].Cells)):
		case (title.Cells[0] == "" || cell.IsMissing(title.Cells[0]) && hasEndTitles(s.above[0])) && isDamagedEdge(title, s.head[0]):
			return fault.Damaged(title.Line, "an edge lacks one of its vertices")
		case s.numbered && isDamagedEdge(title, s.head[0]):
			return fault.Ambiguous(title.Line, "%s is a title or an edge; if it is a title, use --graph-header yes, "+
				"and if its vertices have names, --graph-header no", fault.Excerpt(title.Text))
		default:
			s.Job.Notef("took line %d, %s, as a title; --graph-header no reads it as data", title.Line, fault.Excerpt(title.Text))
		}
	}
	return nil
}

var caption = regexp.MustCompile(`(?i)^(n|m|nodes|vertices|edges|graph|instance|example|test|case|run|table|figure|problem)$|[:=]$`)

// isDamagedEdge reports whether a row above the numbers has their shape, and a number for one end.
func isDamagedEdge(title, edge table.Row) bool {
	return len(title.Cells) == len(edge.Cells) && len(edge.Cells) > 1 && slices.ContainsFunc(title.Cells[:2], cell.IsNumber) && !caption.MatchString(cell.Clip(title.Cells[0], 100))
}

// takeTitles drops what stands above the edges of named vertices.
func (s *sample) takeTitles() error {
	edge := s.head[len(s.head)-1] // a row well below any titles, and no isolated vertex
	for _, row := range s.head {
		if len(row.Cells) > 1 {
			edge = row
		}
	}
	namesNothing := func(row table.Row) bool {
		below := cell.Set(s.ends(cell.Count(s.head, func(other table.Row) bool { return other.Line <= row.Line }), leftColumns))
		return !row.Attributes && !slices.ContainsFunc(row.Cells, func(text string) bool { return below[text] && !cell.IsNumber(text) })
	}
	// A sentence may have "from" and "to" too, but is longer than an edge.
	isTitles := func(row table.Row) bool {
		return hasEndTitles(row) && (s.Delimited() || len(row.Cells) <= len(edge.Cells))
	}
	const mostCaptions = 10
	if i := slices.IndexFunc(s.head[:min(len(s.head), mostCaptions)], isTitles); i > 0 && cell.All(s.head[:i+1], namesNothing) &&
		!cell.Alike(s.head[i].Cells, s.head[0].Cells) {
		s.drop(i)
	}
	s.dropWhile(func(row table.Row) bool {
		fits := len(row.Cells) == len(edge.Cells) || canBeEdge(row) && canBeEdge(edge)
		return !isTitles(row) && !startsNumbered(row) && (!fits || strings.HasSuffix(row.Cells[0], ":")) &&
			(row.IsRemark() && !row.Attributes || namesNothing(row))
	})
	first := s.head[0]
	if len(s.above) > 0 && s.leavesOutRowNames(s.above[len(s.above)-1]) {
		return nil
	}
	values, numeric := cell.Naturals(first.Cells)
	if !numeric || len(s.head) == 1 || first.Attributes || slices.ContainsFunc(s.head[1:], startsNumbered) || s.recurs(first, leftColumns) {
		return s.judgeTitles()
	}
	switch values = append(values, unknown); {
	case cell.CountUp(first.Cells, 0) && (s.Delimited() || len(first.Cells) < len(edge.Cells)): // as pandas titles unnamed columns
	case values[1] == s.size-1, values[1] == unknown && values[0] != s.size-1:
		s.declared = sizes{first.Line, values[0], values[1]}
	case values[1] != unknown && s.given.Header == "":
		return fault.Ambiguous(first.Line, "%s is an edge, or sizes that do not fit the file; if it is an edge, use --graph-header no", fault.Excerpt(first.Text))
	}
	s.drop(1)
	return nil
}

// judgeTitles decides whether the first of the rows of names is titles. It is only if its cells name nothing below.
func (s *sample) judgeTitles() error {
	first, next := s.head[0], s.head[min(len(s.head)-1, 1)]
	columns, titled := endColumns(first.Cells)
	overNumbers := len(first.Cells) > 2 && !canBeEdge(first) && len(next.Cells) == len(first.Cells) && len(s.head) > 1 && cell.All(s.head[1:], canBeEdge)
	if s.given.Header == table.WithHeader || first.Cells[0] == "" && next.Cells[0] != "" || titled && s.leavesOutRowNames(first) ||
		!first.Attributes && overNumbers && (titled || s.Delimited() || !s.recurs(first, columns)) {
		s.drop(1)
		return nil
	}
	if first.Attributes || len(first.Cells) < 2 || len(first.Cells) > 2 && canBeEdge(first) && cell.IsNumber(next.Cell(2)) || cell.IsInteger(first.Cells[0]) {
		return nil
	}
	own, below := []string{first.Cells[columns[0]], first.Cells[columns[1]]}, s.ends(1, columns)
	alike, isShort := cell.Alike(own, below), len(own[0]) <= 2
	doubt := fault.Ambiguous(first.Line, "%s is titles, or an edge; use --graph-header yes or --graph-header no", fault.Excerpt(first.Text))
	switch {
	case titled && len(first.Cells) > 2 && len(next.Cells) == len(first.Cells) && !alike:
		s.drop(1)
	case s.recurs(first, columns):
		if titled && !alike && (!isShort || s.Delimited()) {
			return doubt
		}
	case titled && (!alike || isShort && s.Delimited()):
		s.drop(1)
	case titled && s.Delimited() && s.size > 1:
		return doubt
	case alike:
		s.Job.Notef("took line %d, %s, as an edge; --graph-header yes reads it as titles", first.Line, fault.Excerpt(first.Text))
	case cell.Alike(below) && (s.Delimited() || s.size > 3):
		s.drop(1)
	case s.size == 1:
	case s.form == s.given.Form || s.given.Columns.Given() || s.looksLikeNamedEdges():
		return doubt
	}
	return nil
}

// leavesOutRowNames reports whether titles lack the first column. R quotes its row names, and pandas indents the titles.
func (s *sample) leavesOutRowNames(titles table.Row) bool {
	below := s.head[cell.Count(s.head, func(row table.Row) bool { return row.Line <= titles.Line }):]
	return len(below) > 0 && len(titles.Cells) > 1 && len(below[0].Cells) == len(titles.Cells)+1 && titles.Cells[0] != "" &&
		(titles.Quoted && below[0].Text[0] == '"' || titles.Text[0] == ' ' && below[0].Text[0] != ' ') && cell.Distinct(table.Column(below, 0)) == len(below)
}

// findColumnTitles takes the row just above the data, with a cell for each column. NumPy and SNAP put it in a comment.
func (s *sample) findColumnTitles() {
	first := s.head[0]
	if len(s.above) > 0 && s.above[len(s.above)-1].Line != s.declared.line {
		if s.titles = s.above[len(s.above)-1]; len(s.titles.Cells) == 1 && !s.Delimited() {
			s.titles.Cells = nil
		}
	} else if i := cell.Count(s.comments, func(row table.Row) bool { return row.Line < first.Line }) - 1; i >= 0 {
		cells := table.NewSplitter(s.Dialect).Cells(strings.TrimLeft(s.comments[i].Text, "#% "))
		if _, titled := endColumns(cells); len(cells) > 2 && len(cells) == len(first.Cells) && (titled || s.Delimited()) {
			s.titles = table.Row{Line: s.comments[i].Line, Cells: cells, Text: "#"}
		}
	}
	if !s.numbered && !s.Delimited() && !hasEndTitles(s.titles) && len(s.titles.Cells) != len(first.Cells) && !s.leavesOutRowNames(s.titles) {
		s.titles = table.Row{}
	}
	if s.leavesOutRowNames(s.titles) {
		s.titles.Cells = slices.Insert(s.titles.Cells, 0, "")
	}
}
