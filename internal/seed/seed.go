// Package seed carries results between package instances, which ships them
// with the program, and a catalog: [Merge] brings them in, [Ship] writes them back.
package seed

import (
	"cmp"
	"context"

	"bchromatic/instances"
	"bchromatic/internal/catalog"
	"bchromatic/internal/graph"
	"bchromatic/internal/graph/generate"
)

// Merge brings everything that this release ships into a catalog.
func Merge(ctx context.Context, c *catalog.Catalog) (catalog.MergeReport, error) {
	listings, err := Listings(instances.Shipped())
	if err != nil {
		return catalog.MergeReport{}, err
	}
	return c.Merge(ctx, listings)
}

// Listings describes the manifest's graphs with their published figures and the
// given results, and then the small generated groups.
func Listings(results instances.Results) ([]catalog.Listing, error) {
	cited := map[string][]catalog.Result{}
	for _, figure := range instances.Figures() {
		cited[figure.Instance] = append(cited[figure.Instance], citedResult(figure))
	}
	withdrawn := map[string][]catalog.Withdrawal{}
	for _, c := range instances.Corrections() {
		withdrawal := catalog.Withdrawal{Claim: claim(c.Quantity, c.Side, c.Value), Contributor: c.Credit, Reason: c.Reason, Time: c.Date}
		withdrawn[c.Instance] = append(withdrawn[c.Instance], withdrawal)
	}
	builds := map[string]func() *graph.Graph{}
	for _, recipe := range generate.Constructed() {
		builds[recipe.Name] = recipe.Build
	}
	var listings []catalog.Listing
	for _, entry := range instances.Manifest() {
		stamp, err := results.Stamp(entry.Name)
		if err != nil {
			return nil, err
		}
		listing := manifestListing(entry)
		listing.Results, listing.Withdrawn, listing.Build = cited[entry.Name], withdrawn[entry.Name], builds[entry.Name]
		listing.Stamp, listing.Own = stamp, func() ([]catalog.Result, error) { return ownResults(results, entry.Name, listing.Build != nil) }
		listings = append(listings, listing)
	}
	for _, recipe := range generate.Drawn() {
		if !recipe.Large {
			listings = append(listings, catalog.Listing{Name: recipe.Name, Description: DescribeDrawn(recipe), Build: recipe.Build})
		}
	}
	return listings, nil
}

// DescribeDrawn describes a graph of the paper's random groups.
func DescribeDrawn(recipe generate.Recipe) catalog.Description {
	return catalog.Description{
		Collection: instances.CollectionGenerated, Family: recipe.Family, Group: recipe.Group,
		Source: "Drawn by this program from the distribution in section 5.1 of " + instances.Melo2021.Credit,
	}
}

func manifestListing(entry instances.Entry) catalog.Listing {
	listing := catalog.Listing{
		Name:        entry.Name,
		Description: catalog.Description{Collection: entry.Collection, Family: entry.Family, Source: entry.Source, URL: entry.Address},
		Shape:       catalog.Shape{Vertices: entry.Vertices, Edges: entry.Edges, MDegree: entry.MDegree, Fingerprint: entry.Fingerprint},
	}
	if row, inPaper := instances.LookupPaperRow(entry.Name); inPaper {
		listing.PaperBest = row.Lower()
	}
	return listing
}

func claim(q instances.Quantity, side instances.Side, value int) catalog.Claim {
	quantity := catalog.BChromatic
	if q == instances.Chromatic {
		quantity = catalog.Chromatic
	}
	return catalog.Claim{Quantity: quantity, Side: catalog.Side(side), Value: value}
}

func citedResult(figure instances.Figure) catalog.Result {
	source := figure.Citation
	result := catalog.Result{
		Claim:    claim(figure.Quantity, figure.Side, figure.Value),
		Credit:   catalog.Credit{Contributor: source.Credit, Method: figure.Method, Seconds: figure.Seconds, Reference: cmp.Or(source.URL, source.Reference)},
		Argument: catalog.Argument{Reason: figure.Note},
	}
	if source.Year != 0 {
		result.Time = catalog.Year(source.Year)
	}
	return result
}
