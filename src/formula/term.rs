//! What is left of a formula once its names have numbers: a function of a couple's actions.

/// Every operation is one of these few, so that each [`Arithmetic`] has few to give.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Constant(f64),
    Action(usize),
    Sum(Box<[Self; 2]>),
    Scaled(f64, Box<Self>),
    Product(Box<[Self; 2]>),
    Of(Curve, Box<Self>),
    Abs(Box<Self>),
    Max(Box<[Self; 2]>),
}

/// A function of one number. Wherever it is unbroken, its third derivative keeps one sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Exp,
    Ln,
    Power(f64),
}

/// A way to work out a term: with plain numbers, say, or with ranges of them.
pub trait Arithmetic {
    type Value;

    fn constant(&mut self, value: f64) -> Self::Value;
    fn action(&mut self, index: usize) -> Self::Value;
    fn sum(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn scaled(&mut self, factor: f64, a: Self::Value) -> Self::Value;
    fn product(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn of(&mut self, curve: Curve, a: Self::Value) -> Self::Value;
    fn abs(&mut self, a: Self::Value) -> Self::Value;
    fn max(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;
}

impl Curve {
    /// Whether it has no value below 0.
    pub fn starts_at_zero(self) -> bool {
        match self {
            Self::Exp => false,
            Self::Ln => true,
            Self::Power(power) => power.fract() != 0.0,
        }
    }

    /// libm gives the same digits on every platform, and so the same run.
    pub fn at(self, x: f64) -> f64 {
        match self {
            Self::Exp => libm::exp(x),
            Self::Ln => libm::log(x),
            Self::Power(2.0) => x * x,
            Self::Power(1.0) => x,
            Self::Power(0.5) => x.sqrt(),
            Self::Power(-1.0) => 1.0 / x,
            Self::Power(power) => libm::pow(x, power),
        }
    }

    /// A unit u, and the first three terms of the series for the value at x + u·t. In units of x itself, no
    /// derivative is too small to hold, as the second of 1/x is at 1e110.
    pub fn expansion(self, x: f64) -> (f64, [f64; 3]) {
        let value = self.at(x);
        match self {
            Self::Exp => (1.0, [value, value, value / 2.0]),
            Self::Ln => (x, [value, 1.0, -0.5]),
            Self::Power(2.0) => (1.0, [value, 2.0 * x, 1.0]),
            Self::Power(power) if x == 0.0 && power > 2.0 => (1.0, [0.0; 3]),
            Self::Power(power) => (x, [value, power * value, power * (power - 1.0) / 2.0 * value]),
        }
    }
}

impl Term {
    pub fn work_out<A: Arithmetic>(&self, with: &mut A) -> A::Value {
        match self {
            Self::Constant(value) => with.constant(*value),
            Self::Action(index) => with.action(*index),
            Self::Scaled(factor, inner) => {
                let inner = inner.work_out(with);
                with.scaled(*factor, inner)
            }
            Self::Of(curve, inner) => {
                let inner = inner.work_out(with);
                with.of(*curve, inner)
            }
            Self::Abs(inner) => {
                let inner = inner.work_out(with);
                with.abs(inner)
            }
            Self::Sum(both) | Self::Product(both) | Self::Max(both) => {
                let (a, b) = (both[0].work_out(with), both[1].work_out(with));
                match self {
                    Self::Sum(_) => with.sum(a, b),
                    Self::Product(_) => with.product(a, b),
                    _ => with.max(a, b),
                }
            }
        }
    }

    /// Its value at these actions.
    pub fn at(&self, actions: &[f64]) -> f64 {
        self.work_out(&mut Plain(actions))
    }

    /// Whether this action can make any difference to it.
    pub fn heeds(&self, action: usize) -> bool {
        match self {
            Self::Constant(_) | Self::Scaled(0.0, _) => false,
            Self::Action(own) => *own == action,
            Self::Scaled(_, inner) | Self::Of(_, inner) | Self::Abs(inner) => inner.heeds(action),
            Self::Product(both) if both.iter().any(|factor| matches!(factor, Self::Scaled(0.0, _))) => false,
            Self::Sum(both) | Self::Product(both) | Self::Max(both) => both.iter().any(|part| part.heeds(action)),
        }
    }

    pub fn as_constant(&self) -> Option<f64> {
        if let Self::Constant(value) = *self { Some(value) } else { None }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self::Sum(Box::new([self, other]))
    }

    pub(super) fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(a), Self::Constant(b)) => Self::Constant(a * b),
            (Self::Constant(-1.0), Self::Scaled(factor, inner)) => Self::Scaled(-factor, inner),
            (Self::Constant(factor), inner) | (inner, Self::Constant(factor)) => Self::Scaled(factor, Box::new(inner)),
            (a, b) if a == b => a.through(Curve::Power(2.0)),
            (a, b) => Self::Product(Box::new([a, b])),
        }
    }

    pub(super) fn negated(self) -> Self {
        Self::Constant(-1.0).times(self)
    }

    pub(super) fn through(self, curve: Curve) -> Self {
        match (self, curve) {
            (Self::Constant(value), _) => Self::Constant(curve.at(value)),
            // The base is kept, since it too must have a value.
            (inner, Curve::Power(0.0)) => Self::Constant(1.0).plus(Self::Constant(0.0).times(inner)),
            (inner, Curve::Power(1.0)) => inner,
            // The third derivative of x⁴ changes sign at 0, but that of a square's square cannot.
            (inner, Curve::Power(power)) if power > 2.0 && power % 2.0 == 0.0 => {
                Self::Of(Curve::Power(power / 2.0), Box::new(inner.through(Curve::Power(2.0))))
            }
            (inner, _) => Self::Of(curve, Box::new(inner)),
        }
    }
}

/// Plain numbers, at these actions.
struct Plain<'a>(&'a [f64]);

impl Arithmetic for Plain<'_> {
    type Value = f64;

    fn constant(&mut self, value: f64) -> f64 {
        value
    }

    fn action(&mut self, index: usize) -> f64 {
        self.0[index]
    }

    fn sum(&mut self, a: f64, b: f64) -> f64 {
        a + b
    }

    fn scaled(&mut self, factor: f64, a: f64) -> f64 {
        factor * a
    }

    fn product(&mut self, a: f64, b: f64) -> f64 {
        a * b
    }

    /// Rounding can take a true 0 a hair below, as in `sqrt(0.3 - 3 * x)` at 0.1.
    fn of(&mut self, curve: Curve, a: f64) -> f64 {
        curve.at(if a < 0.0 && curve.starts_at_zero() { 0.0 } else { a })
    }

    fn abs(&mut self, a: f64) -> f64 {
        a.abs()
    }

    /// Unlike `f64::max`, it does not hide a NaN.
    fn max(&mut self, a: f64, b: f64) -> f64 {
        if a > b || a.is_nan() { a } else { b }
    }
}
