package submission

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"bchromatic/internal/budget"
	"bchromatic/internal/catalog"
	"bchromatic/internal/format"
)

// All judges any request: each file, and each file in a zip, gets a result of
// its own. A file goes to the request's instance or own graph if there is one,
// and else to the instance that its name names; in a zip, its name comes first.
// An error means that the request as a whole cannot be judged, and is for
// StatusOf. Only an interruption or a failure of the database can leave some files stored.
func (j Judge) All(ctx context.Context, request Request) ([]Result, error) {
	s, err := j.openFiles(ctx, request)
	if err != nil {
		return nil, err
	}
	names, err := s.list(ctx)
	if err != nil {
		return nil, err
	}
	instances := &matcher{catalog: j.Catalog}
	results := make([]Result, 0, len(names))
	err = s.eachFile(ctx, func(file member) error {
		step, done := budget.Step(ctx)
		result := s.judgeMember(step, instances, file)
		if result.Status() == http.StatusTooManyRequests || result.Status() >= http.StatusInternalServerError {
			return result.Err
		}
		if len(names) > 1 {
			result.forgetFiles()
			done()
		}
		results = append(results, result)
		return nil
	})
	switch {
	case err == nil:
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = errOutOfTime
	case len(results) == 0 || !budget.Refused(err):
		return nil, err
	}
	for _, name := range names[len(results):] {
		results = append(results, Result{File: name, Err: err})
	}
	return results, nil
}

// member is a file of a batch.
type member struct {
	File
	zipped bool
}

// list names the files. It unpacks each, so that a batch that is damaged or past a limit is refused before
// anything is stored, and keeps none, so that a large batch is no heavy work.
func (s *session) list(ctx context.Context) (names []string, err error) {
	err = s.eachFile(ctx, func(file member) error {
		if names = append(names, ShownName(file.Name)); len(names) > MaxFiles {
			return tooManyFiles()
		}
		return nil
	})
	if err == nil && len(names) == 0 {
		err = invalid("the zip holds no file")
	}
	return names, err
}

// eachFile visits the loose files and those in zips, and stops at the first error.
func (s *session) eachFile(ctx context.Context, visit func(member) error) error {
	ctx, done := budget.Step(ctx)
	defer done()
	room := int64(MaxZipBytes)
	visitZipped := func(name string, content io.Reader) error {
		defer done()
		data, err := io.ReadAll(content)
		if err == nil {
			err = budget.Reserve(ctx, int64(len(data)))
		}
		if err != nil {
			return err
		}
		room -= int64(len(data))
		return visit(member{File{name, data}, true})
	}
	for _, file := range s.request.Files {
		var err error
		if s.isBatch(file) {
			limits := format.Limits{Bytes: max(room, 1), Files: MaxFiles}
			err = format.WalkZip(ctx, bytes.NewReader(file.Data), int64(len(file.Data)), limits, visitZipped)
		} else {
			err = visit(member{File: file})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// reserveDirectory pays for opening a zip, whose list of files takes several times its size in memory.
func reserveDirectory(ctx context.Context, data []byte) error {
	const entryMark, bytesPerEntry = "PK\x01\x02", 400
	return budget.Reserve(ctx, bytesPerEntry*int64(bytes.Count(data, []byte(entryMark))))
}

// isBatch tells a zip of files from a workbook, and from a zip of which one file was chosen.
func (s *session) isBatch(file File) bool {
	return format.IsZip(file.Data) && s.options.Member == "" &&
		!bytes.Contains(file.Data, []byte("xl/workbook.xml"))
}

func (s *session) judgeMember(ctx context.Context, names *matcher, file member) Result {
	instance := s.request.Instance
	if err := budget.Reserve(ctx, int64(len(file.Data))); err != nil {
		return Result{File: ShownName(file.Name), Err: err}
	}
	if s.brought == nil && (instance == "" || file.zipped) {
		matched, err := names.match(ctx, ShownName(file.Name))
		switch {
		case err == nil:
			instance = matched
		case instance == "" || StatusOf(err) != http.StatusNotFound:
			return s.counted(Result{File: ShownName(file.Name), Err: err})
		}
	}
	return s.judge(ctx, instance, file.File)
}

// matcher finds the instance that a file is named for.
type matcher struct {
	catalog *catalog.Catalog
	entries []catalog.Entry // read when first needed
}

// match prefers the name without its suffixes. Next comes the longest instance
// name that stands apart in it, as in tabu_DSJC125.5_k35.txt, or in its folders.
func (m *matcher) match(ctx context.Context, file string) (string, error) {
	if file == "" {
		return "", invalid("name the instance, or bring a graph to check against")
	}
	entry, err := m.catalog.Entry(ctx, path.Base(file))
	if StatusOf(err) != http.StatusNotFound {
		return entry.Name, err
	}
	if m.entries == nil {
		if m.entries, err = m.catalog.Entries(ctx, catalog.Query{}); err != nil {
			return "", err
		}
	}
	for _, text := range []string{path.Base(file), file} {
		text, longest := catalog.NameKey(text), ""
		for _, entry := range m.entries {
			if len(entry.Name) > len(longest) && standsApart(text, catalog.NameKey(entry.Name)) {
				longest = entry.Name
			}
		}
		if longest != "" {
			return longest, nil
		}
	}
	return "", catalog.Errorf(catalog.ErrNotFound, "the file name %q names no instance; name it like DSJC125.5.sol", file)
}

// standsApart reports whether word occurs in text with no letter or digit beside it.
func standsApart(text, word string) bool {
	joins := func(r rune, _ int) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	for from := 0; ; from++ {
		i := strings.Index(text[from:], word)
		if i < 0 {
			return false
		}
		from += i
		if !joins(utf8.DecodeLastRuneInString(text[:from])) && !joins(utf8.DecodeRuneInString(text[from+len(word):])) {
			return true
		}
	}
}
