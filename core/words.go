package core

import "fmt"

// String is the word that Python and the command use, such as "optimal".
func (s Status) String() string {
	return word("Status", int(s), "optimal", "approximate", "limit", "infeasible")
}

// String is the word that Python and the command use, such as "auction".
func (m Method) String() string {
	return word("Method", int(m), "auto", "auction", "exact", "rounds", "unfold", "pricing")
}

func word(kind string, value int, words ...string) string {
	if value < 0 || value >= len(words) {
		return fmt.Sprintf("%s(%d)", kind, value)
	}
	return words[value]
}
