//! The operations and functions that a formula may use.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Not,
    /// Which of less, equal and greater make it true.
    Compare([bool; 3]),
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
    Min,
    Max,
    Abs,
    Sqrt,
    Exp,
    Ln,
    If,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Draw {
    Uniform,
    Normal,
    Integer,
}

/// One number made of one for each doctor of a team.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregate {
    Sum,
    Mean,
    Lowest,
    Highest,
}

#[derive(Clone, Copy)]
pub enum Function {
    Plain(Operator),
    Random(Draw),
    OverTeam(Aggregate),
}

/// Each function's name, and its arguments. `…` stands for any number more.
pub const FUNCTIONS: [(&str, Function, &[&str]); 14] = [
    ("min", Function::Plain(Operator::Min), &["a", "b", "…"]),
    ("max", Function::Plain(Operator::Max), &["a", "b", "…"]),
    ("abs", Function::Plain(Operator::Abs), &["x"]),
    ("sqrt", Function::Plain(Operator::Sqrt), &["x"]),
    ("exp", Function::Plain(Operator::Exp), &["x"]),
    ("ln", Function::Plain(Operator::Ln), &["x"]),
    ("if", Function::Plain(Operator::If), &["test", "a", "b"]),
    ("uniform", Function::Random(Draw::Uniform), &["low", "high"]),
    ("normal", Function::Random(Draw::Normal), &["mean", "sd"]),
    ("integer", Function::Random(Draw::Integer), &["low", "high"]),
    ("sum", Function::OverTeam(Aggregate::Sum), &["trait"]),
    ("mean", Function::OverTeam(Aggregate::Mean), &["trait"]),
    ("lowest", Function::OverTeam(Aggregate::Lowest), &["trait"]),
    ("highest", Function::OverTeam(Aggregate::Highest), &["trait"]),
];

impl Operator {
    /// Those that need a team are left out, so a breakpoint may name an agent called `mean`.
    pub fn is_a_function(name: &str) -> bool {
        FUNCTIONS.iter().any(|function| function.0 == name && !matches!(function.1, Function::OverTeam(_)))
    }

    /// Whether its arguments are true or false.
    pub fn is_logical(self) -> bool {
        matches!(self, Self::Or | Self::And | Self::Not)
    }

    /// Whether its result is. True is 1, and false 0.
    pub fn is_a_test(self) -> bool {
        self.is_logical() || matches!(self, Self::Compare(_))
    }

    /// How tightly it holds its operands. As on paper, a minus sign holds less tightly than a power.
    pub(super) fn grip(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Not => 3,
            Self::Compare(_) => 4,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide => 6,
            Self::Negate => 7,
            Self::Power => 8,
            Self::Min | Self::Max | Self::Abs | Self::Sqrt | Self::Exp | Self::Ln | Self::If => 9,
        }
    }
}
