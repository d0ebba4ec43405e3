package server

import (
	"net/http"
	"net/url"

	"bchromatic/internal/catalog"
	"bchromatic/internal/server/submission"
	"bchromatic/web/templates"
)

func init() {
	pages["GET /propose"] = (*site).proposeForm
	pages["POST /propose"] = (*site).propose
}

func (s *site) proposeForm(w http.ResponseWriter, r *http.Request) error {
	// Nobody should fill in a form that cannot be taken.
	if _, err := s.catalog.Revision(r.Context()); err != nil {
		return err
	}
	return render(w, r, templates.Propose(templates.ProposePage{Form: keptForm(url.Values{"name": {r.URL.Query().Get("name")}})}))
}

// propose answers every failure with the form too, so that nothing typed is lost. A draft, which another
// page sends, only fills the form in.
func (s *site) propose(w http.ResponseWriter, r *http.Request) error {
	request, err := submission.ReadForm(r)
	page := templates.ProposePage{Form: keptForm(request.Fields)}
	if request.Fields.Has("draft") {
		return renderStatus(w, r, http.StatusOK, templates.Propose(page))
	}
	result := submission.Result{Err: err}
	if err == nil {
		result = s.judge.Propose(r.Context(), request)
	}
	page.Verdict = new(verdictOf(result))
	if result.Err == nil && result.Outcome != catalog.Rejected {
		page.Held = result.Graph.Graph
		return renderStatus(w, r, http.StatusAccepted, templates.Propose(page))
	}
	s.noteFailure(w, r, result.Err)
	keepUploads(r.Context(), &page.Form, request)
	return renderStatus(w, r, submission.StatusOf(result.Err), templates.Propose(page))
}
