package report

import (
	"cmp"
	"slices"

	"bchromatic/instances"
	"bchromatic/internal/catalog"
)

// figures are what one method reached on a graph, or on average on a group.
type figures struct {
	colors      float64 // 0: no coloring
	mean        float64 // 0: there is nothing to average
	seconds     float64
	atLimit     bool     // seconds is the time limit
	gap         *float64 // nil: none is known
	optimal     int      // graphs proved optimal
	uncountable bool     // the paper does not say how many those are
}

// A line is one graph or group, as we or the paper ran it.
type line struct {
	name      string
	published bool
	group     bool
	graphs    int
	vertices  float64
	edges     float64
	mDegree   float64
	byMethod  map[string]figures // only the methods that have run
}

// results are a campaign's runs, summed up for each graph and method.
type results struct {
	methods   []string
	chromatic map[string]bool   // the methods that minimize colors, and so compete with none
	graphs    []line            // by name
	groupOf   map[string]string // by the name of the graph
}

func collect(in Input) results {
	r := results{methods: in.Methods, chromatic: map[string]bool{}, groupOf: map[string]string{}}
	type key struct {
		instance int64
		method   string
	}
	runs := map[key][]catalog.Run{}
	for _, run := range in.Runs {
		k := key{run.InstanceID, run.Method}
		runs[k] = append(runs[k], run)
		r.chromatic[run.Method] = run.Quantity == catalog.Chromatic
	}
	for _, graph := range in.Instances {
		l := line{
			name: graph.Name, graphs: 1, byMethod: map[string]figures{},
			vertices: float64(graph.Vertices), edges: float64(graph.Edges), mDegree: float64(graph.MDegree),
		}
		for _, method := range in.Methods {
			if seeds := runs[key{graph.ID, method}]; len(seeds) > 0 {
				l.byMethod[method] = overSeeds(seeds)
			}
		}
		r.graphs = append(r.graphs, l)
		r.groupOf[graph.Name] = graph.Group
	}
	slices.SortFunc(r.graphs, func(a, b line) int { return cmp.Compare(catalog.SortKey(a.name), catalog.SortKey(b.name)) })
	return r
}

// overSeeds sums up the runs of one method on one graph.
func overSeeds(runs []catalog.Run) figures {
	f := figures{atLimit: true}
	best := catalog.Run{RunSpec: runs[0].RunSpec}
	var colors, seconds average
	for _, run := range runs {
		seconds.add(run.Seconds)
		f.atLimit = f.atLimit && run.Status == catalog.RunTimeLimit
		if run.Status == catalog.RunOptimal {
			f.optimal = 1
		}
		best.Colors = tighter(run.Quantity.ColoringSide(), best.Colors, run.Colors)
		best.Bound = tighter(run.Quantity.BoundSide(), best.Bound, run.Bound)
		if run.Colors != nil && (len(runs) > 1 || run.MeanColors > 0) {
			colors.add(cmp.Or(run.MeanColors, float64(*run.Colors)))
		}
	}
	if best.Colors != nil {
		f.colors = float64(*best.Colors)
	}
	f.mean, f.seconds, f.gap = colors.value(), seconds.value(), best.Gap()
	return f
}

func tighter(side catalog.Side, a, b *int) *int {
	if a == nil || b != nil && side.Better(*b, *a) {
		return b
	}
	return a
}

// groupLine averages the graphs of a group. A method is shown once it has run on all of them.
func groupLine(name string, graphs []line, methods []string) line {
	l := line{name: name, group: true, graphs: len(graphs), byMethod: map[string]figures{}}
	var vertices, edges, mDegree average
	for _, g := range graphs {
		vertices.add(g.vertices)
		edges.add(g.edges)
		mDegree.add(g.mDegree)
	}
	l.vertices, l.edges, l.mDegree = vertices.value(), edges.value(), mDegree.value()
	for _, method := range methods {
		var all []figures
		for _, g := range graphs {
			if f, ran := g.byMethod[method]; ran {
				all = append(all, f)
			}
		}
		if len(all) == len(graphs) {
			l.byMethod[method] = overGraphs(all)
		}
	}
	return l
}

// overGraphs averages as section 5.3 of the paper does.
func overGraphs(all []figures) figures {
	var f figures
	var colors, mean, seconds, secondsWithinLimit, openGap average
	for _, g := range all {
		f.optimal += g.optimal
		seconds.add(g.seconds)
		if g.colors > 0 {
			colors.add(g.colors)
		}
		if g.mean > 0 {
			mean.add(g.mean)
		}
		if !g.atLimit {
			secondsWithinLimit.add(g.seconds)
		}
		if g.gap != nil && g.optimal == 0 {
			openGap.add(*g.gap)
		}
	}
	f.atLimit = secondsWithinLimit.count == 0
	f.seconds = cmp.Or(secondsWithinLimit.value(), seconds.value())
	if colors.count < len(all) {
		return f // a mean over the easier graphs alone would mislead
	}
	f.colors, f.mean = colors.value(), mean.value()
	if openGap.count > 0 || f.optimal == len(all) {
		f.gap = new(openGap.value())
	}
	return f
}

const paperGroupSize = 5

func publishedLine(row instances.PaperRow) line {
	l := line{
		name: row.Name, published: true, group: row.Group, graphs: 1, byMethod: map[string]figures{},
		vertices: float64(row.Vertices), edges: row.Edges, mDegree: row.MDegree,
	}
	if row.Group {
		l.graphs = paperGroupSize
	}
	for _, result := range row.Results {
		f := figures{colors: result.Colors, mean: result.MeanColors, seconds: result.Seconds, gap: row.Gap(result)}
		switch result.Outcome {
		case instances.Optimal:
			f.optimal = l.graphs
		case instances.PartlyOptimal:
			f.uncountable = true
		case instances.NoResult:
			f.uncountable = row.Group
		case instances.TimeLimit:
			f.atLimit, f.seconds = true, instances.PaperLimitSeconds
		case instances.Finished:
		}
		l.byMethod[result.Method] = f
	}
	return l
}

// best is the most colors that any method has on the line.
func (r results) best(l line) float64 {
	best := 0.0
	for method, f := range l.byMethod {
		if !r.chromatic[method] {
			best = max(best, f.colors)
		}
	}
	return best
}

type average struct {
	sum   float64
	count int
}

func (a *average) add(x float64) { a.sum, a.count = a.sum+x, a.count+1 }

// value is 0 if nothing was added.
func (a *average) value() float64 { return a.sum / float64(max(a.count, 1)) }
