package colorfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/job"
	"bchromatic/internal/format/literal"
	"bchromatic/internal/format/table"
	"bchromatic/internal/format/token"
)

var (
	// literalStart finds a value that starts a line, after at most an assignment.
	literalStart = regexp.MustCompile(`^[ \t]*(?:\w+ *= *|Out\[\d+\][:=] *)?([\[{]|\(\d+, *[\[{]|\(\{|[A-Za-z][\w.]*(?:\{[\w, ]*\})?\([^()\n]*(?:[\[{]|=>))`)
	mapStart     = regexp.MustCompile(`^[^\n{]*\{\s*(["']?[\w ]+["']?|\([^()]*\))\s*[:=]`)
)

// sniffLiteral reads text if it is JSON, whole or damaged, or a value that a program printed.
func (r reader) sniffLiteral(text string) (s reading, found bool) {
	const mostTitles = 200
	var start []int
	line, titled, at := 0, false, 0
	for number, row := range table.Lines(r.Job, cell.Clip(text, 1<<14)) {
		at += strings.Index(text[at:], row)
		first := strings.Trim(strings.FieldsFunc(row+" -", func(c rune) bool { return strings.ContainsRune(" \t,;", c) })[0], `"`)
		if start, line = literalStart.FindStringSubmatchIndex(cell.Clip(row, 200)), number; r.resembles(first) && !cell.HasPrefix(row, "{") || number > mostTitles {
			start = nil
			break
		} else if start != nil {
			break
		}
		titled = titled || !(table.Dialect{}).IsComment(row)
	}
	if start == nil {
		return refused(0, "the file is not JSON"), r.given.Form == JSON
	}
	text = text[at+start[2]:]
	var value literal.Value
	var lines *recordList // if more values follow the first
	var rest string
	// NumPy and R print brackets too, and sets stand one a row, so the attempt may fail.
	err := r.Try(func() {
		p := literal.NewParser(r.Job, strings.TrimSuffix(strings.TrimSpace(text), "```"), line, r.room())
		if value = p.Value(); p.Kind == '{' && value.Kind == literal.Map {
			lines = r.newRecordList()
			for lines.add(value); p.Kind == '{'; {
				lines.add(p.Value())
			}
		}
		if p.Accept(';'); p.Kind != token.End {
			if rest = p.Text + p.Rest(); strings.ContainsAny(cell.Clip(rest, job.LongestPart), "[{(") || r.resembles(p.Text) || p.Kind != token.Word {
				p.Unexpected("the end; more follows the coloring")
			}
		}
	})
	if opening := cell.Clip(text, 1<<14); err != nil {
		meant := mapStart.MatchString(opening) || strings.Count(opening, "[") > strings.Count(opening, "]") && !strings.HasPrefix(opening, "[1] ")
		return reading{err: err}, r.given.Form == JSON || meant && !titled
	}
	if lines == nil {
		s = r.sniffValue(value)
	} else if s = lines.reading(); lines.foreign {
		s = refused(0, "more follows the first JSON value; give one coloring a file")
	}
	if s.form = JSON; rest != "" {
		return s.noting("ignored the text after the coloring"), true
	}
	return s, true
}

func (r reader) sniffValue(value literal.Value) reading {
	items := value.Items
	switch {
	case len(items) == 0:
		return refused(0, "the JSON holds no coloring")
	case value.Kind == literal.Map:
		return r.sniffMap(value)
	case value.HoldsOnly(literal.Scalar):
		return r.list([]table.Row{{Cells: value.Names(), Quoted: cell.All(items, func(item literal.Value) bool { return item.Quoted })}})
	case value.HoldsOnly(literal.Map):
		return r.records(items)
	}
	// SageMath and others give the number of colors beside the coloring, and Python's defaultdict its class.
	if i := slices.IndexFunc(items, func(item literal.Value) bool { return item.Kind != literal.Scalar }); len(items) == 2 && items[1-i].Kind == literal.Scalar &&
		(items[i].Kind == literal.Map || len(items[i].Items) != r.n-1 || !items[i].HoldsOnly(literal.Scalar)) {
		s := r.sniffValue(items[i])
		s.declared, _ = cell.Integer(items[1-i].Text)
		return s
	}
	body := rowsOf(value)
	if len(body) == 0 {
		return refused(0, "the JSON holds no coloring")
	} else if cell.IsOneOf(cell.PlainTitle(value.Key), "classes", "colorclasses", "partition") {
		return r.classes(body, false)
	}
	return r.sniffGrid(nil, body)
}

