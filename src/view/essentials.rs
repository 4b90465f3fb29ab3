//! The usual screen: the inputs that a step reads, and one picture of what it does.

use super::arrangement::Arrangement::{self, Columns, Stack};
use super::arrangement::slot;
use super::pane_id::PaneId::{self, About, Allocation, Code, Log};

/// `spare` panes show only where the screen has room left.
pub fn stack(needed: &[PaneId], spare: &[PaneId]) -> Arrangement {
    Stack(needed.iter().chain(spare).map(|&pane| slot(&[pane])).collect(), needed.len())
}

pub fn side_by_side(inputs: Arrangement, picture: Arrangement) -> Arrangement {
    Columns(vec![(1, inputs), (1, picture)])
}

/// Before the first step.
pub fn first_screen(inputs: Arrangement) -> Arrangement {
    Stack(vec![slot(&[About]), inputs, slot(&[Code])], 2)
}

/// Once the run has finished. `judged` is the pane that says how it came out.
pub fn last_screen(judged: PaneId, inputs: Arrangement) -> Arrangement {
    Stack(vec![side_by_side(slot(&[Allocation]), slot(&[judged])), inputs, slot(&[Log])], 1)
}
