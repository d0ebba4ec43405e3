package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"bchromatic/bench/internal/sheet"
	"bchromatic/internal/testkit"
	"bchromatic/internal/testkit/filekit"
)

func comparePrograms(forms []filekit.Form) error {
	dir, err := os.MkdirTemp("", "bench-reading")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if *own == "" {
		*own = filepath.Join(dir, "runner")
		build := exec.Command("go", "build", "-o", *own, "./cmd/runner")
		build.Dir = testkit.ModuleRoot()
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("%w\n%s", err, output)
		}
	}
	fmt.Printf("`runner verify`, the fastest of %d runs that take turns.\n", *runs)
	sheet.Header("form", "this, ms", "other, ms", "this / other", "in CPU time")
	for _, form := range forms {
		if err := compare(dir, newInput(form, *edges)); err != nil {
			return fmt.Errorf("%s: %w", form.Name, err)
		}
	}
	return nil
}

func compare(dir string, in input) error {
	files, n := []string{filepath.Join(dir, "graph"), filepath.Join(dir, "coloring")}, in.g.Vertices()
	graphData, coloringData := in.data, []byte(strings.Repeat("1\n", n))
	if in.form.Coloring {
		graphData, coloringData = fmt.Appendf(nil, "p edge %d 1\ne 1 2\n", n), in.data
	}
	if err := errors.Join(os.WriteFile(files[0], graphData, 0o644), os.WriteFile(files[1], coloringData, 0o644)); err != nil {
		return err
	}
	wall, cpu := [2]time.Duration{time.Hour, time.Hour}, [2]time.Duration{time.Hour, time.Hour}
	for range max(*runs, 1) {
		for i, program := range []string{*own, *against} {
			verify, start := exec.Command(program, "verify", "--json", files[0], files[1]), time.Now()
			output, err := verify.Output() // the coloring is read and found wrong
			if verify.ProcessState == nil {
				return err
			}
			wall[i] = min(wall[i], time.Since(start))
			cpu[i] = min(cpu[i], verify.ProcessState.UserTime()+verify.ProcessState.SystemTime())
			var got struct{ Vertices, Edges int }
			if json.Unmarshal(output, &got) == nil && got.Vertices == n && got.Edges == in.g.Edges() {
				continue
			}
			if i == 0 {
				return errors.New("the file is refused, or reads as another graph")
			}
			sheet.Line(in.form.Name, wall[0].Milliseconds(), "not read", "", "")
			return nil
		}
	}
	sheet.Line(in.form.Name, wall[0].Milliseconds(), wall[1].Milliseconds(), float64(wall[0])/float64(wall[1]), float64(cpu[0])/float64(cpu[1]))
	return nil
}
