package format

import (
	"archive/zip"
	"bytes"
	"context"
	"io"
	"path"
	"slices"
	"strings"
)

// IsZip reports whether data is a zip archive of files. An Excel workbook is a zip too, but counts as one file.
func IsZip(data []byte) bool {
	if !startsAsZip(string(data[:min(len(data), 4)])) {
		return false
	}
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	return err != nil || !isWorkbook(r.File)
}

func startsAsZip(data string) bool { return hasAnyPrefix(data, "PK\x03\x04", "PK\x05\x06") }

// WalkZip calls visit with the path and content of each file of a zip, in the archive's
// order, and stops at the first error. It passes over folders and hidden files, such as
// those macOS adds. An archive with more files or bytes than the limits allow is refused
// before the first visit. Nothing is written to disk, so a path is only a name.
func WalkZip(ctx context.Context, archive io.ReaderAt, size int64, limits Limits, visit func(name string, content io.Reader) error) error {
	limits = limits.orDefaults()
	files, err := zipFiles(archive, size, limits)
	if err != nil {
		return err
	}
	if isWorkbook(files) {
		return ambiguous(0, "the file is an Excel workbook, and no archive; choose a sheet with --graph-member or --coloring-member")
	}
	if err := limits.admitZip(files); err != nil {
		return err
	}
	for _, file := range files {
		if err := ctx.Err(); err != nil {
			return err
		}
		content, err := loader{limits: limits, ctx: ctx}.unzip(file)
		if err != nil {
			return inFile(zipPath(file), err)
		}
		if err := visit(zipPath(file), strings.NewReader(content)); err != nil {
			return err
		}
	}
	return nil
}

// admitZip trusts the stated sizes, since archive/zip fails a file that outgrows its own.
func (l Limits) admitZip(files []*zip.File) error {
	room := float64(l.Bytes)
	for _, file := range files {
		if room -= float64(file.UncompressedSize64); room < 0 {
			return l.tooManyBytes()
		}
	}
	return nil
}

func zipFiles(archive io.ReaderAt, size int64, limits Limits) ([]*zip.File, error) {
	r, err := zip.NewReader(archive, size)
	if err != nil {
		return nil, brokenPacking("zip", err)
	}
	files := slices.DeleteFunc(r.File, func(file *zip.File) bool {
		name := zipPath(file)
		return strings.HasSuffix(name, "/") || strings.HasPrefix(path.Base(name), ".") ||
			strings.HasPrefix(name, "__MACOSX/")
	})
	if len(files) > limits.Files {
		return nil, refusal(ErrLimit, 0, "the zip holds %d files; the limit is %d", len(files), limits.Files)
	}
	return files, nil
}

// zipPath undoes the backslashes and the code page of some Windows archivers.
func zipPath(file *zip.File) string { return strings.ReplaceAll(decode(file.Name), `\`, "/") }

func (l loader) unzip(file *zip.File) (string, error) {
	const encrypted = 1
	if file.Flags&encrypted != 0 {
		return "", damaged(0, "the zip is encrypted; pack it without a password")
	}
	size := file.FileInfo().Size()
	if size < 0 {
		return "", l.limits.tooManyBytes()
	}
	r, err := file.Open()
	if err != nil {
		return "", brokenPacking("zip", err)
	}
	defer r.Close()
	data, err := l.readAll(r, size)
	if err != nil {
		return "", brokenPacking("zip", err)
	}
	return data, nil
}

// unzipOne returns the wanted file of a zip, or else its only file apart from documentation.
func (l loader) unzipOne(packed string) (string, error) {
	files, err := zipFiles(strings.NewReader(packed), int64(len(packed)), l.limits)
	if err != nil {
		return "", err
	}
	if len(files) == 0 {
		return "", refusal(ErrNoGraph, 0, "the zip holds no file")
	}
	if isWorkbook(files) {
		return l.readWorkbook(files)
	}
	chosen := slices.DeleteFunc(slices.Clone(files), func(file *zip.File) bool {
		name := zipPath(file)
		if l.member != "" {
			return name != l.member && path.Base(name) != l.member
		}
		return len(files) > 1 && isDocumentation(name)
	})
	switch {
	case len(chosen) == 0 && l.member != "":
		return "", damaged(0, "the zip has no file %s; it holds %s", excerpt(l.member), listFiles(files))
	case len(chosen) != 1:
		return "", ambiguous(0, "the zip holds %s; choose one with %s", listFiles(files), l.flag)
	case len(files) > 1 && l.member == "":
		l.reading.notef("read %s from the zip; %s chooses another file", excerpt(zipPath(chosen[0])), l.flag)
	}
	return l.unzip(chosen[0])
}

func isDocumentation(name string) bool {
	name = strings.ToLower(path.Base(name))
	return slices.Contains([]string{".md", ".html", ".pdf", ".bib", ".png"}, path.Ext(name)) ||
		hasAnyPrefix(name, "readme", "license", "licence", "copying", "citation")
}

func listFiles(files []*zip.File) string {
	const shown = 3
	var names []string
	for _, file := range files[:min(len(files), shown)] {
		names = append(names, excerpt(zipPath(file)))
	}
	if len(files) > shown {
		names = append(names, "...")
	}
	return count(len(files), "file") + " (" + strings.Join(names, ", ") + ")"
}
