package wide

// Weight is either kind of weight.
type Weight interface{ int64 | float64 }

// Number is a type that weights may be stored in.
type Number interface {
	float32 | float64 | int32 | int64
}

func IsInteger[T Number]() bool   { return T(1)/2 == 0 }
func IsFinite[T Number](x T) bool { return x-x == 0 }

// AddTo adds a number of any type without rounding it.
func AddTo[T Number](sum *Real, x T) {
	if IsInteger[T]() {
		sum.AddInteger(int64(x))
	} else {
		sum.Add(float64(x))
	}
}

// Rounded gives a sum as a weight, if it fits one.
func Rounded[W Weight](sum *Real) (weight W, fits bool) {
	if IsInteger[W]() {
		whole, fits := sum.Integer()
		return W(whole), fits
	}
	return W(sum.Float()), IsFinite(sum.Float())
}

// Negate changes the sign of each value, and returns them. It makes no minus zero.
func Negate[W Weight](values []W) []W {
	for i, value := range values {
		values[i] = 0 - value
	}
	return values
}

// Total is the exact weight of a set.
func Total[W Weight](weights []W, set []int32) *Real {
	sum := new(Real)
	for _, e := range set {
		AddTo(sum, weights[e])
	}
	return sum
}

// Convert copies numbers into another type. It keeps nil.
func Convert[To, From Number](values []From) []To {
	if values == nil {
		return nil
	}
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = To(value)
	}
	return converted
}
