package memory

// A process may be held to the limit of its own control group and to that of every ancestor. The files
// are those of the kernel's cgroup-v2.rst and cgroup-v1/memory.rst.

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// version names a hierarchy's files, and the counts in memory.stat that the kernel can reclaim. All of
// them include a group's descendants. Files in memory only, as in tmpfs, are on neither list of files.
type version struct {
	limit, usage string
	reclaimable  []string
}

var (
	versionOne = version{"memory.limit_in_bytes", "memory.usage_in_bytes", []string{"total_active_file", "total_inactive_file"}}
	versionTwo = version{"memory.max", "memory.current", []string{"active_file", "inactive_file", "slab_reclaimable"}}
)

// cgroupRoom is the least that any of the process's groups has left, or infinity.
func cgroupRoom(root fs.FS) float64 {
	room, mounts := math.Inf(1), readIn(root, "proc/self/mountinfo")
	for line := range strings.Lines(readIn(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) < 3 {
			continue
		}
		files, isUnified := versionOne, fields[1] == ""
		if isUnified {
			files = versionTwo
		} else if !hasMemory(fields[1]) {
			continue
		}
		for _, group := range directories(mounts, isUnified, fields[2]) {
			room = min(room, files.room(root, group))
		}
	}
	return room
}

func hasMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// directories lists a group's and those of its ancestors, as far up as they are mounted. A container
// often has only its own part of the hierarchy.
func directories(mounts string, isUnified bool, group string) (found []string) {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	for line := range strings.Lines(mounts) {
		before, after, _ := strings.Cut(line, " - ")
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(kind) < 3 || isUnified && kind[0] != "cgroup2" || !isUnified && (kind[0] != "cgroup" || !hasMemory(kind[2])) {
			continue
		}
		within, isBelow := strings.CutPrefix(group+"/", strings.TrimSuffix(unescape(place[3]), "/")+"/")
		if !isBelow || strings.HasPrefix(within, "../") {
			continue
		}
		for own := path.Clean("/" + within); ; own = path.Dir(own) {
			found = append(found, path.Join(unescape(place[4]), own)[1:])
			if own == "/" {
				break
			}
		}
	}
	return found
}

func (v version) room(root fs.FS, group string) float64 {
	limit := field(readIn(root, path.Join(group, v.limit)), "")
	if !(limit < 0x1p62) { // no file, "max", or version 1's way to say that
		return math.Inf(1)
	}
	used, counts := field(readIn(root, path.Join(group, v.usage)), ""), "\n"+readIn(root, path.Join(group, "memory.stat"))
	for _, name := range v.reclaimable {
		if bytes := field(counts, "\n"+name+" "); bytes > 0 {
			used -= bytes
		}
	}
	if used > 0 {
		return limit - used
	}
	return limit
}

func readIn(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name) // a missing file states no limit
	return string(text)
}
