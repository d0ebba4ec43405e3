package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

var (
	konectHeading = regexp.MustCompile(`(?:^|[\r\n])\s*%[ \t]*(a?sym|bip)(?:[ \t]+\w+)?[ \t]*[\r\n]+` +
		`(?:\s*%[ \t]*(\d{1,15})(?:[ \t]+(\d{1,15})[ \t]+(\d{1,15}))?[ \t]*[\r\n])?`)
	statedVertices = regexp.MustCompile(`(?i)(?:^\W*|number of |[\d,;] +)(?:nodes|vertices) *[:=][ \t,;]*(\d+)(?:$|[\s;"]|,\D|,$)`)
	statedEdges    = regexp.MustCompile(`(?i)(?:^\W*|number of |[\d,;] +)edges *[:=][ \t,;]*(\d+)(?:$|[\s;"]|,\D|,$)`)
	statedBoth     = regexp.MustCompile(`(?i)^\W*(?:\w*graph with )?(\d+) (?:nodes|vertices)(?:[,;]| and)? +(\d+) edges\W*$`)
	// statedLetters may as well be the parameters of a generator.
	statedLetters = regexp.MustCompile(`(?i)^\W*(?:n|\|V\|) *= *(\d+)[\s,;]+(?:m|\|E\|) *= *(\d+)\W*$`)
)

// isKONECT completes the plan from the comments of KONECT: the kind of graph, then the edges and the vertices at each end.
func (s *sample) isKONECT() bool {
	heading := konectHeading.FindStringSubmatch(cell.Clip(s.Text, openingSize))
	if heading == nil || !s.numbered || s.given.Columns.Given() {
		return false
	}
	counts, declares := cell.Naturals(heading[2:])
	if s.base = FromOne; declares {
		s.declared.vertices = max(counts[1], counts[2])
	}
	if edges, ok := cell.Integer(heading[2]); ok {
		// KONECT counts rows, so half of them is no other way of counting.
		if s.declared.line, s.declared.edges = 2, edges; s.size < edges {
			s.Job.Fail(cmp.Or(s.Job.Admit(2, 0, edges), cutShort(2, edges, s.size, "edge")))
		}
	}
	if heading[1] == "bip" {
		if s.firstSide = s.span(0, leftColumns).highestFirst; declares {
			s.firstSide, s.declared.vertices = counts[1], counts[1]+counts[2]
		}
		s.Job.Notef("the graph is bipartite, and the file numbers each side from 1; the second side's vertex 1 is vertex %d here", s.firstSide+1)
	} else if s.given.Base == Named {
		s.base = Named
	}
	return true
}

// statedSizes finds sizes in the lines above the data, such as SNAP's "# Nodes: 131 Edges: 764".
func (s *sample) statedSizes() sizes {
	stated := undeclared
	for _, row := range slices.Concat(s.comments, s.above) {
		if row.Line >= s.head[0].Line {
			continue
		}
		text := cell.Clip(row.Text, 500)
		for size, pattern := range map[*int]*regexp.Regexp{&stated.vertices: statedVertices, &stated.edges: statedEdges} {
			if match := pattern.FindStringSubmatch(text); match != nil {
				*size, _ = cell.Integer(match[1])
				stated.line = row.Line
			}
		}
		for _, pattern := range []*regexp.Regexp{statedBoth, statedLetters} {
			if match := pattern.FindStringSubmatch(text); match == nil {
				continue
			} else if both, ok := cell.Naturals(match[1:]); ok && (pattern == statedBoth || both[1] == s.size) {
				stated = sizes{row.Line, both[0], both[1]}
			} else {
				s.Job.Notef("line %d, %s, is not taken as sizes, since the file holds %s", row.Line, fault.Excerpt(text), fault.Count(s.size, "edge"))
			}
		}
	}
	return stated
}

