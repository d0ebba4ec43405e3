package templates

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"bchromatic/internal/catalog"
	"bchromatic/internal/report"
	"bchromatic/web/figure"
)

func boundsChart(records []catalog.Record, q catalog.Quantity) figure.Chart {
	points := catalog.Timeline(records, q)
	series := []figure.Series{
		sideSeries("best coloring", points, q.ColoringSide()),
		sideSeries(string(q.BoundSide())+" bound", points, q.BoundSide()),
	}
	low, high := figure.Extent(series)
	return untilToday("Both bounds over time", figure.CountAxis("Colors", low.Y, high.Y), series)
}

func sideSeries(name string, points []catalog.BoundsPoint, side catalog.Side) figure.Series {
	series, last := figure.Series{Name: name}, 0
	for _, point := range points {
		value := point.Lower
		if side == catalog.Upper {
			value = point.Upper
		}
		if value != last {
			note := fmt.Sprintf("%s %d, %s", name, value, point.When())
			series.Steps, last = append(series.Steps, figure.Step{X: figure.Date(point.Time), Y: float64(value), Note: note}), value
		}
	}
	return series
}

// gapChart starts when all of today's graphs had a coloring: a sum over fewer of them would look like a smaller gap.
func gapChart(points []catalog.GapPoint) figure.Chart {
	today := points[len(points)-1].Instances
	points = points[slices.IndexFunc(points, func(point catalog.GapPoint) bool { return point.Instances >= today }):]
	total := figure.Series{Name: "sum of bound − colors"}
	for i, point := range points {
		step := figure.Step{X: figure.Date(point.Time), Y: float64(point.TotalGap)}
		if i == 0 || i == len(points)-1 {
			step.Note = fmt.Sprintf("%s over %s graphs, %s", number(point.TotalGap), number(point.Instances), catalog.Date(point.Time))
		}
		total.Steps = append(total.Steps, step)
	}
	series := []figure.Series{total}
	_, high := figure.Extent(series)
	return untilToday("The total gap over time", figure.CountAxis("Colors", 0, high.Y), series)
}

// untilToday draws series of dates up to the last change or the start of today, whichever is later:
// a chart that followed the clock would give the page a new ETag every second.
func untilToday(title string, y figure.Axis, series []figure.Series) figure.Chart {
	low, high := figure.Extent(series)
	from, until := time.Unix(int64(low.X), 0), time.Unix(int64(high.X), 0)
	if today := time.Now().Truncate(24 * time.Hour); today.After(until) {
		until = today
	}
	return figure.StepChart(title, figure.DateAxis(from, until), y, series)
}

// runsChart draws the best coloring over time for the latest run of each method that found one.
func runsChart(runs []catalog.Run, q catalog.Quantity) figure.Chart {
	var series []figure.Series
	var longest float64
	for _, run := range runs {
		drawn := slices.ContainsFunc(series, func(s figure.Series) bool { return s.Name == run.Method })
		if steps := traceSteps(run); run.Quantity == q && !drawn && len(steps) > 0 {
			series = append(series, figure.Series{Name: run.Method, Steps: steps})
		}
		if run.Quantity == q {
			longest = max(longest, run.Seconds)
		}
	}
	slices.SortFunc(series, func(a, b figure.Series) int { return cmp.Compare(a.Name, b.Name) })
	low, high := figure.Extent(series)
	return figure.StepChart("The best coloring of each method over its running time",
		figure.SecondsAxis("Seconds", low.X, max(high.X, longest)), figure.CountAxis("Colors", low.Y, high.Y), series)
}

// traceSteps lists a run's colorings, with a note on the last.
func traceSteps(run catalog.Run) []figure.Step {
	var steps []figure.Step
	for _, point := range run.Trace {
		if point.Colors > 0 && (steps == nil || float64(point.Colors) != steps[len(steps)-1].Y) {
			steps = append(steps, figure.Step{X: point.Seconds, Y: float64(point.Colors)})
		}
	}
	if steps != nil {
		last := &steps[len(steps)-1]
		last.Note = fmt.Sprintf("%s: %.0f colors after %s", run.Method, last.Y, seconds(last.X))
	}
	return steps
}

func profileChart(profile report.Profile) figure.Chart {
	var series []figure.Series
	for _, curve := range profile.Curves {
		s := figure.Series{Name: curve.Method}
		for _, point := range curve.Points {
			s.Steps = append(s.Steps, figure.Step{X: point.Ratio, Y: 100 * point.Share})
		}
		series = append(series, s)
	}
	return figure.StepChart("The performance profile of the number of colors",
		figure.LinearAxis("Colors of the best method / colors of this one", 1, profile.MaxRatio*1.02, 0.01, ""),
		figure.LinearAxis("Share of graphs", 0, 100, 1, "%"), series)
}
