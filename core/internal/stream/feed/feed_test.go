package feed

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPackedTextsAreEqualOnlyIfTheTextsAre(t *testing.T) {
	var given []string
	for length := range 20 {
		for changed := -1; changed < length; changed++ {
			text := make([]byte, length)
			if changed >= 0 {
				text[changed] = 1
			}
			given = append(given, string(text))
		}
	}
	var keys Keys
	keys.texts.view(append(given, given...))
	numbers, _ := number(2*len(given), &keys)
	for i, own := range numbers {
		require.EqualValues(t, 1+i%len(given), own)
	}
}
