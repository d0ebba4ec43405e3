package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"bchromatic/internal/catalog"
)

// healthTimeout makes a database that hangs count as down before a monitor gives up.
const healthTimeout = 3 * time.Second

func (s *site) health(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), healthTimeout)
	defer cancel()
	w.Header().Set("Cache-Control", "no-store")
	switch err := s.db.Health(ctx); {
	case errors.Is(err, catalog.ErrDiskFull):
		http.Error(w, catalog.ErrDiskFull.Error(), http.StatusServiceUnavailable)
	case err != nil:
		http.Error(w, catalog.ErrUnavailable.Error(), http.StatusServiceUnavailable)
	default:
		fmt.Fprintln(w, "ok")
	}
}
