package report

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"bchromatic/internal/catalog"
	"bchromatic/internal/testkit/tex"
)

// known gives the last graph its best known value, and that from outside the campaign.
func (e *experiment) known(now, elsewhere int) *experiment {
	g := &e.Graphs[len(e.Graphs)-1]
	g.Known, g.KnownElsewhere = now, elsewhere
	return e
}

// traced adds a run that lasts to the limit, with the next seed, from pairs of seconds and colors.
func (e *experiment) traced(method string, points ...float64) *experiment {
	e.run(method, catalog.RunTimeLimit, 0, 40, 10)
	return e.last(func(r *catalog.Run) {
		r.Seed, r.Quantity, r.Limit = uint64(len(e.Runs)), catalog.BChromatic, e.Campaign.Limit
		for point := range slices.Chunk(points, 2) {
			r.Colors, r.SecondsToBest = new(int(point[1])), point[0]
			r.Trace = append(r.Trace, catalog.TracePoint{Seconds: point[0], Colors: *r.Colors})
		}
	})
}

func (e *experiment) wantLines(t *testing.T, layout Layout, format string, want ...string) {
	t.Helper()
	text := writtenAs(t, e.Input, layout, format)
	for _, line := range want {
		if !strings.Contains(text, line) {
			t.Errorf("the report lacks %q:\n%s", line, text)
		}
	}
}

func duel() *experiment {
	e := newExperiment("search", "mine", "chromatic")
	e.graph("a", "").known(20, 19).
		traced("search", 1, 10, 2, 20).traced("search", 1, 10, 4, 18).traced("mine", 5, 10).traced("mine", 10.5, 10).
		run("chromatic", catalog.RunOptimal, 30, 30, 1)
	e.graph("b", "").known(10, 10).
		traced("search", 1, 8).traced("search", 3, 8).traced("mine", 2, 10).traced("mine")
	return e
}

func TestCompareSumsUpTheSeeds(t *testing.T) {
	e := duel()
	e.graph("c", "").known(7, 7).traced("search", 1, 7).run("mine", catalog.RunFailed, 7, 40, 1)
	// On a, the integrals of search are 1 + 0.5 and 1 + 1.5 + 0.6; those of mine are 5 + 2.5 and 10.
	e.wantLines(t, Compare, "csv", "instance,method,best_known,best,mean,sd,runs,seconds_to_best,",
		"\na,search,20,20,19,1.414214,2,3,2,1,1,1,19,0.05,2.3,highs 1\na,mine,20,10,10,0,2,7.75,2,2,0,0,19,0.5,8.75,highs 1\n"+
			"b,search,10,8,8,0,2,2,2,2,0,0,10,0.2,3.6,highs 1\nb,mine,10,10,10,,2,2,1,1,1,0,10,0.5,6,highs 1\nc,search,7,7,7,,1,")
	e.wantLines(t, Compare, "md",
		"| a | 20 | 19 | **↑20** | 19.0 | 1.41 | 1/2 | 3.00 | 10 | 10.0 | 0.00 | 2/2 | 7.75 |\n",
		"| b | 10 |  | 8 | 8.0 | 0.00 | 2/2 | 2.00 | **10** | 1 of 2 |  | 1/2 | 2.00 |\n",
		"| c | 7 |  | **7** | 7.0 |  | 1/1 | 1.00 | failed |",
		"| search | 3 | 3 | 2 | 2 | 1 | 8.33% | 2.300 |\n| mine | 2 | 2 | 1 | 1 | 0 | 50.00% | 7.375 |\n",
		"| search | mine | 2 | 0 | 0 | 3 | 0 | 0.5 | 0.5 |\n", "left out: 1.", "ran on different graphs")
	e.wantLines(t, Compare, "text", "*↑20")
	e.wantLines(t, Runs, "csv", "instance,method,seed,status,colors,seconds,seconds_to_best,counts_as,",
		"\na,search,2,time_limit,18,10,4,result,b_chromatic,20,", "\nb,mine,9,time_limit,,10,,no_coloring,",
		"\nc,mine,0,failed,7,1,0,unfinished,")
}

func TestEachPairIsTestedOnTheGraphsThatItShares(t *testing.T) {
	e := newExperiment("x", "y", "z")
	for i := range 8 {
		e.graph(fmt.Sprint("g", i), "").traced("x", 1, 20).traced("y", 1, float64(10+i))
		if i < 2 {
			e.traced("z", 1, 20)
		} else {
			e.Graphs[i].Asked = e.Methods[:2]
		}
	}
	e.wantLines(t, Compare, "md", "| not asked |", "| x | y | 8 | 0 | 0 | 36 | 0 | 0.007812 | 0.02344 |\n"+
		"| x | z | 0 | 2 | 0 | 0 | 0 | 1 | 1 |\n| y | z | 0 | 0 | 2 | 0 | 3 | 0.5 | 1 |\n")
}

