//! Random numbers that belong to whoever they are drawn for.
//!
//! No draw takes its turn from a shared stream. Each has a stream of its own, named by the seed, its
//! owner and its place, so it stays put when agents or other draws come and go.

use super::operator::Draw;
use crate::number::Dice;

/// The name of a stream, as a hash. The standard library's hashes may change between releases.
#[derive(Clone, Copy, Debug)]
pub struct Lot(u64);

impl Lot {
    pub fn new(seed: u64) -> Self {
        Self(0).numbered(seed)
    }

    /// One round of SplitMix64 (Steele, Lea and Flood, 2014).
    pub fn numbered(self, number: u64) -> Self {
        let mixed = (self.0 ^ number).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(mixed ^ (mixed >> 31))
    }

    pub fn named(self, name: &str) -> Self {
        name.bytes().fold(self.numbered(name.len() as u64), |lot, byte| lot.numbered(byte.into()))
    }

    /// `Err` says what the two arguments lack.
    pub(super) fn draw(self, draw: Draw, [a, b]: [f64; 2]) -> Result<f64, &'static str> {
        /// Beyond this, not every whole number is an `f64`.
        const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;
        let mut dice = Dice::new(self.0);
        match draw {
            Draw::Uniform | Draw::Integer if a > b => Err("needs its lower end first"),
            Draw::Uniform => Ok(a + (b - a) * dice.fraction()),
            Draw::Integer if [a, b].iter().any(|end| end.fract() != 0.0 || end.abs() > LARGEST_WHOLE) => {
                Err("needs whole numbers of at most 15 digits")
            }
            Draw::Integer => Ok(dice.between(a as i64, b as i64) as f64),
            Draw::Normal if b < 0.0 => Err("needs a standard deviation of 0 or more"),
            // Box and Muller's transform. Unlike the system's functions, libm's are the same everywhere.
            Draw::Normal => {
                let radius = (-2.0 * libm::log(1.0 - dice.fraction())).sqrt();
                Ok(a + b * radius * libm::cos(std::f64::consts::TAU * dice.fraction()))
            }
        }
    }
}
