package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Labels is what a graph's file calls its vertices. The zero value numbers them from 1.
type Labels struct {
	fromZero bool
	count    int
	names    []string // nil if the vertices are numbered
}

// NamedLabels calls vertex v names[v].
func NamedLabels(names []string) Labels { return Labels{names: names} }

// LabelsFromZero numbers the vertices from 0.
func LabelsFromZero() Labels { return Labels{fromZero: true} }

// Names returns the label of every vertex, or nil if they are numbered from 1. Labels that were read from a
// file know the number of vertices; LabelsFromZero does not, and gives nil.
func (l Labels) Names() []string {
	if !l.fromZero || l.count == 0 {
		return l.names
	}
	names := make([]string, l.count)
	for v := range names {
		names[v] = l.Name(v)
	}
	return names
}

// Name returns the label of vertex v, which counts from 0.
func (l Labels) Name(v int) string {
	switch {
	case l.names != nil:
		return l.names[v]
	case l.fromZero:
		return strconv.Itoa(v)
	}
	return strconv.Itoa(v + 1)
}

// first returns the number of the first vertex.
func (l Labels) first() int {
	if l.fromZero {
		return 0
	}
	return 1
}

// namer numbers labels from 0 in the order of their first appearance.
type namer struct {
	names []string
	index map[string]int
}

func (n *namer) number(label string) int {
	label = canonical(label)
	i, known := n.index[label]
	if !known {
		if n.index == nil {
			n.index = map[string]int{}
		}
		// A copy, so that a label does not keep the whole file in memory.
		label = strings.Clone(label)
		i = len(n.names)
		n.index[label] = i
		n.names = append(n.names, label)
	}
	return i
}

// sortNumbers puts the labels in numeric order if all are whole numbers.
// It returns the new number of each old one; the namer takes no more labels after it.
func (n *namer) sortNumbers() []int {
	if all(n.names, isInteger) {
		slices.SortFunc(n.names, func(a, b string) int {
			x, _ := integer(a)
			y, _ := integer(b)
			return cmp.Compare(x, y)
		})
	}
	renumbered := make([]int, len(n.names))
	for i, name := range n.names {
		renumbered[n.index[name]] = i
	}
	return renumbered
}

// caseTwins returns two labels that differ in letter case alone, if there are any.
func (n *namer) caseTwins() (a, b string, found bool) {
	seen := make(map[string]string, len(n.names))
	for _, name := range n.names {
		folded := strings.ToLower(name)
		if twin, ok := seen[folded]; ok {
			return twin, name, true
		}
		seen[folded] = name
	}
	return "", "", false
}

// canonical gives one spelling to 7, 7.0 and 7.000e+00, and spells out control
// characters, since labels are printed.
func canonical(label string) string {
	if n, ok := integer(label); ok {
		return strconv.Itoa(n)
	}
	if strings.ContainsFunc(label, unicode.IsControl) {
		return strconv.Quote(label)
	}
	return label
}
