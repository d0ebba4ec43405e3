// Package program builds the programs that a benchmark runs side by side.
package program

import (
	"context"
	"fmt"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"

	"bchromatic/internal/testkit"
)

// Build compiles a main package of the project, such as cmd/runner, into dir, and returns its path.
func Build(ctx context.Context, dir, pkg string) (string, error) {
	built := filepath.Join(dir, path.Base(pkg))
	if runtime.GOOS == "windows" {
		built += ".exe"
	}
	build := exec.CommandContext(ctx, "go", "build", "-o", built, "./"+pkg)
	build.Dir = testkit.ModuleRoot()
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", pkg, err, output)
	}
	return built, nil
}
