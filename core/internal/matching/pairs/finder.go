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

// ID takes the position of one of the caller's entries, and its row. A sparse table may have dropped it.
func (f Finder) ID(row int, position int64) (id int32, found bool) {
	if grid, ok := f.table.(interface{ idOf(int64) int32 }); ok {
		return grid.idOf(position), true
	}
	width := len(f.table.Columns(row))
	if f.ids != nil {
		return f.ids[position-int64(row)*int64(width)], true
	}
	at := sort.Search(width, func(id int) bool { return f.table.Position(row, int32(id)) >= position })
	return int32(at), at < width && f.table.Position(row, int32(at)) == position
}
