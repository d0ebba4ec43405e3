package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"bchromatic/internal/catalog"
	"bchromatic/internal/cli"
	"bchromatic/internal/cli/database"
	"bchromatic/internal/waiting"
)

func init() { commands = append(commands, newAuditCommand) }

func newAuditCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit",
		Short: "Recheck all that is stored; exit 1 on any mismatch",
		Long: "Check each graph against its fingerprint, each coloring and certificate against its graph, and the\n" +
			"best values against the records. The catalog can stay in use.",
		Args: cli.Args(0, 0),
	}
	flags := database.AddFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return flags.Use(cmd, func(ctx context.Context, h *database.Handle) error {
			done := waiting.For(ctx, "the check of every graph, coloring and certificate")
			report, err := h.Audit(ctx)
			done()
			if err != nil {
				return err
			}
			printAudit(cmd.OutOrStdout(), report)
			if len(report.Problems) > 0 {
				return cli.ErrWrong
			}
			return nil
		})
	}
	return cmd
}

func printAudit(w io.Writer, report catalog.AuditReport) {
	for _, problem := range report.Problems {
		fmt.Fprintln(w, problem)
	}
	fmt.Fprintf(w, "checked %d instances, %d graphs, %d records, %d runs, %d colorings and %d certificates\n",
		report.Instances, report.Graphs, report.Records, report.Runs, report.Colorings, report.Certificates)
	if report.Waiting > 0 {
		fmt.Fprintf(w, "unchecked until their graphs are loaded: %d\n", report.Waiting)
	}
	fmt.Fprintf(w, "mismatches: %d\n", len(report.Problems))
}
