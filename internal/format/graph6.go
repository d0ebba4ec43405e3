package format

import (
	"math/bits"
	"strings"

	"bchromatic/internal/budget"
	"bchromatic/internal/graph"
)

// The formats of this file are Brendan McKay's: https://users.cecs.anu.edu.au/~bdm/data/formats.txt.
// Each character holds six bits, as its code minus 63.
const sixBitZero = 63

// sixBitGraph is one line of graph6 or sparse6.
type sixBitGraph struct {
	form     Form
	marked   bool // by >>graph6<< or >>sparse6<<
	vertices int
	body     string
}

// parseSixBit reads the size from a line that has only the characters of graph6 or sparse6.
func parseSixBit(line string) (sixBitGraph, bool) {
	s := sixBitGraph{form: Graph6}
	for _, mark := range []string{">>graph6<<", ">>sparse6<<"} {
		if isOneOf(line[:min(len(line), len(mark))], mark) {
			line, s.marked = line[len(mark):], true
		}
	}
	if rest, sparse := strings.CutPrefix(line, ":"); sparse {
		line, s.form = rest, Sparse6
	}
	if strings.ContainsFunc(line, func(c rune) bool { return c < sixBitZero || c > '~' }) {
		return s, false
	}
	digits := 1
	if strings.HasPrefix(line, "~~") {
		line, digits = line[2:], 6
	} else if strings.HasPrefix(line, "~") {
		line, digits = line[1:], 3
	}
	if len(line) < digits {
		return s, false
	}
	for i := range digits {
		s.vertices = s.vertices<<6 | int(line[i]-sixBitZero)
	}
	s.body = line[digits:]
	return s, true
}

// needed is the length of a whole graph6 body.
func (s sixBitGraph) needed() int {
	n := min(s.vertices, 1<<30) // keeps the product in range
	return (n*(n-1)/2 + 5) / 6
}

// certain tells a graph from a word that happens to have the same letters.
func (s sixBitGraph) certain() bool {
	if s.marked || s.form == Sparse6 {
		return true
	}
	if len(s.body) != s.needed() {
		return strings.ContainsAny(s.body, "?@^`~") || s.vertices >= sixBitZero
	}
	return s.bitsAt(s.vertices*(s.vertices-1)/2, 6*len(s.body)-s.vertices*(s.vertices-1)/2) == 0
}

func (s sixBitGraph) bitsAt(position, width int) int {
	value := 0
	for i := position; i < position+width; i++ {
		value = value<<1 | int(s.body[i/6]-sixBitZero)>>(5-i%6)&1
	}
	return value
}

// sixBitForm returns the form of a text that ends in a line of graph6 or sparse6, or "".
func sixBitForm(text string) Form {
	const mostTitles = 5
	var form Form
	others := 0
	for _, line := range lines(text) {
		if isComment(line) {
			continue
		}
		if s, ok := parseSixBit(line); ok && s.certain() {
			form = s.form
		} else if form, others = "", others+1; others > mostTitles {
			break
		}
	}
	return form
}

func (r *graphReader) readSixBit(text string) error {
	var chosen sixBitGraph
	var chosenLine, graphs int
	for number, line := range lines(text) {
		if s, ok := parseSixBit(line); ok && (s.certain() || r.opts.Form != "") {
			if graphs++; graphs == max(r.opts.Index, 1) {
				chosen, chosenLine = s, number
			}
		}
	}
	switch {
	case graphs == 0:
		return noGraph(0, "no line is graph6 or sparse6")
	case graphs > 1 && r.opts.Index == 0:
		return ambiguous(0, "the file holds %d graphs; choose one with --graph-index", graphs)
	case chosenLine == 0:
		return damaged(0, "there is no graph %d; the file holds %d", r.opts.Index, graphs)
	}
	if err := r.admit(sizes{chosenLine, chosen.vertices, 0}); err != nil {
		return err
	}
	r.Labels.fromZero = r.opts.Base == FromZero
	if r.Form = chosen.form; r.Form == Sparse6 {
		return r.readSparse6(chosenLine, chosen)
	}
	return r.readGraph6(chosenLine, chosen)
}

func (r *graphReader) readGraph6(line int, s sixBitGraph) error {
	if len(s.body) != s.needed() {
		return damaged(line, "graph6 for %d vertices needs %d characters of edges, and the line has %d; it is cut short or damaged",
			s.vertices, s.needed(), len(s.body))
	}
	ones := 0
	for i := range len(s.body) {
		ones += bits.OnesCount8(s.body[i] - sixBitZero)
	}
	if err := r.opts.Limits.admit(line, s.vertices, ones); err != nil {
		return err
	}
	if err := budget.Reserve(r.ctx, bytesPerEdge*int64(ones)); err != nil {
		return err
	}
	builder, position := graph.NewBuilder(s.vertices), 0
	builder.Reserve(ones)
	for v := range s.vertices {
		for u := range v {
			if s.bitsAt(position, 1) == 1 {
				builder.AddEdge(u, v)
			}
			position++
		}
	}
	r.accept(builder)
	return nil
}

func (r *graphReader) readSparse6(line int, s sixBitGraph) error {
	edges, width := newEdgeSet(r.ctx, r.opts.Limits), bits.Len(uint(s.vertices-1))
	v := 0
	for position := 0; position+1+width <= 6*len(s.body); position += 1 + width {
		v += s.bitsAt(position, 1)
		u := s.bitsAt(position+1, width)
		if v >= s.vertices || u >= s.vertices {
			// Only the padding of the last character may point past the graph.
			if 6*len(s.body)-position > 6+width {
				return damaged(line, "the sparse6 line names a vertex past its %d", s.vertices)
			}
			break
		}
		if u > v {
			v = u
		} else if err := edges.add(line, u, v); err != nil {
			return err
		}
	}
	return r.finish(edges, sizes{line, s.vertices, unknown}, unchanged)
}