func TestTheTimesOfAScaledLimitAreScaledBack(t *testing.T) {
	e := newExperiment("mine").graph("a", "").traced("mine", 4, 5, 16, 10).last(func(r *catalog.Run) { r.Limit = 20 * time.Second })
	e.wantLines(t, Compare, "md", "| 1/1 | 8.00 |", "| 5.000 |", "the limits 20 s")
	e.wantLines(t, Runs, "csv", "time_limit,10,10,16,")
}

func TestOnlyTracesThatMayLackPointsGetAWarning(t *testing.T) {
	for name, want := range map[string]bool{"reference-dimacs": true, "standard": false} {
		e := newExperiment("auto").graph("a", "").traced("auto", slices.Repeat([]float64{1, 5}, 16)...).
			last(func(r *catalog.Run) { r.Shipped, r.Campaign = true, name })
		if got := strings.Contains(writtenAs(t, e.Input, Compare, "md"), "only 16 points"); got != want {
			t.Errorf("%s: the warning is there: %v", name, got)
		}
	}
}

func TestTheHeadHasTheFlagsOfAMethod(t *testing.T) {
	e := duel()
	e.Flags = map[string]string{"search": "--work 5"}
	e.wantLines(t, Compare, "text", "Flags:    search with --work 5\n")
}

func TestCurvesOverTime(t *testing.T) {
	e := duel()
	for _, c := range []struct {
		kind         PlotKind
		target       float64
		search, mine string
	}{
		{TargetPlot, 0, "1:0 2:25", "1:0 2:25"},
		{TargetPlot, 80, "1:25 2:50 3:75 4:100", "1:0 2:25"},
		{ProgressPlot, 0, "1:45 2:57.5 3:77.5 4:87.5", "1:0 2:25 5:37.5 10:50"},
	} {
		e.Target = c.target
		plot, err := New(e.Input).Plot(c.kind)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, s := range plot.Series {
			var steps []string
			for _, step := range s.Steps {
				steps = append(steps, fmt.Sprintf("%g:%g", step.X, math.Round(step.Y*10)/10))
			}
			got = append(got, strings.Join(steps, " "))
		}
		if !slices.Equal(got, []string{c.search, c.mine}) {
			t.Errorf("%s at %g: %q, want %q and %q", c.kind, c.target, got, c.search, c.mine)
		}
	}
	if _, err := New(newExperiment("ip").graph("a", "").traced("ip").Input).Plot(ProfilePlot); err == nil {
		t.Error("a campaign without a coloring has a plot")
	}
}

// awkward has methods and graphs whose names need escaping, or are too wide.
func awkward() *experiment {
	e := newExperiment("msbcol-star", "my_tabu+v2.1", `a&b, <c> 50% #1 ]{`, strings.Repeat("Long-name_", 4), "=sum")
	for i, name := range tex.Names[9:] {
		e.graph(name, "").known(1004, 999)
		for j, method := range e.Methods {
			e.traced(method, 0.001, 900, float64(1+i), float64(1000+j))
		}
	}
	e.graph("DSJC125.9", "").run("msbcol-star", catalog.RunOptimal, 69, 69, 1).last(func(r *catalog.Run) { r.Known.Bound = 70 })
	return e
}

func TestTablesAndPlotsCompileWithAnyNames(t *testing.T) {
	e := awkward()
	document := `\documentclass[12pt]{article}\usepackage{pgfplots}\begin{document}`
	for _, plot := range New(e.Input).Plots {
		document += "\n\n" + string(plot.PGFPlots())
		var svg struct {
			Texts []string `xml:"text"`
		}
		if err := xml.Unmarshal(plot.SVG(), &svg); err != nil || !slices.Contains(svg.Texts, e.Methods[2]) {
			t.Errorf("%s as SVG has the texts %q: %v", plot.Kind, svg.Texts, err)
		}
	}
	text := tex.Compile(t, document+writtenAs(t, e.Input, Compare, "tex")+writtenAs(t, e.Input, Runs, "tex")+`\end{document}`, "")
	for _, want := range []string{"Share of graphs", "Runs at 95%", "Colors, of the best known", "50% #1", "↑1004", "optimal†", "Holm"} {
		if !strings.Contains(text, want) {
			t.Errorf("the document lacks %q", want)
		}
	}
	e.wantLines(t, Compare, "csv", ",'=sum,")
	e.wantLines(t, Compare, "tex", ` & 1004 & 999 & 1000 &`, ` & 1004 & 999 & \textbf{$\uparrow$1004} &`) // in each part
}

func TestAPlotCompilesAlone(t *testing.T) {
	plot := New(duel().Input).Plots[0]
	if text := tex.Compile(t, string(plot.PGFPlots()), ""); !strings.Contains(text, "mine") {
		t.Errorf("the plot has no legend:\n%s", text)
	}
}
