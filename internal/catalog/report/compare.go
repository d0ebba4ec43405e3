package report

import (
	"fmt"
	"slices"
	"strconv"

	"bchromatic/internal/catalog"
	"bchromatic/internal/solver/pipeline"
	"bchromatic/internal/sys/escape"
)

const newBestMark = "↑"

// section is the layout Compare.
func (c comparison) section() Section {
	graphs := c.graphTable()
	return Section{
		Tables: withRows(graphs, c.methodTable(), c.pairTable()), Notes: c.notes(graphs),
		records: c.records(), plainMark: "*",
	}
}

func (c comparison) hasNewBest() bool {
	return slices.ContainsFunc(c.graphs, func(g comparedGraph) bool { return slices.ContainsFunc(c.methods, g.isNewBest) })
}

func (c comparison) graphTable() Table {
	t := Table{Title: "Colors, graph by graph", Subject: "instance", repeatsFirstGroup: true}
	t.Groups = []ColumnGroup{{Columns: []string{"best known"}}}
	showsBefore := c.hasNewBest()
	if showsBefore {
		t.Groups[0].Columns = append(t.Groups[0].Columns, "before")
	}
	for _, method := range c.methods {
		columns := []string{bestColumn, meanColumn, "sd", "hits", "to best"}
		t.Groups = append(t.Groups, ColumnGroup{Title: pipeline.Title(method), Columns: columns})
	}
	for _, g := range c.graphs {
		row := Row{Name: g.Name, Cells: cells(positive(float64(g.Known)))}
		if showsBefore {
			row.Cells = append(row.Cells, Cell{Text: numberIf(slices.ContainsFunc(c.methods, g.isNewBest), float64(g.KnownElsewhere))})
		}
		for _, method := range c.methods {
			row.Cells = append(row.Cells, g.cells(method)...)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (g comparedGraph) cells(method string) []Cell {
	s, ran := g.samples[method]
	switch {
	case !ran:
		return []Cell{{Text: g.absence(method), Lack: true}, {}, {}, {}, {}}
	case s.results == 0:
		return []Cell{{Text: catalog.BestRun(s.runs).Lack(), Lack: true}, {}, {}, {}, {}}
	}
	best, mean, sd := Cell{Text: fmt.Sprint(s.best), Best: g.isBest(method)}, Cell{Text: fmt.Sprintf("%.1f", s.mean)}, Cell{}
	if g.isNewBest(method) {
		best.Text = newBestMark + best.Text
	}
	if s.results < len(s.runs) { // a mean over the luckier seeds would mislead
		mean = Cell{Text: fmt.Sprintf("%d of %d", s.results, len(s.runs)), Lack: true}
	} else if s.results > 1 {
		sd.Text = fmt.Sprintf("%.2f", s.sd)
	}
	return []Cell{best, mean, sd, {Text: fmt.Sprintf("%d/%d", s.hits, len(s.runs))}, {Text: hundredths(s.secondsToBest)}}
}

func hundredths(seconds float64) string {
	if seconds < 0.01 {
		return "<0.01"
	}
	return fmt.Sprintf("%.2f", seconds)
}

func (c comparison) methodTable() Table {
	t := Table{Title: "Totals by method", Subject: "method", Groups: []ColumnGroup{
		{Columns: []string{"graphs", "with a result", "#best", "#known", "#new"}},
		{Title: "mean", Columns: []string{"shortfall", "primal integral"}},
	}}
	for _, method := range c.active() {
		var results, best, atKnown, newBests int
		var shortfall, integral average
		for _, g := range c.attemptedByAll(method) {
			s := g.samples[method]
			results += catalog.OneIf(s.results > 0)
			best += catalog.OneIf(g.isBest(method))
			atKnown += catalog.OneIf(s.results > 0 && s.best == g.Known)
			newBests += catalog.OneIf(g.isNewBest(method))
			shortfall.add(s.shortfall)
			integral.add(s.integral)
		}
		t.Rows = append(t.Rows, Row{Name: pipeline.Title(method), Cells: append(
			counts(shortfall.count, results, best, atKnown, newBests),
			cells(fmt.Sprintf("%.2f%%", 100*shortfall.value()), fmt.Sprintf("%.3f", integral.value()))...)})
	}
	return t
}

func (c comparison) pairTable() Table {
	t := Table{Title: "Pairs of methods, with the Wilcoxon signed-rank test", Subject: "method", Detail: "against"}
	t.Groups = []ColumnGroup{{Columns: []string{"wins", "ties", "losses"}}, {Columns: []string{"W+", "W−", "p", "p (Holm)"}}}
	var p []float64
	for i, method := range c.methods {
		for _, rival := range c.methods[i+1:] {
			var differences []float64
			standing := map[int]int{}
			for _, g := range c.attemptedByAll(method, rival) {
				difference := g.samples[method].score - g.samples[rival].score
				differences = append(differences, difference)
				standing[compareMeans(difference, 0)]++
			}
			if len(differences) == 0 {
				continue
			}
			test := wilcoxon(differences)
			p = append(p, test.p)
			t.Rows = append(t.Rows, Row{Name: pipeline.Title(method), Detail: pipeline.Title(rival), Cells: append(
				counts(standing[1], standing[0], standing[-1]), cells(number(test.plus), number(test.minus), pValue(test.p))...)})
		}
	}
	for i, adjusted := range holm(p) {
		t.Rows[i].Cells = append(t.Rows[i].Cells, Cell{Text: pValue(adjusted)})
	}
	return t
}

func pValue(p float64) string {
	if p < 1e-300 { // it would underflow to a certainty
		return "<1e-300"
	}
	return fmt.Sprintf("%.4g", p)
}

func (c comparison) notes(graphs Table) []string {
	notes := []string{
		"best known: the catalog's best value today, this campaign included. " + catalog.LaterPapersNote,
		"best: the most colors over all seeds; bold, or * in plain text, if no method has more. " +
			"mean, sd: the mean and the sample standard deviation of the runs' colors. hits: the runs that reach the method's best. " +
			"to best: the mean seconds until a run had its own best coloring.",
		"#best, #known, #new: graphs on which the method has the best of the row, the best known, and a new best. " +
			"shortfall: (best known − colors) / best known. " +
			"primal integral: the shortfall integrated over the time limit, in seconds; it is 100% until a run has a coloring. " +
			"Both are means over the seeds and then over the graphs, and lower is better. A run without a result has 0 colors.",
		fmt.Sprintf("wins, ties, losses: by the mean colors, on the graphs on which both methods ran. "+
			"The test is two-sided, on the differences of those means. Zeros are dropped, and equal differences share their mean rank; "+
			"W+ and W− add up the ranks of the wins and of the losses. p is exact for up to %d differences, "+
			"and beyond that the normal approximation with the correction for ties. p (Holm) is corrected for the number of pairs.",
			mostForExactTest),
	}
	add := func(applies bool, note string) {
		if applies {
			notes = append(notes, note)
		}
	}
	active := c.active()
	shared := len(c.attemptedByAll(active...))
	add(slices.ContainsFunc(graphs.Rows, Row.lacks), lackNote)
	add(c.hasNewBest(), newBestMark+" marks a new best: the catalog has no value as good from outside this campaign. "+
		"before: its best from outside.")
	add(slices.ContainsFunc(active, func(method string) bool { return len(c.attemptedByAll(method)) > shared }),
		"The methods ran on different graphs, so compare them by their pairs, and not by their totals.")
	add(c.leftOut > 0, fmt.Sprintf("Runs that failed, were cut short, go on or were resumed are left out: %d.", c.leftOut))
	add(slices.Contains(active, "msbcol-plus") || slices.Contains(active, "msbcol-star"),
		"The times of MSBCOL+ and MSBCOL* lack that of their start, if MSBCOL ran before them.")
	add(c.hasThinned, "Some runs that came with the program keep only 16 points of their progress, "+
		"so their primal integral and their time to a target can come out too high.")
	add(c.hasChromatic, "The method for the chromatic number competes with none, and is left out.")
	return notes
}

// records has one record for each graph and each method that has made an attempt on it.
func (c comparison) records() [][]string {
	records := [][]string{{
		"instance", "method", "best_known", "best", "mean", "sd", "runs", "seconds_to_best",
		"results", "hits", "is_best", "new_best", "known_elsewhere", "shortfall", "primal_integral", "solver",
	}}
	for _, g := range c.graphs {
		for _, method := range c.methods {
			s, ran := g.samples[method]
			if !ran {
				continue
			}
			var solvers []string
			for _, run := range s.runs {
				solvers = append(solvers, run.Solver)
			}
			records = append(records, []string{
				escape.CSV(g.Name), escape.CSV(method), positive(float64(g.Known)), positive(float64(s.best)),
				positive(s.mean), numberIf(s.results > 1, s.sd), strconv.Itoa(len(s.runs)), numberIf(s.results > 0, s.secondsToBest),
				strconv.Itoa(s.results), strconv.Itoa(s.hits),
				strconv.Itoa(catalog.OneIf(g.isBest(method))), strconv.Itoa(catalog.OneIf(g.isNewBest(method))),
				positive(float64(g.KnownElsewhere)), number(s.shortfall), number(s.integral), csvList(solvers),
			})
		}
	}
	return records
}
