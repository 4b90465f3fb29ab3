//! A whole run: phases in sequence, and the timeline that moves through them.

mod conclusion;
mod phases;
mod scene;
mod status;
#[cfg(test)]
mod tests;
pub mod timeline;
mod verdict;

pub use phases::Run;
pub use scene::Scene;
pub use status::Status;
pub use verdict::{by_true_lists, proof_lines, verdict};
