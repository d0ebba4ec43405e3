//go:build unix

package local

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// nobodyID is the customary id of the user and group without privileges.
const nobodyID = 65534

// An account is the user that the server runs as. PostgreSQL refuses to run as
// root, so root switches to another; everyone else stays who they are.
type account struct {
	switchTo *syscall.Credential // nil: the current user
}

// accountFor returns the account for the cluster in dir: the folder's owner,
// unless that is root, in which case the folder is handed over.
func accountFor(dir string) (account, error) {
	uid, gid, err := ownerOf(dir)
	switch self := os.Geteuid(); {
	case err != nil:
		return account{}, err
	case self != 0 && int(uid) != self:
		return account{}, fmt.Errorf("%s belongs to user %d; run as that user, or name another folder with --data-dir", dir, uid)
	case self != 0:
		return account{}, nil
	case uid != 0:
		return account{&syscall.Credential{Uid: uid, Gid: gid}}, nil
	}
	a := unprivilegedAccount()
	// The folder itself goes last, so that an interrupted handover is repeated.
	err = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && path != dir {
			err = a.own(path)
		}
		if errors.Is(err, fs.ErrNotExist) { // another program is at work in it
			return nil
		}
		return err
	})
	if err == nil {
		err = a.own(dir)
	}
	if err != nil {
		return a, fmt.Errorf("PostgreSQL does not run as root, and its folder cannot be given to user %d: %w", a.switchTo.Uid, err)
	}
	return a, nil
}

func ownerOf(path string) (uid, gid uint32, err error) {
	var stat syscall.Stat_t
	if err := syscall.Lstat(path, &stat); err != nil {
		return 0, 0, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	return stat.Uid, stat.Gid, nil
}

func unprivilegedAccount() account {
	for _, name := range []string{"postgres", "nobody"} {
		u, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(u.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(u.Gid, 10, 32)
		if uidErr == nil && gidErr == nil && uid != 0 {
			return account{&syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}
		}
	}
	return account{&syscall.Credential{Uid: nobodyID, Gid: nobodyID}}
}

// own gives the file at path to the account.
func (a account) own(path string) error {
	if a.switchTo == nil {
		return nil
	}
	return os.Lchown(path, int(a.switchTo.Uid), int(a.switchTo.Gid))
}

// process returns the attributes of a process of this account. It gets a
// session of its own, so that Ctrl-C reaches the server's users alone.
func (a account) process() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setsid: true, Credential: a.switchTo}
}
