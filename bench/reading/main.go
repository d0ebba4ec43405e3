// Reading measures the readers in each form: how their time grows with the input, what names cost, how soon they
// stop, and, given another runner program such as that of an earlier release, how the two compare.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/format"
	"bchromatic/internal/graph"
	"bchromatic/internal/testkit/filekit"
)

var (
	edges   = flag.Int("edges", 1_000_000, "the edges of the larger graph, which has a tenth as many vertices unless its form is dense")
	runs    = flag.Int("runs", 5, "runs of each file")
	only    = flag.String("forms", "", "a `pattern` for the forms to measure")
	against = flag.String("against", "", "another runner `program`: compare runner verify with it, and measure nothing else")
	own     = flag.String("runner", "", "this tree's runner `program`, if it is built already")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	forms := slices.DeleteFunc(slices.Clone(filekit.Forms), func(form filekit.Form) bool { return !pattern.MatchString(form.Name) })
	measure := measureReaders
	if *against != "" {
		measure = comparePrograms
	}
	if err := measure(forms); err != nil {
		log.Fatal(err)
	}
}

// An input is a file in memory, and the graph that it holds or colors.
type input struct {
	form  filekit.Form
	g     *graph.Graph
	data  []byte
	edges int // asked for
}

func newInput(form filekit.Form, edges int) input {
	g := graph.FromEdges(edges/10, [2]int{0, 1})
	if !form.Coloring {
		g = form.Graph(edges)
	}
	return input{form, g, form.Write(g), edges}
}

func (in input) read(ctx context.Context) error {
	if in.form.Coloring {
		_, err := format.ReadColoring(ctx, bytes.NewReader(in.data), in.g, format.ColoringOptions{})
		return err
	}
	file, err := format.ReadGraph(ctx, bytes.NewReader(in.data), format.GraphOptions{})
	if err == nil && (file.Graph.Vertices() != in.g.Vertices() || file.Graph.Edges() != in.g.Edges()) {
		return errors.New("the file reads as another graph")
	}
	return err
}

// timeRuns returns the seconds of each input in each run. They take turns, so that a change in the machine's load meets all alike.
// In each run a smaller file is read as many times more often, so that they also meet the collector alike.
func timeRuns(inputs []input) ([][]float64, error) {
	seconds := make([][]float64, len(inputs))
	for range max(*runs, 1) {
		for i, in := range inputs {
			runtime.GC()
			start, repeats := time.Now(), *edges/in.edges
			for range repeats {
				if err := in.read(context.Background()); err != nil {
					return nil, fmt.Errorf("%s: %w", in.form.Name, err)
				}
			}
			seconds[i] = append(seconds[i], time.Since(start).Seconds()/float64(repeats))
		}
	}
	return seconds, nil
}

// medianRatio compares times run by run, since a shared machine changes its speed from one second to the next.
func medianRatio(a, b []float64) float64 {
	ratios := make([]float64, len(a))
	for i := range a {
		ratios[i] = a[i] / b[i]
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// A stopwatch is a context that finds the longest time in which a reader does not ask whether it has ended.
// That bounds the delay of a cancellation at any moment.
type stopwatch struct {
	context.Context
	last    time.Time
	longest time.Duration
}

func (s *stopwatch) Err() error {
	now := time.Now()
	s.last, s.longest = now, max(s.longest, now.Sub(s.last))
	return nil
}

// stopping returns the longest such time, or the longest delay of real cancellations spread over the reading if that is more.
func (in input) stopping(whole time.Duration) (time.Duration, error) {
	watch := &stopwatch{Context: context.Background(), last: time.Now()}
	if err := in.read(watch); err != nil {
		return 0, err
	}
	const moments = 4
	for moment := range time.Duration(moments) {
		deadline := time.Now().Add(whole * (2*moment + 1) / (2 * moments))
		ctx, cancel := context.WithDeadline(context.Background(), deadline)
		err := in.read(ctx)
		if cancel(); err != nil && !errors.Is(err, context.DeadlineExceeded) {
			return 0, err
		}
		watch.longest = max(watch.longest, time.Since(deadline))
	}
	return watch.longest, nil
}

func measureReaders(forms []filekit.Form) error {
	fmt.Printf("Reading from memory, the fastest of %d runs, and the median of their ratios. The growth is for ten times the bytes.\n", *runs)
	sheet.Header("form", "file, MB", "ms", "growth", "names / numbers", "stops within, ms")
	for _, form := range forms {
		small, large := newInput(form, *edges/10), newInput(form, *edges)
		inputs := []input{small, large}
		if kind, named := strings.CutSuffix(form.Name, ", names"); named {
			twin := slices.IndexFunc(filekit.Forms, func(other filekit.Form) bool { return strings.TrimSuffix(other.Name, ", numbers") == kind })
			inputs = append(inputs, newInput(filekit.Forms[twin], *edges))
		}
		times, err := timeRuns(inputs)
		if err != nil {
			return err
		}
		fastest := time.Duration(slices.Min(times[1]) * float64(time.Second))
		stop, err := large.stopping(fastest)
		if err != nil {
			return err
		}
		var names any = ""
		if len(times) > 2 {
			names = medianRatio(times[1], times[2])
		}
		growth := 10 * medianRatio(times[1], times[0]) * float64(len(small.data)) / float64(len(large.data))
		sheet.Line(form.Name, float64(len(large.data))/1e6, fastest.Milliseconds(), growth, names, stop.Milliseconds())
	}
	return nil
}
