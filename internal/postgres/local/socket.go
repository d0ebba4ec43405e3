//go:build unix

package local

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
)

const (
	superuser = "bchromatic"
	port      = "5432" // only part of the socket's name
)

// plainPath matches a folder that every client can take as a host: short enough
// for a socket address (about 100 bytes with the file name), and with nothing,
// such as a comma, that has a meaning in a connection string.
var plainPath = regexp.MustCompile(`^[A-Za-z0-9/._-]{1,85}$`)

// connectionURL returns the URL of the server. The socket always lies among
// PostgreSQL's files; where their path will not do, the URL names a link to them.
func (c *cluster) connectionURL() (string, error) {
	host := c.path(dataName)
	if !plainPath.MatchString(host) {
		link := c.socketLink()
		if err := ensurePrivateDir(filepath.Dir(link)); err != nil {
			return "", err
		}
		if err := os.Symlink(host, link); err != nil && !errors.Is(err, fs.ErrExist) {
			return "", err
		}
		host = link
	}
	u := url.URL{
		Scheme:   "postgres",
		User:     url.User(superuser),
		Path:     "/postgres",
		RawQuery: "host=" + host + "&port=" + port + "&sslmode=disable",
	}
	return u.String(), nil
}

// socketLink is not below TMPDIR, which may itself be long.
func (c *cluster) socketLink() string {
	sum := sha256.Sum256([]byte(c.dir))
	return fmt.Sprintf("/tmp/bchromatic-%d/%x", os.Geteuid(), sum[:12])
}

// ensurePrivateDir makes a folder in which no other user can plant a link.
func ensurePrivateDir(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	uid, _, err := ownerOf(dir)
	if err != nil {
		return err
	}
	if int(uid) != os.Geteuid() {
		return fmt.Errorf("%s belongs to another user; remove it, or name a shorter data folder", dir)
	}
	return nil
}
