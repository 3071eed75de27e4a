package pairs

import "sort"

// Finder goes from the caller's positions back to a table's entries.
type Finder struct {
	table Table
	ids   []int32 // by column, for points that a tree has reordered
}

func NewFinder(table Table) Finder {
	f := Finder{table: table}
	if p, ok := table.(*Points); ok {
		f.ids = make([]int32, len(p.columns))
		for id, column := range p.columns {
			f.ids[column] = int32(id)
		}
	}
	return f
}

// ID finds a position among a row's entries.
func (f Finder) ID(row int, position int64) (id int32, found bool) {
	if direct, ok := f.table.(interface {
		idOf(int, int64) (int32, bool)
	}); ok {
		return direct.idOf(row, position)
	}
	width := len(f.table.Columns(row))
	if f.ids != nil {
		column := position - int64(row)*int64(width)
		if column < 0 || column >= int64(width) {
			return 0, false
		}
		return f.ids[column], true
	}
	at := sort.Search(width, func(id int) bool { return f.table.Position(row, int32(id)) >= position })
	return int32(at), at < width && f.table.Position(row, int32(at)) == position
}
