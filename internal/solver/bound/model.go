package bound

import (
	"slices"

	"bchromatic/internal/graph"
	"bchromatic/internal/mip"
	"bchromatic/internal/solver/greedy"
)

// model is an integer program whose solutions are the b-colorings of a level.
type model struct {
	mip.Model
	represents []int // the variable of each eligible vertex: it is the b-vertex that stands for its class
	choices    []choice

	countsColors bool // the objective is the number of colors, and not constant
	relaxed      bool // the choices may be fractions
}

// choice is a variable that puts vertices in the class of a representative.
type choice struct {
	variable       int
	representative int // a position in eligible
	vertices       []int
}

// maxNonzeros caps a model. HiGHS makes no headway on larger ones.
const maxNonzeros = 1_500_000

func term(variable int, coefficient float64) mip.Term {
	return mip.Term{Index: variable, Coefficient: coefficient}
}

// newModel starts a model that has from k to most representatives, and as many as it can.
func (l *level) newModel(most int) *model {
	reward := float64(min(most-l.k, 1)) // an objective that is constant only slows the solver
	m := &model{Model: mip.Model{Maximize: true}, countsColors: most > l.k}
	var all []mip.Term
	for range l.eligible {
		m.represents = append(m.represents, m.AddBinary(reward))
		all = append(all, term(m.represents[len(all)], 1))
	}
	m.AddRow(float64(l.k), float64(most), all...)
	return m
}

// relax lets the choices be fractions. A refutation still holds, but a solution may be no coloring.
func (m *model) relax() {
	for _, c := range m.choices {
		m.Relax(c.variable)
	}
	m.relaxed = true
}

// coloring reads a solution. Vertices that the model leaves out have fewer neighbors than there are colors.
func (l *level) coloring(m *model, values []float64) graph.Coloring {
	coloring := slices.Repeat(graph.Coloring{greedy.Uncolored}, l.g.Vertices())
	colors := 0
	for i, variable := range m.represents {
		if values[variable] > 0.5 {
			coloring[l.eligible[i]] = colors
			colors++
		}
	}
	for _, c := range m.choices {
		if values[c.variable] > 0.5 {
			for _, v := range c.vertices {
				coloring[v] = coloring[l.eligible[c.representative]]
			}
		}
	}
	greedy.Complete(l.g, coloring, l.g.ByDegree())
	return coloring
}
