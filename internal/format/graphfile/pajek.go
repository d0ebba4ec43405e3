package graphfile

import (
	"cmp"
	"regexp"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

var (
	pajekEscapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, "&#34;", `"`)
	pajekLabel   = regexp.MustCompile(`^\s*\S+\s+(?:"((?:\\.|.)*?)"(?:\s|$)|(\S+))`)
)

// readPajek reads the networks of a Pajek file, and passes over its partitions and vectors.
func readPajek(d *draft, p *plan) error {
	var section string
	var aside, hasEdges bool
	var firstSide, rows, needed int // rows of the section, and how many it must have
	for row := range (table.Table{Job: d.Job, Text: p.Text, Dialect: table.Dialect{Separator: table.Space}}).Rows() {
		line, cells, n := row.Line, row.Cells, d.declared.vertices
		if strings.HasPrefix(cells[0], "*") {
			if rows < needed {
				break
			}
			switch section, rows, needed = strings.ToLower(cell.Clip(cells[0], 20)), 0, 0; {
			case section == "*network":
				aside = false
			case cell.IsOneOf(section, "*partition", "*vector", "*permutation", "*cluster", "*hierarchy"):
				aside = true
			case aside:
			case section == "*vertices":
				d.begin()
				n, _ = cell.Integer(row.Cell(1))
				firstSide, _ = cell.Integer(row.Cell(2))
				if d.base = FromOne; d.declare(sizes{line, max(n, 0), unknown}) && d.Take(16*n) {
					d.labels, d.taken = make([]string, n), 16*n
				}
			case d.graphs > 0 && cell.IsOneOf(section, "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
				if hasEdges = true; section == "*matrix" {
					needed = cmp.Or(firstSide, n)
				} else if !strings.HasSuffix(section, "list") {
					needed, _ = cell.Integer(row.Cell(1))
				}
			default:
				return fault.Damaged(line, "%s is not a section of a Pajek network", fault.Excerpt(row.Text))
			}
			continue
		}
		switch rows++; {
		case aside, d.graphs == 0:
		case section == "*vertices":
			d.labelVertex(row)
		case section == "*matrix":
			d.joinMatrixRow(row, rows, firstSide)
		case strings.HasSuffix(section, "list"):
			for _, neighbor := range cells[1:] {
				d.join(line, d.number(line, cells[0]), d.number(line, neighbor))
			}
		default:
			d.joinNumbers(line, cells)
		}
	}
	if !hasEdges {
		return fault.NoGraph(0, "the Pajek file has no section of edges or arcs; it may be cut short")
	}
	if rows < needed {
		return cutShort(d.declared.line, needed, rows, "row")
	}
	return nil
}

func (d *draft) labelVertex(row *table.Row) {
	v := d.number(row.Line, row.Cells[0])
	if match := pajekLabel.FindStringSubmatch(cell.Clip(row.Text, 10_000)); match != nil && v > 0 {
		d.relabel(v-1, pajekEscapes.Replace(match[1])+match[2])
	}
}

// joinMatrixRow adds the edges of vertex u. The matrix of a two-mode network has one side as rows and the other as columns.
func (d *draft) joinMatrixRow(row *table.Row, u, firstSide int) {
	if len(row.Cells) != d.declared.vertices-firstSide || !cell.All(row.Cells, cell.IsNumber) {
		d.Fail(fault.Damaged(row.Line, "%s is not a row of the matrix", fault.Excerpt(row.Text)))
	}
	for column, text := range row.Cells {
		if !cell.IsZero(text) {
			d.join(row.Line, d.mention(row.Line, u), d.mention(row.Line, firstSide+column+1))
		}
	}
}
