//! The usual screen: the inputs that a step reads, and one picture of what it does.

use super::arrangement::Arrangement::{self, Columns, Stack};
use super::arrangement::slot;
use super::pane_id::PaneId::{self, About, Allocation, Checker, Code, Market};

/// `spare` panes show only where the screen has room left.
pub fn stack(needed: &[PaneId], spare: &[PaneId]) -> Arrangement {
    Stack(needed.iter().chain(spare).map(|&pane| slot(&[pane])).collect(), needed.len())
}

/// The same, for rows that may each hold several panes.
pub fn rows<const N: usize, const M: usize>(needed: [Arrangement; N], spare: [Arrangement; M]) -> Arrangement {
    Stack(needed.into_iter().chain(spare).collect(), N)
}

/// Two panes of one width, in a row.
pub fn across(left: PaneId, right: PaneId) -> Arrangement {
    side_by_side(slot(&[left]), slot(&[right]))
}

pub fn side_by_side(inputs: Arrangement, picture: Arrangement) -> Arrangement {
    Columns(vec![(1, inputs), (1, picture)])
}

/// Where the games are sums or lists: a step's working and who is with whom, over the bars.
pub fn above_bars([working, standing]: [PaneId; 2], bars: Arrangement) -> Arrangement {
    rows([Columns(vec![(23, slot(&[working])), (17, slot(&[standing]))]), bars], [across(Market, Code)])
}

/// Where they have curves: the game in play and a step's working, beside the plane.
pub fn beside_a_plane([game, working, standing]: [PaneId; 3], plane: Arrangement, lists_games: bool) -> Arrangement {
    let picture = if lists_games { rows([plane], [slot(&[Market])]) } else { plane };
    Columns(vec![(21, stack(&[game, working], &[standing, Code])), (19, picture)])
}

/// Before the first step. A large screen has the pseudo-code too, beside the picture if there is one.
pub fn first_screen(inputs: Arrangement, picture: Option<Arrangement>) -> Arrangement {
    rows([slot(&[About]), inputs], [picture.map_or(slot(&[Code]), |picture| side_by_side(slot(&[Code]), picture))])
}

/// Once the run has finished. A large screen has the `inputs` too, beside the picture if there is one.
pub fn last_screen(inputs: PaneId, picture: Option<Arrangement>) -> Arrangement {
    let below = picture.map_or(across(inputs, Code), |picture| side_by_side(stack(&[inputs], &[Code]), picture));
    rows([slot(&[Allocation]), slot(&[Checker])], [below])
}