// takeSizes decides whether the first row of numbers is an edge, the sizes, or pandas' column numbers.
func (s *sample) takeSizes() error {
	first, header := s.head[0], s.given.Header
	body := s.widths(1)
	values, ok := cell.Naturals(first.Cells)
	if !ok && len(first.Cells) > 4 && body.Most == 2 { // Graphs.jl goes on with words
		values, ok = cell.Naturals(first.Cells[:2])
	}
	titled := len(s.above) > 0 && (hasEndTitles(s.above[len(s.above)-1]) || s.above[len(s.above)-1].Cells[0] == "" ||
		header == table.WithHeader && len(s.above[len(s.above)-1].Cells) == len(first.Cells))
	if !ok || header == table.NoHeader || titled || first.Attributes || s.listed && header == "" ||
		slices.ContainsFunc(first.Cells, cell.IsPadded) && header == "" || s.takeColumnNumbers() {
		return nil
	}
	if line := s.secondBlock(); line > 0 {
		return secondGraph(line)
	}
	switch {
	case len(values) == 1 && body.Most > 1:
		s.takeLoneSizes(values[0])
		return nil
	case len(values) == 3 && values[0] == values[1] && (body.Most == 2 || values[2] >= s.size-1 && values[0] >= s.span(1, leftColumns).highest):
		values = values[1:] // as in Matrix Market, though there is no banner
	case len(values) == 1, len(values) > 2 && body.Most >= len(values) && header == "":
		return nil
	}
	declared := sizes{first.Line, values[0], values[1]}
	isSizes, err := s.judgeSizes(declared, len(first.Cells) < body.Least || len(first.Cells) > body.Most)
	if isSizes {
		s.declared = declared
	}
	if isSizes || header == table.WithHeader && len(s.above) == 0 {
		s.drop(1)
	}
	return err
}

// secondBlock returns the line of the second "n m", if the table is several such rows, each with its edges.
func (s *sample) secondBlock() (line int) {
	blocks, n, left := 0, 0, 0
	if m, _ := cell.Integer(s.head[0].Cell(1)); m == s.size-1 {
		return 0
	}
	for row := range s.rows() {
		u, _ := cell.Integer(row.Cells[0])
		v, _ := cell.Integer(row.Cell(1))
		switch {
		case blocks == 0 && len(row.Cells) == 1: // the number of graphs
		case left == 0 && v > 1 && u > 2 && float64(v) <= float64(u)*float64(u-1)/2:
			if blocks, n, left = blocks+1, u, v; blocks == 2 {
				line = row.Line
			}
		case left == 0 || max(u, v) > n:
			return 0
		default:
			left--
		}
	}
	return line * max(1-left, 0)
}

// takeColumnNumbers reports whether the first row is 0,1 as pandas titles unnamed columns, and drops it unless it can be an edge.
func (s *sample) takeColumnNumbers() bool {
	first := s.head[0]
	if len(first.Cells) < 2 || !cell.CountUp(first.Cells, 0) || s.size == 1 {
		return false
	}
	overIndex := s.widths(1).Least == len(first.Cells)+1 && (s.Delimited() || cell.CountUp(table.Column(s.head[1:], 0), 0))
	if overIndex || s.given.Header == table.WithHeader {
		s.drop(1)
	} else if doubted := s.Delimited() && len(s.above) == 0 && s.doubtsFirstEdge(); doubted && s.Separator != table.Tab {
		s.Job.Fail(fault.Ambiguous(first.Line, "%s is the titles that pandas gives to columns, or an edge; use --graph-header yes or --graph-header no",
			fault.Excerpt(first.Text)))
	} else if doubted || s.Separator == table.Comma || s.Separator == table.Semicolon {
		s.Job.Notef("took line %d, %s, as an edge; if it is the titles that pandas gives to columns, use --graph-header yes",
			first.Line, fault.Excerpt(first.Text))
	}
	return true
}

