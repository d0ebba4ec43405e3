package graphfile

import (
	"cmp"
	"slices"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

// sniffEdgeList plans for one edge a row, under any titles and sizes.
func (s *sample) sniffEdgeList() error {
	forced := s.form == EdgeList || s.given.Columns.Given()
	s.form, s.columns, s.width = EdgeList, leftColumns, 2
	if s.isKONECT() {
		return nil
	}
	if err := s.takeTop(); err != nil {
		return err
	}
	if err := s.Job.Admit(s.declared.line, s.declared.vertices, s.declared.edges); err != nil {
		return err
	}
	if len(s.head) == 0 {
		if s.declared.vertices == unknown {
			return fault.NoGraph(0, "the file has titles and no edges")
		}
		return nil
	}
	s.findColumnTitles()
	if err := s.checkMiddleWord(); err != nil {
		return err
	}
	if err := s.checkSpaces(forced); err != nil {
		return err
	}
	if !forced && !hasEndTitles(s.titles) && !s.head[0].Attributes {
		if err := s.checkIsEdgeList(); err != nil && s.size > 1 {
			return err
		} else if err != nil {
			return cmp.Or(s.checkComments(), err)
		}
	}
	if err := s.chooseColumns(); err != nil {
		return err
	}
	s.verbatim = s.listed || s.given.Dialect.Separator != "" || s.Delimited() && hasEndTitles(s.titles)
	if s.given.Columns.Given() {
		s.width = table.MostCells
	} else if s.Delimited() || s.columns != leftColumns || len(s.titles.Cells) > 2 {
		s.width = max(len(s.head[0].Cells), len(s.titles.Cells), 2)
		if s.widths(0).Least < s.width && len(s.titles.Cells) < s.width && s.columns == leftColumns {
			s.width = 2 // the first row may be the one whose name holds a separator
		}
	}
	s.chooseBase()
	return s.checkComments()
}

// checkSpaces refuses names between spaces where a further cell may be a piece of a name.
func (s *sample) checkSpaces(forced bool) error {
	if s.numbered || s.Delimited() || s.given.Columns.Given() || len(s.titles.Cells) > 2 {
		return nil
	}
	w, whole, ends := s.widths(0), cell.Set(table.Column(s.head, 0)), cell.Set(s.ends(0, leftColumns))
	var further []string
	for _, row := range s.head {
		if len(row.Cells) == 2 {
			whole[row.Cells[1]] = true
		} else if len(row.Cells) > 2 && !row.IsRemark() {
			further = append(further, row.Cells[2:]...)
		}
	}
	isText := func(text string) bool { return !cell.IsNumber(text) }
	if forced && w.Least == w.Most && !slices.ContainsFunc(further, func(text string) bool { return ends[text] }) && !s.head[0].Attributes {
		s.width = max(w.Most, 2) // a column of text, such as the kind of the edge
	}
	for _, row := range s.head {
		switch {
		case len(row.Cells) <= s.width:
		case row.Attributes:
			return tooManyCells(row)
		case w.Least < w.Most && !slices.ContainsFunc(further, isText) && cell.IsInteger(row.Cells[2]) && !whole[row.Cells[1]]:
			return fault.Ambiguous(row.Line, "%s has a weight, which other rows lack, or a name with a space; quote such a name, "+
				"or give each edge a weight", fault.Excerpt(row.Text))
		}
	}
	return nil
}

// checkIsEdgeList keeps prose and tables of other things from passing as graphs.
func (s *sample) checkIsEdgeList() error {
	titles, first := s.titles.Cells, s.head[0]
	switch {
	case len(titles) == len(first.Cells) && len(titles) > 1 && s.Delimited() && cell.Titled(titles, cell.ColorTitle) == 1+cell.Count(titles[:1], cell.IsMissing):
		return fault.NoGraph(s.titles.Line, "the titles %s are those of a coloring", fault.Excerpt(s.titles.Text))
	case len(titles) > 1 && cell.IsOneOf(titles[0], "id") && cell.IsOneOf(titles[1], "label", "name"):
		return fault.NoGraph(s.titles.Line, "the titles %s are those of a list of vertices", fault.Excerpt(s.titles.Text))
	case s.widths(0).Most < 2:
		return fault.NoGraph(first.Line, "each row has one cell, such as %s, and an edge needs two", fault.Excerpt(first.Text))
	case s.size == 1 && len(first.Cells) > 4:
		return fault.NoGraph(first.Line, "the file has one long row, as a coloring has")
	case s.numbered || s.looksLikeNamedEdges():
		return nil
	}
	err := fault.NoGraph(first.Line, "%s is not the start of any known form", fault.Excerpt(first.Text))
	switch firsts := table.Column(s.head, 0); {
	case cell.All(s.head, canBeEdge):
		return fault.WithHint(err, "if it is an edge, use --graph-format edges")
	case cell.Distinct(firsts) == len(firsts) && s.widths(0).Least < s.widths(0).Most &&
		cell.All(s.head, func(row table.Row) bool { return cell.Distinct(row.Cells) == len(row.Cells) }):
		return fault.WithHint(err, "quote names that hold spaces, and put a colon between a vertex and its neighbors")
	}
	return fault.WithHint(err, "if it is an edge, quote the names that hold a space or separator")
}

// looksLikeNamedEdges reports whether most rows are two names and little else, and the names link them up.
func (s *sample) looksLikeNamedEdges() bool {
	var from, to []string
	short, w := 0, s.widths(0)
	for _, row := range s.head {
		cells := row.Cells
		if len(cells) > 2 && (cell.IsInteger(cells[0]) && !canBeEdge(row) || len(s.titles.Cells) > 2 && s.titles.Cells[0] == "") {
			cells = cells[1:] // a row number
		}
		if len(cells) == 1 || len(cells) <= 4 && cell.All(cells[2:], cell.IsNumber) {
			short++
		}
		if len(cells) > 1 {
			from, to = append(from, cells[0]), append(to, cells[1])
		}
	}
	atBothEnds := cell.Distinct(slices.Concat(from, to)) < cell.Distinct(from)+cell.Distinct(to)
	switch {
	case len(s.above) > s.size:
		return false
	case 4*short < 3*len(s.head): // more columns of text
		return w.Least == w.Most && s.Delimited() && atBothEnds
	case cell.All(to, cell.IsNumber) && cell.Distinct(from) == len(from) && !slices.ContainsFunc(from, cell.IsNumber): // figures by name
		return cell.Alike(from) && len(from) > 1
	}
	isStar := len(to) > 1 && cell.Distinct(to) == 1
	// A bar is also a character of graph6.
	return atBothEnds || cell.Distinct(from) < len(from) || isStar || cell.Alike(from, to) && s.Separator != table.Bar
}

// chooseBase tells names from numbers. Numbers are names too if they have leading zeros, or are far from any numbering from 0 or 1.
func (s *sample) chooseBase() {
	ends := s.ends(0, s.columns)
	words := cell.Count(ends, func(text string) bool { return !cell.IsNumber(text) && !cell.IsMissing(text) })
	if s.base = s.given.Base; s.base != "" {
		return
	}
	if !s.numbered && words > 0 || 4*words > len(ends) {
		s.base = Named
		return
	}
	span, n := s.span(0, s.columns), s.declared.vertices
	switch {
	case span.padded && (n == unknown || span.highest > n):
		s.base = Named
	case n == unknown && span.lowest > 1 && s.hasFewerVertices(span.highest/10+min(span.highest%10, 1)),
		n != unknown && span.highest > n && s.hasFewerVertices(n+1) && !s.hasFewerVertices(n):
		s.base = Named
		s.Job.Notef("took the vertex numbers as names, since they leave most numbers out; --graph-base 1 keeps those as isolated vertices")
	}
}

func (s *sample) hasFewerVertices(than int) bool {
	seen := map[int]bool{}
	than = min(than, s.Job.Limits.Vertices+1)
	if !s.Job.Take(64 * min(than, 2*s.size)) {
		return false
	}
	for row := range s.rows() {
		for _, column := range s.columns {
			if v, ok := cell.Integer(row.Cell(column)); ok {
				if seen[v] = true; len(seen) >= than {
					return false
				}
			}
		}
	}
	return true
}

// checkComments makes sure that what is passed over as a comment is no edge of a vertex such as #go.
func (s *sample) checkComments() error {
	if s.given.Dialect.Comments != "" {
		return nil
	}
	doubt := func(row table.Row) error {
		return fault.Ambiguous(row.Line, "%s has a comment, or a name with #, %% or //; use --graph-comments all if it is a comment, "+
			"and --graph-comments none if it is a name", fault.Excerpt(row.Text))
	}
	ends, noted := cell.Set(s.ends(0, s.columns)), false
	for _, row := range s.comments {
		touches, isBelow := table.Touches(row.Text), row.Line > s.head[0].Line
		switch {
		case len(row.Cells) < 2, s.form == EdgeList && !canBeEdge(row) && len(row.Cells) != s.width, hasEndTitles(row):
		case !s.numbered && (touches || len(row.Cells[0]) <= 2) && ends[row.Cells[1]], !s.numbered && touches && isBelow:
			return doubt(row)
		case touches && !noted && (!s.numbered || cell.IsInteger(row.Cells[1])):
			s.Job.Notef("took rows such as line %d, %s, as comments; --graph-comments spaced reads them as edges", row.Line, fault.Excerpt(row.Text))
			noted = true
		}
	}
	remarked := slices.IndexFunc(s.head, func(row table.Row) bool {
		return row.Remark != "" && len(row.Cells) <= max(s.columns[0], s.columns[1])+1
	})
	if remarked >= 0 && !s.numbered && s.verbatim {
		return doubt(s.head[remarked])
	}
	return nil
}
