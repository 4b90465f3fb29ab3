//! The slacks of a whole row at once, in loops that the compiler turns into vector instructions.

const LANES: usize = 16;

/// A number of which several fit in a vector.
pub trait Lane: Copy + Default + PartialOrd + Into<f64> {
    /// Infinity becomes a number that no rise reaches.
    fn of(value: f64) -> Self;

    fn slack(keeps: Self, price: Self, surplus: Self) -> Self;
}

impl Lane for f64 {
    fn of(value: f64) -> Self {
        value
    }

    fn slack(keeps: Self, price: Self, surplus: Self) -> Self {
        keeps + price - surplus
    }
}

impl Lane for i16 {
    fn of(value: f64) -> Self {
        value as Self
    }

    fn slack(keeps: Self, price: Self, surplus: Self) -> Self {
        price.saturating_add(keeps.saturating_sub(surplus))
    }
}

/// `f64::min` looks after NaN, and so is not one instruction.
fn lower<T: Lane>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// The slack of every hospital, for a market in which every pair has a surplus.
#[derive(Clone, Debug, Default)]
pub struct DenseSlacks<T> {
    /// As the turn began, and infinite once the hospital is demanded.
    prices: Vec<T>,
    slacks: Vec<T>,
    least: T,
}

impl<T: Lane> DenseSlacks<T> {
    pub fn begin(&mut self, prices: &[f64]) {
        self.least = T::of(f64::INFINITY);
        self.prices = prices.iter().map(|&price| T::of(price)).collect();
        self.slacks = vec![self.least; prices.len()];
    }

    pub fn offer(&mut self, keeps: f64, surpluses: &[T]) {
        let (keeps, far) = (T::of(keeps), T::of(f64::INFINITY));
        for ((slack, &price), &surplus) in self.slacks.iter_mut().zip(&self.prices).zip(surpluses) {
            *slack = lower(*slack, T::slack(keeps, price, surplus));
        }
        let ((chunks, rest), mut least) = (self.slacks.as_chunks::<LANES>(), [far; LANES]);
        for chunk in chunks {
            (0..LANES).for_each(|lane| least[lane] = lower(least[lane], chunk[lane]));
        }
        self.least = least.iter().chain(rest).copied().fold(far, lower);
    }

    pub fn least(&self) -> f64 {
        self.least.into()
    }

    pub fn drain_within(&mut self, rise: f64, mut arrive: impl FnMut(usize) -> bool) {
        let (rise, far) = (T::of(rise), T::of(f64::INFINITY));
        if self.least > rise {
            return;
        }
        // A row is offered before the next look, since every hospital drained is full.
        self.least = far;
        let has_any = |chunk: &[T; LANES]| chunk.iter().fold(false, |any, &slack| any | (slack <= rise));
        for start in (0..self.slacks.len()).step_by(LANES) {
            if !self.slacks[start..].first_chunk().is_none_or(has_any) {
                continue;
            }
            for place in start..self.slacks.len().min(start + LANES) {
                if self.slacks[place] <= rise {
                    (self.slacks[place], self.prices[place]) = (far, far);
                    if !arrive(place) {
                        return;
                    }
                }
            }
        }
    }
}
