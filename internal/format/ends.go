package format

import (
	"slices"
	"strings"
)

// ends gathers edges whose ends are either numbers or names.
type ends struct {
	*edgeSet
	names *namer // nil for numbers
}

func (r *graphReader) newEnds(named bool) ends {
	e := ends{edgeSet: newEdgeSet(r.ctx, r.opts.Limits)}
	if named {
		e.names = &namer{}
	}
	return e
}

// isMissing reports whether a cell is how a spreadsheet, Python or R writes that it has no value.
func isMissing(cell string) bool {
	switch cell {
	case "", "NA", "<NA>", "N/A", "n/a", "NaN", "nan", "None", "null", "NULL", "...":
		return true
	}
	return cell[0] == '#' && errorCell.MatchString(cell)
}

func (e ends) vertex(line int, cell string) (int, error) {
	if e.names == nil {
		v, ok := integer(cell)
		switch {
		case ok && v >= 0 && v <= e.limits.Vertices:
			return v, e.mention(line, v)
		case ok:
			return 0, withHint(e.mention(line, v), "if the numbers are only names, use --graph-base names")
		case isMissing(cell):
			return 0, damaged(line, "an edge lacks one of its vertices")
		}
		return 0, withHint(notVertexNumber(line, cell), "if the vertices have names, use --graph-base names")
	}
	if cell == "" {
		return 0, damaged(line, "an edge lacks one of its vertices")
	}
	if cell[0] == '"' && strings.Count(cell, `"`) == 1 {
		return 0, damaged(line, "a quotation mark is never closed; a name cannot span lines")
	}
	v := e.names.number(cell)
	if v == e.limits.Vertices {
		return 0, refusal(ErrLimit, line, "the graph has more vertices than the limit of %d", e.limits.Vertices)
	}
	return v, nil
}

func (r *graphReader) finishEnds(e ends, declared sizes) error {
	if e.names == nil {
		return r.finishNumbered(e.edgeSet, declared)
	}
	n := len(e.names.names)
	if declared.vertices > n {
		return damaged(declared.line, "the file declares %d vertices but names only %d", declared.vertices, n)
	}
	if err := r.admit(sizes{0, n, 0}); err != nil {
		return err
	}
	if a, b, found := e.names.caseTwins(); found {
		r.notef("took %s and %s as different vertices", excerpt(a), excerpt(b))
	}
	if i := slices.IndexFunc(e.names.names, isMissing); i >= 0 {
		r.notef("took %s as the name of a vertex, and not as a missing value", excerpt(e.names.names[i]))
	}
	renumbered := e.names.sortNumbers()
	r.Labels.names = e.names.names
	return r.finish(e.edgeSet, sizes{declared.line, n, declared.edges}, func(v int) int { return renumbered[v] })
}