// coloringKeys are the members of an object that may hold the coloring, the likeliest first.
var coloringKeys = []string{
	"coloring", "colouring", "bcoloring", "solution", "assignment", "classes", "colorclasses", "partition",
	"colors", "colours", "color", "colour", "nodes", "vertices", "data", "result",
}

// sniffMap reads a map from vertices to colors or from colors to classes, a pair of columns, or a wrapper.
func (r reader) sniffMap(value literal.Value) reading {
	keys := value.Keys()
	byVertex := r.covers(keys)
	if byVertex && value.HoldsOnly(literal.Scalar) {
		return r.matched(0, keys, value.Names())
	}
	if isCertificate(value) {
		return refused(0, "the file is a certificate of a bound, and is not read as a coloring")
	}
	if vertex, color := cell.Titled(keys, cell.VertexTitle), cell.Titled(keys, cell.ColorTitle); vertex >= 0 && color >= 0 {
		if vertices, colors := value.Items[vertex], value.Items[color]; len(vertices.Items) == r.n && len(colors.Items) == r.n &&
			!vertices.HoldsOnly(literal.Map) && colors.HoldsOnly(literal.Scalar) {
			return r.matched(0, vertices.Names(), colors.Names())
		}
	}
	for _, key := range coloringKeys {
		// A count may have the same key, but a "coloring" of null is the answer.
		if i := slices.IndexFunc(keys[:min(len(keys), 200)], func(candidate string) bool { return cell.PlainTitle(candidate) == key }); i >= 0 &&
			(value.Items[i].Kind != literal.Scalar || key == coloringKeys[0] && !r.isName(keys[i])) {
			return r.unwrap(value, value.Items[i])
		}
	}
	body := rowsOf(value)
	switch {
	case value.HoldsOnly(literal.Scalar):
		return r.matched(0, keys, value.Names())
	case value.HoldsOnly(literal.Map) && byVertex && !isRecord(value.Items[0]): // networkx's attributes of each node
		for i, attributes := range value.Items {
			color, _ := attributes.Get("color", "colour")
			body[i].Cells = []string{keys[i], color.Name()}
		}
		return r.pairs(body, 0, 1)
	case value.HoldsOnly(literal.Map):
		return r.records(value.Items)
	case byVertex && table.Widths{}.WithRows(body) == table.Widths{Least: 2, Most: 2}: // R wraps each value in an array
		return r.pairs(body, 0, 1)
	}
	s := r.classes(body, true)
	s.explicit = true
	return s
}

// isCertificate tells a certificate, which may hold a clique cover under the key "coloring", from the result of a solver.
func isCertificate(value literal.Value) bool {
	format, _ := value.Get("format")
	_, hasBound := value.Get("upper_bound", "lower_bound", "upperBound", "lowerBound")
	_, hasRule := value.Get("rule")
	if _, found := value.Get("bound"); found && hasRule {
		hasBound = true
	}
	_, hasColors := value.Get("colors")
	_, hasRun := value.Get("instance", "method", "status")
	return strings.HasPrefix(format.Text, "bchromatic-") || hasBound && (!hasColors || !hasRun)
}

// unwrap reads the coloring within an object, which may also have its number of colors and the names of its vertices.
func (r reader) unwrap(wrapper, coloring literal.Value) (s reading) {
	names, _ := wrapper.Get("names")
	if named := len(names.Items) > 0 && len(names.Items) == len(coloring.Items) && coloring.Kind == literal.List && coloring.HoldsOnly(literal.Scalar); !named {
		s = r.sniffValue(coloring)
	} else if called := names.Names(); r.exact != nil || r.covers(called) {
		s = r.matched(0, called, coloring.Names())
	} else {
		s = r.sniffValue(coloring).noting(fmt.Sprintf("the graph's vertices have numbers, so the names are taken as its vertices from %d, in order", r.labels.First()))
	}
	for _, key := range []string{"num_colors", "n_colors", "number_of_colors", "numColors", "num_colours", "colors", "colours", "k", "b_chromatic_number"} {
		count, _ := wrapper.Get(key)
		declared, _ := cell.Integer(count.Text)
		s.declared = cmp.Or(s.declared, declared)
	}
	return s
}

// rowsOf makes a row of each inner list, behind its key if it has one.
func rowsOf(value literal.Value) (body []table.Row) {
	for _, item := range value.Items {
		cells := item.Names()
		if item.Kind == literal.Scalar { // R unwraps an array of one
			cells = []string{item.Text}
		}
		if value.Kind == literal.Map {
			cells = slices.Insert(cells, 0, item.Key)
		}
		if len(cells) > 0 {
			body = append(body, table.Row{Cells: cells, Quoted: true})
		}
	}
	return body
}
