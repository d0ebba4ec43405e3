package server

import (
	"bytes"
	"context"
	"maps"
	"net/url"
	"slices"
	"unicode/utf8"

	"bchromatic/internal/budget"
	"bchromatic/internal/format"
	"bchromatic/internal/server/submission"
	"bchromatic/web/templates"
)

// maxKeptText is the size up to which an uploaded file is put back into a form as text.
const maxKeptText = 1 << 20

// keptForm gives the fields back to a form, without the longest if they would make the page too large.
func keptForm(fields url.Values) templates.Form {
	form := templates.Form{Fields: url.Values{}}
	size := func(name string) int { return len(name) + len(fields.Get(name)) }
	room := 2 * maxKeptText
	for _, name := range slices.SortedFunc(maps.Keys(fields), func(a, b string) int { return size(a) - size(b) }) {
		if room -= size(name); room < 0 {
			form.Dropped = true
			break
		}
		form.Fields.Set(name, fields.Get(name))
	}
	return form
}

// keepUploads is keepUpload for the coloring and the graph of a request.
func keepUploads(ctx context.Context, form *templates.Form, request submission.Request) {
	if len(request.Files) == 1 {
		keepUpload(ctx, form, "coloring", request.Files[0])
	}
	if request.Graph != nil {
		keepUpload(ctx, form, "graph", *request.Graph)
	}
	form.Dropped = form.Dropped || len(request.Files) > 1
}

// keepUpload puts an uploaded file into a text field, since a page cannot refill a file field.
func keepUpload(ctx context.Context, form *templates.Form, field string, file submission.File) {
	if file.Name == "" { // pasted, and so in the form already
		return
	}
	ctx, done := budget.Step(ctx)
	defer done()
	text, err := format.Unpack(ctx, bytes.NewReader(file.Data), format.ColoringOptions{Limits: format.Limits{Bytes: maxKeptText}})
	if err != nil || !utf8.Valid(text) || slices.ContainsFunc(text, isBinary) {
		form.Fields.Del(field) // text that the upload has overruled
		form.Dropped = true
		return
	}
	form.Fields.Set(field, string(text))
}

func isBinary(b byte) bool { return b < ' ' && b != '\t' && b != '\n' && b != '\r' }
