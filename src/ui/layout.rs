//! Turns an arrangement into rectangles. Both drawing and the mouse go through here.

use ratatui::layout::{Constraint, Direction, Layout, Rect};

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

/// The least that a picture is worth drawing in, and that a spare table is worth showing in.
const PICTURE: u16 = 10;
const GLIMPSE: u16 = 7;

/// How tall a pane is at this width, with its border: 0 if it has nothing to show, and `None` for a picture.
pub type Measure<'a, P> = &'a dyn Fn(P, u16) -> Option<u16>;

fn split<P>(parts: &[(u16, Arrangement<P>)], direction: Direction, area: Rect) -> Vec<Rect> {
    Layout::new(direction, parts.iter().map(|part| Constraint::Fill(part.0))).split(area).to_vec()
}

fn height<P: Copy>(arrangement: &Arrangement<P>, area: Rect, measure: Measure<'_, P>) -> Option<u16> {
    match arrangement {
        Arrangement::Slot(panes) => measure(*panes.first()?, area.width),
        Arrangement::Columns(parts) => {
            let mut columns = parts.iter().zip(split(parts, Direction::Horizontal, area));
            columns.try_fold(0, |tallest, (part, area)| Some(height(&part.1, area, measure)?.max(tallest)))
        }
        Arrangement::Rows(_) | Arrangement::Stack(..) => None,
    }
}

/// The height of each row of a stack. One that is left out has 0.
fn stacked(wants: &[Option<u16>], needed: usize, room: u16) -> Vec<u16> {
    let mut heights: Vec<u16> = wants[..needed].iter().map(|want| want.unwrap_or(PICTURE).min(room)).collect();
    while heights.iter().map(|&height| u32::from(height)).sum::<u32>() > room.into() {
        heights.iter_mut().max().into_iter().for_each(|tallest| *tallest -= 1);
    }
    let mut left = room - heights.iter().sum::<u16>();
    for want in &wants[needed..] {
        let fits = left >= want.map_or(PICTURE, |want| want.min(GLIMPSE));
        let height = if fits { want.unwrap_or(PICTURE).min(left) } else { 0 };
        left -= height;
        heights.push(height);
    }
    let shown = || (0..wants.len()).filter(|&row| heights[row] > 0);
    let grows = shown().find(|&row| wants[row].is_none()).or(shown().next_back()).unwrap_or(0);
    heights[grows] += left;
    heights
}

pub fn slots<P: Copy + PartialEq>(
    arrangement: &Arrangement<P>,
    area: Rect,
    focus: Option<P>,
    measure: Measure<'_, P>,
) -> Vec<Slot<P>> {
    let (parts, direction) = match arrangement {
        Arrangement::Rows(parts) => (parts, Direction::Vertical),
        Arrangement::Columns(parts) => (parts, Direction::Horizontal),
        Arrangement::Stack(parts, needed) => return stack(parts, *needed, area, focus, measure),
        Arrangement::Slot(panes) => {
            let shown = focus.filter(|focus| panes.contains(focus)).or(panes.first().copied());
            return shown.map(|shown| Slot { area, shown, panes: panes.clone() }).into_iter().collect();
        }
    };
    parts
        .iter()
        .zip(split(parts, direction, area))
        .flat_map(|((_, part), area)| slots(part, area, focus, measure))
        .collect()
}

fn stack<P: Copy + PartialEq>(
    parts: &[Arrangement<P>],
    needed: usize,
    area: Rect,
    focus: Option<P>,
    measure: Measure<'_, P>,
) -> Vec<Slot<P>> {
    let wants: Vec<Option<u16>> = parts.iter().map(|part| height(part, area, measure)).collect();
    let (mut placed, mut hidden, mut y) = (Vec::new(), Vec::new(), area.y);
    for (part, height) in parts.iter().zip(stacked(&wants, needed, area.height)) {
        match height {
            0 => hidden.extend(part.slots().concat()),
            _ => placed.extend(slots(part, Rect { y, height, ..area }, None, measure)),
        }
        y += height;
    }
    placed.last_mut().into_iter().for_each(|last: &mut Slot<P>| last.panes.append(&mut hidden));
    // A pane from behind was not measured, so it takes the whole stack.
    let is_behind = |focus: &P| placed.iter().any(|slot| slot.shown != *focus && slot.panes.contains(focus));
    match focus.filter(is_behind) {
        Some(shown) => vec![Slot { area, shown, panes: placed.into_iter().flat_map(|slot| slot.panes).collect() }],
        None => placed,
    }
}
