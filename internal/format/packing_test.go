package format_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"bchromatic/internal/format"
	"bchromatic/internal/testkit"
)

const pawEdges = "1 2\n1 3\n2 3\n3 4\n"

func workbook(sheets ...string) string {
	files := []string{"xl/workbook.xml", "<workbook/>", "xl/sharedStrings.xml",
		"<sst><si><t>source</t></si><si><r><t>tar</t></r><r><t>get</t></r></si></sst>"}
	for i, rows := range sheets {
		files = append(files, "xl/worksheets/sheet"+string(rune('1'+i))+".xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	return zipped(files...)
}

const edgeSheet = `<row><c r="B1" t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row><row/>
	<row><c r="A3"><v>0</v></c><c r="B3"><v>7</v></c><c r="C3" t="inlineStr"><is><t>a, b</t></is></c></row>`

func TestPackedGraphs(t *testing.T) {
	for _, c := range []struct{ name, data, query, want string }{
		{name: "gzip in a zip", data: zipped("g.gz", gzipped(pawEdges)), want: paw},
		{name: "gzip in two parts", data: gzipped(pawEdges[:6]) + gzipped(pawEdges[6:]), want: paw},
		{name: "a zip with documentation", data: zipped("readme.html", "x", "g.mtx", pawEdges), want: paw},
		{name: "a chosen member", data: zipped("a/x", "1 2", "a/y", pawEdges), query: "graph-member=y", want: paw},
		{name: "a workbook", data: workbook("", edgeSheet), want: "2: 7-a, b"},
		{name: "a chosen sheet", data: workbook(edgeSheet, edgeSheet), query: "graph-member=Sheet2", want: "2: 7-a, b"},
	} {
		if file, err := readGraph(t, c.data, c.query); err != nil || describe(file) != c.want {
			t.Errorf("%s: got %v and the error %v, want %s", c.name, file, err, c.want)
		}
	}
}

func TestBadPackingIsRefused(t *testing.T) {
	for _, c := range []struct{ data, says string }{
		{gzipped(pawEdges)[:25], "gzip file is cut short"},
		{zipped("g", pawEdges)[:60], "zip file is cut short"},
		{zipped("a", pawEdges, "b", pawEdges), "--graph-member"},
		{zipped(), "no file"},
		{workbook(edgeSheet, edgeSheet), "--graph-member"},
		{workbook("<row>"), "damaged"},
		{gzipped(gzipped(gzipped(gzipped(pawEdges)))), "limit"},
		{"\xfd7zXZ\x00", "xz"},
	} {
		if _, err := readGraph(t, c.data, ""); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got the error %v, want %q", err, c.says)
		}
	}
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestARefusalComesBeforeTheMemoryIsTaken(t *testing.T) {
	const limit = 4 << 20
	blank := strings.Repeat("\n", limit+1)
	for name, data := range map[string]string{
		"plain": blank, "gzip": gzipped(blank), "zip": zipped("g", blank),
		"declared":                    "p edge 2000000000 2000000000\n",
		"declared above a large body": gzipped("p edge 200000 1\n" + blank[:limit-100]),
	} {
		var err error
		allocated := allocatedBy(func() {
			_, err = format.ReadGraph(t.Context(), strings.NewReader(data), format.GraphOptions{Limits: format.Limits{Bytes: limit}})
		})
		if !errors.Is(err, format.ErrLimit) || allocated > limit/4 {
			t.Errorf("%s: took %d bytes to give the error %v", name, allocated, err)
		}
	}
}

func TestEveryFormKeepsToTighterLimits(t *testing.T) {
	g := testkit.Crown(5)
	for _, writer := range graphWriters {
		for limits, want := range map[format.Limits]error{
			{Vertices: g.Vertices(), Edges: g.Edges()}: nil,
			{Vertices: g.Vertices() - 1}:               format.ErrLimit,
			{Edges: g.Edges() - 1}:                     format.ErrLimit,
		} {
			if _, err := format.ReadGraph(t.Context(), strings.NewReader(writer.write(g)), format.GraphOptions{Limits: limits}); !errors.Is(err, want) {
				t.Errorf("%s within %+v gives %v, want %v", writer.name, limits, err, want)
			}
		}
	}
}

func TestWalkZip(t *testing.T) {
	archive := zipped("in/", "", `in\a.sol`, "12", "in/.DS_Store", "x", "__MACOSX/in/a", "x", "b.sol", "345")
	walk := func(limits format.Limits) (visited []string, err error) {
		err = format.WalkZip(t.Context(), strings.NewReader(archive), int64(len(archive)), limits, func(name string, r io.Reader) error {
			content, err := io.ReadAll(r)
			visited = append(visited, name+"="+string(content))
			return err
		})
		return visited, err
	}
	if visited, err := walk(format.Limits{Files: 2, Bytes: 5}); err != nil || !slices.Equal(visited, []string{"in/a.sol=12", "b.sol=345"}) {
		t.Errorf("visited %q, with the error %v", visited, err)
	}
	for _, limits := range []format.Limits{{Files: 1}, {Bytes: 4}} {
		if visited, err := walk(limits); !errors.Is(err, format.ErrLimit) || visited != nil {
			t.Errorf("within %+v visited %q, with the error %v", limits, visited, err)
		}
	}
	if !format.IsZip([]byte(archive)) || format.IsZip([]byte(workbook(edgeSheet))) || format.IsZip([]byte("PK")) {
		t.Error("IsZip does not tell an archive from a workbook or a text")
	}
}

func TestASheetIsChosenByItsTabAndReadAsATable(t *testing.T) {
	book := excelize.NewFile()
	_, err := book.NewSheet("My edges")
	for _, step := range []error{
		err, book.SetCellValue("Sheet1", "A1", "notes"), book.SetSheetRow("My edges", "B2", &[]any{"from", "to"}),
		book.SetSheetRow("My edges", "B4", &[]any{"a, b", 7}),
	} {
		if step != nil {
			t.Fatal(step)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := readGraph(t, data.String(), ""); err == nil || !strings.Contains(err.Error(), `"My edges"`) {
		t.Errorf("the refusal %v does not name the tabs", err)
	}
	if file, err := readGraph(t, data.String(), "graph-member=my+edges"); err != nil || describe(file) != "2: 7-a, b" {
		t.Errorf("got %v and the error %v", file, err)
	}
	for text, want := range map[string]string{
		data.String(): "[{2 [ from to]} {4 [ a, b 7]}]", inUTF16("\ufeffx;y\r\n\r\n\"1\n2\";a, b;\r\n#3;4", 1): "[{1 [x y]} {3 [1\n2 a, b]} {5 [#3 4]}]",
	} {
		if rows, err := format.ReadTable(t.Context(), strings.NewReader(text), format.TableOptions{Member: "My edges"}); err != nil || fmt.Sprint(rows) != want {
			t.Errorf("got %v and the error %v, want %s", rows, err, want)
		}
	}
}

func TestAFormOfOneLineMayBeLongerThanARow(t *testing.T) {
	const n = 3 << 12
	for text, vertices := range map[string]int{
		"~B??" + strings.Repeat("?", n*(n-1)/2/6): n, "[(1, 2)," + strings.Repeat(" ", 9<<20) + "(2, 3)]": 3,
	} {
		if file, err := readGraph(t, text, ""); err != nil || file.Graph.Vertices() != vertices {
			t.Errorf("%.10q gives the error %v", text, err)
		}
	}
}
