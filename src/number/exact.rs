//! Exact rationals, for the two jobs where rounding gives wrong answers: listing Nash equilibria
//! and the roommates market procedure.

use dashu_int::{IBig, UBig};

use super::Tolerance;

pub type Rational = dashu_ratio::RBig;

/// Decimals this short survive a seek through `f64`, so they are what the user typed.
const TYPED_DIGITS: usize = 15;
/// Rounding noise is most unlikely to look as short as this.
const SHORT_DIGITS: usize = 12;

/// The number a person meant by `value`: 0.1 is 1/10, and 0.333… is 1/3.
pub fn exact(value: f64) -> Rational {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        return Rational::from(value as i64);
    }
    typed_decimal(value, TYPED_DIGITS).or_else(|| Rational::simplest_from_f64(value)).unwrap_or(Rational::ZERO)
}

/// Turns a family of numbers into rationals, so that sums and ratios that were meant to be equal
/// are equal.
pub struct Recovery {
    /// Set if the numbers carry rounding noise, as after a change of unit. Their ratios to this
    /// unit are then recovered instead.
    unit: Option<(f64, Rational)>,
}

impl Recovery {
    /// `unit` is one of the family, and is above zero unless they are all zero.
    pub fn of(mut values: impl Iterator<Item = f64>, unit: f64) -> Self {
        let is_short = |value: f64| {
            value.fract() == 0.0 && value.abs() < 1e12
                || typed_decimal(value, SHORT_DIGITS).is_some()
                || exact(value).to_string().len() <= SHORT_DIGITS
        };
        Self { unit: (!(is_short(unit) && values.all(is_short))).then(|| (unit, exact(unit))) }
    }

    pub fn given(&self, value: f64) -> Rational {
        match &self.unit {
            Some((unit, exact_unit)) => {
                simplest_near(value / unit, 8.0 * f64::EPSILON * (value / unit).abs()) * exact_unit
            }
            None => exact(value),
        }
    }

    /// A value worked out in a few operations from numbers of which `scale` is the largest.
    pub fn computed(&self, value: f64, scale: f64) -> Rational {
        simplest_near(value / scale, Tolerance::rounding(1.0).gap()) * self.given(scale)
    }
}

fn simplest_near(value: f64, gap: f64) -> Rational {
    match [value - gap, value + gap].map(Rational::try_from) {
        [Ok(low), Ok(high)] if low < high => Rational::simplest_in(low, high),
        _ => exact(value),
    }
}

pub fn approximate(value: &Rational) -> f64 {
    value.to_f64().value()
}

fn typed_decimal(value: f64, most_digits: usize) -> Option<Rational> {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let digits = mantissa.replace('.', "");
    let length = digits.trim_start_matches('-').len();
    if length > most_digits {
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
