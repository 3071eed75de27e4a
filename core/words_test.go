package core

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStatusAndMethodPrintAsWords(t *testing.T) {
	assert.Equal(t, "optimal approximate limit infeasible Status(-1)", fmt.Sprint(Optimal, Approximate, Limit, Infeasible, Status(-1)))
	assert.Equal(t, "auto auction exact rounds unfold pricing Method(6)", fmt.Sprint(Auto, Auction, Exact, Rounds, Unfold, Pricing, Method(6)))
}
