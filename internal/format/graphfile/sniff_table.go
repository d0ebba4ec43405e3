package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/job"
	"bchromatic/internal/format/table"
)

// sniffTable completes the plan for a file that is rows of cells and no more.
func sniffTable(p *plan) error {
	if nestedList.MatchString(p.opening) {
		unnest(p)
	}
	if (p.form == "" || p.form == Adjacency) && !p.listed {
		if found, err := sniffKeyed(p); found {
			return err
		}
	}
	// networkx writes these three comments above its adjacency lists, and above nothing else.
	if p.complete = p.form != EdgeList && networkxHeading.MatchString(cell.Clip(p.Text, openingSize)); p.complete {
		p.Top, p.Comments = 3, table.NoComments
	}
	p.Dialect = table.Sniff(p.Job, p.Text, p.Dialect, nil)
	p.Framed = p.Framed && !p.complete
	s := takeHead(p)
	if s.hasMarkedNames() {
		s = takeHead(p)
	}
	if s.survey(); len(s.head) == 0 {
		return fault.NoGraph(0, "the file is empty, or has only comments")
	}
	if s.restart > 0 {
		return secondGraph(s.restart)
	}
	if err := s.refuseForeignRows(); err != nil || p.complete {
		p.form, p.numbered = Adjacency, false
		return err
	}
	free := p.form == "" && !p.given.Columns.Given() && !s.head[0].Attributes
	if free || p.form == Matrix {
		if found, err := s.sniffMatrix(); found {
			return err
		}
	}
	if p.numbered {
		s.dropWhile(func(row table.Row) bool { return !startsNumbered(row) })
	}
	if free && (len(s.above) == 0 || !hasEndTitles(s.above[len(s.above)-1])) {
		if err := s.sniffLists(); err != nil {
			return err
		}
	}
	switch p.form {
	case METIS:
		p.titles = s.head[0]
		s.drop(1)
		return nil
	case Neighbors:
		s.planNeighbors()
		return nil
	case Adjacency:
		if p.given.Header == table.WithHeader && len(s.head) > 1 {
			s.drop(1)
		}
		p.columns = leftColumns
		s.chooseBase()
		return s.checkComments()
	}
	return s.sniffEdgeList()
}

var (
	networkxHeading = regexp.MustCompile(`^#.*\r?\n# GMT .*\r?\n#.*\r?\n`)
	nestedList      = regexp.MustCompile(literalStart + `[\[{]\s*[\[({]`)
)

// unnest rewrites a list of lists, as Python and NumPy print it, with one inner list a line.
func unnest(p *plan) {
	parser, text := parserAtBracket(p), job.Text{Job: p.Job}
	for range parser.Items() {
		for i := range parser.Items() {
			if i >= 2 && parser.Kind == '{' { // networkx's attributes
				parser.Skip()
				continue
			}
			value := parser.Value()
			name := value.Name()
			if value.Quoted || strings.HasPrefix(name, "(") {
				name = `"` + strings.ReplaceAll(cell.Printable(name), `"`, `""`) + `"`
			}
			text.Add(name)
			text.Add("\t")
			parser.Forget()
		}
		text.Add("\n")
		p.width++
	}
	if nextBracket(parser) {
		p.Job.Fail(fault.Damaged(parser.Line, "more follows the end of the list; give one graph a file"))
	}
	defer p.Job.Give(len(p.Text))
	p.Text, p.listed, p.Separator, p.Comments = "", true, table.Tab, table.NoComments
	p.Text = text.Join()
}

// hasMarkedNames changes the dialect if rows that start as comments do are surely edges: they have networkx's attributes,
// or lie under the titles of a table of names.
func (s *sample) hasMarkedNames() bool {
	if s.given.Dialect.Comments != "" || s.Comments == table.NoComments || len(s.head) == 0 {
		return false
	}
	literally, first := s.Table, s.head[0]
	literally.Comments = table.NoComments
	for row := range literally.Rows() {
		switch isMarked := (table.Dialect{}).IsComment(row.Text); {
		case row.Line > s.headEnd+len(s.head):
			return false
		case row.Attributes && len(row.Cells) == 2 && !s.numbered && (isMarked || cell.HasPrefix(row.Cells[1], "#", "%", "//")):
			s.Comments = table.NoComments
			return true
		case isMarked && table.Touches(row.Text) && row.Line > first.Line && !s.numbered && s.Delimited() && hasEndTitles(first) &&
			len(row.Cells) == len(first.Cells):
			s.Job.Notef("took line %d, %s, as an edge; --graph-comments all reads it as a comment", row.Line, fault.Excerpt(row.Text))
			s.Comments = table.SpacedComments
			return true
		}
	}
	return false
}

// refuseForeignRows knows the forms that only their rows and comments together give away.
func (s *sample) refuseForeignRows() error {
	if slices.ContainsFunc(s.head, func(row table.Row) bool { return row.Attributes && len(row.Cells) == 1 }) && len(s.head[0].Cells) == 2 &&
		!s.head[0].Attributes {
		return foreign("networkx's multiline adjacency list")
	}
	if s.form != "" || len(s.comments) == 0 {
		return nil
	}
	// LGL has each vertex in a comment, and its neighbors below, one a row, perhaps with weights.
	firsts, neighbors := cell.Set(table.Column(s.head, 0)), map[string]bool{}
	for _, row := range s.head {
		neighbors["# "+row.Text], neighbors["# "+row.Cells[0]] = true, len(row.Cells) == 2 && cell.IsNumber(row.Cells[1]) || len(row.Cells) == 1
	}
	if s.comments[0].Line == 1 && s.head[0].Line == 2 && cell.All(s.comments, func(row table.Row) bool { return strings.HasPrefix(row.Text, "# ") }) &&
		slices.ContainsFunc(s.comments[1:], func(row table.Row) bool { return neighbors[row.Text] }) {
		return foreign("LGL")
	}
	// The Trivial Graph Format has its vertices above a lone #, and its edges below.
	if mark := s.comments[0]; len(s.comments) == 1 && strings.TrimSpace(mark.Text) == "#" && mark.Line > s.head[0].Line {
		vertices := table.Column(s.head[:cell.Count(s.head, func(row table.Row) bool { return row.Line < mark.Line })], 0)
		if len(vertices) > 1 && cell.Distinct(vertices) == len(vertices) && len(firsts) == len(vertices) {
			return foreign("the Trivial Graph Format")
		}
	}
	return nil
}
