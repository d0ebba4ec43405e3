package seed

import (
	"context"
	"slices"

	"bchromatic/instances"
	"bchromatic/internal/catalog"
	"bchromatic/internal/catalog/campaign"
	"bchromatic/internal/solver/pipeline"
	"bchromatic/internal/sys/when"
)

func shippedRuns(results instances.Results, name string) ([]catalog.ShippedRun, error) {
	runs, err := results.Runs(name)
	// A report's columns come in the order in which the methods arrive.
	slices.SortStableFunc(runs, func(a, b instances.Run) int { return column(a.Method) - column(b.Method) })
	var shipped []catalog.ShippedRun
	for _, r := range runs {
		run := catalog.Run{
			RunSpec: catalog.RunSpec{
				Key: r.Key, Campaign: r.Campaign, Method: r.Method, Quantity: catalogQuantity(r.Quantity),
				Parameters: r.Parameters, Seed: r.Seed, Threads: r.Threads, Limit: when.Duration(r.Limit),
				Version: r.Version, Solver: r.Solver, CPUModel: r.CPUModel, Command: r.Command,
			},
			RunMeasures: catalog.RunMeasures{
				Seconds: r.Seconds, CPUSeconds: r.CPUSeconds,
				MeanColors: r.MeanColors, Iterations: r.Iterations, Message: r.Message,
			},
			Status: catalog.RunStatus(r.Status), SecondsToBest: r.SecondsToBest,
			Started: r.Started, Ended: new(r.Started.Add(when.Duration(r.Seconds))),
		}
		if r.Coloring != nil {
			run.Colors = new(r.Coloring.Colors())
		}
		if r.Bound > 0 {
			run.Bound = &r.Bound
		}
		for _, p := range r.Trace {
			run.Trace = append(run.Trace, catalog.TracePoint{Seconds: p[0], Colors: int(p[1]), Bound: int(p[2])})
		}
		shipped = append(shipped, catalog.ShippedRun{
			Run: run, Coloring: r.Coloring, CampaignLimit: when.Duration(r.CampaignLimit),
		})
	}
	return shipped, err
}

// column puts the paper's methods first, in its order.
func column(method string) int {
	published := pipeline.Published()
	if i := slices.IndexFunc(published, func(m pipeline.Method) bool { return m.Name == method }); i >= 0 {
		return i
	}
	return len(published)
}

// AddRuns writes a campaign's attempts on listed graphs, but for those with a retracted coloring, and counts those
// that the folder lacked.
func (s *Shipment) AddRuns(ctx context.Context, c campaign.Campaign, entries []catalog.Entry) (added int, err error) {
	for _, entry := range entries {
		if !entry.GraphLoaded || !isListed(entry) {
			continue
		}
		runs, err := s.Catalog.Runs(ctx, catalog.RunQuery{InstanceID: entry.ID, Campaign: c.Name})
		if err != nil {
			return added, err
		}
		var files []instances.Run
		for _, run := range runs {
			if category := run.Result().Category; !category.Attempt() || category == catalog.AsRetracted {
				continue
			}
			file := runFile(run)
			if run.Limit != c.Limit {
				file.CampaignLimit = c.Limit.Seconds()
			}
			if file.Coloring, err = s.Catalog.RunColoring(ctx, run.ID); err != nil {
				return added, err
			}
			files = append(files, file)
		}
		kept, err := s.Folder.KeepRuns(entry.Name, files)
		if added += kept; err != nil {
			return added, err
		}
	}
	return added, nil
}

func runFile(r catalog.Run) instances.Run {
	file := instances.Run{
		Key: r.Key, Campaign: r.Campaign, Method: r.Method, Quantity: fileQuantity(r.Quantity),
		Parameters: r.Parameters, Seed: r.Seed, Threads: r.Threads, Limit: r.Limit.Seconds(),
		Version: r.Version, Solver: r.Solver, CPUModel: r.CPUModel, Command: r.Command,
		Status: string(r.Status), Seconds: r.Seconds, CPUSeconds: r.CPUSeconds, SecondsToBest: r.SecondsToBest,
		MeanColors: r.MeanColors, Iterations: r.Iterations, Message: r.Message, Started: r.Started,
	}
	if r.Bound != nil {
		file.Bound = *r.Bound
	}
	for _, point := range r.Trace {
		file.Trace = append(file.Trace, [3]float64{point.Seconds, float64(point.Colors), float64(point.Bound)})
	}
	return file
}