// doubtsFirstEdge reports whether the first row, 0,1, would change the graph and is unlike the rows below: it alone has quotes,
// such a weight, or vertex 0. A path from 0 starts so too, and is the likelier.
func (s *sample) doubtsFirstEdge() bool {
	first, below := s.head[0], s.head[1:]
	isPath := cell.CountUp(table.Column(s.head, 0), 0) && cell.CountUp(table.Column(s.head, 1), 1)
	switch {
	case slices.ContainsFunc(below, func(row table.Row) bool { return cell.IsOneOf(row.Cell(0)+" "+row.Cell(1), "0 1", "1 0") }):
		return false
	case first.Quoted && !below[0].Quoted:
		return true
	case len(first.Cells) > 2 && cell.Distinct(table.Column(s.head, 2)) > 1 && (cell.Distinct(table.Column(below, 2)) == 1 && len(below) > 2 ||
		!slices.ContainsFunc(table.Column(below, 2), func(weight string) bool { return strings.Trim(weight, "0123456789") == "" })):
		return true
	}
	return first.Line == 1 && !isPath && s.span(1, leftColumns).lowest == 1
}

// judgeSizes weighs the row "n m" as sizes against the same row as an edge. It stands out if it is not as wide as the rows below.
func (s *sample) judgeSizes(declared sizes, standsOut bool) (bool, error) {
	n, m, held := declared.vertices, declared.edges, s.size-1
	if n == 0 || held == 0 && m > 0 && s.given.Header == "" && m <= n+1 && n <= 2 {
		return false, nil
	}
	highest, text := s.span(1, leftColumns).highest, fault.Excerpt(s.head[0].Text)
	matches := m == held || 2*m == held && m > highest
	// As an edge, the row would bring a vertex far past all others.
	strays := max(n, m) > highest+1
	possible := float64(m) <= float64(n)*float64(n-1)/2 || strays && float64(m) <= float64(n)*float64(n)
	switch {
	case n < highest && (!matches || !strays && !standsOut || len(s.head[0].Cells) == 3 && s.head[0].Cells[0] != s.head[0].Cells[1]), len(s.head[0].Cells) == 3 && n != m && !matches && s.given.Header == "" && !strays:
		return false, nil
	case s.given.Header == table.WithHeader, standsOut && held > 0:
		return true, nil
	case !matches && strays && m > held && m != 2*held && possible:
		return false, cmp.Or(s.Job.Admit(declared.line, n, m),
			fault.WithHint(cutShort(declared.line, m, held, "edge"), "if %s is an edge, use --graph-header no", text))
	case matches, strays && (m > n || m > held) && possible:
		s.Job.Notef("took line %d, %s, as the numbers of vertices and edges; --graph-header no reads it as an edge", declared.line, text)
		return true, nil
	case m > held && possible:
		return false, fault.Ambiguous(declared.line, "%s is an edge, or the sizes of a file that is cut short; if it is an edge, use --graph-header no", text)
	}
	s.Job.Notef("took line %d, %s, as an edge; --graph-header yes reads it as the numbers of vertices and edges", declared.line, text)
	return false, nil
}

// takeLoneSizes reads a first row of one number, and a second such row if there is one.
func (s *sample) takeLoneSizes(value int) {
	line, highest := s.head[0].Line, s.span(1, leftColumns).highest
	if value < highest && value != s.size-1 && s.Delimited() || len(s.head) < 2 {
		return // an edge that lacks a vertex
	}
	s.drop(1)
	switch m, ok := cell.Integer(s.head[0].Cells[0]); {
	case ok && m >= 0 && len(s.head[0].Cells) == 1:
		s.drop(1)
		s.declared = sizes{line, value, m}
	case value == s.size && (value < highest || value > highest+1):
		s.Job.Notef("took line %d as the number of edges", line)
		s.declared = sizes{line, unknown, value}
	default:
		s.Job.Notef("took line %d as the number of vertices", line)
		s.declared = sizes{line, value, unknown}
	}
}
