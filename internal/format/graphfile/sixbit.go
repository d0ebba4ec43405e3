package graphfile

import (
	"math/bits"
	"strings"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/job"
	"bchromatic/internal/format/table"
)

// The formats of this file are Brendan McKay's: https://users.cecs.anu.edu.au/~bdm/data/formats.txt.
// Each character holds six bits, as its code minus 63.
const sixBitZero = 63

// sixBitGraph is one line of graph6 or sparse6.
type sixBitGraph struct {
	sparse, marked bool // the latter by >>graph6<< or >>sparse6<<
	vertices       int
	body           string
}

// parseSixBit reads the size from a line that has only the characters of graph6 or sparse6.
func parseSixBit(j *job.Job, line string) (s sixBitGraph, ok bool) {
	line = strings.Trim(line, " \t")
	for _, mark := range []string{">>graph6<<", ">>sparse6<<"} {
		if strings.HasPrefix(line, ">") && strings.EqualFold(cell.Clip(line, len(mark)), mark) {
			line, s.marked = line[len(mark):], true
		}
	}
	line, s.sparse = strings.CutPrefix(line, ":")
	for i := range len(line) {
		if line[i]-sixBitZero >= 64 || i%(1<<16) == 0 && j.Err() != nil {
			return s, false
		}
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

// pairs is the number of bits that a graph6 body needs.
func (s sixBitGraph) pairs() int {
	n := min(s.vertices, 1<<30) // keeps the product in range
	return n * (n - 1) / 2
}

// certain tells a graph from a word that happens to have the same letters.
func (s sixBitGraph) certain() bool {
	switch {
	case s.marked || s.sparse:
		return true
	case len(s.body) != (s.pairs()+5)/6:
		return s.vertices >= sixBitZero || strings.ContainsAny(cell.Clip(s.body, 1000), "?@^`~")
	}
	return s.bitsAt(s.pairs(), 6*len(s.body)-s.pairs()) == 0
}

func (s sixBitGraph) bitsAt(position, width int) int {
	value, end := 0, position+width
	for i := position / 6; 6*i < end; i++ {
		value = value<<6 | int(s.body[i]-sixBitZero)
	}
	return value >> ((6 - end%6) % 6) & (1<<width - 1)
}

// isNautyRemark reports whether a line is a comment, or what nauty's tools say on standard error.
func isNautyRemark(line string) bool {
	return line[0] < sixBitZero && (table.Dialect{}.IsComment(line) || cell.HasPrefix(line, ">A ", ">Z "))
}

// isSixBit reports whether the first graph comes under no more than a title, which does not use it as a name.
func isSixBit(p *plan) bool {
	const mostTitles, enough = 5, 3
	var words []string
	titles, graphs := 0, 0
	for _, line := range table.Lines(p.Job, p.Text) {
		if isNautyRemark(line) {
			continue
		}
		if s, ok := parseSixBit(p.Job, line); ok && s.certain() {
			graphs++
		} else if titles++; graphs > 0 || titles > mostTitles {
			return false
		}
		if titles > 0 {
			words = append(words, strings.Fields(strings.NewReplacer(",", " ", ";", " ").Replace(cell.Clip(line, 200)))...)
		}
		if graphs == enough {
			break
		}
	}
	return graphs > 0 && (titles == 0 || cell.Distinct(words) == len(words) || len(words[len(words)-1]) > 6)
}

func readSixBit(d *draft, p *plan) error {
	var chosen sixBitGraph
	var chosenLine int
	for number, line := range table.Lines(d.Job, p.Text) {
		switch s, ok := parseSixBit(d.Job, line); {
		case ok && (d.graphs > 0 || d.given.Form != "" || s.certain()):
			if d.graphs++; d.graphs == max(d.given.Index, 1) {
				chosen, chosenLine = s, number
			}
		case isNautyRemark(line):
		case d.graphs == 0:
			d.Notef("took the lines above the graph as titles")
		default:
			return fault.Damaged(number, "%s is not graph6 or sparse6; digraph6 and incremental sparse6 are not read", fault.Excerpt(line))
		}
	}
	switch {
	case d.graphs == 0:
		return fault.NoGraph(0, "no line is graph6 or sparse6")
	case d.graphs > 1 && d.given.Index == 0:
		return severalGraphs(fault.ErrCollection, d.graphs)
	case chosenLine == 0 || !d.declare(sizes{chosenLine, chosen.vertices, unknown}):
		return nil
	}
	if d.positions = true; chosen.sparse {
		return readSparse6(d, chosenLine, chosen)
	}
	return readGraph6(d, chosenLine, chosen)
}

func readGraph6(d *draft, line int, s sixBitGraph) error {
	if needed := (s.pairs() + 5) / 6; len(s.body) != needed {
		return fault.Damaged(line, "graph6 for %d vertices needs %d characters of edges, and the line has %d; it is cut short or damaged",
			s.vertices, needed, len(s.body))
	}
	d.form = Graph6
	d.expectOnes(s.body, sixBitZero)
	// The column of v starts at bit first.
	for i, v, first := 0, 1, 0; i < len(s.body) && (i%4096 != 0 || d.Err() == nil); i++ {
		for b := bits.Reverse8((s.body[i] - sixBitZero) << 2); b != 0; b &= b - 1 {
			position := 6*i + bits.TrailingZeros8(b)
			for ; position >= first+v; v++ {
				first += v
			}
			if v < s.vertices {
				d.join(line, position-first, v)
			}
		}
	}
	return nil
}

func readSparse6(d *draft, line int, s sixBitGraph) error {
	d.form = Sparse6
	v, width := 0, bits.Len(uint(s.vertices-1))
	for position := 0; position+1+width <= 6*len(s.body); position += 1 + width {
		step := s.bitsAt(position, 1+width)
		v += step >> width
		switch u := step & (1<<width - 1); {
		case position&0xfff <= width && d.Err() != nil:
			return d.Err()
		case v < s.vertices && u <= v:
			d.join(line, u, v)
		case v < s.vertices && u < s.vertices:
			v = u
		case 6*len(s.body)-position > 6+width: // only the padding of the last character may point past the graph
			return fault.Damaged(line, "the sparse6 line names a vertex past its %d", s.vertices)
		default:
			return nil
		}
	}
	return nil
}
