package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
)

const token = "the benchmark's token"

// server is a running catalog program. It trusts this machine as a proxy, so that one program can be many clients.
type server struct {
	process *exec.Cmd
	address string
}

func start(ctx context.Context, program, data string) (*server, error) {
	process := exec.CommandContext(ctx, program, "serve", "--addr", "127.0.0.1:0", "--data-dir", data,
		"--workers", "0", "--rate-limit", "0", "--trusted-proxy", "127.0.0.1")
	// The benchmark's made-up records must never reach a real catalog.
	process.Env = append(os.Environ(), "DATABASE_URL=", "BCHROMATIC_TOKEN="+token)
	process.Cancel = func() error { return process.Process.Signal(os.Interrupt) }
	var log bytes.Buffer
	process.Stderr = &log
	output, err := process.StdoutPipe()
	if err == nil {
		err = process.Start()
	}
	if err != nil {
		return nil, err
	}
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if _, address, found := strings.Cut(lines.Text(), "Serving the catalog at "); found {
			return &server{process, address}, nil
		}
	}
	err = process.Wait()
	return nil, errors.Join(err, fmt.Errorf("the catalog did not start: %s", &log))
}

func (s *server) stop() error {
	return errors.Join(s.process.Process.Signal(os.Interrupt), s.process.Wait())
}

// peakMemory is the most resident memory that the process has had, in bytes.
func (s *server) peakMemory() (int64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid))
	if err != nil {
		return 0, err
	}
	var kibibytes int64
	_, value, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(value, &kibibytes)
	return kibibytes << 10, err
}

type request struct {
	method, path, contentType string
	body                      []byte
}

// maintainer is the number of the client who has the token.
const maintainer = 0

// send makes a request as the client of that number.
func (s *server) send(ctx context.Context, client int, r request) (status int, answer string, err error) {
	out, err := http.NewRequestWithContext(ctx, r.method, s.address+r.path, bytes.NewReader(r.body))
	if err != nil {
		return 0, "", err
	}
	out.Header.Set("Content-Type", r.contentType)
	out.Header.Set("X-Forwarded-For", fmt.Sprintf("192.0.2.%d", client))
	if client == maintainer {
		out.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := http.DefaultClient.Do(out)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return response.StatusCode, string(data), err
}

// succeed is send for a request that must be served.
func (s *server) succeed(ctx context.Context, client int, r request) (string, error) {
	status, answer, err := s.send(ctx, client, r)
	if err == nil && status >= http.StatusMultipleChoices {
		err = fmt.Errorf("%s answered %d: %.300s", r.path, status, answer)
	}
	return answer, err
}
