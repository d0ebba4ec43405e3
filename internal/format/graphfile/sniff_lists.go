package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/label"
	"bchromatic/internal/format/table"
	"bchromatic/internal/graph"
)

// sniffLists sets the form if the rows list the neighbors of one vertex each.
func (s *sample) sniffLists() error {
	narrow := s.widths(0) == table.Widths{Least: 2, Most: 2}
	switch {
	case s.numbered && !s.listed && s.isMETIS():
		if s.form = METIS; narrow {
			s.Job.Notef("took each row as the neighbors of one vertex; --graph-format edges reads one edge a row")
		}
	case s.isAdjacency() && (!s.listed || s.neighborBase() == ""):
		if s.form = Adjacency; s.listed && s.numbered && s.size < s.width { // an empty list has no vertex at its head
			return fault.Ambiguous(0, "the lists may be the later neighbors of one vertex after another; if so, use --graph-format neighbors with its --graph-base")
		}
		s.Job.Notef("took each row as a vertex and its neighbors; --graph-format edges reads one edge a row")
	case s.numbered && (s.listed || !narrow) && s.neighborBase() != "":
		if s.form = Neighbors; narrow && s.size == s.width {
			return fault.Ambiguous(0, "the lists are edges, or the neighbors of one vertex after another; use --graph-format edges or --graph-format neighbors")
		}
		s.Job.Notef("took each list as the neighbors of one vertex after another")
	}
	return nil
}

// isMETIS reports whether the table is METIS, whole or damaged.
func (s *sample) isMETIS() bool {
	layout, ok := parseMETISLayout(s.head[0])
	if !ok || s.given.Header == table.NoHeader || s.size == 1 || s.size-1 > layout.vertices {
		return false
	}
	// An edge list has short rows of one width, but for its last if it is cut short.
	body := s.widths(1)
	ragged := body.Least != body.Most && (body.Most > 3 || body.Least == 1 && len(s.head[len(s.head)-1].Cells) > 1)
	if (ragged || body.Most > 4) && s.span(1, leftColumns).highest <= layout.vertices && !s.isAdjacency() &&
		!slices.ContainsFunc(s.head[1:], func(row table.Row) bool {
			return layout.lead == 0 && layout.step == 1 && slices.Contains(row.Cells, "0")
		}) {
		return true
	}
	below, loops := *s.plan, false
	below.Top = layout.line
	return layout.vertices <= graph.MaxVertices &&
		layout.eachEdge(&below, func(_, u, v int) { loops = loops || u == v }) == nil && (!loops || body.Most > 2)
}

// neighborBase returns the base under which each line lists the neighbors of one vertex, and they list it in turn.
func (s *sample) neighborBase() Base {
	if s.size > graph.MaxVertices {
		return ""
	}
	lists := *s.plan
	if !s.listed {
		lists.Top = s.head[0].Line - 1
	}
	for _, base := range []Base{FromZero, FromOne} {
		if lists.areMirrored(base) {
			return base
		}
	}
	return ""
}

func (p *plan) areMirrored(base Base) bool {
	var mirror symmetry
	for row := range p.rows() {
		u := p.owner(row.Line, base)
		for _, text := range row.Cells {
			v, ok := cell.Integer(text)
			if mirror.add(u, v); !ok || v == u || v < p.owner(p.Top+1, base) {
				return false
			}
		}
	}
	return mirror.holds()
}

func (s *sample) planNeighbors() {
	s.base = cmp.Or(s.given.Base, s.neighborBase(), FromOne)
	if s.span(0, leftColumns).lowest == 0 {
		s.base = FromZero
	}
	if s.listed {
		s.declared.vertices = s.width
	} else {
		s.Top = s.head[0].Line - 1
	}
}

