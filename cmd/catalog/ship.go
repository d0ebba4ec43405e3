package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"bchromatic/instances"
	"bchromatic/internal/catalog"
	"bchromatic/internal/cli"
	"bchromatic/internal/cli/database"
	"bchromatic/internal/sys/waiting"
	"bchromatic/internal/transfer/seed"
)

func newShipCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ship DIR [NAME|GLOB...]",
		Short: "Write this catalog's improvements into a checkout's instances folder",
		Long: "Write each coloring and bound on a listed graph that betters the one in DIR, so that the next\n" +
			"build brings it to every catalog. Each is checked first; the exit code is 1 if one is refused.\n" +
			"Names or globs narrow it to some graphs. A graph that was added to this catalog is skipped,\n" +
			"and so is a hidden record.",
		Example: "  catalog ship instances\n  catalog ship instances 'queen*' --campaign queens",
		Args:    cli.Args(1, -1),
	}
	flags := database.AddFlags(cmd)
	campaigns := cmd.Flags().StringArray("campaign", nil, "write the complete runs of the campaign with this `name` too (repeatable)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		folder, err := instances.OpenFolder(args[0])
		if err != nil {
			return err
		}
		return flags.Use(cmd, func(ctx context.Context, h *database.Handle) error {
			entries, err := h.Select(ctx, catalog.Filter{}, args[1:]...)
			if err != nil {
				return err
			}
			out, shipment := cmd.OutOrStdout(), &seed.Shipment{Catalog: h.Catalog, Folder: folder}
			done := waiting.For(ctx, "the check of each improvement")
			err = shipment.AddBest(ctx, entries)
			done()
			for _, r := range shipment.Written {
				fmt.Fprintf(out, "%s: %s (%s, %s)\n", r.Instance, r.Claim, r.EvidenceWord(), r.Contributor)
			}
			printSkipped(cmd, "added to this catalog, and not listed in the program", shipment.Unlisted)
			if len(args) > 1 {
				printSkipped(cmd, "not loaded, so nothing can be checked", shipment.Unloaded)
			}
			printSkipped(cmd, "a hidden record, which is never shipped", shipment.Hidden)
			fmt.Fprintf(out, "improvements written to %s: %d\n", args[0], len(shipment.Written))
			for _, name := range *campaigns {
				campaign, failure := h.DB.Campaign(ctx, name)
				if failure == nil {
					var added int
					added, failure = shipment.AddRuns(ctx, campaign.Campaign, entries)
					fmt.Fprintf(out, "runs of %s written: %d\n", campaign.Name, added)
				}
				err = errors.Join(err, failure)
			}
			if err == nil && shipment.Refused != nil {
				return cli.Wrong(shipment.Refused)
			}
			return err
		})
	}
	return cmd
}

func printSkipped(cmd *cobra.Command, why string, names []string) {
	if len(names) > 0 {
		fmt.Fprintf(cmd.OutOrStdout(), "skipped (%s): %s\n", why, strings.Join(names, ", "))
	}
}
