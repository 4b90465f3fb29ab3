//! Tables, plots, graphs and words as data, the traits through which a machine supplies its own, each
//! kind of market's own views, and the panes that every run shares. The terminal and the handouts
//! draw the same data.

mod arrangement;
mod bars;
mod dot;
mod essentials;
mod finding;
mod graph;
pub mod json;
pub mod kinds;
mod pane;
mod pane_id;
pub mod panes;
mod plot;
mod question;
mod ring;
mod structure;
mod tone;
mod traits;
mod tree;
pub mod words;

pub use arrangement::{Arrangement, BesideGraph, Room, beside_market, closing, opening, quarters, slot, slot_showing};
pub use bars::{Bar, Bars, FILLS};
pub use dot::dot_label;
pub use essentials::{above_bars, across, beside_a_plane, first_screen, rows, side_by_side, stack};
pub use finding::{Attempt, Bound, Detector, Finding, Gravity, NoFindings, RunSoFar, Stall};
pub use graph::{Drawing, Edge, EdgeKind, Graph, Node, NodeKind, Shape};
pub(crate) use pane::row;
pub use pane::{Body, Cell, Fit, Link, Pane, Row, Stroke, Table};
pub use pane_id::PaneId;
pub use panes::game::{has_table, picture_of};
pub use plot::{HEADS, Label, Plot, Point, Shade, clipped, head_toward, round_range};
pub use question::{MOST_OPTIONS, Question};
pub use tone::Tone;
pub use traits::{Displayed, Header, Listing, Moment, Narrated};
pub use tree::AlternatingTree;
