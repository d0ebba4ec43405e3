package colorfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/table"
)

var (
	assignmentVariable = regexp.MustCompile(`(?m)^[ \t\d]*[A-Za-z]\w*?[\[(_]+\d+(?:,\s?|_|\]\[)\d+[\])]?[ \t=]+-?[01](\.\d*)?(\s|$)`)
	graphMark          = regexp.MustCompile(`(?i)^\s*(<\?xml|<graphml|(strict\s+)?(di)?graph\b[^\n]*\s*[{\[]\s|\*vertices)`)
	statedColors       = regexp.MustCompile(`(?i)^\W*(?:c\s+)?(?:s(?:\s+col)?|(?:num(?:ber)?|nb?|total)?[ _]?(?:of[ _])?colou?rs(?:[ _]used)?|k|b?[- _]?chromatic[ _]number)` +
		`[\s:=,;"]+(\d+)\W*$|^\W*(?:c\s+)?(?:[\w -]*colou?ring (?:with|using) )?(\d+) colou?rs\W*$`)
	// printout has calls, or several groups on a line.
	printout = regexp.MustCompile(`\w\w[(\[{]|[)\]}][ ,;]*[(\[{]|\d[|;]\d+ \d|\d \d+ ?[|;] ?\d+ \d|\d ?(->|=>|→)`)
)

// sniffText finds the data among titles and remarks, and reads it.
func (r reader) sniffText(text string) reading {
	if graphMark.MatchString(cell.Clip(text, 500)) {
		return refused(0, "the file is a graph or XML, and is not read as a coloring")
	}
	rows := r.tidyRows(text)
	if len(rows) == 0 || r.Err() != nil {
		return refused(0, "the file is empty, or has only comments or edges")
	}
	if last := rows[len(rows)-1].Cells; len(last) == 4 && cell.IsOneOf(last[0], "p") && !cell.IsNumber(last[1]) && cell.IsInteger(last[2]) {
		return refused(0, "the file is a graph, and has no colors")
	}
	if isSATModel(rows) {
		return refused(0, "the file is the model of a SAT solver, whose variables mean nothing without the encoding; give the color of each vertex")
	}
	s := r.sniffBody(rows)
	if s.err != nil && assignmentVariable.MatchString(cell.Clip(text, 4096)) {
		return refused(0, "the file has the variables of an assignment model that is not known here; give the color of each vertex")
	}
	if !s.miscounted {
		return s
	}
	if i := slices.IndexFunc(rows[:min(len(rows), 100)], func(row table.Row) bool {
		return !row.IsRemark() && printout.MatchString(cell.Clip(row.Text, 500))
	}); i >= 0 {
		return refused(rows[i].Line, "%s is in a notation that is not read; give one vertex and its color a row", fault.Excerpt(rows[i].Text))
	}
	return s
}

// statedColors returns the number of colors that a line near either end of the text states, or 0. The members of a value are its own.
func (r reader) statedColors(text string, isLiteral bool) (stated int) {
	for _, line := range table.Lines(r.Job, cell.Clip(text, 8192)+"\n"+text[max(len(text)-1024, 0):]) {
		if (line[0]-'0' > 9 || strings.HasSuffix(line, "s")) && (!isLiteral || !cell.HasPrefix(line, " ", "\t", `"`, "'", "{")) {
			if match := statedColors.FindStringSubmatch(line); match != nil && !r.isName(strings.Trim(cell.Clip(line, strings.IndexAny(line, " \t,;:=")), `"`)) {
				stated, _ = cell.Integer(match[1] + match[2])
			}
		}
	}
	return stated
}

// isSATModel reports whether the numbers of the file are 1, 2, 3 and so on, with minus signs on some.
func isSATModel(rows []table.Row) bool {
	next, negatives := 1, 0
	for _, row := range rows {
		if !cell.IsInteger(row.Cells[0]) && row.Cells[0] != "v" {
			continue
		}
		for _, text := range row.Cells {
			switch literal, _ := cell.Integer(text); literal {
			case -next:
				next, negatives = next+1, negatives+1
			case next:
				next++
			case 0:
			default:
				return false
			}
		}
	}
	return negatives > 1 || negatives == 1 && next > 5
}

