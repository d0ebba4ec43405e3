package sat

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"bchromatic/internal/child"
)

// BuiltIn names the solver that needs no installation.
const BuiltIn = "gophersat"

// Solvers lists the solvers at hand, the strongest first. The last is BuiltIn.
func Solvers() []string {
	var names []string
	for _, name := range []string{"cadical", "kissat"} {
		if _, err := exec.LookPath(name); err == nil && child.InheritsFiles {
			names = append(names, name)
		}
	}
	return append(names, BuiltIn)
}

// maxProofBytes ends a solve whose proof would be too long to hold and to trim.
const maxProofBytes = 200 << 20

// ErrProofTooLong means that a solver was stopped for the size of its proof.
var ErrProofTooLong = fmt.Errorf("the proof has passed %d MB", maxProofBytes>>20)

// An Answer has a solution or a proof.
type Answer struct {
	Solution []int  // the true literals
	Proof    *Proof // nil if there is a solution
}

// Solve runs one of the Solvers in a child. If ctx ends first, the error is that of ctx.
func Solve(ctx context.Context, solver string, f Formula) (Answer, error) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	ours, theirs, err := os.Pipe()
	if err != nil {
		return Answer{}, err
	}
	defer ours.Close()
	var printed bytes.Buffer
	process, err := start(running, solver, f, theirs, &printed)
	if err = errors.Join(err, theirs.Close()); err != nil {
		return Answer{}, cmp.Or(ctx.Err(), fmt.Errorf("starting %s: %w", solver, err))
	}
	limited := &io.LimitedReader{R: ours, N: maxProofBytes}
	proof, err := ReadProof(running, limited)
	if limited.N == 0 {
		err = ErrProofTooLong
	}
	if err != nil {
		stop()
	}
	ending := process.Wait() // an error also where all is well: solvers exit with 10 or 20
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return Answer{}, err
	}
	switch text := printed.String(); {
	case strings.Contains(text, "s UNSATISFIABLE"):
		return Answer{Proof: proof}, nil
	case strings.Contains(text, "s SATISFIABLE"):
		return Answer{Solution: trueLiterals(text)}, nil
	default:
		return Answer{}, fmt.Errorf("%s gave no answer (%w): %.200s", solver, ending, strings.TrimSpace(text))
	}
}

func start(ctx context.Context, solver string, f Formula, proof *os.File, printed io.Writer) (*child.Process, error) {
	var cmd *exec.Cmd
	if solver == BuiltIn {
		self, err := os.Executable()
		if err != nil {
			return nil, err
		}
		cmd = exec.CommandContext(ctx, self)
		cmd.Env = append(os.Environ(), childVariable+"=1", "GOMAXPROCS=1")
		cmd.Stdout, cmd.Stderr = proof, printed
	} else {
		cmd = exec.CommandContext(ctx, solver, "-q", "--unsat", "/dev/stdin", "/dev/fd/3")
		cmd.ExtraFiles, cmd.Stdout, cmd.Stderr = []*os.File{proof}, printed, printed
	}
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	process, err := child.Start(ctx, cmd)
	if err != nil {
		return nil, err
	}
	go func() {
		_ = f.WriteDIMACS(input) // a child that does not read it all gives no answer
		_ = input.Close()
	}()
	return process, nil
}

func trueLiterals(printed string) (literals []int) {
	for line := range strings.Lines(printed) {
		if !strings.HasPrefix(line, "v ") {
			continue
		}
		for word := range strings.FieldsSeq(line) {
			if literal, err := strconv.Atoi(word); err == nil && literal > 0 {
				literals = append(literals, literal)
			}
		}
	}
	return literals
}
