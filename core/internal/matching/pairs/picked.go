package pairs

// Picked is some of the rows of a table in which every row has all columns.
type Picked struct {
	Table
	Rows []int32
}

func (p *Picked) Shape() (rows, columns int) {
	_, columns = p.Table.Shape()
	return len(p.Rows), columns
}

func (p *Picked) Entries() int64 {
	rows, columns := p.Shape()
	return int64(rows) * int64(columns)
}

func (p *Picked) Describe(row int, arcs []Arc)     { p.Table.Describe(int(p.Rows[row]), arcs) }
func (p *Picked) Position(row int, id int32) int64 { return p.Table.Position(int(p.Rows[row]), id) }
func (p *Picked) Integer(row int, id int32) int64  { return p.Table.Integer(int(p.Rows[row]), id) }

func (p *Picked) price(s *Scanner, row, from, to int, prices []float64) {
	p.Table.price(s, int(p.Rows[row]), from, to, prices)
}
