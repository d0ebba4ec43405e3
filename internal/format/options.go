package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Form names the layout of a graph or coloring file. The empty form asks to tell it from the content.
type Form string

// The forms of a graph.
const (
	DIMACS       Form = "dimacs"
	DIMACSBinary Form = "dimacs-binary"
	PACE         Form = "pace"
	EdgeList     Form = "edges"
	Adjacency    Form = "adjacency"
	METIS        Form = "metis"
	MatrixMarket Form = "matrix-market"
	Matrix       Form = "matrix"
	Graph6       Form = "graph6"
	Sparse6      Form = "sparse6"
	GraphML      Form = "graphml"
	DOT          Form = "dot"
)

// The forms of a coloring.
const (
	ColorList Form = "colors"
	Pairs     Form = "pairs"
	Classes   Form = "classes"
	JSON      Form = "json"
)

var formTitles = map[Form]string{
	DIMACS: "DIMACS text", DIMACSBinary: "DIMACS binary", PACE: "PACE", EdgeList: "an edge list",
	Adjacency: "adjacency lists", METIS: "METIS", MatrixMarket: "Matrix Market",
	Matrix: "an adjacency matrix", Graph6: "graph6", Sparse6: "sparse6",
	ColorList: "colors in vertex order", Pairs: "vertex and color pairs", Classes: "color classes", JSON: "JSON",
}

// Title names the form for people, to follow "read as".
func (f Form) Title() string { return formTitles[f] }

// Header says whether the first row of a table is sizes or titles, and so no data.
// The empty value asks to tell from the content.
type Header string

// The settled values of Header.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// Base says how a file calls its vertices. The empty value asks to tell from the content.
type Base string

// The settled values of Base.
const (
	FromZero Base = "0"
	FromOne  Base = "1"
	Named    Base = "names"
)

// Columns picks two columns of a table, counted from 1. The zero value asks to tell from the content.
type Columns [2]int

// GraphOptions settles how a graph is read. The zero value tells everything from the content.
type GraphOptions struct {
	Name    string // of the file, for errors only
	Form    Form
	Header  Header
	Base    Base
	Columns Columns // the two ends of an edge
	Member  string  // the file to take from a zip
	Index   int     // the graph to take from a graph6 or sparse6 collection, from 1
	Limits  Limits
}

// ColoringOptions settles how a coloring is read. The zero value tells everything from the content.
type ColoringOptions struct {
	Name    string // of the file, for errors only
	Labels  Labels // what the graph's file calls the vertices; by default, numbers from 1
	Form    Form
	Header  Header
	Columns Columns // the vertex and its color
	Member  string  // the file to take from a zip
	Limits  Limits
}

// A Setting is one reading option under the name that notes and errors give it.
// It serves as a command's flag and as a query parameter alike.
type Setting struct {
	Name  string // without the leading dashes
	Usage string
	Set   func(value string) error
}

// Settings lists the options that users may set; each writes to o.
func (o *GraphOptions) Settings() []Setting {
	return []Setting{
		choice("graph-format", "form of the graph file", &o.Form,
			DIMACS, DIMACSBinary, PACE, EdgeList, Adjacency, METIS, MatrixMarket, Matrix, Graph6, Sparse6),
		choice("graph-header", "whether the graph's first row is sizes or titles", &o.Header, WithHeader, NoHeader),
		choice("graph-base", "how the graph file calls its vertices", &o.Base, FromZero, FromOne, Named),
		{"graph-columns", "the columns of an edge's ends, such as 2,3", o.Columns.set},
		{"graph-member", "the file to read from a zip of several graphs", setText(&o.Member)},
		{"graph-index", "the graph to read from a graph6 or sparse6 collection, from 1", o.setIndex},
	}
}

// Settings lists the options that users may set; each writes to o.
func (o *ColoringOptions) Settings() []Setting {
	return []Setting{
		choice("coloring-format", "form of the coloring file", &o.Form, ColorList, Pairs, Classes, JSON),
		choice("coloring-header", "whether the coloring's first row is sizes or titles", &o.Header, WithHeader, NoHeader),
		{"coloring-columns", "the columns of the vertex and its color, such as 1,3", o.Columns.set},
		{"coloring-member", "the file to read from a zip of several colorings", setText(&o.Member)},
	}
}

// Apply sets each setting for which lookup, such as url.Values.Get, has a value.
func Apply(settings []Setting, lookup func(name string) string) error {
	for _, setting := range settings {
		if value := lookup(setting.Name); value != "" {
			if err := setting.Set(value); err != nil {
				return fmt.Errorf("%s cannot be %s: %w", setting.Name, excerpt(value), err)
			}
		}
	}
	return nil
}

func choice[T ~string](name, usage string, target *T, values ...T) Setting {
	listed := "auto"
	for _, value := range values {
		listed += ", " + string(value)
	}
	return Setting{name, usage + ": " + listed, func(text string) error {
		switch value := T(strings.ToLower(text)); {
		case value == "auto":
			*target = ""
		case slices.Contains(values, value):
			*target = value
		default:
			return fmt.Errorf("choose one of %s", listed)
		}
		return nil
	}}
}

func setText(target *string) func(string) error {
	return func(value string) error {
		*target = value
		return nil
	}
}

func (o *GraphOptions) setIndex(value string) error {
	index, err := strconv.Atoi(value)
	if err != nil || index < 1 {
		return errors.New("give a whole number from 1")
	}
	o.Index = index
	return nil
}

func (c *Columns) set(value string) error {
	left, right, _ := strings.Cut(value, ",")
	first, _ := integer(strings.TrimSpace(left))
	second, _ := integer(strings.TrimSpace(right))
	if first < 1 || second < 1 || first == second {
		return errors.New("give two different column numbers from 1, such as 2,3")
	}
	*c = Columns{first, second}
	return nil
}

func (c Columns) given() bool { return c[0] > 0 && c[1] > 0 }
