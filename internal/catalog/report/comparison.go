package report

import (
	"slices"
	"time"

	"bchromatic/internal/catalog"
)

// A comparison sets the methods for χ_b against each other, graph by graph.
type comparison struct {
	methods []string
	graphs  []comparedGraph
	limit   time.Duration

	leftOut      int  // runs that are no attempts
	hasChromatic bool // the campaign also has a method for χ
	hasThinned   bool // some traces may lack points
}

type comparedGraph struct {
	graphRuns
	samples map[string]sample // of the methods that have made an attempt
	most    int               // colors of the best method
}

// A sample sums up the attempts of one method on one graph.
type sample struct {
	runs          []catalog.Run
	results       int // runs that have one
	best, hits    int // the most colors, and the runs that have them
	mean, sd      float64
	secondsToBest float64 // like mean and sd, over the results

	// These are over all runs: one without a result has 0 colors.
	score     float64 // the mean colors
	shortfall float64 // the mean of (known − colors) / known
	integral  float64 // the mean primal integral
}

func comparisonOf(graphs []graphRuns, r results, limit time.Duration) comparison {
	c := comparison{limit: limit}
	c.methods = slices.DeleteFunc(slices.Clone(r.methods), func(method string) bool { return r.chromatic[method] })
	c.hasChromatic = len(c.methods) < len(r.methods)
	for _, g := range graphs {
		compared := comparedGraph{graphRuns: g, samples: map[string]sample{}}
		for _, method := range c.methods {
			attempts := g.attempts(method)
			c.leftOut += len(g.runs[method]) - len(attempts)
			if len(attempts) > 0 {
				s := sampleOf(attempts, g.Known, limit)
				compared.samples[method], compared.most = s, max(compared.most, s.best)
				c.hasThinned = c.hasThinned || slices.ContainsFunc(attempts, mayBeThinned)
			}
		}
		c.graphs = append(c.graphs, compared)
	}
	return c
}

// mayBeThinned tells the runs of the shipped campaigns, other than "standard", whose files keep at most 16 points.
func mayBeThinned(run catalog.Run) bool {
	return run.Shipped && run.Campaign != "standard" && len(run.Trace) == 16
}

func sampleOf(attempts []catalog.Run, known int, limit time.Duration) sample {
	s := sample{runs: attempts, best: catalog.SumUp(attempts).Colors}
	var colors []float64
	var mean, secondsToBest, integral average
	for _, run := range attempts {
		integral.add(primalIntegral(run, known, limit))
		if found := colorsOf(run); found > 0 {
			colors = append(colors, float64(found))
			mean.add(float64(found))
			secondsToBest.add(run.SecondsToBest)
			s.hits += catalog.OneIf(found == s.best)
		}
	}
	s.results, s.mean, s.secondsToBest, s.integral = len(colors), mean.value(), secondsToBest.value(), integral.value()
	if s.results > 1 {
		s.sd = standardDeviation(colors, s.mean)
	}
	s.score = mean.sum / float64(len(attempts))
	s.shortfall = 1 - s.score/float64(max(known, 1))
	return s
}

// A gain is a rise in a run's colors.
type gain struct {
	seconds  float64
	from, to int
}

// gainsOf lists the rises up to the run's result. One that came while the run was being stopped counts at the limit.
func gainsOf(run catalog.Run, limit time.Duration) (gains []gain) {
	last, result := 0, colorsOf(run)
	for _, point := range append(slices.Clip(run.Trace), catalog.TracePoint{Seconds: run.SecondsToBest, Colors: result}) {
		if point.Colors > last && point.Colors <= result {
			gains, last = append(gains, gain{min(point.Seconds, limit.Seconds()), last, point.Colors}), point.Colors
		}
	}
	return gains
}

// primalIntegral is the integral, in seconds and up to the limit, of the run's shortfall from the best known. That
// is 1 until it has a coloring, and a run that ends early keeps its last one.
func primalIntegral(run catalog.Run, known int, limit time.Duration) float64 {
	integral := limit.Seconds()
	for _, g := range gainsOf(run, limit) {
		integral -= float64(g.to-g.from) / float64(known) * (limit.Seconds() - g.seconds)
	}
	return max(integral, 0) // rounding could leave it just below
}

// isNewBest reports whether the method holds the best known value, which nothing outside the campaign reaches.
func (g comparedGraph) isNewBest(method string) bool {
	return g.samples[method].best == g.Known && g.Known > g.KnownElsewhere && g.KnownElsewhere > 0
}

func (g comparedGraph) isBest(method string) bool {
	return g.most > 0 && g.samples[method].best == g.most
}

// attemptedByAll lists the graphs on which each of the methods has made an attempt.
func (c comparison) attemptedByAll(methods ...string) []comparedGraph {
	return slices.DeleteFunc(slices.Clone(c.graphs), func(g comparedGraph) bool {
		return slices.ContainsFunc(methods, func(method string) bool { return g.samples[method].runs == nil })
	})
}

// active lists the methods that have made any attempt.
func (c comparison) active() []string {
	return slices.DeleteFunc(slices.Clone(c.methods), func(method string) bool { return len(c.attemptedByAll(method)) == 0 })
}