func keep(rows []table.Row, wanted func(table.Row) bool) []table.Row {
	count := cell.Count(rows, wanted)
	if count == len(rows) {
		return rows
	}
	kept := make([]table.Row, 0, count)
	for i := 0; i < len(rows) && len(kept) < count; i++ {
		if wanted(rows[i]) {
			kept = append(kept, rows[i])
		}
	}
	return kept
}

func (r reader) sniffBody(rows []table.Row) reading {
	if r.given.Header == table.NoHeader {
		return r.sniffGrid(nil, rows)
	}
	// Rows may also start with a vertex or color that is called v or l.
	tagged := keep(rows, func(row table.Row) bool { return row.Remark == vertexRow })
	if len(tagged) >= r.n || 2*len(tagged) > len(rows)-cell.Count(rows, table.Row.IsRemark) {
		return r.pairs(tagged, 1, 2)
	}
	if tagged = keep(rows, func(row table.Row) bool { return row.Remark == classRow }); len(tagged) > 0 && r.given.Form == "" {
		if s := r.classes(tagged, true); s.err == nil || 2*len(tagged) > len(rows) {
			s.explicit = true
			return s
		}
	}
	startsAsData := func(row table.Row) bool { return r.Err() == nil && r.resembles(row.Cells[0]) }
	numbered := cell.Count(rows, startsAsData)
	if numbered == 0 {
		return r.sniffWords(rows)
	}
	s := r.sniffNumbered(rows, startsAsData)
	if s.err != nil && 2*numbered <= len(rows) {
		if words := r.sniffWords(rows); words.err == nil {
			return words
		}
	}
	return s
}

// sniffNumbered takes the rows from the first that starts with a number or a vertex to the last that does.
func (r reader) sniffNumbered(rows []table.Row, startsAsData func(table.Row) bool) reading {
	rows = keep(rows, func(row table.Row) bool { return !row.IsRemark() || startsAsData(row) })
	start, end := slices.IndexFunc(rows, startsAsData), len(rows)
	for end > 0 && !startsAsData(rows[end-1]) {
		end--
	}
	if r.Err() != nil {
		return reading{err: r.Err()}
	}
	// A row shaped like the data is a fault in it if it lies under the titles, and no closing remark either.
	if top := rows[0].Cells; len(top) > 1 && cell.Titled(top, cell.ColorTitle) >= 0 &&
		(table.Widths{}.WithRows(rows[:start+1]) == table.Widths{Least: len(top), Most: len(top)}) && len(rows) == r.n+1 {
		start = min(start, 1)
	}
	for end < len(rows) && len(rows[end].Cells) == len(rows[end-1].Cells) && isKeyed(rows[end]) == isKeyed(rows[end-1]) &&
		!cell.IsOneOf(rows[end].Text, "eof", "end", "done") && !statedColors.MatchString(cell.Clip(rows[end].Text, 100)) {
		end++
	}
	s := r.sniffHeader(rows[:start], rows[start:end])
	if s.err == nil && end < len(rows) {
		return s.noting(fmt.Sprintf("ignored the text after the coloring, from line %d on", rows[end].Line))
	}
	if title := rows[max(start-1, 0)]; start > 0 && len(title.Cells) == len(rows[start].Cells) && cell.Titled(title.Cells, cell.ColorTitle) < 0 {
		s.err = fault.WithHint(s.err, "line %d, %s, was taken as a title", title.Line, fault.Excerpt(title.Text))
	}
	return s
}

