package instances

import (
	"fmt"
	"slices"
	"time"

	"bchromatic/internal/graph"
)

// Run is one method on one listed graph, in a campaign that comes with the program. It has the fields of the API's.
type Run struct {
	Key           string            `json:"key"` // the same in every catalog
	Campaign      string            `json:"campaign"`
	Method        string            `json:"method"`
	Quantity      Quantity          `json:"quantity"`
	Parameters    map[string]string `json:"parameters,omitempty"`
	Seed          uint64            `json:"seed"`
	Threads       int               `json:"threads"`
	Limit         float64           `json:"limit"`
	CampaignLimit float64           `json:"campaign_limit,omitempty"` // if the run's own was scaled to its machine
	Version       string            `json:"version"`
	Solver        string            `json:"solver,omitempty"`
	CPUModel      string            `json:"cpu_model"`
	Command       string            `json:"command"`
	Status        string            `json:"status"`
	Bound         int               `json:"bound,omitempty"`
	Seconds       float64           `json:"seconds"`
	CPUSeconds    float64           `json:"cpu_seconds"`
	SecondsToBest float64           `json:"seconds_to_best"`
	MeanColors    float64           `json:"mean_colors,omitempty"`
	Iterations    int               `json:"iterations,omitempty"`
	Message       string            `json:"message,omitempty"`
	Started       time.Time         `json:"started"`
	Trace         [][3]float64      `json:"trace,omitempty"`    // seconds, colors and bound
	Coloring      graph.Coloring    `json:"coloring,omitempty"` // from 0
}

type runsFile struct {
	Format   int    `json:"format"`
	Instance string `json:"instance"`
	Runs     []Run  `json:"runs"`
}

func runsPath(instance string) string { return "runs/" + instance + ".json.gz" }

// Runs returns the runs on the listed graph with this exact name, oldest first.
func (r Results) Runs(instance string) ([]Run, error) {
	var file runsFile
	if found, err := r.decode(runsPath(instance), &file, &file.Format); !found {
		return nil, err
	}
	if file.Instance != instance {
		return nil, fmt.Errorf("%s: holds the runs on %s", runsPath(instance), file.Instance)
	}
	return file.Runs, nil
}

// KeepRuns adds those of the runs on a listed graph that the folder lacks, and counts them. It keeps one for each
// campaign, method and seed, with rounded times.
func (f Folder) KeepRuns(instance string, runs []Run) (added int, err error) {
	_, err = f.update(instance, func(Coloring, []storedBound) (bool, error) {
		held, err := f.Runs(instance)
		if err != nil {
			return false, err
		}
		for _, run := range runs {
			if !slices.ContainsFunc(held, func(old Run) bool {
				return old.Campaign == run.Campaign && old.Method == run.Method && old.Seed == run.Seed
			}) {
				held, added = append(held, run.compact()), added+1
			}
		}
		if added == 0 {
			return false, nil
		}
		slices.SortStableFunc(held, func(a, b Run) int { return a.Started.Compare(b.Started) })
		return true, f.writeJSON(runsPath(instance), runsFile{Format: resultFormat, Instance: instance, Runs: held})
	})
	return added, err
}

func (r Run) compact() Run {
	r.Trace, r.Started = slices.Clone(r.Trace), r.Started.UTC().Truncate(time.Millisecond)
	for i := range r.Trace {
		r.Trace[i][0] = roundSeconds(r.Trace[i][0])
	}
	r.Seconds, r.CPUSeconds = roundSeconds(r.Seconds), roundSeconds(r.CPUSeconds)
	r.SecondsToBest = roundSeconds(r.SecondsToBest)
	return r
}
