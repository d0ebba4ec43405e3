package format_test

import (
	"strings"
	"testing"

	"bchromatic/internal/format"
)

const (
	pathGraph  = "1 2\n2 3\n3 4\n4 5\n"
	zeroGraph  = "0 1\n1 2\n2 3\n3 4\n"
	namedGraph = "e d\nd c\nc b\nb a\n"
)

// readColoring returns the label of each vertex's color, for a path on five vertices by default.
func readColoring(t *testing.T, graphText, text, query string) (string, format.Reading, error) {
	t.Helper()
	if graphText == "" {
		graphText = pathGraph
	}
	g, err := readGraph(t, graphText, "")
	if err != nil {
		t.Fatal(err)
	}
	opts := format.ColoringOptions{Labels: g.Labels}
	apply(t, opts.Settings(), query)
	file, err := format.ReadColoring(t.Context(), strings.NewReader(text), g.Graph, opts)
	if err != nil {
		return "", format.Reading{}, err
	}
	var labels []string
	for _, color := range file.Coloring {
		labels = append(labels, file.ColorName(color))
	}
	return strings.Join(labels, " "), file.Reading, nil
}

const (
	numbers = "1 2 3 1 2"
	words   = "red blue green red blue"
)

var coloringCases = []struct{ name, graph, text, query, want, note string }{
	{name: "one a line", text: "1\n2\n3\n1\n2\n", want: numbers},
	{name: "one line", text: "1, 2, 3, 1, 2,", want: numbers},
	{name: "one line behind any key", text: "result = 1 2 3 1 2\n", want: numbers},
	{name: "a notebook's output", text: "Out[3]: {1: 1, 2: 2, 3: 3, 4: 1, 5: 2}", want: numbers},
	{name: "a count below a list", text: "color = [1,2,3,1,2];\nk = 4;\n", want: numbers, note: "claims 4"},
	{name: "a count in a sentence", text: "c a b-coloring with 4 colors\n1 2 3 1 2\n", want: numbers, note: "claims 4"},
	{name: "a color with a period", text: "red.\nblue\ngreen\nred\nblue\n", want: "red. blue green red blue", note: "different colors"},
	{name: "an infinite color", text: "1 2 inf 1 2", want: "1 2 inf 1 2", note: "took inf as a color"},
	{name: "any numbers", text: "10 0 -1 10 0", want: "10 0 -1 10 0", note: "took -1 as a color"},
	{name: "floats", text: "1.000e+00\n2.0\n3\n1\n2.\n", want: numbers},
	{name: "words", text: "red\nblue\ngreen\nred\nblue\n", want: words},
	{name: "words under a title", text: "My coloring of it\ncolor\nred\nblue\ngreen\nred\nblue\n", want: words},
	{name: "words with spaces", text: "dark red\nblue\nsea green\ndark red\nblue\n", want: "dark red blue sea green dark red blue"},
	{name: "letters", text: "c\nb\na\nc\nb\n", want: "c b a c b"},
	{name: "letters under a comment", text: "c a comment\nc\nb\na\nc\nb\n", want: "c b a c b"},
	{name: "letters in a line", text: "c b a c b\n", want: "c b a c b"},
	{name: "letters of both cases", text: "a A b a A\n", want: "a A b a A", note: "different colors"},
	{name: "letters among numbers", text: "a\n1\nb\na\n1\n", want: "a 1 b a 1"},
	{name: "web colors", text: "# mine\n#ff0000\n#00f\n#00ff00\n#ff0000\n#00f\n", want: "#ff0000 #00f #00ff00 #ff0000 #00f"},
	{name: "under a title", text: "color\n1\n2\n3\n1\n2\n", want: numbers},
	{name: "under its count", text: "3\n1\n2\n3\n1\n2\n", want: numbers, note: "--coloring-header no"},
	{name: "a line under its count", text: "3 0\n1 2 3 1 2\n", want: numbers},
	{name: "a line behind a key", text: "time: 3\ncolors: 1 2 3 1 2\nseed = 4\n", want: numbers},
	{name: "above a remark", text: "1\n2\n3\n1\n2\ndone in 3 s\n", want: numbers, note: "from line 6"},
	{name: "each its own color", text: "5 4 3 2 1\n", want: "5 4 3 2 1", note: "--coloring-format classes"},
	{name: "pandas series", text: "0\n1\n2\n3\n1\n2\n", want: numbers},
	{name: "pandas series from 0", text: "0\n0\n1\n2\n0\n1\n", query: "coloring-header=yes", want: "0 1 2 0 1"},
	{name: "pandas series with its index", text: ",0\n0,1\n1,2\n2,3\n3,1\n4,2\n", want: numbers},
	{name: "NumPy print", text: "[1 2 3 1 2]\n", want: numbers},
	{name: "R print", text: "[1] 1 2 3\n[4] 1 2\n", want: numbers},
	{name: "R write", graph: "p edge 8 0", text: "1 2 1 2 1\n2 1 2\n", want: "1 2 1 2 1 2 1 2", note: "one list"},
	{name: "R write.csv", text: "\"\",\"x\"\n\"1\",1\n\"2\",2\n\"3\",3\n\"4\",1\n\"5\",2\n", want: numbers},
	{name: "R vector of words", text: "\"x\"\n\"red\"\n\"blue\"\n\"green\"\n\"red\"\n\"blue\"\n", want: words},
	{name: "by position for names", graph: namedGraph, text: numbers, want: numbers, note: `in the order "e", "d"`},

	{name: "pairs in any order", text: "5 2\n3 3\n1 1\n4 1\n2 2\n", want: numbers},
	{name: "pairs from 0", text: "0 1\n1 2\n2 3\n3 1\n4 2\n", want: numbers, note: "from 0 and the graph from 1"},
	{name: "pairs from 1 for a graph from 0", graph: zeroGraph, text: "1 1\n2 2\n3 3\n4 1\n5 2\n", want: numbers, note: "from 1 and the graph from 0"},
	{name: "pairs under sizes", text: "5 3\n1 1\n2 2\n3 3\n4 1\n5 2\n", want: numbers},
	{name: "pairs with words", text: "1: red\n2: blue\n3 = green\n4 -> red\n5: blue\n", want: words},
	{name: "pairs with web colors", text: "1 #f00\n2 #00f\n3 #0f0\n4 #f00\n5 #00f # last\n", want: "#f00 #00f #0f0 #f00 #00f"},
	{name: "pairs in a line", text: "1:1 2:2 3:3 4:1 5:2\n", want: numbers},
	{name: "pairs in words", text: "Vertex 0 ---> Color 1\nVertex 1 ---> Color 2\nnode 2: 3\nvertex 3 has color 1\nVertex 4: color 2\n", want: numbers},
	{name: "pairs of names", graph: namedGraph, text: "node,color\na,2\nb,1\nc,3\nD,2\ne,1\n", want: numbers},
	{name: "pairs of names with spaces", graph: namedGraph, text: "c my coloring of it\na blue\nb red\nc green\nd blue\ne red\n", want: words},
	{name: "pairs of numeric names", graph: "500 70\n70 9000\n", text: "9000 1\n70 2\n500 3\n", want: "2 3 1"},
	{name: "color first", text: "red,1\nblue,2\ngreen,3\nred,4\nblue,5\n", want: words, note: "column 2 as the vertex"},
	{name: "color first by title", text: "Colour;Vertex\n5;1\n4;2\n1;3\n2;4\n3;5\n", want: "5 4 1 2 3"},
	{name: "pandas frame", text: ",vertex,color\n0,5,2\n1,4,1\n2,3,3\n3,2,2\n4,1,1\n", want: numbers},
	{name: "pandas frame with unnamed columns", text: ",0,1\n0,5,2\n1,4,1\n2,3,3\n3,2,2\n4,1,1\n", want: numbers},
	{name: "more columns", text: "id,degree,color,b\n1,1,1,no\n2,2,2,yes\n3,2,3,yes\n4,2,1,yes\n5,1,2,no\n", want: numbers},
	{name: "colors beside remarks", text: "color,remark\n1,x\n2,x\n3,y\n1,x\n2,x\n", want: numbers, note: "column 1"},
	{name: "columns by flag", text: "1 9 1\n2 8 2\n3 7 3\n4 6 1\n5 9 2\n", query: "coloring-columns=1,3", want: numbers},
	{name: "vertices above colors", text: "5,4,3,2,1\n2,1,3,2,1\n", want: numbers},
	{name: "v lines", text: "c x\np edge 5 4\ne 1 2\nv 1 1\nv 2 2\nV 3 3\nv 4 1\nv 5 2\n", want: numbers},
	{name: "l lines", text: "s col 3\nl 1 1\nl 2 2\nl 3 3\nl 4 1\nl 5 2\n", want: numbers},

	{name: "classes", text: "1 4\n2 5\n3\n", want: numbers},
	{name: "classes from 0 in a spreadsheet", text: "0,3\n1,4\n2,\n,\n", want: numbers},
	{name: "classes under their count", text: "3\n1 4\n2 5\n3\n", want: numbers},
	{name: "classes behind keys", text: "Colors: 3\nColor 1: 1 4\nColor 2: [2, 5]\nColor 3: 3\n", want: numbers},
	{name: "classes behind words", text: "red: 1, 4\nblue: 2, 5\ngreen: 3\n", want: words},
	{name: "classes behind numbers", text: "1 1 4\n2 2 5\n3 3\n", want: numbers, note: "first cell"},
	{name: "classes in braces", text: "{1, 4}\n{2, 5}\n{3}\n", want: numbers},
	{name: "classes of names", graph: namedGraph, text: "e b\nd a\nc\n", want: numbers},
	{name: "one class", graph: "p edge 3 0", text: "1 2 3\n", want: "1 1 1", note: "--coloring-format colors"},
	{name: "one class by flag", text: "1 2 3 4 5\n", query: "coloring-format=classes", want: "1 1 1 1 1"},
	{name: "one vertex", graph: "p edge 1 0", text: "1\n", want: "1"},

	{name: "JSON array", text: `["red", "blue", "green", "red", "blue"]`, want: words},
	{name: "JSON of runner solve", text: `{"instance":"x","vertices":5,"edges":4,"colors":3,"upper_bound":3,"coloring":[1,2,3,1,2]}`, want: numbers},
	{name: "JSON under a title", text: "Result\n{\n \"colors\": [1, 2, 3, 1, 2]\n}\n", want: numbers},
	{name: "JSON map", text: `{"5": 2, "4": 1, "3": 3, "2": 2, "1": 1}`, want: numbers},
	{name: "JSON map of names", graph: namedGraph, text: `{"a": 2, "b": 1, "c": 3, "d": 2, "e": 1}`, want: numbers},
	{name: "JSON classes", text: `[[1, 4], [2, 5], [3]]`, want: numbers},
	{name: "JSON classes by color", text: `{"red": [1, 4], "blue": [2, 5], "green": 3}`, want: words},
	{name: "JSON pairs", text: `[[5, 2], [4, 1], [3, 3], [2, 2], [1, 1]]`, want: numbers},
	{name: "JSON records", text: `[{"color":1,"vertices":[1,4]},{"id":2,"color":2},{"node":5,"color":2},{"vertex":3,"color":3}]`, want: numbers},
	{name: "JSON columns", text: `{"vertex":{"0":5,"1":4,"2":3,"3":2,"4":1},"color":{"0":2,"1":1,"2":3,"3":2,"4":1}}`, want: numbers},
	{name: "Python dict", text: "{4: np.int64(2), 0: 1, 1: 2, 2: 3, 3: 1,}\n", want: numbers},
	{name: "Python dict of names", graph: namedGraph, text: "{'a': 'blue', 'b': 'red', 'c': 'green', 'd': 'blue', 'e': 'red'}", want: words},
	{name: "Python tuple", text: "(1," + strings.Repeat(" ", 100) + "2, 3, 1, 2)\n", want: numbers},
	{name: "R vector", text: "c(1, 2, 3, 1, 2)\n", want: numbers},
	{name: "JSON records by index", graph: "1 2", text: `{"0":{"node":2,"color":7},"1":{"node":1,"color":8}}`, want: "8 7"},
	{name: "JSON of runner solve with names", graph: namedGraph, want: numbers,
		text: `{"instance":"x","names":["a","b","c","d","e"],"colors":3,"upper_bound":3,"coloring":[2,1,3,2,1]}`},
	{name: "JSON with a false count", text: `{"num_colors": 4, "coloring": [1, 2, 3, 1, 2]}`, want: numbers, note: "claims 4 colors"},
	{name: "SageMath with a false count", text: "(4, {1: 1, 2: 2, 3: 3, 4: 1, 5: 2})", want: numbers, note: "claims 4 colors"},
	{name: "a false count in a comment", text: "# num_colors: 2\n1 2 3 1 2\n", want: numbers, note: "claims 2 colors"},
	{name: "Julia's Dict", text: "Dict(5 => 2, 4 => 1, 3 => 3, 2 => 2, 1 => 1)", want: numbers},
	{name: "NumPy's array", text: "array([1, 2, 3, 1, 2], dtype=int32)", want: numbers},
	{name: "Matplotlib's colors", text: "1 tab:red\n2 tab:blue\n3 tab:red\n4 tab:blue\n5 tab:red\n", want: "tab:red tab:blue tab:red tab:blue tab:red"},
	{name: "R's named vector", graph: namedGraph, text: "a b c d e\n2 1 3 2 1\n", want: numbers},
	{name: "a word for each vertex of a clique", graph: "1 2\n1 3\n2 3\n", text: "red\ngreen\nblue\n", want: "red green blue"},
	{name: "a word for each vertex, by flag", text: "a\nb\nc\nd\ne\n", query: "coloring-format=colors", want: "a b c d e"},
	{name: "Python sets", text: "[{1, 4}, {2, 5}, {3}]\n", want: numbers},
}