// sniffWords takes rows that start with a color's name, or the one with a key such as "colors:".
func (r reader) sniffWords(rows []table.Row) reading {
	lists := keep(rows, func(row table.Row) bool {
		if !isKeyed(row) || len(row.Cells) != r.n+1 {
			return false
		}
		key := cell.PlainTitle(row.Cells[0])
		return strings.Contains(key, "colo") || strings.Contains(key, "solution")
	})
	if len(lists) > 1 && r.n > 1 {
		return refused(lists[1].Line, "a second coloring follows that of line %d; give one a file", lists[0].Line)
	} else if len(lists) > 0 {
		return r.list([]table.Row{{Line: lists[0].Line, Cells: lists[0].Cells[1:], Quoted: lists[0].Quoted}})
	}
	// A line that starts with c is a comment, unless c is a color there.
	last := rows[len(rows)-1]
	if kept := keep(rows, func(row table.Row) bool { return !row.IsRemark() || row.Line == last.Line }); len(kept) == r.n {
		rows = kept
	} else if len(rows) != r.n {
		rows = keep(rows, func(row table.Row) bool { return !row.IsRemark() || len(row.Cells) == len(last.Cells) })
	}
	start := slices.IndexFunc(rows, func(row table.Row) bool {
		if row.Line == last.Line || r.Err() != nil {
			return true
		}
		sameShape := len(row.Cells) == len(last.Cells) || len(last.Cells) > 1 && cell.All(row.Cells[1:], r.resembles) ||
			len(rows) == r.n && !strings.ContainsAny(row.Text, ",;\t")
		return isKeyed(row) == isKeyed(last) && sameShape && !statedColors.MatchString(cell.Clip(row.Text, 100)) && !cell.All(row.Cells, func(text string) bool {
			return text == "" || cell.ColorTitle.MatchString(cell.PlainTitle(text)) || cell.VertexTitle.MatchString(cell.PlainTitle(text))
		})
	})
	return r.sniffHeader(rows[:start], rows[start:])
}

// sniffHeader reads a grid whose first rows may yet be sizes or titles.
func (r reader) sniffHeader(titles, body []table.Row) reading {
	if r.given.Header == table.WithHeader && len(body) > 1 {
		if s := r.sniffGrid(body[0].Cells, body[1:]); s.err == nil || len(titles) == 0 {
			if count, _ := cell.Integer(body[0].Cells[0]); count != r.n && len(body[0].Cells) == 1 {
				s.declared = count
			}
			return s
		}
	}
	var columnTitles []string
	if len(titles) > 0 {
		columnTitles = titles[len(titles)-1].Cells
	}
	s := r.sniffGrid(columnTitles, body)
	const mostHeaders = 2
	for skipped := 1; s.err != nil && skipped <= mostHeaders && skipped < len(body) && r.Err() == nil; skipped++ {
		below, first := r.sniffGrid(body[skipped-1].Cells, body[skipped:]), body[0]
		switch {
		case below.err != nil:
		case cell.All(body[:skipped], func(header table.Row) bool { return r.isHeader(header, body[skipped], below.colors) }):
			return below.noting(fmt.Sprintf("took line %d, %s, as sizes or titles; --coloring-header no reads it as data", first.Line, fault.Excerpt(first.Text)))
		case skipped == 1:
			return reading{err: fault.WithHint(s.err, "if line %d is sizes or titles, use --coloring-header yes", first.Line)}
		}
	}
	return s
}

// isHeader reports whether a row is likelier sizes or titles than surplus data, given the colors below it.
func (r reader) isHeader(header, next table.Row, colors []string) bool {
	values, numeric := cell.Naturals(header.Cells)
	switch k := cell.Distinct(colors); {
	case header.Cells[0] == "" && next.Cells[0] != "":
		return true
	case !numeric:
		return !cell.All(header.Cells, cell.IsNumber) && !slices.Contains(colors, header.Cells[len(header.Cells)-1]) &&
			(len(header.Cells) > 1 || cell.IsOneOf(header.Cells[0], "x", "V1"))
	case cell.CountUp(header.Cells, 0): // pandas' titles for unnamed columns
		return len(values) > 1 && strings.ContainsAny(header.Text, ",;\t") || len(values) != len(next.Cells) ||
			len(values) == 1 && !slices.ContainsFunc(colors, cell.IsZero)
	default:
		return len(values) <= 3 && (values[0] == r.n || values[0] == k) &&
			cell.All(values, func(value int) bool {
				return slices.Contains([]int{r.n, k, r.edges}, value) || value <= 1 && len(next.Cells) > 2
			})
	}
}
