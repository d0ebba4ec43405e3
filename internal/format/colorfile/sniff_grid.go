package colorfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

// sniffGrid chooses the form of rows that are all data. Each form must give every vertex exactly one color,
// and few files can do that in two ways. If none fits, the error is that of the nearest form.
func (r reader) sniffGrid(titles []string, body []table.Row) reading {
	w, form := table.Widths{}.WithRows(body), r.given.Form
	switch {
	case r.given.Columns.Given():
		return r.pairs(body, r.given.Columns[0]-1, r.given.Columns[1]-1)
	case form == Pairs:
		return r.sniffPairs(titles, body, w)
	case form == Classes:
		return r.sniffClasses(body)
	case form == "" && w.Most == 1 && cell.Titled(titles, cell.VertexTitle) == 0 && len(titles) <= 2 && r.covers(table.Column(body, 0)):
		return refused(body[0].Line, "the file has a column of vertices, and no colors")
	case form == ColorList, w.Most == 1:
		s := r.list(body)
		s.explicit = cell.Titled(titles, cell.ColorTitle) == 0
		return s
	case len(body) == 1 && r.n > 1:
		return r.sniffLine(body)
	}
	pairs := r.sniffPairs(titles, body, w)
	if pairs.err == nil {
		return pairs
	}
	classes := r.sniffClasses(body)
	if classes.err == nil {
		return classes
	}
	if (len(body) == r.n || w.Least == r.n) && w.Least == w.Most && cell.All(body, isIndicator) {
		return refused(0, "the file is a matrix of 0 and 1, as the variables of an assignment model are; give the color of each vertex")
	}
	if s := r.sniffUnusual(body, w); s.err == nil {
		return s
	}
	ofWidth := func(width int) int { return cell.Count(body, func(r table.Row) bool { return len(r.Cells) == width }) }
	switch {
	case 4*ofWidth(1) >= 3*len(body) && cell.Titled(titles, cell.VertexTitle) < 0:
		wide := body[slices.IndexFunc(body, func(r table.Row) bool { return len(r.Cells) > 1 })]
		return refused(wide.Line, "%s is more than one color, where the other lines have one", fault.Excerpt(wide.Text))
	case 4*ofWidth(2) >= 3*len(body), len(body) == r.n, cell.Titled(titles, cell.ColorTitle) >= 0 && w.Least == w.Most:
		return pairs
	}
	return classes
}

func isIndicator(row table.Row) bool {
	return cell.All(row.Cells[1:], func(text string) bool { return cell.IsOneOf(cell.Canonical(text), "0", "1", "true", "false") }) &&
		(len(row.Cells) > 2 || cell.IsOneOf(cell.Canonical(row.Cells[0]), "0", "1"))
}

// sniffUnusual knows a row of vertices above a row of colors, one color a line where names of
// colors have spaces, and a long line of colors that was wrapped.
func (r reader) sniffUnusual(body []table.Row, w table.Widths) reading {
	if len(body) == 2 && w.Least == r.n && w.Most == r.n && r.covers(body[0].Cells) {
		return r.matched(body[1].Line, body[0].Cells, body[1].Cells)
	}
	var s reading
	if len(body) == r.n && cell.All(body, func(row table.Row) bool { return !r.resembles(row.Cells[0]) && !strings.ContainsAny(row.Text, ",;\t") }) &&
		!cell.All(table.Column(body, 1), r.resembles) {
		whole := slices.Clone(body)
		for v, row := range body {
			whole[v].Cells = []string{strings.Join(row.Cells, " ")}
		}
		if s = r.list(whole); cell.Distinct(s.colors) < r.n {
			return s
		}
	}
	const leastWrapped = 5
	if s = r.list(body); len(body[0].Cells) < leastWrapped || 2*cell.Distinct(s.colors) > r.n {
		return refused(0, "the rows are no list of colors")
	}
	return s.noting("took the rows as one list of colors; --coloring-format classes reads one class a row")
}

