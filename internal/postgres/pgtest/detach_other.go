//go:build !unix

package pgtest

import "syscall"

var detached *syscall.SysProcAttr
