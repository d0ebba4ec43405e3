package export

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"time"

	"bchromatic/internal/catalog"
	"bchromatic/web/templates"
)

// Feed is a list of new bests.
type Feed struct {
	Title      string
	Site       string // the address of the site, without a final slash
	Path, Page string // of the feed itself, and of the page that it follows
	Records    []catalog.Record
}

type atomFeed struct {
	XMLName xml.Name    `xml:"http://www.w3.org/2005/Atom feed"`
	ID      string      `xml:"id"`
	Title   string      `xml:"title"`
	Updated time.Time   `xml:"updated"`
	Author  string      `xml:"author>name"`
	Links   []atomLink  `xml:"link"`
	Entries []atomEntry `xml:"entry"`
}

type atomEntry struct {
	ID        string     `xml:"id"`
	Title     string     `xml:"title"`
	Published *time.Time `xml:"published"` // nil if the date is unknown
	Updated   time.Time  `xml:"updated"`
	Author    string     `xml:"author>name"`
	Link      atomLink   `xml:"link"`
	Summary   string     `xml:"summary"` // plain text, Atom's default, so that readers show markup and never run it
}

type atomLink struct {
	Rel  string `xml:"rel,attr"`
	Href string `xml:"href,attr"`
}

// Atom writes the feed. A retraction updates its record's entry, so that subscribers learn of it.
func Atom(w io.Writer, f Feed) error {
	feed := atomFeed{
		ID: f.Site + f.Path, Title: f.Title + " · " + templates.SiteName, Author: templates.SiteName, Updated: time.Unix(0, 0).UTC(),
		Links: []atomLink{{"self", f.Site + f.Path}, {"alternate", f.Site + f.Page}},
	}
	for _, r := range f.Records {
		entry := newAtomEntry(r, f.Site)
		if entry.Updated.After(feed.Updated) {
			feed.Updated = entry.Updated
		}
		feed.Entries = append(feed.Entries, entry)
	}
	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(w)
	encoder.Indent("", "  ")
	return encoder.Encode(feed)
}

func newAtomEntry(r catalog.Record, site string) atomEntry {
	link := site + templates.RecordPath(r.ID)
	entry := atomEntry{
		ID: link, Link: atomLink{"alternate", link}, Title: templates.Statement(r), Author: r.Contributor,
		Updated: r.Time.UTC(),
		Summary: fmt.Sprintf("%s, by %s. Evidence: %s.", templates.Statement(r), r.Contributor, r.Evidence),
	}
	if r.Previous != nil {
		entry.Summary += fmt.Sprintf(" The best before was %d.", *r.Previous)
	}
	if r.Method != "" {
		entry.Summary += " Method: " + r.Method + "."
	}
	if why := cmp.Or(templates.Implication(r), r.Reason); why != "" {
		entry.Summary += " " + why
	}
	if r.Dated() {
		entry.Published = new(r.Time.UTC())
	} else {
		entry.Summary += " The source gives no date."
	}
	if r.Retraction != nil {
		entry.Title, entry.Updated = "Retracted: "+entry.Title, r.Retraction.Time.UTC()
		entry.Summary += " Retracted: " + r.Retraction.Reason
	}
	return entry
}
