package memory

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

const (
	unified   = "30 25 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
	legacy    = "31 25 0:27 / /cpu rw - cgroup cgroup rw,cpu\n32 25 0:28 / /mem\\040v1 rw shared:9 - cgroup cgroup rw,memory\n"
	container = "33 25 0:28 /docker/abc /cg ro - cgroup cgroup rw,memory\n"
)

func TestTheTightestGroupDecides(t *testing.T) {
	for name, tree := range map[string]struct {
		groups, mounts string
		files          map[string]string
		room           float64
	}{
		"no groups": {"", "", nil, math.Inf(1)},
		"no limits": {"0::/a\n", unified, map[string]string{"cg/a/memory.max": "max\n", "cg/a/memory.current": "5\n"}, math.Inf(1)},
		"its own":   {"0::/a/b\n", unified, map[string]string{"cg/a/b/memory.max": "900\n", "cg/a/b/memory.current": "200\n", "cg/c/memory.max": "1\n"}, 700},
		"an ancestor that others have filled": {"0::/a/b\n", unified, map[string]string{
			"cg/a/b/memory.max": "900\n", "cg/a/memory.max": "5000\n", "cg/a/memory.current": "4950\n"}, 50},
		"cached files give way, but not tmpfs": {"0::/\n", unified, map[string]string{"cg/memory.max": "1000\n", "cg/memory.current": "990\n",
			"cg/memory.stat": "anon 90\nfile 870\nshmem 300\ninactive_file 500\nactive_file 70\nslab_reclaimable 20\nslab_unreclaimable 10\n"}, 600},
		"version 1": {"5:cpu:/x\n4:memory:/a/b\n0::/\n", legacy + unified, map[string]string{
			"cpu/x/memory.limit_in_bytes": "1\n", "mem v1/a/b/memory.limit_in_bytes": "9223372036854771712\n",
			"mem v1/a/memory.limit_in_bytes": "800\n", "mem v1/a/memory.usage_in_bytes": "700\n",
			"mem v1/a/memory.stat": "inactive_file 1\ntotal_inactive_file 200\ntotal_active_file 50\n"}, 350},
		"a container's part of the tree": {"4:memory:/docker/abc/job\n", container, map[string]string{
			"cg/memory.limit_in_bytes": "800\n", "cg/job/memory.limit_in_bytes": "300\n"}, 300},
		"outside what is mounted": {"4:memory:/docker/abcd\n", container, map[string]string{"cg/memory.limit_in_bytes": "800\n"}, math.Inf(1)},
		"outside the namespace":   {"0::/../x\n", unified, map[string]string{"cg/memory.max": "800\n"}, math.Inf(1)},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(tree.groups)}, "proc/self/mountinfo": {Data: []byte(tree.mounts)}}
		for file, text := range tree.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		require.Equal(t, tree.room, cgroupRoom(root), name)
	}
}
