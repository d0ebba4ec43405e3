package format

import (
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"bchromatic/internal/budget"
	"bchromatic/internal/graph"
)

// tag returns the one letter that starts a DIMACS line, in lower case, or 0.
func (r row) tag() byte {
	if first := r.cells[0]; len(first) == 1 && first[0] >= 'A' {
		return first[0] | 0x20
	}
	return 0
}

// isRemark reports whether the row is a DIMACS comment, whatever follows its c.
func (r row) isRemark() bool {
	first := r.cells[0]
	return first[0]|0x20 == 'c' && (len(first) == 1 || strings.IndexByte(" \t:-=*", first[1]) >= 0)
}

// words splits a row on spaces as well as on its separator.
func (r row) words() []string { return strings.Fields(strings.Join(r.cells, " ")) }

// problemLine reads "p edge 10 20", whatever the word for the problem.
func problemLine(r row) (declared sizes, problem string, ok bool) {
	if r.cells[0][0]|0x20 != 'p' {
		return undeclared, "", false
	}
	words := r.words()
	if len(words) < 3 || len(words[0]) > 1 {
		return undeclared, "", false
	}
	if words = words[1:]; !isNumber(words[0]) {
		problem, words = strings.ToLower(words[0]), words[1:]
	}
	declared = sizes{r.line, unknown, unknown}
	for i, size := range []*int{&declared.vertices, &declared.edges}[:min(len(words), 2)] {
		if strings.Trim(words[i], "0123456789") == "" {
			*size, _ = strconv.Atoi(words[i]) // saturates, so that a huge size meets the limits
		} else if *size, ok = integer(words[i]); !ok || *size < 0 {
			return undeclared, problem, false
		}
	}
	// "p q 3" is an edge between named vertices, with its weight.
	return declared, problem, declared.edges != unknown || isOneOf(problem, "edge", "edges", "col")
}

func isEdgeLine(r row) bool {
	return r.tag() == 'e' && len(r.cells) >= 3 && isInteger(r.cells[1]) && isInteger(r.cells[2])
}

// readDIMACS reads DIMACS text, and PACE, which leaves out the e of each edge.
func (r *graphReader) readDIMACS(text string) error {
	declared, edges, colored := undeclared, newEdgeSet(r.ctx, r.opts.Limits), false
	for row := range rows(text) {
		started := declared.line > 0 || edges.listed > 0
		var err error
		switch tag := row.tag(); {
		case (tag == 'e' || tag == 'a') && started, tag == 'e' && slices.ContainsFunc(row.cells, isNumber):
			r.Form, err = DIMACS, addEdgeLine(edges, row.line, row.cells[1:])
		case declared.line > 0 && isInteger(row.cells[0]) && (edges.listed == 0 || r.Form == PACE):
			r.Form, err = PACE, addEdgeLine(edges, row.line, row.cells)
		case row.cells[0][0]|0x20 == 'c', isOneOf(row.text, "eof", "end"):
		case tag == 'n' && len(row.cells) > 1 && isInteger(row.cells[1]):
			v, _ := integer(row.cells[1]) // its weight does not bear on coloring
			err = edges.mention(row.line, v)
		case tag == 'd' || tag == 'v' || tag == 'x': // the geometry and parameters of a generator
			colored = colored || tag == 'v'
		default:
			declared, err = r.otherDIMACSLine(row, declared, started)
		}
		if err != nil {
			return err
		}
	}
	if colored && edges.listed == 0 && declared.edges != 0 {
		return noGraph(0, "the file has \"v\" lines and no edges, as a coloring has")
	}
	if declared.line > 0 && declared.edges == unknown && edges.listed == 0 {
		return damaged(declared.line, "the file ends before its number of edges; it is cut short")
	}
	if declared.line == 0 {
		if edges.listed == 0 {
			return noGraph(0, "the file has no \"p\" or \"e\" line")
		}
		r.notef("there is no \"p\" line, so the highest vertex number gives the size")
	}
	return r.finishNumbered(edges, declared)
}

