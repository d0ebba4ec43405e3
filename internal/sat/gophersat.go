package sat

import (
	"bufio"
	"fmt"
	"os"

	gophersat "github.com/crillab/gophersat/solver"
)

// childVariable turns any program that links this package, a test too, into the solver. Gophersat cannot be
// canceled, so it needs a process of its own.
const childVariable = "BCHROMATIC_SAT_CHILD"

func init() {
	if os.Getenv(childVariable) == "" {
		return
	}
	if err := serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// serve reads a formula on standard input, and writes the proof to standard output and the answer to standard
// error. Once the parent is gone, the next write of the proof ends it.
func serve() error {
	problem, err := gophersat.ParseCNF(bufio.NewReaderSize(os.Stdin, 1<<16))
	if err != nil {
		return err
	}
	s := gophersat.New(problem)
	s.Certified, s.CertChan = true, make(chan string, 256)
	var status gophersat.Status
	go func() {
		status = s.Solve()
		close(s.CertChan)
	}()
	proof, answer := bufio.NewWriter(os.Stdout), bufio.NewWriter(os.Stderr)
	for lemma := range s.CertChan {
		if _, err := fmt.Fprintln(proof, lemma); err != nil {
			return err
		}
	}
	if err := proof.Flush(); err != nil {
		return err
	}
	if status == gophersat.Unsat {
		fmt.Fprintln(answer, "s UNSATISFIABLE")
		return answer.Flush()
	}
	fmt.Fprint(answer, "s SATISFIABLE\nv")
	for variable, isTrue := range s.Model() {
		if isTrue {
			fmt.Fprint(answer, " ", variable+1)
		}
	}
	fmt.Fprintln(answer, " 0")
	return answer.Flush()
}
