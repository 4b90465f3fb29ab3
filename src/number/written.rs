//! Numbers as a person types them in a file or a command: `3`, `0.5` or `1/3`.

use std::num::ParseFloatError;

use super::exact::exact;

/// The result may be infinite or NaN.
pub fn parse(text: &str) -> Result<f64, ParseFloatError> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Ok(numerator.trim().parse::<f64>()? / denominator.trim().parse::<f64>()?)
}

/// A short spelling that [`parse`] reads as this very number.
pub fn show(value: f64) -> String {
    let decimal = value.to_string();
    if decimal.len() <= 12 {
        return decimal;
    }
    let fraction = exact(value).to_string();
    if fraction.len() <= 10 && parse(&fraction) == Ok(value) { fraction } else { format!("{value:?}") }
}