// isAdjacency reports whether the rows are a vertex and its neighbors each, as networkx writes them: every vertex
// has one row. Unless some row has no neighbors, they must also mirror each other, or they are columns.
func (s *sample) isAdjacency() bool {
	w := s.widths(0)
	if w.Most < 2 || w.Most == 2 && (w.Least == 2 || !strings.HasSuffix(s.Text, "\n")) || s.size > graph.MaxVertices ||
		cell.Distinct(table.Column(s.head, 0)) < len(s.head) {
		return false
	}
	var heads label.Namer
	var mirror symmetry
	defer func() { s.Job.Give(heads.Taken) }()
	for row := range s.rows() {
		if _, isNew := heads.Number(s.Job, row.Cells[0]); !isNew {
			return false
		}
	}
	// Rows of such widths can be nothing else, so the first of them tell.
	certain := w.Least == 1 && w.Most > 4 && (!s.numbered || s.span(0, leftColumns).highest <= s.size)
	for row := range s.rows() {
		if certain && row.Line > s.headEnd {
			break
		}
		u, _ := heads.Find(row.Cells[0])
		for _, neighbor := range row.Cells[1:] {
			v, found := heads.Find(neighbor)
			if mirror.add(u, v); !found || u == v && w.Most <= 3 {
				return false
			}
		}
	}
	return w.Least == 1 || mirror.holds()
}

var (
	keyedByNumber = regexp.MustCompile(`^\s*\d+\s*:[\d\s,;\[\]{}]*(-1\s*)?$`)
	keyedByName   = regexp.MustCompile(`^[^:{\t]+:(\s[^:]*)?$`)
	startsAsData  = regexp.MustCompile(`^\s*\d`)
)

// sniffKeyed plans for rows of a vertex, a colon and its neighbors.
func sniffKeyed(p *plan) (found bool, err error) {
	var keys, lists []string
	lines := table.Opening(p.Job, p.Text)
	pattern, numbered := keyedByNumber, cell.Count(lines, keyedByNumber.MatchString)
	if p.numbered = numbered > 0 && 2*numbered >= cell.Count(lines, startsAsData.MatchString); !p.numbered {
		if pattern = keyedByName; 2*cell.Count(lines, pattern.MatchString) <= len(lines) {
			return false, nil
		}
	}
	endInZero := p.numbered
	for _, line := range lines {
		if key, rest, _ := cutKey(line); pattern.MatchString(line) {
			keys, lists = append(keys, key), append(lists, rest)
			endInZero = endInZero && strings.HasSuffix(" "+rest, " 0") && key != "0"
		}
	}
	dialect := table.Dialect{Separator: table.Any, Comments: p.Comments}
	if p.base = p.given.Base; !p.numbered {
		dialect.Separator, p.base = table.Space, Named
		if strings.Contains(strings.Join(lists, ""), ",") && !cell.IsTuple(keys[0]) ||
			slices.ContainsFunc(keys, func(key string) bool { return strings.Contains(key, " ") && !cell.IsTuple(key) }) {
			dialect.Separator = table.Comma
		}
		// Settings and logs have keys too, but their values are no keys.
		values := cell.Set(table.NewSplitter(dialect).Cells(strings.Join(lists, cmp.Or(dialect.Separator.Characters(), " "))))
		if p.form == "" && !slices.ContainsFunc(keys, func(key string) bool { return values[key] }) {
			return true, fault.NoGraph(0, "the file has keys and values; if they are vertices and their neighbors, use --graph-format adjacency")
		}
	} else if slices.ContainsFunc(keys, cell.IsPadded) && p.base == "" {
		p.base = Named
	}
	p.form, p.keyed, p.Dialect = Adjacency, true, dialect
	for row := range p.rows() {
		if pattern.MatchString(cell.Clip(row.Text, 500)) {
			break
		}
		if p.Top = row.Line; len(row.Cells) == 1 && startsAsData.MatchString(row.Text) {
			p.declared.line = row.Line
			p.declared.vertices, _ = cell.Integer(row.Cells[0])
		} else {
			p.Job.Notef("took the lines above the adjacency lists as titles")
		}
	}
	if endInZero && p.base != FromZero {
		p.terminator = "0"
	} else if p.numbered && cell.All(lists, func(list string) bool { return strings.HasSuffix(list, "-1") }) {
		p.terminator = "-1"
	}
	if p.terminator == "0" && p.base == "" && p.declared.vertices != len(keys) && len(lines) < 200 {
		return true, fault.Ambiguous(0, "each row ends in 0; use --graph-base 0 if that is a vertex, and --graph-base 1 if it only ends the row")
	}
	return true, nil
}
