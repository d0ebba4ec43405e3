package main

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bchromatic/internal/format"
	"bchromatic/internal/graph"
)

func (o *offline) setOutForm(name string) error {
	if o.outForm = format.Form(strings.ToLower(name)); !slices.Contains(format.OutForms(), o.outForm) {
		return errors.New("choose one of colors, pairs, json, graphml, dot")
	}
	return nil
}

// formsBySuffix has the suffixes under which a list of colors would be of no use.
var formsBySuffix = map[string]format.Form{".graphml": format.GraphML, ".dot": format.DOT, ".gv": format.DOT}

// checkOutFile finds a bad --out before the time is spent, and leaves the file as it is.
func (o *offline) checkOutFile(graphPath string) error {
	switch {
	case o.outFile == "" && o.outForm != "":
		return errors.New("--out-format needs --out; --out - is standard output")
	case o.outFile == "-" && o.asJSON:
		return errors.New("--out - and --json would both write to standard output; give --out a file")
	case o.outFile == "" || o.outFile == "-":
		return nil
	}
	return checkWritable("--out", o.outFile, graphPath)
}

// writeOut writes data, which is the result in its default form, or else the coloring in the form that is asked for.
func (o *offline) writeOut(data []byte, g *format.GraphFile, coloring graph.Coloring) error {
	if o.outFile == "" {
		return nil
	}
	if data == nil {
		o.cmd.PrintErrf("note: there is nothing to write to %s\n", o.outFile)
		return nil
	}
	if form := cmp.Or(o.outForm, formsBySuffix[strings.ToLower(filepath.Ext(o.outFile))]); o.colors && form != "" {
		var text bytes.Buffer
		if err := format.WriteColored(&text, form, g.Graph, g.Labels, coloring); err != nil {
			return err
		}
		data = text.Bytes()
	} else if o.colors && !g.Labels.Numbered() {
		o.cmd.PrintErrln("note: the colors are in the order in which the vertices were read; --out-format pairs writes their names too")
	}
	if o.outFile == "-" {
		_, err := o.cmd.OutOrStdout().Write(data)
		return err
	}
	return os.WriteFile(o.outFile, data, 0o644)
}
