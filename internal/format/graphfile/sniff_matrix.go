package graphfile

import (
	"slices"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

func isBit(text string) bool { return entryOf(text) <= one && !cell.IsPadded(text) }

// sniffMatrix plans for a matrix, or refuses one that is damaged.
func (s *sample) sniffMatrix() (found bool, err error) {
	const mostTitles = 32
	var grid [][]string
	for _, row := range s.head {
		if len(row.Cells) == 1 && !s.Job.Take(32*min(len(row.Text), table.MostCells)) {
			return true, s.Job.Err()
		}
		grid = append(grid, entriesOf(slices.Clone(row.Cells)))
	}
	certain := s.form == Matrix || isMostlyBits(grid, s.head[0].Cells[0] == "")
	for above := range min(len(s.head), mostTitles) {
		n, w := s.size-above, s.widths(above)
		if last := len(grid[len(grid)-1]); w.Most == 1 {
			w = table.Widths{Least: last, Most: last}
		}
		titles := s.matrixTitles(above, n)
		// A spreadsheet leaves out the blank cells at the end of a row.
		hasBlanks := s.Delimited() && w.Most <= n+1 && n > 2 && titles != nil && s.head[above].Cells[0] == titles[0] &&
			len(s.head[above-1].Cells) > n && (holds(grid[above:], absent) || !holds(grid[above:], zero))
		s.rowNames = w.Most == n+1 || hasBlanks
		fits := w.Least == w.Most && (w.Most == n || w.Most == n+1 && (n > 1 || above > 0 && s.head[0].Cells[0] == "")) || hasBlanks
		firsts := table.Column(s.head[above:], 0)
		fits = fits && firsts[0] != "" && (!s.rowNames || s.widths(above).Most > 1 && (!cell.All(firsts, isBit) || cell.Distinct(firsts) == len(firsts)))
		if fits && cell.All(s.head[:above], func(title table.Row) bool { return isMatrixTitle(title, n) }) &&
			(certain || hasBlanks || isPlausible(grid[above:], n, s.rowNames)) {
			if s.drop(above); s.rowNames || s.Delimited() && n > 2 || cell.Alike(titles) && n > 2 {
				s.titles.Cells = titles
			}
			s.form, s.declared.vertices = Matrix, n
			return true, nil
		}
	}
	if !certain {
		return false, nil
	}
	widest := len(slices.MaxFunc(grid, func(a, b []string) int { return len(a) - len(b) }))
	if err := s.Job.Admit(0, widest-1, 0); err != nil {
		return true, err
	}
	return true, fault.Damaged(0, "the matrix is not a square: it has %s of up to %s; it may be cut short, or hold several graphs, "+
		"or have other things than the vertices as its columns", fault.Count(s.size, "row"), fault.Count(widest, "cell"))
}

// holds reports whether there is such an entry behind the first column.
func holds(grid [][]string, wanted entry) bool {
	return slices.ContainsFunc(grid, func(cells []string) bool {
		return slices.ContainsFunc(cells[1:], func(text string) bool { return entryOf(text) == wanted })
	})
}

// matrixTitles returns the names of n columns, if the row above the one of that index has them.
func (s *sample) matrixTitles(above, n int) []string {
	if above == 0 {
		return nil
	}
	titles := s.head[above-1].Cells
	if len(titles) < n || len(titles) > n+1 || len(titles) == n+1 && s.widths(above).Most == n && titles[0] != "" ||
		cell.Distinct(titles[len(titles)-n:]) < n {
		return nil
	}
	return titles[len(titles)-n:]
}

// isMostlyBits reports whether the rows are too wide, and too full of 0 and 1, to be anything but a matrix.
func isMostlyBits(grid [][]string, untitledFirst bool) bool {
	bitRows, others, widest := 0, 0, 0
	for i, cells := range grid {
		widest = max(widest, len(cells))
		if len(cells) >= 3 && cell.All(cells[1:], isBit) && (len(cells) > 4 || isBit(cells[0]) || untitledFirst && !cell.IsNumber(cells[0]) && i > 0) {
			bitRows++
		} else if i < len(grid)-1 && (bitRows > 0 || len(cells) > 1 && cell.All(cells[:2], cell.IsInteger) && !cell.CountUp(cells, 0)) {
			others++
		}
	}
	// Edges among vertices 0 and 1 with weight 1 cannot fill more than two rows, unless the first column counts the rows.
	return bitRows > others && (bitRows > 2 || others == 0 && widest > 3+cell.Count(grid[:1], func(cells []string) bool { return cells[0] == "" }))
}

// isMatrixTitle reports whether a row may stand above a matrix of n rows: as words, its size, or column numbers.
func isMatrixTitle(r table.Row, n int) bool {
	values, numeric := cell.Naturals(r.Cells)
	switch {
	case r.Cells[0] == "":
		return true
	case !numeric:
		return len(r.Cells) == 1 && !cell.IsNumber(r.Cells[0]) || !cell.All(r.Cells[1:], isBit) || len(r.Cells) < n
	case len(values) == n && n > 2:
		return cell.Distinct(r.Cells) == n
	}
	return values[0] == n && (len(values) == 1 || len(values) == 2 && n > 3)
}

// isPlausible tells the first rows of a matrix from a short edge list that happens to be square.
func isPlausible(grid [][]string, n int, rowNames bool) bool {
	var names []string
	entries := slices.Clone(grid)
	weighted, loops, oneWay := false, false, false
	for u := range entries {
		if rowNames {
			names, entries[u] = append(names, grid[u][0]), grid[u][1:]
		}
		if len(entries[u]) != n {
			return false
		}
		for v, text := range entries[u] {
			e := entryOf(text)
			if e == noEntry || cell.IsPadded(text) {
				return false
			}
			weighted, loops = weighted || e == weight, loops || u == v && e.isEdge()
			oneWay = oneWay || v < u && e.isEdge() != entryOf(entries[v][u]).isEdge()
		}
	}
	switch {
	case rowNames && (cell.Distinct(names) < len(names) || cell.All(names, isBit) && n > 2):
		return false
	case !weighted && n > 2 && (!rowNames || n > 3 || !cell.IsNumber(names[0])):
		return true
	}
	return !loops && (!oneWay && (n > 2 || !weighted) || n > 4)
}
