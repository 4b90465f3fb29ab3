//! What a colour or a style means.

/// The meaning of a piece of text or a stroke. Nothing is told by its tone alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    Faint,
    #[default]
    Plain,
    Struck,
    Strong,
    First,
    Second,
    Good,
    Bad,
    Changed,
}
