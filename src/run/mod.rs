//! A whole run: phases in sequence, and the timeline that moves through them.

mod phases;
mod stage;
mod standing;
mod status;
#[cfg(test)]
mod tests;
pub mod timeline;

pub use phases::{Misfit, Run};
pub use stage::Stage;
pub use standing::Standing;
pub use status::Status;
