// Package sheet keeps the rows of a benchmark on disk as they are measured, so that a stopped benchmark
// resumes, and prints them as Markdown.
package sheet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bchromatic/internal/testkit"
)

// Sheet is the file bench/out/NAME.json. Deleting it starts the benchmark afresh.
type Sheet[Row any] struct {
	path string
	rows map[string]Row
}

// Open loads the rows measured so far. The name should hold every setting that changes a row.
func Open[Row any](name string) (*Sheet[Row], error) {
	s := &Sheet[Row]{path: filepath.Join(testkit.ModuleRoot(), "bench", "out", name+".json"), rows: map[string]Row{}}
	data, err := os.ReadFile(s.path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, os.MkdirAll(filepath.Dir(s.path), 0o755)
	}
	if err == nil {
		err = json.Unmarshal(data, &s.rows)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.path, err)
	}
	return s, nil
}

// Row returns the stored row of that key, or else measures and stores it.
func (s *Sheet[Row]) Row(key string, measure func() (Row, error)) (Row, error) {
	if row, done := s.rows[key]; done {
		return row, nil
	}
	row, err := measure()
	if err != nil {
		return row, fmt.Errorf("%s: %w", key, err)
	}
	fmt.Fprintf(os.Stderr, "%s: %+v\n", key, row)
	s.rows[key] = row
	data, err := json.MarshalIndent(s.rows, "", " ")
	if err != nil {
		return row, err
	}
	if err := os.WriteFile(s.path+".new", data, 0o644); err != nil {
		return row, err
	}
	return row, os.Rename(s.path+".new", s.path)
}

// Header prints the head of a Markdown table whose columns, but for the first, align right.
func Header(titles ...string) {
	fmt.Printf("\n| %s |\n|---%s|\n", strings.Join(titles, " | "), strings.Repeat("|--:", len(titles)-1))
}

// Line prints one row of a Markdown table, with floats to two decimals.
func Line(cells ...any) {
	for _, cell := range cells {
		if number, ok := cell.(float64); ok {
			cell = fmt.Sprintf("%.2f", number)
		}
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

// Median is the middle one of an odd number of values.
func Median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// GeometricMean is the n-th root of the product of n positive values.
func GeometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
