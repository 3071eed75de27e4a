package tests

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

func output(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	text, err := command.CombinedOutput()
	require.NoError(t, err, "%s\n%s", command, text)
	return string(text)
}

// runClient compiles a C or C++ program against the library with the sanitizers, runs it, and returns what it prints.
func runClient(t *testing.T, source string) string {
	t.Helper()
	compiler, standard := "cc", "-std=c99"
	if strings.HasSuffix(source, ".cpp") {
		compiler, standard = "c++", "-std=c++17"
	}
	program, libraries := filepath.Join(t.TempDir(), "client"), filepath.Dir(abi.Path())
	output(t, exec.Command(compiler, standard, "-Wall", "-Wextra", "-Wpedantic", "-Werror",
		"-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
		"-I", filepath.Join(abi.Root(), "include"), filepath.Join(abi.Root(), source), "-o", program,
		"-L", libraries, "-Wl,-rpath,"+libraries, "-lmatroidint"))
	return output(t, exec.Command(program))
}

func TestClients(t *testing.T) {
	for source, expected := range map[string]string{
		"examples/rainbow_forest.c":     "value 10, bound 10, edges 1 2 3\n",
		"examples/assignment.cpp":       "cost 5\nworker 0 does job 1\nworker 1 does job 0\nworker 2 does job 2\n",
		"examples/reviewers.c":          "affinity 32\npaper 0: reviewer 0\npaper 0: reviewer 1\npaper 1: reviewer 0\npaper 1: reviewer 2\n",
		"tests/clients/matching.cpp":    "ok\n",
		"examples/incremental_oracle.c": "value 17, bound 17\n",
		"examples/rigid_framework.c":    "price 345, bars 0-1 (A) 0-2 (A) 3-4 (A) 4-5 (A) 0-3 (B) 2-4 (B) 3-5 (B) 2-3 (C) 1-2 (C)\n",
		"tests/clients/fork.c":          "child refused, parent works\n",
		"tests/clients/throwing.cpp":    "ok\n",
		"tests/clients/questions.cpp":   "ok\n",
	} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			require.Equal(t, expected, runClient(t, source))
		})
	}
}