func TestColoringsAsPeopleHaveThem(t *testing.T) {
	for _, c := range coloringCases {
		t.Run(c.name, func(t *testing.T) {
			got, reading, err := readColoring(t, c.graph, c.text, c.query)
			if err != nil {
				t.Fatal(err)
			}
			if got != c.want || !strings.Contains(reading.String(), c.note) {
				t.Errorf("got %s (%v), want %s (%s)", got, reading, c.want, c.note)
			}
		})
	}
}

var coloringRefusals = []struct{ name, graph, text, says string }{
	{name: "empty", text: "# nothing\n", says: "empty"},
	{name: "pairs that pass for decimals", text: "1,1 2,1 3,1 4,1 5,1\n", says: "hardly colors"},
	{name: "names joined to colors", graph: "a b\nb d\na d\n", text: "a1\nb1\nd1\n", says: "hardly colors"},
	{name: "groups on one line", text: "{1,4} {2,5} {3}\n", says: "notation"},
	{name: "facts of two kinds", text: "Answer: 1\ncolor(1,r) color(2,g) color(3,b) color(4,r) color(5,g) b(2)\nSATISFIABLE\n", says: "notation"},
	{name: "a certificate in other words", text: `{"rule": "clique", "bound": 2, "coloring": [1, 2, 3, 1, 2]}`, says: "certificate"},
	{name: "too few", text: "1\n2\n3\n1\n", says: "4 colors"},
	{name: "too few under a title", text: "result\n1\n2\n3\n1\n", says: "4 colors"},
	{name: "too few words under a title", text: "color\nred\nblue\nred\nblue\n", says: "4 colors"},
	{name: "too few under a title of as many words", text: "the best that we found\n1 2 3 1\n", says: "4 colors"},
	{name: "too many", text: "1\n2\n3\n1\n2\n3\n", says: "6 colors"},
	{name: "a title or a color", text: "0\n0\n1\n2\n0\n1\n", says: "--coloring-header yes"},
	{name: "a missing value", text: "1\n2\nNA\n1\n2\n", says: "line 3: vertex 3 has no color"},
	{name: "an empty cell", text: "1,2,,1,2\n", says: "vertex 3 has no color"},
	{name: "prose", text: "not a coloring\n", says: "3 colors"},
	{name: "no such vertex", text: "1 1\n2 2\n3 3\n4 1\n6 2\n", says: "line 5: vertex 6 does not exist; the graph has vertices 1 to 5"},
	{name: "no such name", graph: namedGraph, text: "a 1\nb 2\nx 3\nd 1\ne 2\n", says: `line 3: vertex "x" does not exist`},
	{name: "no such name under the titles", graph: namedGraph, text: "name,colour\nx,1\nb,2\nc,3\nd,1\ne,2\n", says: `line 2: vertex "x" does not exist`},
	{name: "one name more", graph: namedGraph, text: "a 1\nb 2\nc 3\nd 1\ne 2\nx 1\n", says: `line 6: vertex "x" does not exist`},
	{name: "a vertex twice", text: "1 1\n2 2\n3 3\n3 1\n5 2\n", says: "line 4: vertex 3 is colored twice; the first time is on line 3"},
	{name: "a vertex once more", text: "1 1\n1 2\n2 2\n3 3\n4 1\n5 2\n", says: "vertex 1 is colored twice"},
	{name: "pairs cut short", text: "1 1\n2 2\n3 3\n4 1\n", says: "vertex 5 has no color"},
	{name: "pairs cut at half", graph: "p edge 4 0", text: "1 1\n2 2\n", says: "vertex 3 has no color"},
	{name: "pairs cut in a line", text: "1 1\n2 2\n3 3\n4 1\n5", says: "line 5"},
	{name: "pairs from 0 cut short", graph: zeroGraph, text: "1 1\n2 2\n3 3\n4 1\n", says: "vertex 0 has no color"},
	{name: "an empty column of colors", text: "vertex,color\n1,\n2,\n3,\n4,\n5,\n", says: "no colors"},
	{name: "a damaged first pair", text: "x 1\n2 2\n3 3\n4 1\n5 2\n", says: `line 1, "x 1", was taken as a title`},
	{name: "untitled columns", text: "1 9 1\n2 8 2\n3 7 3\n4 6 1\n5 9 2\n", says: "--coloring-columns"},
	{name: "classes that overlap", text: "1 3 5\n2 4 5\n", says: "line 2: vertex 5 is colored twice"},
	{name: "classes cut short", text: "1 3 5\n2\n", says: "vertex 4 has no color"},
	{name: "a graph", text: "p edge 5 4\ne 1 2\ne 2 3\ne 3 4\ne 4 5\n", says: "graph"},
	{name: "JSON cut short", text: `{"coloring": [1, 2, 3, 1, 2`, says: "cut short"},
	{name: "JSON array cut short", text: `[1, 2, 3, 1, 2`, says: "cut short"},
	{name: "JSON with no coloring", text: `{"colors": 0, "coloring": null}`, says: "no coloring"},
	{name: "JSON with a null", text: `[1, 2, null, 1, 2]`, says: "vertex 3 has no color"},
	{name: "JSON with a key twice", text: `{"1": 1, "1": 2, "2": 2, "3": 3, "4": 1, "5": 2}`, says: "twice"},
	{name: "JSON twice", text: "{\"coloring\": [1,2,3,1,2]}\n{\"coloring\": [1,2,1,2,1]}\n", says: "more follows"},
	{name: "JSON without end", text: strings.Repeat("[", 1000), says: "far more"},
	{name: "a word for each vertex", text: "a\nb\nc\nd\ne\n", says: "--coloring-format colors"},
	{name: "the vertices' names", graph: namedGraph, text: "a\nb\nc\nd\ne\n", says: "hardly colors"},
	{name: "stray punctuation", text: "(1\n2\n1\n2\n1)\n", says: "punctuation"},
	{name: "a certificate of a lower bound", text: `{"lower_bound": 2, "coloring": [1, 2, 3, 1, 2]}`, says: "certificate"},
	{name: "a marked certificate", text: `{"format": "bchromatic-bound/2", "colors": [1, 2, 3, 1, 2]}`, says: "certificate"},
	{name: "a bare SAT model", text: "1 -2 -3 4 0\n", says: "SAT"},
	{name: "two answers", text: "colors: 1 2 3 1 2\ncolors: 1 2 1 2 1\n", says: "second coloring"},
	{name: "values without end", text: strings.Repeat("1\n", 200_000), says: "far more"},
}

func TestColoringRefusalsNameTheirCause(t *testing.T) {
	for _, c := range coloringRefusals {
		t.Run(c.name, func(t *testing.T) {
			got, reading, err := readColoring(t, c.graph, c.text, "")
			if err == nil || !strings.Contains(err.Error(), c.says) {
				t.Errorf("got %s (%v) and the error %v, want %q", got, reading, err, c.says)
			}
		})
	}
}
