// Package reading gives a command the flags that settle how its files are read,
// and tells the user of each choice that a reader made.
package reading

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"bchromatic/internal/format"
	"bchromatic/internal/graph"
)

// Graphs reads the graph files of a command.
type Graphs struct {
	Options format.GraphOptions // as the flags set them
	command *cobra.Command
}

// GraphFlags adds the --graph-* flags to command.
func GraphFlags(command *cobra.Command) *Graphs {
	graphs := &Graphs{command: command}
	addFlags(command, graphs.Options.Settings())
	return graphs
}

// Read reads the graph at path, or from standard input for "-", and prints the notes to standard error.
func (g *Graphs) Read(path string) (*format.GraphFile, error) {
	input, name, err := Open(g.command, path)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	opts := g.Options
	opts.Name = name
	file, err := format.ReadGraph(g.command.Context(), input, opts)
	if err != nil {
		return nil, err
	}
	PrintNotes(g.command.ErrOrStderr(), name, file.Reading)
	return file, nil
}

// Colorings reads the coloring files of a command.
type Colorings struct {
	Options format.ColoringOptions // as the flags set them
	command *cobra.Command
}

// ColoringFlags adds the --coloring-* flags to command.
func ColoringFlags(command *cobra.Command) *Colorings {
	colorings := &Colorings{command: command}
	addFlags(command, colorings.Options.Settings())
	return colorings
}

// Read reads the coloring of g at path, or from standard input for "-", and prints the notes to standard error.
func (c *Colorings) Read(path string, g *graph.Graph, labels format.Labels) (*format.ColoringFile, error) {
	input, name, err := Open(c.command, path)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	opts := c.Options
	opts.Name, opts.Labels = name, labels
	file, err := format.ReadColoring(c.command.Context(), input, g, opts)
	if err != nil {
		return nil, err
	}
	PrintNotes(c.command.ErrOrStderr(), name, file.Reading)
	return file, nil
}

// Open opens the file at path, or standard input for "-", and returns its name for messages.
func Open(command *cobra.Command, path string) (input io.ReadCloser, name string, err error) {
	if path == "-" {
		return io.NopCloser(command.InOrStdin()), "standard input", nil
	}
	input, err = os.Open(path)
	return input, path, err
}

// PrintNotes writes one line for each note on the file of that name.
func PrintNotes(w io.Writer, name string, reading format.Reading) {
	for _, note := range reading.Notes {
		fmt.Fprintf(w, "note: %s: %s\n", name, note)
	}
}

func addFlags(command *cobra.Command, settings []format.Setting) {
	for _, setting := range settings {
		command.Flags().Func(setting.Name, setting.Usage, setting.Set)
	}
}
