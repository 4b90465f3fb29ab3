//! Turns an arrangement into rectangles. Both drawing and the mouse go through here.

use ratatui::layout::{Constraint, Direction, Layout, Rect};

use super::Theme;
use crate::order::Sorting;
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

/// The height that a pane or a row of them asks for, with borders.
#[derive(Clone, Copy)]
pub struct Want {
    pub least: u16,
    /// With a table's rows set apart. A picture has `None`, and takes what is left.
    pub spread: Option<u16>,
}

impl Want {
    pub const NOTHING: Self = Self { least: 0, spread: Some(0) };
    /// A plot or a graph has this much before any spare pane shows.
    pub const PICTURE: Self = Self { least: 14, spread: None };

    fn joined(self, other: Self, join: fn(u16, u16) -> u16) -> Self {
        Self { least: join(self.least, other.least), spread: self.spread.zip(other.spread).map(|(a, b)| join(a, b)) }
    }
}

/// The least that a spare pane is worth showing in, and that any pane is.
const GLIMPSE: u16 = 7;
const SLIVER: u16 = 5;
/// Tables take up this many spare rows between them, so as to fill the screen. More would look empty.
const MOST_PADDING: u16 = 6;

/// How the panes of one screen are given their heights.
#[derive(Clone, Copy)]
pub struct Measure<'a, P> {
    /// What a pane asks for at a width.
    pub want: &'a dyn Fn(P, u16) -> Want,
    /// The rows that a long sentence has taken. They come off the lowest panes, so that the others hold still.
    pub borrowed: u16,
    /// Whether nothing stands beside these panes, so that they can end where their content does.
    pub may_end_early: bool,
}

fn split<P>(parts: &[(u16, Arrangement<P>)], direction: Direction, area: Rect) -> Vec<Rect> {
    Layout::new(direction, parts.iter().map(|part| Constraint::Fill(part.0))).split(area).to_vec()
}

fn want<P: Copy>(arrangement: &Arrangement<P>, area: Rect, measure: Measure<'_, P>) -> Want {
    match arrangement {
        Arrangement::Slot(panes) => panes.first().map_or(Want::NOTHING, |&pane| (measure.want)(pane, area.width)),
        Arrangement::Columns(parts) => {
            let columns = parts.iter().zip(split(parts, Direction::Horizontal, area));
            columns.fold(Want::NOTHING, |tallest, (part, area)| tallest.joined(want(&part.1, area, measure), u16::max))
        }
        Arrangement::Stack(parts, needed) => {
            let wants = Vec::from_iter(parts.iter().map(|part| want(part, area, measure)));
            let total =
                |wants: &[Want]| wants.iter().fold(Want::NOTHING, |sum, &one| sum.joined(one, u16::saturating_add));
            Want { least: total(&wants[..*needed]).least, ..total(&wants) }
        }
        Arrangement::Rows(_) => Want::PICTURE,
    }
}

/// Takes rows from the tallest until all fit.
fn squeeze(heights: &mut [u16], room: u16) {
    while heights.iter().map(|&height| u32::from(height)).sum::<u32>() > room.into() {
        heights.iter_mut().max().into_iter().for_each(|tallest| *tallest -= 1);
    }
}

/// The height of each row of a stack. One that is left out has 0.
fn stacked(wants: &[Want], needed: usize, room: u16, may_end_early: bool) -> Vec<u16> {
    let mut heights: Vec<u16> = wants[..needed].iter().map(|want| want.least.min(room)).collect();
    squeeze(&mut heights, room);
    let mut left = room - heights.iter().sum::<u16>();
    for want in &wants[needed..] {
        let height = if left >= want.least.min(GLIMPSE) { want.least.min(left) } else { 0 };
        left -= height;
        heights.push(height);
    }
    let shown = Vec::from_iter((0..wants.len()).filter(|&row| heights[row] > 0));
    let mut growing = Vec::from_iter(shown.iter().copied().filter(|&row| wants[row].spread.is_none()));
    if growing.is_empty() {
        let mut asked =
            Vec::from_iter(shown.iter().map(|&row| (wants[row].spread.unwrap_or(0).saturating_sub(heights[row]), row)));
        asked.order();
        for (more, row) in asked.into_iter().rev() {
            if more <= left {
                (heights[row], left) = (heights[row] + more, left - more);
            }
        }
        if may_end_early && left > MOST_PADDING {
            return heights;
        }
        growing = if shown.is_empty() { vec![0] } else { shown };
    }
    growing.iter().rev().cycle().take(left.into()).for_each(|&row| heights[row] += 1);
    heights
}

/// The `usual` heights, cut from the lowest up until they fit.
fn shortened(usual: &[u16], needed: usize, room: u16) -> Vec<u16> {
    let (mut heights, room) = (usual.to_vec(), room.min(usual.iter().sum()));
    let mut owed = usual.iter().sum::<u16>() - room;
    for (row, height) in heights.iter_mut().enumerate().rev() {
        let rest = height.saturating_sub(owed);
        let kept = if rest >= SLIVER {
            rest
        } else if row < needed {
            SLIVER.min(*height)
        } else {
            0
        };
        (owed, *height) = (owed.saturating_sub(*height - kept), kept);
    }
    let unused = room.saturating_sub(heights.iter().sum());
    heights.iter_mut().rfind(|height| **height > 0).into_iter().for_each(|lowest| *lowest += unused);
    squeeze(&mut heights, room);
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
    let measure = Measure { may_end_early: false, ..measure };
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
    let wants: Vec<Want> = parts.iter().map(|part| want(part, area, measure)).collect();
    let usual = stacked(&wants, needed, area.height + measure.borrowed, measure.may_end_early);
    let heights = shortened(&usual, needed, area.height);
    let (mut placed, mut hidden, mut y) = (Vec::new(), Vec::new(), area.y);
    for ((part, height), usual) in parts.iter().zip(heights).zip(usual) {
        let measure = Measure { borrowed: usual.saturating_sub(height), may_end_early: false, ..measure };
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
