package manual

import (
	"bufio"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"bchromatic/internal/catalog"
	"bchromatic/internal/catalog/catalogtest"
	"bchromatic/internal/testkit"
)

const documentedSite = "http://127.0.0.1:8080"

var (
	// notRun matches what needs the network, a checkout or another system, never ends, or builds all large graphs.
	notRun = regexp.MustCompile(`(^|[|;&(] *)(go|git|npm|docker|psql|pg_\w+|createdb|sudo|apt\S*|rm) |\.\./|` +
		`runner fetch|catalog (serve|ship|publish)|runner work( *#.*)?$|runner generate *(#.*)?$|` +
		`--preset standard|runner calibrate|_800_|geng\b.* (9|\d\d)\b`)
	address = regexp.MustCompile(`\w+://[^\s/'"]+`)
	// lacking matches the complaints about what a reader brings.
	lacking = regexp.MustCompile(`(?i)no such file|not loaded|command not found|can't open|` +
		`failed to open|couldn't read data|error encountered when reading a file`)
	graphFile = regexp.MustCompile(`\s([\w.-]+)\.(col|clq)\b`)
	// harmful matches what would do harm in an example that is not run.
	harmful = regexp.MustCompile(`catalog (retract|hide) #?\d|records/\d+/(retraction|hiding)|` +
		`catalog restore .*--replace`)
)

// hasten makes the programs quick and curl strict, and lets --data-dir count although the test names a database.
const hasten = `set -o pipefail
runner() {
  case " $* " in
    *" --preset "*) set -- "$@" --time 100ms --table 1 ;;
    " enqueue --table "[16]*) set -- "$@" --time 100ms "rand_*_0.2_1" ;;
    " solve "*|" bound "*|" chromatic "*|" run "*|" enqueue "*|" spectrum "*) set -- "$@" --time 100ms ;;
  esac
  command runner "$@"
}
catalog() { if [[ $* == *--data-dir* ]]; then DATABASE_URL= command catalog "$@"; else command catalog "$@"; fi; }
curl() { command curl --fail --silent --show-error "$@"; }
cadical() { command cadical "$@" || (($? == 10 || $? == 20)); } # its exit code is its answer
`

// A manual is the pages, and the programs that they describe.
type manual struct {
	programs map[string]string // their paths
	help     map[string]string // by command
	pages    map[string]string // by name
}

// readPages returns the text of each page, by its path from the module's root.
func readPages(t *testing.T) map[string]string {
	root, pages := testkit.ModuleRoot(), map[string]string{}
	docs, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, path := range append(docs, filepath.Join(root, "README.md"), filepath.Join(root, "instances", "README.md")) {
		text, err := os.ReadFile(path)
		check(t, err)
		pages[strings.TrimPrefix(path, root+string(filepath.Separator))] = string(text)
	}
	return pages
}

func load(t *testing.T) manual {
	m := manual{programs: map[string]string{}, help: map[string]string{}, pages: readPages(t)}
	for _, name := range []string{"catalog", "runner"} {
		m.programs[name] = testkit.Build(t, name)
		help := func(args ...string) string {
			text, err := exec.CommandContext(t.Context(), m.programs[name], append(args, "--help")...).Output()
			check(t, err)
			return string(text)
		}
		_, commands, _ := strings.Cut(help(), "Available Commands:")
		for _, match := range regexp.MustCompile(`(?m)^  ([a-z][a-z-]+) `).FindAllStringSubmatch(commands, -1) {
			text := help(match[1])
			m.help[name+" "+match[1]] = text
			if _, rest, found := strings.Cut(text, "\nExamples:\n"); found {
				examples, _, _ := strings.Cut(rest, "\nFlags:")
				m.pages[name+" --help"] += "```sh\n" + examples + "```\n"
			}
		}
	}
	return m
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheManual(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || testing.Short() {
		t.Skip("needs bash, and runs both programs")
	}
	m := load(t)
	for _, name := range slices.Sorted(maps.Keys(m.pages)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			examples := examplesIn(m.pages[name])
			if name == "README.md" && len(examples) == 0 {
				t.Error("found no example")
			}
			for _, match := range span.FindAllStringSubmatch(m.pages[name], -1) {
				m.checkWords(t, match[1])
			}
			for _, example := range examples {
				m.checkWords(t, example)
			}
			if examples = slices.DeleteFunc(examples, cannotRun); len(examples) > 0 {
				m.paste(t, examples, name == "README.md")
			}
		})
	}
	t.Run("harm is noticed", func(t *testing.T) {
		t.Parallel()
		r := m.newReader(t)
		entry, err := r.catalog.Entry(t.Context(), "queen6_6")
		check(t, err)
		record := fmt.Sprint(entry.Best.Lower.RecordID)
		for _, example := range []string{
			"catalog hide " + record, "catalog retract " + record + " --reason x",
			"catalog cite myciel5 --upper 12 --contributor x --reference y",
		} {
			before := r.standing()
			if output, err := r.run(example); err != nil || r.standing() == before {
				t.Errorf("%s went unnoticed: %v\n%s", example, err, output)
			}
		}
	})
}

