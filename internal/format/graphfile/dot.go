package graphfile

import (
	"strconv"
	"strings"
	"unicode"

	"bchromatic/internal/format/cell"
	"bchromatic/internal/format/fault"
	"bchromatic/internal/format/job"
	"bchromatic/internal/format/token"
)

var dotSyntax = token.Syntax{
	Name: "DOT", Marks: "{}[];,=:+-<>", Quotes: `"`,
	Unescape: strings.NewReplacer(`\"`, `"`, `\\`, `\`, "\\\n", "", "\\\r\n", "").Replace,
}

// readDOT reads the language of Graphviz (https://graphviz.org/doc/info/lang.html) as a stream. gonum's parser
// builds a tree of the whole file, and can be neither canceled nor held to a budget.
func readDOT(d *draft, p *plan) error {
	r := &dot{Scanner: token.NewScanner(d.Job, p.Text, 1, dotSyntax), d: d}
	for r.Kind != token.End || d.graphs == 0 && d.Err() == nil {
		if r.keyword("strict"); !r.keyword("graph", "digraph") {
			r.Unexpected("graph or digraph")
		}
		if r.Kind != '{' {
			r.id()
		}
		d.begin()
		r.subgraphs = map[string]bool{}
		r.block(0)
		r.Accept(';')
	}
	return nil
}

type dot struct {
	*token.Scanner
	d         *draft
	mentions  []int32         // the vertices of the open statement and of the subgraphs around it
	subgraphs map[string]bool // by name
}

func (r *dot) keyword(words ...string) bool {
	return r.Kind == token.Word && cell.IsOneOf(r.Text, words...) && r.Accept(token.Word)
}

func (r *dot) id() string {
	if r.Kind == token.String {
		text := r.Next()
		for r.Accept('+') && r.Take(len(text)+len(r.Text)) {
			text += r.Next()
		}
		return text
	}
	sign := ""
	if r.Accept('-') {
		sign = "-"
	}
	if r.Kind != token.Word || strings.ContainsFunc(r.Text, func(c rune) bool {
		return c < 0x80 && c != '_' && c != '.' && !unicode.IsLetter(c) && !unicode.IsDigit(c)
	}) {
		r.Unexpected("a name")
	}
	return sign + r.Next()
}

// acceptEdge moves past -- or ->.
func (r *dot) acceptEdge() bool {
	if r.Kind == '-' && !cell.HasPrefix(r.Rest(), "-", ">") && !cell.IsInteger(cell.Clip(r.Rest(), 1)) {
		r.Unexpected("-- or ->")
	}
	return r.Kind == '-' && cell.HasPrefix(r.Rest(), "-", ">") && r.Accept('-') && r.Accept(r.Kind)
}

func (r *dot) block(depth int) {
	for r.Expect('{'); r.Deeper(depth) && !r.Accept('}'); {
		switch {
		case r.Accept(';'):
		case r.keyword("graph", "node", "edge"):
			if r.Kind != '[' {
				r.Unexpected("[")
			}
			r.attributes()
		default:
			r.statement(depth)
		}
		if depth == 0 {
			r.mentions = r.mentions[:0]
		}
	}
}

// statement reads a chain such as a -- {b c} -- d, which joins each vertex of a link to each of the next.
func (r *dot) statement(depth int) {
	start := len(r.mentions)
	reopened := r.link(depth)
	from, links := start, 1
	for ; r.acceptEdge(); links++ {
		to := len(r.mentions)
		if reopened = r.link(depth) || reopened; reopened {
			r.Fail(fault.Damaged(r.Line, "an edge ends at a subgraph that is given in parts; list its vertices in one place"))
		} else if to == len(r.mentions) || to == from {
			r.Fail(fault.Damaged(r.Line, "an edge lacks one of its vertices"))
		}
		for i := from; i < to && r.Err() == nil; i++ {
			for k := to; k < len(r.mentions) && r.Err() == nil; k++ {
				r.d.join(r.Line, int(r.mentions[i]), int(r.mentions[k]))
			}
		}
		from = to
	}
	// igraph numbers the vertices, and gives their names as attributes.
	if name := r.attributes(); name != "" && links == 1 && len(r.mentions) == start+1 {
		if v := int(r.mentions[start]); r.d.names.Names[v] == strconv.Itoa(v) {
			r.d.relabel(v, name)
		}
	}
}

// link reads a subgraph, a list of vertices, or a setting. It reports whether that adds to an earlier subgraph.
func (r *dot) link(depth int) (reopened bool) {
	if r.keyword("subgraph") && r.Kind != '{' && r.Take(100) {
		name := r.id()
		reopened, r.subgraphs[name] = r.subgraphs[name], true
	}
	if r.Kind == '{' {
		r.block(depth + 1)
		return reopened
	}
	for more := true; more; more = r.Accept(',') {
		line, id := r.Line, r.id()
		if r.Accept('=') {
			r.id()
			break
		}
		if v := r.d.refer(line, id); r.Err() == nil {
			r.d.roll[v], r.mentions = 0, job.Append(r.Job, r.mentions, int32(v))
		}
		for r.Accept(':') { // a port
			r.id()
		}
	}
	return false
}

// attributes passes over lists of attributes, and returns the one called name.
func (r *dot) attributes() (name string) {
	for r.Accept('[') {
		for r.Err() == nil && !r.Accept(']') {
			if r.Kind == token.End || r.Kind == '}' || r.Kind == '[' {
				r.Unexpected("]")
			} else if key := r.Next(); key == "name" && r.Accept('=') {
				name = r.id()
			} else if key == "invis" {
				r.d.Notef("took invisible vertices and edges as part of the graph")
			}
		}
	}
	return name
}
