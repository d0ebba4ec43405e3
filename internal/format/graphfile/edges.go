package graphfile

import (
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/job"
	"bchromatic/internal/format/table"
)

// readEdgeList reads one edge a row. A row of one cell is an isolated vertex.
func readEdgeList(d *draft, p *plan) error {
	if d.declare(p.declared); p.base != Named {
		d.base = p.base
	}
	from, to, last := p.columns[0], p.columns[1], 0
	for row := range p.rows() {
		line, cells := row.Line, row.Cells
		switch last = line; {
		case row.Unclosed:
			return fault.Damaged(line, "a quotation mark is never closed; a cell cannot span lines")
		case len(cells) == 1 && p.columns == leftColumns && len(d.loners) < d.Limits.Vertices && !row.Attributes &&
			(row.Quoted || !strings.ContainsAny(cells[0], " \t#") || strings.HasSuffix(row.Text, p.Separator.Characters()) && p.Delimited()):
			d.loners = job.Append(d.Job, d.loners, end{d.vertex(p, line, cells[0], row.Quoted), line})
		case len(cells) > 2 && row.IsRemark() && !p.Delimited() && p.width == 2 && !canBeEdge(*row) && !row.Attributes:
			d.Notef("took the rows that start with c and are no edges as comments")
		case len(cells) <= max(from, to):
			return fault.Damaged(line, "%s lacks a vertex of its edge; the file may be cut short", fault.Excerpt(row.Text))
		case len(cells) > p.width && !fitsBeyondWidth(p, row):
			return tooManyCells(*row)
		case p.verbatim && row.Text == p.titles.Text:
			return fault.Damaged(line, "the titles of line %d come again; give one table a file", p.titles.Line)
		default:
			u, v := d.vertex(p, line, cells[from], row.Quoted), d.vertex(p, line, cells[to], row.Quoted)
			if p.firstSide > 0 {
				if u > p.firstSide || v < 1 {
					return fault.Damaged(line, "the edge does not join the two sides that the file declares")
				}
				v = d.mention(line, v+p.firstSide)
			}
			d.join(line, u, v)
		}
	}
	if n := len(d.loners); n > 0 && d.loners[n-1].line == last && !cell.HasPrefix(p.Text[len(p.Text)-1:], "\n", "\r") {
		return fault.Damaged(last, "the last row lacks a vertex of its edge; the file may be cut short")
	}
	return nil
}

// fitsBeyondWidth reports whether the further cells of a row cannot be pieces of a name, or more edges.
func fitsBeyondWidth(p *plan, row *table.Row) bool {
	further := row.Cells[p.width:]
	if p.numbered {
		return !slices.ContainsFunc(further, func(text string) bool { return len(text) > 1 && text[0] < '?' && cell.IsArrow(text) })
	}
	return !row.Attributes && cell.All(further, cell.IsNumber)
}

func tooManyCells(row table.Row) error {
	return fault.Damaged(row.Line, "%s has more cells than an edge; quote a name that holds a space or separator", fault.Excerpt(row.Text))
}
