//! Numbers as a person writes them.

use super::Tolerance;

/// The largest numerator and denominator of a fraction. Nobody can tell at a glance how large 79/30 is.
const SINGLE_DIGITS: [u32; 2] = [9, 9];
/// The same for a chance, which is plainly below 1, and for a file, where to be exact matters more.
const ANY_SHORT: [u32; 2] = [199, 60];

/// Writes the payoffs of one market: `3.5`, `1/3`, or `≈1.414` when digits had to be dropped.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    tolerance: Tolerance,
    /// Decimal places of a rounded number: enough to see a hundredth of ε.
    places: usize,
    largest_fraction: [u32; 2],
}

impl Numbers {
    pub fn new(tolerance: Tolerance, epsilon: f64) -> Self {
        let places = (2.0 - (epsilon.log10() + 1e-9).floor()).clamp(2.0, 120.0) as usize;
        Self { tolerance, places, largest_fraction: SINGLE_DIGITS }
    }

    /// For numbers that stand side by side, where `7/3` beside `≈2.4` could not be compared.
    pub fn in_decimals(self) -> Self {
        Self { largest_fraction: [0; 2], ..self }
    }

    pub fn with_longer_fractions(self) -> Self {
        Self { largest_fraction: ANY_SHORT, ..self }
    }

    pub fn show(self, value: f64) -> String {
        if value.is_nan() {
            return "undefined".to_owned();
        } else if !value.is_finite() {
            return if value < 0.0 { "-∞" } else { "∞" }.to_owned();
        }
        let decimal = |places: usize| {
            let text = format!("{value:.places$}");
            let back = text.parse().unwrap_or(value);
            (trimmed(&text), self.tolerance.same(back, value))
        };
        let (rounded, is_exact) = decimal(self.places);
        if is_exact {
            return rounded;
        }
        match (decimal(self.places + 2), self.fraction(value)) {
            ((longer, true), _) => longer,
            (_, Some(fraction)) => fraction,
            _ => format!("≈{rounded}"),
        }
    }

    /// With its sign, for gains and losses.
    pub fn signed(self, value: f64) -> String {
        let text = self.show(value);
        match text.strip_prefix('≈') {
            _ if text == "0" || text.contains('-') => text,
            Some(digits) => format!("≈+{digits}"),
            None => format!("+{text}"),
        }
    }

    fn fraction(self, value: f64) -> Option<String> {
        let [most_above, most_below] = self.largest_fraction;
        (3..=most_below).find_map(|denominator| {
            let numerator = (value * f64::from(denominator)).round();
            let fits = self.tolerance.same(numerator / f64::from(denominator), value);
            (fits && numerator.abs() <= f64::from(most_above)).then(|| format!("{numerator}/{denominator}"))
        })
    }
}

/// A probability, a weight or a speed.
pub fn share(value: f64) -> String {
    Numbers::new(Tolerance::SHARES, 0.1).with_longer_fractions().show(value)
}

/// A number of any size and no known precision, such as a trait: to four digits, or to a whole number.
pub fn brief(value: f64) -> String {
    let places = (3.0 - value.abs().log10().floor()).clamp(1.0, 60.0) as usize;
    Numbers { tolerance: Tolerance::rounding(value.abs()), places, largest_fraction: SINGLE_DIGITS }.show(value)
}

/// Rounded to so many significant digits, of which there must be one at least.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A number with few digits, well inside the range between these two.
pub fn roundest(low: f64, high: f64) -> f64 {
    let (middle, leeway) = ((low + high) / 2.0, (high - low) / 3.0);
    [0.0]
        .into_iter()
        .chain((1..=15).map(|digits| significant(middle, digits)))
        .find(|round| (round - middle).abs() < leeway)
        .unwrap_or(middle)
}

fn trimmed(decimal: &str) -> String {
    match decimal.trim_end_matches('0').trim_end_matches('.') {
        "-0" | "" => "0".to_owned(),
        text => text.to_owned(),
    }
}

/// An estimate, to two significant digits.
pub fn rough(value: f64) -> String {
    match significant(value, 2) {
        large if large >= 1000.0 => crate::text::grouped(large as u64),
        small => small.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_as_a_person_writes() {
        let numbers = Numbers::new(Tolerance::for_market(100.0, 0.1), 0.1);
        for (value, text) in [
            (3.499_999_999_999_9, "3.5"),
            (-0.0, "0"),
            (-1e-15, "0"),
            (100.0, "100"),
            (1.0 / 3.0, "1/3"),
            (-4.0 / 7.0, "-4/7"),
            (79.0 / 30.0, "≈2.633"),
            (0.03125, "0.03125"),
            (2f64.sqrt(), "≈1.414"),
        ] {
            assert_eq!(numbers.show(value), text);
        }
        assert_eq!(numbers.signed(0.5), "+0.5");
        assert_eq!(numbers.signed(-0.5), "-0.5");
    }

    #[test]
    fn small_units_keep_their_digits() {
        let numbers = Numbers::new(Tolerance::for_market(1e-5, 1e-7), 1e-7);
        assert_eq!(numbers.show(3.5e-6), "0.0000035");
    }

    #[test]
    fn tidying_removes_only_noise() {
        let tolerance = Tolerance::for_market(10.0, 0.1);
        assert_eq!(tolerance.tidy(0.1 + 0.2), 0.3);
        assert_eq!(tolerance.tidy(1.0 / 3.0), 1.0 / 3.0);
        assert!(tolerance.tidy(-1e-17).is_sign_positive());
    }
}
