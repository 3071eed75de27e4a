package fault

import (
	"errors"
	"fmt"
	"math"
)

// Details is core.Details, which documents it.
type Details struct {
	Argument                   string
	Element, Row, Column, Item int64
	Value, Limit               float64
}

type detailed struct {
	Details
	kind    error
	message string
}

func (e *detailed) Error() string { return e.message }
func (e *detailed) Unwrap() error { return e.kind }

// DetailsOf gives no field a value, unless the error came from [New].
func DetailsOf(err error) Details {
	if own, ok := errors.AsType[*detailed](err); ok {
		return own.Details
	}
	return Details{"", -1, -1, -1, -1, math.NaN(), math.NaN()}
}

// A Detail prints as its number does, so a message and its fields cannot disagree.
type Detail struct {
	number any
	note   func(*Details)
}

func (d Detail) Format(f fmt.State, verb rune) { fmt.Fprintf(f, fmt.FormatString(f, verb), d.number) }

type whole interface{ ~int | ~int32 | ~int64 }

func Element[N whole](n N) Detail { return Detail{n, func(d *Details) { d.Element = int64(n) }} }
func Row[N whole](n N) Detail     { return Detail{n, func(d *Details) { d.Row = int64(n) }} }
func Column[N whole](n N) Detail  { return Detail{n, func(d *Details) { d.Column = int64(n) }} }
func Item[N whole](n N) Detail    { return Detail{n, func(d *Details) { d.Item = int64(n) }} }
func Value[N whole | float64](n N) Detail {
	return Detail{n, func(d *Details) { d.Value = float64(n) }}
}
func Limit[N whole | float64](n N) Detail {
	return Detail{n, func(d *Details) { d.Limit = float64(n) }}
}
