package server

import (
	"context"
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
	if _, err := s.catalog.Revision(ctx); err != nil {
		http.Error(w, catalog.ErrUnavailable.Error(), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}
