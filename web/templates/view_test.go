package templates

import (
	"net/url"
	"runtime"
	"strings"
	"testing"
)

func TestAViewDoesNotKeepItsAddressInMemory(t *testing.T) {
	const addresses, addressBytes = 200, 60_000
	liveBytes := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before, views := liveBytes(), make([]View, addresses)
	for i := range views {
		query, err := url.ParseQuery("q=a&collection=b&family=c&group=d&state=open&sort=name&other=" + strings.Repeat("x", addressBytes))
		if err == nil {
			views[i], err = ParseView(query)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if each := (liveBytes() - before) / addresses; each > addressBytes/10 {
		t.Errorf("each view keeps %d bytes", each)
	}
	runtime.KeepAlive(views)
}
