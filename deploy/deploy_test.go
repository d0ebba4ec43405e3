package deploy

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/loader"
	"github.com/compose-spec/compose-go/v2/types"

	"bchromatic/internal/testkit"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// loadCompose reads the file as Docker does, which includes checking it against the Compose schema.
func loadCompose(t *testing.T, password string) (*types.Project, error) {
	t.Helper()
	return loader.LoadWithContext(t.Context(), types.ConfigDetails{
		WorkingDir:  testkit.ModuleRoot(),
		ConfigFiles: types.ToConfigFiles([]string{filepath.Join(testkit.ModuleRoot(), "docker-compose.yml")}),
		Environment: types.Mapping{"POSTGRES_PASSWORD": password},
	})
}

func TestComposeFile(t *testing.T) {
	if _, err := loadCompose(t, ""); err == nil || !strings.Contains(err.Error(), "POSTGRES_PASSWORD") {
		t.Errorf("without a password: %v; want a request for one", err)
	}
	const password = "p@ss/word"
	project, err := loadCompose(t, password)
	must(t, err)
	db, runner := project.Services["db"], project.Services["runner"]
	for what, holds := range map[string]bool{
		"the database is not published":       len(db.Ports) == 0,
		"the database has a volume":           len(db.Volumes) == 1 && db.Volumes[0].Type == types.VolumeTypeVolume,
		"the database has a health check":     db.HealthCheck != nil,
		"the database is not run as root":     db.User == "postgres",
		"both sides have the password":        *db.Environment["POSTGRES_PASSWORD"] == password && *runner.Environment["PGPASSWORD"] == password,
		"runners wait for the database":       runner.DependsOn["db"].Condition == types.ServiceConditionHealthy,
		"runners can be scaled":               len(runner.Ports) == 0 && runner.ContainerName == "",
		"the catalog is on loopback to start": project.Services["catalog"].Ports[0].HostIP == "127.0.0.1",
	} {
		if !holds {
			t.Errorf("not so: %s", what)
		}
	}
}
