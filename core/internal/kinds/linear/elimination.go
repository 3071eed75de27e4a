package linear

import "matroidint/core/internal/system/memory"

// elimination makes [factors] of a matrix that is not singular. It takes rows and columns with a single
// entry first, which cause no fill, and then the shortest row of the shortest column (after Markowitz).
type elimination struct {
	*factors
	columns             [][]term  // entries in eliminated rows stay, as the upper triangle
	crossing            [][]int32 // by row: the columns that have had an entry in it
	inRow, inColumn     []int32   // the entries that are left
	rowStep, columnStep []int32   // or free
	rowAt, columnAt     []int32   // by step
	touched             []int32   // by column: the last step, plus one
	singles             []int32   // columns, and rows as their complements
	left                []int32   // holds every column that is left
	position            []int32   // by row: its place in the column at hand, plus one
	room                reserve
}

func newElimination(f *factors, n int) *elimination {
	numbers := func() []int32 { return make([]int32, n) }
	return &elimination{factors: f, columns: make([][]term, n), crossing: make([][]int32, n), inRow: numbers(), inColumn: numbers(),
		rowStep: numbers(), rowAt: numbers(), columnAt: numbers(), columnStep: numbers(), touched: numbers(), position: numbers()}
}

// run uses up the columns.
func (g *elimination) run() {
	before := g.meter.Work
	g.prepare()
	for step := range int32(len(g.columns)) {
		row, column := g.choose()
		g.eliminate(step, row, column)
	}
	for _, triangle := range [...]*lists{&g.lower, &g.upper} {
		for i := range triangle.terms {
			triangle.terms[i].at = g.rowStep[triangle.terms[i].at]
		}
	}
	g.cost, g.drag = termsPerWork*int(g.meter.Work-before), 0
}

func (g *elimination) prepare() {
	g.lower.reset()
	g.upper.reset()
	g.others.reset()
	g.lowerRows.start, g.upperRows.start, g.inverses, g.replaced = g.lowerRows.start[:0], g.upperRows.start[:0], g.inverses[:0], g.replaced[:0]
	g.singles, g.left, g.room = g.singles[:0], g.left[:0], reserve{}
	for row := range g.crossing {
		g.crossing[row] = g.crossing[row][:0]
	}
	for column, terms := range g.columns {
		for _, t := range terms {
			g.crossing[t.at] = append(g.crossing[t.at], int32(column))
		}
		g.meter.Spend(len(terms))
	}
	for i := range int32(len(g.columns)) {
		g.inRow[i], g.inColumn[i], g.rowStep[i], g.columnStep[i], g.touched[i] = 0, 0, free, free, 0
		g.countInColumn(i, int32(len(g.columns[i])))
		g.countInRow(i, int32(len(g.crossing[i])))
		g.left = append(g.left, i)
	}
}

func (g *elimination) countInRow(row, change int32) {
	g.inRow[row] += change
	if g.inRow[row] == 1 {
		g.singles = append(g.singles, ^row)
	}
}

func (g *elimination) countInColumn(column, change int32) {
	g.inColumn[column] += change
	if g.inColumn[column] == 1 {
		g.singles = append(g.singles, column)
	}
}

// choose gives the next pivot's row and column.
func (g *elimination) choose() (int32, int32) {
	for len(g.singles) > 0 {
		single := g.singles[len(g.singles)-1]
		g.singles = g.singles[:len(g.singles)-1]
		if single >= 0 && g.columnStep[single] == free && g.inColumn[single] == 1 {
			return g.shortestRow(single), single
		}
		if row := ^single; single < 0 && g.rowStep[row] == free && g.inRow[row] == 1 {
			for _, column := range g.crossing[row] {
				if g.columnStep[column] == free && find(g.columns[column], row) >= 0 {
					return row, column
				}
			}
		}
	}
	column := int32(free)
	for i := 0; i < len(g.left) && (column == free || g.inColumn[column] > 2); g.meter.Spend(i & 1) {
		own := g.left[i]
		if g.columnStep[own] != free {
			g.left[i], g.left = g.left[len(g.left)-1], g.left[:len(g.left)-1]
			continue
		}
		if column == free || g.inColumn[own] < g.inColumn[column] {
			column = own
		}
		i++
	}
	return g.shortestRow(column), column
}

func (g *elimination) shortestRow(column int32) int32 {
	row := int32(free)
	for _, t := range g.columns[column] {
		if g.rowStep[t.at] == free && (row == free || g.inRow[t.at] < g.inRow[row]) {
			row = t.at
		}
	}
	return row
}

func (g *elimination) eliminate(step, row, column int32) {
	terms := g.columns[column]
	inverse := g.invert(terms[find(terms, row)].value)
	for _, t := range terms {
		if g.rowStep[t.at] != free {
			g.upper.terms = append(g.upper.terms, t)
		} else if t.at != row {
			g.lower.terms = append(g.lower.terms, term{t.at, g.multiply(t.value, inverse)})
			g.countInRow(t.at, -1)
		}
	}
	g.lower.close()
	g.upper.close()
	g.rowStep[row], g.columnStep[column], g.rowAt[step], g.columnAt[step] = step, step, row, column
	g.inverses = append(g.inverses, inverse)
	g.meter.Spend(4 + len(terms))
	for _, other := range g.crossing[row] {
		if g.columnStep[other] != free || g.touched[other] == step+1 {
			continue
		}
		g.touched[other] = step + 1
		if at := find(g.columns[other], row); at >= 0 {
			g.countInColumn(other, g.reduce(other, g.columns[other][at].value, g.lower.of(step))-1)
		}
	}
}

// reduce takes a multiple of some terms from a column, and returns how many entries it gains.
func (g *elimination) reduce(column int32, factor uint64, terms []term) int32 {
	own := g.columns[column]
	g.meter.Spend(1 + (len(own)+len(terms))/2)
	if len(terms) == 0 {
		return 0
	}
	for i, t := range own {
		g.position[t.at] = int32(i + 1)
	}
	for _, t := range terms {
		if g.position[t.at] == 0 {
			own, g.position[t.at], g.crossing[t.at] = append(own, term{t.at, 0}), int32(len(own)+1), append(g.crossing[t.at], column)
			g.countInRow(t.at, 1)
			g.room.take(2)
		}
		entry := &own[g.position[t.at]-1].value
		*entry = g.subtract(*entry, g.multiply(factor, t.value))
	}
	kept := own[:0]
	for _, t := range own {
		g.position[t.at] = 0
		if t.value != 0 {
			kept = append(kept, t)
		} else {
			g.countInRow(t.at, -1)
		}
	}
	gained := len(kept) - len(g.columns[column])
	g.columns[column] = kept
	return int32(gained)
}

// reserve asks for memory ahead of the fill, whose extent nobody can tell beforehand.
type reserve struct{ used, granted int }

func (r *reserve) take(terms int) {
	r.used += terms
	if r.used > r.granted {
		r.granted = max(leastFill, r.used+r.used/2)
		memory.Require("the fill of a sparse matrix", bytesPerTerm*float64(r.granted-r.used))
	}
}