// sniffLine reads a file of one row. If that lists each vertex once,
// it is as many colors, or one class, which only a graph without edges can have.
func (r reader) sniffLine(body []table.Row) reading {
	switch cells := body[0].Cells; {
	case r.edges == 0 && r.covers(cells):
		return r.classes(body, false).noting("took the line as one class; --coloring-format colors reads one color a vertex")
	case r.covers(cells[1:]) && (r.edges == 0 || isKeyed(body[0])):
		return r.classes(body, true)
	case isKeyed(body[0]) && len(cells) == r.n+1 && !r.resembles(cells[0]) && body[0].Remark != classRow: // result = 1 2 1
		return r.list([]table.Row{{Line: body[0].Line, Cells: cells[1:], Quoted: body[0].Quoted}})
	case r.covers(cells) && body[0].Text == "" && len(body[0].Cells) > 1: // a list within a list
		return r.classes(body, false)
	case r.covers(cells):
		return r.list(body).noting("took the line as one color a vertex; --coloring-format classes reads it as one class")
	}
	return r.list(body)
}

// sniffPairs finds the columns of the vertex and the color.
func (r reader) sniffPairs(titles []string, body []table.Row, w table.Widths) reading {
	covers := func(index int) bool { return len(body) == r.n && r.covers(table.Column(body, index)) }
	counts := func(first int) bool { return cell.CountUp(table.Column(body, 0), first) }
	if len(titles) == w.Most-1 && (w.Most > 2 || cell.Titled(titles, cell.ColorTitle) == 0) &&
		(covers(cell.Titled(titles, cell.VertexTitle)+1) || !covers(max(cell.Titled(titles, cell.VertexTitle), 0))) {
		titles = append([]string{""}, titles...) // R leaves the column of row names without a title
	}
	vertex, color := cell.Titled(titles, cell.VertexTitle), cell.Titled(titles, cell.ColorTitle)
	if len(titles) < w.Most-1 || len(titles) > w.Most+1 {
		vertex, color = -1, -1
	}
	titled, guessed := color >= 0, true
	switch {
	case vertex >= 0 && color >= 0:
		guessed = false
	case color == 0 && len(body) == r.n && !covers(0) && !cell.All(table.Column(body, 1), r.resembles):
		return r.list([]table.Row{{Cells: table.Column(body, 0)}}).noting("took column 1 as the colors in vertex order; --coloring-columns chooses others")
	case w.Most <= 2:
		if vertex, color, guessed = 0, 1, covers(1) && (!covers(0) || color == 0); guessed {
			vertex, color = 1, 0
		}
	case color > 0 && covers(color-1) && (color == 1 || !covers(0) || titles[0] == "" || !r.isName(body[0].Cells[0])):
		vertex, guessed = color-1, false
	case color > 0:
		vertex = 0
	case covers(1) && (counts(0) || counts(1) || !covers(0)):
		vertex, color = 1, 2
	case covers(0) && (2*cell.Distinct(table.Column(body, 1)) > r.n+1 || w.Least == w.Most && len(titles) != w.Most):
		if cell.All(body, isIndicator) || w.Least < w.Most {
			return refused(body[0].Line, "the rows have more than a vertex and its color")
		}
		return reading{err: fault.Ambiguous(body[0].Line, "no titles tell which of the %d columns are the vertex and its color; "+
			"name them, as in --coloring-columns 1,2", w.Most)}
	default:
		vertex, color = 0, 1
	}
	s := r.pairs(body, vertex, color)
	if i := slices.IndexFunc(body, func(row table.Row) bool { return len(row.Cells) > max(w.Least, len(titles), 2) }); i >= 0 && s.err == nil &&
		!cell.All(body[i].Cells[2:], cell.IsInteger) && w.Least <= 2 {
		return refused(body[i].Line, "%s has more cells than a vertex and its color; quote a label that holds a separator", fault.Excerpt(body[i].Text))
	}
	if s.explicit = titled; guessed {
		return s.noting(fmt.Sprintf("took column %d as the vertex and column %d as its color; --coloring-columns chooses others", vertex+1, color+1))
	}
	return s
}

// sniffClasses tells whether the first cell of a class is a vertex, or its color or size.
func (r reader) sniffClasses(body []table.Row) reading {
	keyed := cell.All(body, isKeyed)
	s := r.classes(body, keyed)
	if s.explicit = keyed; s.err == nil || keyed || len(body) > r.n {
		return s
	}
	isSized := cell.All(body, func(row table.Row) bool { return cell.Canonical(row.Cells[0]) == strconv.Itoa(len(row.Cells)-1) })
	if labeled := r.classes(body, true); labeled.err == nil && (isSized || cell.Distinct(table.Column(body, 0)) == len(body)) {
		return labeled.noting("took the first cell of each row as the color or size of its class, and not as a vertex")
	}
	return s
}
