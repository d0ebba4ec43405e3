package catalog

import (
	"context"
	"maps"
	"slices"
	"strings"
)

// CountHistory is the length of the whole list that History pages through.
func (c *Catalog) CountHistory(ctx context.Context, query HistoryQuery) (int, error) {
	query.Window = Window{}
	counts, err := Remember(ctx, c, query, func() ([]int, error) {
		n, err := c.store.CountHistory(ctx, query)
		return []int{n}, err
	})
	if err != nil {
		return 0, err
	}
	return counts[0], nil
}

// Contributors lists everyone with a standing record, and each source that is cited, those who hold most
// first. The bound m(G) and hidden records count for nobody.
func (c *Catalog) Contributors(ctx context.Context) ([]Contributor, error) {
	type question struct{}
	return Remember(ctx, c, question{}, func() ([]Contributor, error) {
		contributors, err := c.TallyContributors(ctx)
		return slices.DeleteFunc(contributors, func(c Contributor) bool { return isBlank(c.Name) }), err
	})
}

// CompareMethods sets the stored runs side by side, on the instances that pass the filter.
func (c *Catalog) CompareMethods(ctx context.Context, filter Filter) (Comparison, error) {
	type question struct{ Filter }
	results, err := Remember(ctx, c, question{filter}, func() ([]MethodResult, error) {
		ids, err := c.instanceIDs(ctx, filter)
		if err != nil {
			return nil, err
		}
		return c.MethodResults(ctx, ids)
	})
	return Comparison{Methods: summarizeMethods(results), Results: results}, err
}

func summarizeMethods(results []MethodResult) []MethodSummary {
	most := map[string]int{}
	for _, r := range results {
		most[r.Instance] = max(most[r.Instance], r.Colors)
	}
	methods := map[string]MethodSummary{}
	for _, r := range results {
		m := methods[r.Method]
		m.Method = r.Method
		m.Instances++
		m.Runs += r.Runs
		m.Wins += count(r.Colors == most[r.Instance])
		m.AtBest += count(r.Colors == r.Known)
		m.Optimal += count(r.Optimal)
		m.MeanShort += (float64(r.Known-r.Colors)/float64(r.Known) - m.MeanShort) / float64(m.Instances)
		m.MeanSeconds += (r.Seconds - m.MeanSeconds) / float64(m.Instances)
		methods[r.Method] = m
	}
	return slices.SortedFunc(maps.Values(methods), func(a, b MethodSummary) int { return strings.Compare(a.Method, b.Method) })
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
