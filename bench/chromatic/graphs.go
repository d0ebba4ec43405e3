package main

import (
	"fmt"

	"bchromatic/bench/internal/corpus"
	"bchromatic/instances"
)

// A subject is a graph with its published bounds on χ; 0 where there is none.
type subject struct {
	name         string
	vertices     int
	lower, upper int
}

func subjectOf(entry instances.Entry, figures []instances.Figure) subject {
	s := subject{name: entry.Name, vertices: entry.Vertices}
	for _, figure := range figures {
		switch {
		case figure.Instance != entry.Name || figure.Quantity != instances.Chromatic:
		case figure.Side == instances.Lower:
			s.lower = max(s.lower, figure.Value)
		case s.upper == 0 || figure.Value < s.upper:
			s.upper = figure.Value
		}
	}
	return s
}

func selectGraphs(patterns string, maxVertices int) ([]subject, error) {
	entries, err := corpus.Select(patterns)
	if err != nil {
		return nil, err
	}
	figures := instances.Figures()
	var subjects []subject
	for _, entry := range entries {
		s := subjectOf(entry, figures)
		if s.upper > 0 && s.vertices <= maxVertices {
			subjects = append(subjects, s)
		}
	}
	if len(subjects) == 0 {
		return nil, fmt.Errorf("no graph of up to %d vertices with a published χ matches %q", maxVertices, patterns)
	}
	return subjects, nil
}
