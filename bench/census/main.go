// Census times runner census beside the plain exhaustive baseline and beside SageMath, and prints the
// tables of docs/results.md.
//
//	go run ./bench/census [baseline] [sage] [ten]
//
// Without a part it runs them all, in about three minutes. It needs nauty, and for sage a python3 that
// imports sage.all. Each time is that of the whole program, from its start, on a file of graphs.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"bchromatic/bench/internal/program"
	"bchromatic/bench/internal/sheet"
)

var (
	repeats = flag.Int("repeats", 5, "runs of each program, of which the median counts")
	sample  = flag.Int("sample", 50, "graphs for SageMath")
	python  = flag.String("python", "/usr/bin/python3", "the Python that has SageMath")
)

// bench holds the built programs, in a folder that also takes the graphs.
type bench struct{ dir, runner, baseline string }

func main() {
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(names []string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var b bench
	if b.dir, err = os.MkdirTemp("", "bench-census"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if b.runner, err = program.Build(ctx, b.dir, "cmd/runner"); err != nil {
		return err
	}
	if b.baseline, err = program.Build(ctx, b.dir, "bench/baseline/exhaustive"); err != nil {
		return err
	}
	if len(names) == 0 {
		names = []string{"baseline", "sage", "ten"}
	}
	parts := map[string]func(context.Context) error{"baseline": b.againstBaseline, "sage": b.againstSage, "ten": b.tenVertices}
	for _, name := range names {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q; choose baseline, sage or ten", name)
		}
		if err := parts[name](ctx); err != nil {
			return err
		}
	}
	return nil
}

// generate writes the output of one of nauty's programs to a file.
func (b bench) generate(ctx context.Context, command string) (string, error) {
	words := strings.Fields(command)
	name, err := exec.LookPath("nauty-" + words[0])
	if err != nil {
		name = words[0] // as nauty itself calls it
	}
	file, err := os.Create(filepath.Join(b.dir, "graphs.g6"))
	if err != nil {
		return "", err
	}
	generator := exec.CommandContext(ctx, name, append([]string{"-q"}, words[1:]...)...)
	generator.Stdout, generator.Stderr = file, os.Stderr
	return file.Name(), errors.Join(generator.Run(), file.Close())
}

// totals is what both programs print.
type totals struct {
	Graphs        int
	ByColors      map[int]int `json:"by_colors"`
	NotContinuous int         `json:"not_b_continuous"`
}

func (t totals) equal(other totals) bool {
	return t.Graphs == other.Graphs && maps.Equal(t.ByColors, other.ByColors) && t.NotContinuous == other.NotContinuous
}

// count runs a program on a file of graphs.
func count(ctx context.Context, file string, command ...string) (t totals, seconds float64, err error) {
	graphs, err := os.Open(file)
	if err != nil {
		return t, 0, err
	}
	defer graphs.Close()
	var output bytes.Buffer
	counter := exec.CommandContext(ctx, command[0], command[1:]...)
	counter.Stdin, counter.Stdout, counter.Stderr = graphs, &output, os.Stderr
	began := time.Now()
	if err := counter.Run(); err != nil {
		return t, 0, fmt.Errorf("%s: %w", command[0], err)
	}
	seconds = time.Since(began).Seconds()
	err = json.Unmarshal(output.Bytes(), &t)
	return t, seconds, err
}

// race runs the commands in turn, several times, and gives the median seconds of each. All must count alike.
func race(ctx context.Context, file string, repeats int, commands ...[]string) (agreed totals, medians []float64, err error) {
	seconds := make([][]float64, len(commands))
	for round := range repeats {
		for i, command := range commands {
			t, took, err := count(ctx, file, command...)
			if err != nil {
				return t, nil, err
			}
			if round+i > 0 && !t.equal(agreed) {
				return t, nil, fmt.Errorf("%v counts %v, against %v", command, t, agreed)
			}
			agreed, seconds[i] = t, append(seconds[i], took)
		}
	}
	for _, times := range seconds {
		medians = append(medians, sheet.Median(times))
	}
	return agreed, medians, nil
}

func (b bench) census(threads string, flags ...string) []string {
	return append([]string{b.runner, "census", "--count", "--threads", threads}, flags...)
}

func (b bench) againstBaseline(ctx context.Context) error {
	sheet.Header("graphs", "count", "baseline, ms", "census on one thread", "on two", "ratio on two")
	for _, class := range [][2]string{
		{"all on 9 vertices", "geng 9"},
		{"G(10, 0.5)", "genrang -g -S1 -P2 10 200000"},
		{"connected 4-regular on 13", "geng -c -d4 -D4 13"},
	} {
		file, err := b.generate(ctx, class[1])
		if err != nil {
			return err
		}
		for _, flags := range [][]string{nil, {"--spectrum"}} {
			t, s, err := race(ctx, file, *repeats, append([]string{b.baseline}, flags...), b.census("1", flags...), b.census("2", flags...))
			if err != nil {
				return err
			}
			sheet.Line(strings.Join(append([]string{class[0]}, flags...), ", "), t.Graphs, int(1000*s[0]), int(1000*s[1]), int(1000*s[2]), s[0]/s[2])
		}
	}
	return nil
}

func (b bench) tenVertices(ctx context.Context) error {
	file, err := b.generate(ctx, "geng 10")
	if err != nil {
		return err
	}
	t, s, err := race(ctx, file, 1, b.census("2", "--spectrum"))
	if err != nil {
		return err
	}
	sheet.Header("χ_b", "graphs on 10 vertices")
	for _, k := range slices.Sorted(maps.Keys(t.ByColors)) {
		sheet.Line(k, t.ByColors[k])
	}
	fmt.Printf("\nOf %d graphs, %d are not b-continuous; %.1f s on two threads.\n", t.Graphs, t.NotContinuous, s[0])
	return nil
}