func addEdgeLine(edges *edgeSet, line int, ends []string) error {
	if len(ends) < 2 {
		return damaged(line, "an edge needs two vertices; the file may be cut short")
	}
	return edges.addCells(line, ends[0], ends[1])
}

// otherDIMACSLine takes the "p" line or a title above the data, and refuses anything else.
func (r *graphReader) otherDIMACSLine(row row, declared sizes, started bool) (sizes, error) {
	found, problem, ok := problemLine(row)
	switch {
	case ok && isOneOf(problem, "cnf", "wcnf", "sat", "hs"):
		return declared, noGraph(row.line, "the file holds a problem of the kind %s", excerpt(problem))
	case ok && declared.line > 0:
		return declared, damaged(row.line, "a second \"p\" line follows that of line %d; give one graph a file", declared.line)
	case ok:
		return found, r.admit(found)
	case row.tag() == 'p' && (slices.ContainsFunc(row.cells, isNumber) || isOneOf(problem, "edge", "col")):
		return declared, damaged(row.line, "%s does not read as \"p edge VERTICES EDGES\"", excerpt(row.text))
	case started:
		return declared, damaged(row.line, "%s is not an edge or a comment", excerpt(row.text))
	}
	return declared, nil
}

var binaryStart = regexp.MustCompile(`^ *(\d{1,9}) *\r?\n`)

// splitBinary parts a DIMACS binary file, which is the length of a text preamble,
// that preamble, and the rows of the lower triangle, each padded to whole bytes.
func splitBinary(data string) (declared sizes, triangle string, ok bool) {
	start := binaryStart.FindStringSubmatch(opening(data))
	if start == nil {
		return undeclared, "", false
	}
	length, _ := integer(start[1])
	data = data[len(start[0]):]
	if length > len(data) {
		return undeclared, "", false
	}
	for row := range rows(data[:length]) {
		if found, _, isProblem := problemLine(row); isProblem {
			// A text file under a numeric title goes on in plain lines; a triangle starts with one bit.
			triangle = data[length:]
			return sizes{0, found.vertices, found.edges}, triangle, triangle == "" || triangle[0]&0x7f == 0
		}
	}
	return undeclared, "", false
}

func (r *graphReader) readDIMACSBinary(data string) error {
	declared, triangle, ok := splitBinary(data)
	if !ok {
		return damaged(0, "the file does not start as DIMACS binary does")
	}
	if err := r.admit(declared); err != nil {
		return err
	}
	n, size := declared.vertices, 0
	for u := range n {
		size += u/8 + 1
	}
	if len(triangle) < size {
		return damaged(0, "the file is cut short: %d vertices need %d bytes of edges, and it has %d", n, size, len(triangle))
	}
	if strings.TrimSpace(triangle[size:]) != "" {
		return damaged(0, "the file has %s more than %d vertices need", count(len(triangle)-size, "byte"), n)
	}
	ones := 0
	for i := range size {
		ones += bits.OnesCount8(triangle[i])
	}
	if err := r.opts.Limits.admit(0, n, ones); err != nil {
		return err
	}
	if err := budget.Reserve(r.ctx, bytesPerEdge*int64(ones)); err != nil {
		return err
	}
	loops, _ := r.accept(triangleEdges(n, ones, triangle))
	if m := r.Graph.Edges(); !slices.Contains([]int{unknown, m, m + loops, 2 * m}, declared.edges) {
		r.notef("the file declares %s and holds %d", count(declared.edges, "edge"), m)
	}
	return nil
}

func triangleEdges(n, edges int, triangle string) *graph.Builder {
	builder := graph.NewBuilder(n)
	builder.Reserve(edges)
	for u := range n {
		for i := range u/8 + 1 {
			for b := bits.Reverse8(triangle[i]); b != 0; b &= b - 1 {
				if v := 8*i + bits.TrailingZeros8(b); v <= u {
					builder.AddEdge(v, u)
				}
			}
		}
		triangle = triangle[u/8+1:]
	}
	return builder
}
