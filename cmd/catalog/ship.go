package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"bchromatic/instances"
	"bchromatic/internal/cli"
	"bchromatic/internal/cli/database"
	"bchromatic/internal/seed"
	"bchromatic/internal/waiting"
)

func init() { commands = append(commands, newShipCommand) }

func newShipCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ship DIR",
		Short: "Write this catalog's improvements into a checkout's instances folder",
		Long: "Write each coloring and bound on a manifest graph that betters the one in DIR, so that the next\n" +
			"build brings it to every catalog. Each is checked first; the exit code is 1 if one is refused.",
		Example: "  catalog ship instances",
		Args:    cli.Args(1, 1),
	}
	flags := database.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		folder, err := instances.OpenFolder(args[0])
		if err != nil {
			return err
		}
		return flags.Use(cmd, func(ctx context.Context, h *database.Handle) error {
			done := waiting.For(ctx, "the check of each improvement")
			report, err := seed.Ship(ctx, h.Catalog, folder)
			done()
			for _, r := range report.Written {
				fmt.Fprintf(cmd.OutOrStdout(), "%s: %s (%s, %s)\n", r.Instance, r.Claim, r.Evidence, r.Contributor)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "improvements written to %s: %d\n", args[0], len(report.Written))
			if err == nil && report.Refused != nil {
				return cli.Wrong(report.Refused)
			}
			return err
		})
	}
	return cmd
}