func cannotRun(example string) bool {
	isElsewhere := func(a string) bool { return a != documentedSite }
	endless := strings.Contains(example, "runner work") && !strings.Contains(example, "--until-idle")
	elsewhere := slices.ContainsFunc(address.FindAllString(example, -1), isElsewhere)
	return elsewhere || endless || notRun.MatchString(example)
}

func (m manual) checkWords(t *testing.T, example string) {
	if harmful.MatchString(example) {
		t.Errorf("%s\nwould harm a real catalog; use a placeholder such as RECORD", example)
	}
	for _, use := range usesIn(example) {
		help, exists := m.help[use.command]
		if !exists {
			t.Errorf("%s\nthere is no command %s", example, use.command)
			continue
		}
		for _, flag := range use.flags() {
			if !regexp.MustCompile(`(?m)^ +(-\w, )?` + flag + `\s`).MatchString(help) {
				t.Errorf("%s\n%s has no flag %s", example, use.command, flag)
			}
		}
	}
}

// paste runs a page's examples. A page that must stand alone gets no files.
func (m manual) paste(t *testing.T, examples []string, standsAlone bool) {
	r := m.newReader(t)
	before := r.standing()
	for _, example := range examples {
		if !standsAlone {
			r.bringGraphs(example)
		}
		output, err := r.run(example)
		switch lack := strings.ToLower(lacking.FindString(output)); {
		case err == nil:
			t.Log("ran:", example)
		case placeholder.MatchString(example), lack == "not loaded", lack != "" && !standsAlone:
			t.Logf("needs the reader's own: %s\n%.200s", example, output)
		default:
			t.Errorf("%s\n%v: %s", example, err, output)
		}
		if after := r.standing(); after != before {
			t.Errorf("%s\nchanged what stood in the catalog, from %s to %s", example, before, after)
			before = after
		}
	}
}

// A reader has a shell in an empty folder, and a catalog whose maintainer they are.
type reader struct {
	t         *testing.T
	catalog   catalogtest.Fixture
	instances int // at the start
	dir, site string
	env       []string
	variables string // the assignments that were pasted so far
}

func (m manual) newReader(t *testing.T) *reader {
	r := &reader{t: t, catalog: catalogtest.Seeded(t), dir: t.TempDir()}
	path := []string{filepath.Dir(m.programs["catalog"]), filepath.Dir(m.programs["runner"]), os.Getenv("PATH")}
	r.env = append(os.Environ(), "DATABASE_URL="+r.catalog.URL, "BCHROMATIC_TOKEN=the-token-of-this-test",
		"LC_ALL=C.UTF-8", "no_proxy=127.0.0.1", "PATH="+strings.Join(path, string(filepath.ListSeparator)))
	server := exec.CommandContext(t.Context(), m.programs["catalog"],
		"serve", "--addr", "127.0.0.1:0", "--workers", "0")
	server.Env = r.env
	stdout, err := server.StdoutPipe()
	check(t, err)
	check(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the test's context has killed it
	line, err := bufio.NewReader(stdout).ReadString('\n')
	check(t, err)
	r.site = address.FindString(line)
	check(t, r.catalog.DB.Pool().QueryRow(t.Context(), `SELECT max(id) FROM instances`).Scan(&r.instances))
	return r
}

func (r *reader) run(example string) (string, error) {
	ctx, cancel := context.WithTimeout(r.t.Context(), 5*time.Minute)
	defer cancel()
	example = strings.ReplaceAll(example, documentedSite, r.site)
	shell := exec.CommandContext(ctx, "bash", "-c", hasten+r.variables+example)
	shell.Dir, shell.Env, shell.WaitDelay = r.dir, r.env, time.Second
	if regexp.MustCompile(`^(export )?\w+=\S+\s*(#.*)?$`).MatchString(example) {
		r.variables += example + "\n"
	}
	output, err := shell.CombinedOutput()
	return string(output), err
}

// bringGraphs makes the graph files that an example reads: by their rule, or else as a small stand-in.
func (r *reader) bringGraphs(example string) {
	for _, match := range graphFile.FindAllStringSubmatch(example, -1) {
		name, file := match[1], match[1]+"."+match[2]
		_, _ = r.run(`[ -e ` + file + ` ] ||
			{ runner generate ` + name + ` --out .made && cp .made/` + name + `.col ` + file + `; } ||
			printf 'p edge 5 4\ne 1 2\ne 2 3\ne 3 4\ne 4 5\n' >` + file) // the example shows what is amiss
	}
}

// standing sums up what an example must not change: retractions, hidings, citations and the listed instances.
func (r *reader) standing() string {
	var summary string
	entries, err := r.catalog.Entries(r.t.Context(), catalog.Query{})
	check(r.t, err)
	var listed []string
	for _, entry := range entries {
		if entry.ID <= int64(r.instances) {
			listed = append(listed, entry.Name+" in "+entry.Collection)
		}
	}
	check(r.t, r.catalog.DB.Pool().QueryRow(r.t.Context(), `
		SELECT format('%s retractions, %s hidings, %s citations, instances %s',
		(SELECT count(*) FROM retractions), (SELECT count(*) FROM hidings),
		(SELECT count(*) FROM records WHERE evidence = 'published' AND instance_id <= $2), md5($1))`,
		strings.Join(listed, "\n"), r.instances).Scan(&summary))
	return summary
}
