package fault

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAMessageAndItsFieldsHaveTheSameNumbers(t *testing.T) {
	err := Invalid("rows", "%d %d %d %3d %.1f %v", Element(1), Row(int32(2)), Column(int64(3)), Item(4), Value(5.5), Limit(6))
	require.EqualError(t, err, "1 2 3   4 5.5 6")
	require.ErrorIs(t, err, ErrInvalid)
	require.NotErrorIs(t, err, ErrLimit)
	require.Equal(t, Details{"rows", 1, 2, 3, 4, 5.5, 6}, DetailsOf(fmt.Errorf("wrapped: %w", err)))
}

func TestACausePassesOnTheFieldsThatAreNotGivenAnew(t *testing.T) {
	cause := Invalid("rows", "%d %d %d %d", Row(1), Item(2), Value(3), Limit(4))
	require.Equal(t, Details{"rows", -1, 1, -1, 7, 3, 4}, DetailsOf(PastLimit("", "%d: %v", Item(7), cause)))
	require.Equal(t, "size", DetailsOf(PastLimit("size", "%v", cause)).Argument)
	require.Equal(t, "{ -1 -1 -1 -1 NaN NaN}", fmt.Sprint(DetailsOf(errors.New("foreign"))))
}

func TestCatchTakesOnlyAborts(t *testing.T) {
	require.NoError(t, Catch(func() { require.Equal(t, 1, Must(1, nil)) }))
	require.Equal(t, ErrMemory, Catch(func() { Must(1, ErrMemory) }))
	require.PanicsWithValue(t, ErrMemory, func() { _ = Catch(func() { panic(ErrMemory) }) })
}
