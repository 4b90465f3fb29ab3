//! The parameter that two keys move, and how far a press moves it.

use crate::market::Market;
use crate::workbench::Way;

#[derive(Default)]
pub struct Dial {
    /// Its place among the market's parameters.
    chosen: usize,
    /// The power of ten of a notch, and the value that the last press gave. While that value stands, so does
    /// the notch: 0.9 goes to 1 and then to 1.1.
    last: Option<(i32, f64)>,
}

impl Dial {
    pub fn choose(&mut self, index: usize) {
        if index != self.chosen {
            *self = Self { chosen: index, last: None };
        }
    }

    /// An edit of the file may have removed the one that was chosen.
    pub fn chosen(&self, market: &Market) -> usize {
        if self.chosen < market.parameters().len() { self.chosen } else { 0 }
    }

    /// The parameter, and its value one notch further. `None` if the market has none.
    pub fn turn(&mut self, way: Way, market: &Market) -> Option<(String, f64)> {
        let (name, value) = market.parameters().get(self.chosen(market))?;
        let power = self.last.filter(|last| last.1 == *value).map_or_else(|| notch(*value), |last| last.0);
        // Through decimal text, so that 0.2 and a notch is 0.3 exactly.
        let notches = (value / 10f64.powi(power)).round() + way.sign() as f64;
        let next = format!("{notches}e{power}").parse::<f64>().ok()? + 0.0;
        self.last = Some((power, next));
        Some((name.to_string(), next))
    }
}

/// The power of ten of a value's last digit, but of none past its second. A whole number under 100 has 1s.
fn notch(value: f64) -> i32 {
    let written = format!("{value:e}");
    let (digits, power) = written.split_once('e').unwrap_or_default();
    let first = power.parse::<i32>().unwrap_or(0);
    if digits.contains('.') || first > 0 { first - 1 } else { first }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_notch_suits_the_number() {
        for (value, power) in
            [(0.0, 0), (4.0, 0), (20.0, 0), (0.3, -1), (-2.5, -1), (0.25, -2), (1.0 / 3.0, -2), (50_000.0, 3)]
        {
            assert_eq!(super::notch(value), power, "{value}");
        }
    }
}
