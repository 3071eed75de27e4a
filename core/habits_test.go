package core

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A header may name a value. Work that changes state has a line of its own.
func TestNoHeaderChangesState(t *testing.T) {
	var found []string
	files := token.NewFileSet()
	note := func(node ast.Node) bool {
		var header ast.Stmt
		switch own := node.(type) {
		case *ast.IfStmt:
			header = own.Init
		case *ast.SwitchStmt:
			header = own.Init
		}
		if assignment, ok := header.(*ast.AssignStmt); header != nil && (!ok || assignment.Tok != token.DEFINE) {
			found = append(found, files.Position(header.Pos()).String())
		}
		return true
	}
	for _, root := range []string{".", "../capi", "../fuzz", "../internal", "../tests"} {
		require.NoError(t, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".go") {
				ast.Inspect(must(parser.ParseFile(files, path, nil, 0)), note)
			}
			return err
		}))
	}
	require.Empty(t, found)
}
