//! Turns an arrangement into rectangles. Both drawing and the mouse go through here.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Theme;
use crate::view::Arrangement;

/// The screen that is being laid out.
#[derive(Clone, Copy)]
pub struct Canvas {
    pub area: Rect,
    pub theme: Theme,
}

impl Canvas {
    /// Whether three columns of panes fit.
    pub fn is_roomy(self) -> bool {
        self.area.width >= 112 && self.area.height >= 34
    }
}

/// A place on the screen, with the pane in it and the panes behind that one.
pub struct Slot<P> {
    pub area: Rect,
    pub shown: P,
    pub panes: Vec<P>,
}

pub fn slots<P: Copy + PartialEq>(arrangement: &Arrangement<P>, area: Rect, focus: Option<P>) -> Vec<Slot<P>> {
    let (parts, layout) = match arrangement {
        Arrangement::Rows(parts) => (parts, Layout::vertical(parts.iter().map(|part| Constraint::Fill(part.0)))),
        Arrangement::Columns(parts) => (parts, Layout::horizontal(parts.iter().map(|part| Constraint::Fill(part.0)))),
        Arrangement::Slot(panes) => {
            let shown = focus.filter(|focus| panes.contains(focus)).or(panes.first().copied());
            return shown.map(|shown| Slot { area, shown, panes: panes.clone() }).into_iter().collect();
        }
    };
    parts.iter().zip(layout.split(area).iter()).flat_map(|((_, part), &area)| slots(part, area, focus)).collect()
}
