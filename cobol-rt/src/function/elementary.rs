//! Roots, logarithms, exponentials and trigonometry.

use super::{or_zero, whole};
use crate::number::transcendental;
use crate::{Number, Numeric};

/// `E`: the base of natural logarithms.
pub fn e() -> Number {
    exp(whole(1))
}

/// `PI`.
pub fn pi() -> Number {
    transcendental::pi()
}

/// `EXP`: e to a power. A result too large to hold is undefined, so that storing it is a size error.
pub fn exp(exponent: impl Numeric) -> Number {
    transcendental::exp(exponent.number())
}

/// `EXP10`: ten to a power.
pub fn exp10(exponent: impl Numeric) -> Number {
    let exponent = exponent.number().trimmed();
    if exponent.scale <= 0 && exponent < 0 {
        return Number::new(1, 1).pow(-exponent);
    }
    whole(10).pow(exponent)
}

/// `SQRT`: the square root; zero for a negative value.
pub fn sqrt(value: impl Numeric) -> Number {
    or_zero(transcendental::sqrt(value.number()))
}

/// `LOG`: the natural logarithm; zero unless the value is positive.
pub fn log(value: impl Numeric) -> Number {
    or_zero(transcendental::ln(value.number()))
}

/// `LOG10`: the logarithm to base ten; zero unless the value is positive.
pub fn log10(value: impl Numeric) -> Number {
    or_zero(transcendental::log10(value.number()))
}

/// `SIN`: the sine.
pub fn sin(radians: impl Numeric) -> Number {
    or_zero(transcendental::sin(radians.number()))
}

/// `COS`: the cosine.
pub fn cos(radians: impl Numeric) -> Number {
    or_zero(transcendental::cos(radians.number()))
}

/// `TAN`: the tangent.
pub fn tan(radians: impl Numeric) -> Number {
    or_zero(transcendental::tan(radians.number()))
}

/// `ASIN`: the arcsine in radians; zero outside -1 to 1.
pub fn asin(sine: impl Numeric) -> Number {
    or_zero(transcendental::asin(sine.number()))
}

/// `ACOS`: the arccosine in radians; zero outside -1 to 1.
pub fn acos(cosine: impl Numeric) -> Number {
    or_zero(transcendental::acos(cosine.number()))
}

/// `ATAN`: the arctangent in radians.
pub fn atan(tangent: impl Numeric) -> Number {
    or_zero(transcendental::atan(tangent.number()))
}

/// `ATAN2`: the angle of the point (`x`, `y`), in radians.
pub fn atan2(y: impl Numeric, x: impl Numeric) -> Number {
    let angle = y.number().to_float().atan2(x.number().to_float());
    super::numval(format!("{angle:.17}").as_bytes(), false)
}
