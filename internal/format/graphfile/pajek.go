package graphfile

import (
	"cmp"
	"regexp"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

var pajekLabel = regexp.MustCompile(`^\s*\S+\s+(?:"((?:\\.|.)*?)"(?:\s|$)|(\S+))`)

// readPajek reads the networks of a Pajek file, and passes over its partitions and vectors.
func readPajek(d *draft, p *plan) error {
	var section string
	var aside, hasEdges bool
	var firstSide, matrixRow int
	for row := range (table.Table{Job: d.Job, Text: p.Text, Dialect: table.Dialect{Separator: table.Space}}).Rows() {
		line, cells, n := row.Line, row.Cells, d.declared.vertices
		if strings.HasPrefix(cells[0], "*") {
			d.Fail(checkPajekMatrix(d, section, matrixRow, firstSide))
			switch section, matrixRow = strings.ToLower(cell.Clip(cells[0], 20)), 0; {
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
				hasEdges = true
			default:
				return fault.Damaged(line, "%s is not a section of a Pajek network", fault.Excerpt(row.Text))
			}
			continue
		}
		switch {
		case aside, d.graphs == 0:
		case section == "*vertices":
			v := d.number(line, cells[0])
			if match := pajekLabel.FindStringSubmatch(cell.Clip(row.Text, 10_000)); match != nil && v > 0 {
				d.relabel(v-1, strings.NewReplacer(`\"`, `"`, `\\`, `\`, "&#34;", `"`).Replace(match[1])+match[2])
			}
		case section == "*matrix": // of a two-mode network, it has one side as rows and the other as columns
			if matrixRow++; len(cells) != n-firstSide || !cell.All(cells, cell.IsNumber) {
				return fault.Damaged(line, "%s is not a row of the matrix", fault.Excerpt(row.Text))
			}
			for column, text := range cells {
				if !cell.IsZero(text) {
					d.join(line, d.mention(line, matrixRow), d.mention(line, firstSide+column+1))
				}
			}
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
	return checkPajekMatrix(d, section, matrixRow, firstSide)
}

func checkPajekMatrix(d *draft, section string, rows, firstSide int) error {
	if needed := cmp.Or(firstSide, d.declared.vertices); section == "*matrix" && rows < needed {
		return cutShort(d.declared.line, needed, rows, "row")
	}
	return nil
}
