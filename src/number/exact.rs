//! Exact rationals, for the two jobs where rounding gives wrong answers: listing Nash equilibria
//! and the roommates market procedure.

use dashu_int::{IBig, UBig};

use super::Tolerance;

pub type Rational = dashu_ratio::RBig;

/// Decimals this short survive a trip through `f64`, so they are what the user typed.
const TYPED_DIGITS: usize = 15;

/// The number a person meant by `value`: 0.1 is 1/10, and 0.333… is 1/3.
pub fn exact(value: f64) -> Rational {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        return Rational::from(value as i64);
    }
    typed_decimal(value).or_else(|| Rational::simplest_from_f64(value)).unwrap_or(Rational::ZERO)
}

/// The simplest fraction within `tolerance` of a computed value.
pub fn simplest_near(value: f64, tolerance: Tolerance) -> Rational {
    match [value - tolerance.gap(), value + tolerance.gap()].map(Rational::try_from) {
        [Ok(low), Ok(high)] if low < high => Rational::simplest_in(low, high),
        _ => exact(value),
    }
}

pub fn approximate(value: &Rational) -> f64 {
    value.to_f64().value()
}

fn typed_decimal(value: f64) -> Option<Rational> {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let digits = mantissa.replace('.', "");
    let length = digits.trim_start_matches('-').len();
    if length > TYPED_DIGITS {
        return None;
    }
    let whole = IBig::from(digits.parse::<i64>().ok()?);
    let shift = exponent.parse::<i32>().ok()? + 1 - length as i32;
    let power = UBig::from(10u8).pow(shift.unsigned_abs() as usize);
    Some(if shift < 0 { Rational::from_parts(whole, power) } else { Rational::from(whole * power) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recovers_what_was_typed() {
        for (value, text) in [
            (0.1, "1/10"),
            (-2.5, "-5/2"),
            (1.0 / 3.0, "1/3"),
            (-24.0 / 7.0, "-24/7"),
            (1e-7, "1/10000000"),
            (3e15, "3000000000000000"),
            (0.0, "0"),
        ] {
            assert_eq!(exact(value).to_string(), text);
            assert_eq!(approximate(&exact(value)), value);
        }
    }
}
