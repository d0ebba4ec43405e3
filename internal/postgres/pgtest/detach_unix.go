//go:build unix

package pgtest

import "syscall"

// detached keeps Ctrl-C from a process.
var detached = &syscall.SysProcAttr{Setsid: true}
