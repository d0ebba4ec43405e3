package table

import (
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/job"
)

var (
	statedSeparator     = regexp.MustCompile(`(?i)^\s*"?sep=([,;|\t])`)
	bareNumbers         = regexp.MustCompile(`^[\s(\[{]*\d[\d\s.,;|<=>+-]*[)\]}\s,;]*$`)
	attributes          = regexp.MustCompile(`([ \t,;|])\{(\}|'.*\})\s*$`)
	endsInItsOnlyPeriod = regexp.MustCompile(`^[^.]+\.\s*$`)
	// separators are in the order that settles a tie: a file with tabs and commas has commas in its cells.
	separators = []Separator{Tab, Semicolon, Bar, Comma, Space}
)

// Sniff completes a dialect from the first lines of text. isVertex knows the vertices, if anything does yet.
func Sniff(j *job.Job, text string, d Dialect, isVertex func(string) bool) Dialect {
	lines := Opening(j, text)
	most := func(passes func(string) bool) bool { return 2*cell.Count(lines, passes) > len(lines) }
	d.Framed = most(func(line string) bool {
		_, framed := unframe(line)
		return framed && (isVertex == nil || !isVertex(strings.Trim(line, `" `)))
	})
	if match := statedSeparator.FindStringSubmatch(cell.Clip(text, 20)); match != nil && d.Separator == "" {
		d.Separator = separatorOf(match[1])
	}
	if d.Separator == "" {
		d.Separator = likeliest(lines, d, isVertex)
		if most(bareNumbers.MatchString) && isMixed(lines, d) {
			d.Separator = Any
		}
	}
	if d.Separator == Any {
		d.Framed, d.Arrows = true, true
	}
	for _, closer := range []string{",", ";"} {
		if !strings.Contains(d.Separator.Characters(), closer) &&
			most(func(line string) bool { return strings.HasSuffix(strings.TrimSpace(line), closer) }) {
			d.Closer = closer
		}
	}
	if isVertex == nil && len(lines) > 1 && cell.All(lines, endsInItsOnlyPeriod.MatchString) {
		d.Closer = "."
	}
	literally := d
	literally.Comments = NoComments
	rows := splitAll(lines, literally)
	d.Arrows = d.Arrows || 2*cell.Count(rows, func(row Row) bool { return len(row.Cells) > 2 && cell.IsArrow(row.Cells[1]) }) > len(rows)
	// No comment follows half an edge.
	if d.Comments == "" && slices.ContainsFunc(rows, func(row Row) bool { return Touches(row.Cell(1)) && !cell.IsMissing(row.Cells[1]) }) &&
		(isVertex == nil || d.Delimited()) {
		d.Comments = SpacedComments
	}
	d.Indent = MostCells
	for _, row := range rows {
		if first := slices.IndexFunc(row.Cells, func(text string) bool { return text != "" }); first >= 0 && (len(row.Cells) > first+1 || first > 0) {
			d.Indent = min(d.Indent, first)
		}
	}
	d.Indent %= MostCells
	return d
}

func separatorOf(character string) Separator {
	if i := slices.IndexFunc(separators, func(s Separator) bool { return s.Characters() == character }); i >= 0 {
		return separators[i]
	}
	return Space
}

func splitAll(lines []string, d Dialect) []Row {
	rows, splitter := make([]Row, len(lines)), NewSplitter(d)
	for i, line := range lines {
		rows[i].Text = line
		splitter.Split(&rows[i])
	}
	return rows
}

// likeliest returns the separator that parts the most lines, and above all parts them into cells that recur as vertices do.
func likeliest(lines []string, d Dialect, isVertex func(string) bool) Separator {
	if len(lines) > 0 {
		if match := attributes.FindStringSubmatch(lines[len(lines)-1]); match != nil && !d.Framed && !strings.Contains(lines[len(lines)-1], ", {") {
			return separatorOf(match[1])
		}
	}
	best, most := Space, 0
	for _, d.Separator = range separators {
		d.Arrows = true
		rows, score := splitAll(lines, d), 0
		firsts := cell.Set(Column(rows, 0))
		for _, row := range rows {
			if len(row.Cells) < 2 {
				// A spreadsheet pads its short rows.
				if d.Delimited() && strings.HasSuffix(row.Text, d.Separator.Characters()+d.Separator.Characters()) {
					score++
				}
				continue
			}
			if score++; d.Delimited() {
				score++
			}
			if row.Quoted {
				score += 2
			}
			from, to := row.Cells[0], row.Cells[1]
			if isVertex != nil && isVertex(from) || firsts[to] && isVertex == nil || cell.IsNumber(from) && cell.IsNumber(to) {
				score += 3
			}
		}
		// A row that spaces cannot part, such as the titles, outweighs the spaces within names.
		if last := len(rows) - 1; slices.ContainsFunc(rows, func(row Row) bool {
			return len(row.Cells) > 1 && len(row.Cells) == len(rows[last].Cells) && !strings.ContainsAny(row.Text, " \t")
		}) && cell.All(rows[len(rows)/2:], func(row Row) bool { return len(row.Cells) > 1 }) {
			score += 3 * len(rows)
		}
		if score > most {
			best, most = d.Separator, score
		}
	}
	return best
}

// isMixed reports whether some line of numbers has none of the file's separator, but another.
func isMixed(lines []string, d Dialect) bool {
	own, loose := NewSplitter(d), NewSplitter(Dialect{Separator: Any, Framed: true})
	return slices.ContainsFunc(lines, func(line string) bool {
		return bareNumbers.MatchString(line) && len(own.Cells(line)) == 1 && len(loose.Cells(line)) > 1
	})
}
