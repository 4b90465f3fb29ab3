//! Moving the focus, the selection and the scroll, by key or by mouse.

use ratatui::layout::Position;

use super::contents::{Contents, Placement};
use super::pages::{Page, Pages, Window};
use crate::ui::draw::{Fitted, Scroll, fitted};
use crate::view::{Body, Link, PaneId, Table};
use crate::workbench::Way;

pub struct Navigator<'a> {
    pub pages: &'a mut Pages,
    pub contents: Contents<'a>,
}

impl Navigator<'_> {
    fn placement(&self) -> Placement {
        self.contents.placement(self.pages)
    }

    pub fn move_focus(&mut self, way: Way) {
        let screen = self.placement();
        let count = screen.windows.len() as isize;
        let now = screen.focus.and_then(|focus| screen.windows.iter().position(|&window| window == focus));
        let next = now.map_or(way.sign().min(0), |now| now as isize + way.sign());
        self.pages.set_focus(screen.windows.get(next.rem_euclid(count.max(1)) as usize).copied());
    }

    /// The pane that keys act on. If none has the focus, the phase's chief pane takes it.
    pub fn take_focus(&mut self) -> Option<Window> {
        let screen = self.placement();
        let chief = screen.slots.iter().map(|slot| slot.shown).min_by_key(|window| match window {
            Window::Run(pane) => pane.rank(),
            _ => 0,
        });
        let focus = screen.focus.or(chief);
        self.pages.set_focus(focus);
        focus
    }

    pub fn zoom(&mut self) {
        self.take_focus();
        self.pages.toggle_zoom();
    }

    pub fn toggle_adjacency(&mut self) -> Option<&'static str> {
        let [graph, list] = [PaneId::Graph, PaneId::Adjacency].map(Window::Run);
        let screen = self.placement();
        if !screen.windows.contains(&list) {
            return Some("There is no graph here. Roommates and the auction have one.");
        }
        self.pages.set_focus(Some(if screen.focus == Some(list) { graph } else { list }));
        None
    }

    /// What Enter opens.
    pub fn inspected_link(&mut self) -> Result<Link, String> {
        if self.selected_link().is_none() {
            self.take_focus();
        }
        Ok(self.selected_link().ok_or("Nothing is selected. Tab focuses a pane, and ↑ ↓ select a row.")?)
    }

    /// Reads a window's table as it is now fitted on the screen.
    fn with_table<T>(&self, window: Window, read: impl FnOnce(&Table<'_>, &Fitted) -> T) -> Option<T> {
        let area = self.placement().slots.iter().find(|slot| slot.shown == window)?.area;
        let pane = self.contents.pane(window);
        let Body::Table(table) = &pane.body else { return None };
        Some(read(table, &fitted(&pane, area, self.pages.viewport(window), self.contents.canvas.theme)?))
    }

    fn scroll(&mut self, window: Window, scroll: impl FnOnce(&Table<'_>, &Fitted) -> Scroll) {
        if let Some(scroll) = self.with_table(window, scroll) {
            self.pages.viewport_mut(window).scroll = scroll;
        }
    }

    /// Moves the selection to the next row in view that leads somewhere, and otherwise scrolls.
    pub fn select(&mut self, way: Way) {
        let Some(window) = self.take_focus() else { return };
        let now = self.pages.viewport(window).scroll;
        self.scroll(window, |table, fitted| {
            let is_link = |&row: &usize| row < table.len && (table.row)(row).link.is_some();
            let in_view = || fitted.visible().iter().map(|line| line.row);
            let next = match now {
                Scroll::Selected(row) => (1..=fitted.height().max(1) as isize)
                    .filter_map(|gap| row.checked_add_signed(gap * way.sign()))
                    .find(is_link),
                _ if way == Way::Back && fitted.has_more_above() && table.follow.is_none() => None,
                _ => table.follow.filter(|_| now == Scroll::Follow).into_iter().chain(in_view()).find(is_link),
            };
            let can_scroll = if way == Way::Forward { fitted.has_more_below() } else { fitted.has_more_above() };
            next.map_or(if can_scroll { fitted.scrolled(way.sign()) } else { now }, Scroll::Selected)
        });
    }

    pub fn turn_page(&mut self, way: Way) {
        if let Some(window) = self.take_focus() {
            self.scroll(window, |_, fitted| fitted.scrolled(way.sign() * fitted.height() as isize));
        }
    }

    pub fn pan(&mut self, way: Way) {
        let Some(window) = self.take_focus() else { return };
        if self.with_table(window, |_, fitted| way == Way::Back || fitted.has_more_right) == Some(true) {
            let panned = &mut self.pages.viewport_mut(window).panned;
            *panned = panned.saturating_add_signed(way.sign());
        }
    }

    /// What the user has picked out: the selected row, or the subject of the page.
    pub fn chosen_link(&self) -> Option<Link> {
        let is_selected = self
            .placement()
            .focus
            .is_some_and(|window| matches!(self.pages.viewport(window).scroll, Scroll::Selected(_)));
        match self.pages.page() {
            _ if is_selected => self.selected_link(),
            Some(Page::Agent(agent)) => Some(Link::Agent(agent)),
            Some(Page::Pair(pair)) => Some(Link::Pair(pair)),
            _ => None,
        }
    }

    /// The selected row's link; failing that, the pair or agent in play.
    pub fn selected_link(&self) -> Option<Link> {
        let in_pane = self.placement().focus.and_then(|window| {
            self.with_table(window, |table, fitted| {
                let chosen = match self.pages.viewport(window).scroll {
                    Scroll::Selected(row) => Some(row),
                    _ => table.follow,
                };
                let rows = chosen.into_iter().chain(fitted.visible().iter().map(|line| line.row));
                rows.filter(|&row| row < table.len).find_map(|row| (table.row)(row).link)
            })?
        });
        in_pane.or_else(|| self.contents.scene().chief_link())
    }

    /// The row of this window that is drawn at this place.
    pub fn row_at(&self, window: Window, at: Position) -> Option<usize> {
        let top = self.placement().slots.iter().find(|slot| slot.shown == window && slot.area.contains(at))?.area.y;
        self.with_table(window, |_, fitted| fitted.row_at((at.y - top).checked_sub(1)?))?
    }

    pub fn wheel(&mut self, at: Position, lines: isize) {
        if let Some(slot) = self.placement().slots.iter().find(|slot| slot.area.contains(at)) {
            self.scroll(slot.shown, |_, fitted| fitted.scrolled(lines));
        }
    }

    /// Gives the step clicked, if the click is on the timeline.
    pub fn click(&mut self, at: Position) -> Option<u64> {
        let screen = self.placement();
        if screen.timeline.contains(at) {
            let fraction =
                f64::from(at.x.saturating_sub(2)) / f64::from(screen.timeline.width.saturating_sub(5).max(1));
            return Some((fraction.min(1.0) * self.contents.branch.timeline.horizon() as f64).round() as u64);
        }
        let slot = screen.slots.iter().find(|slot| slot.area.contains(at))?;
        let (now, row) = (self.pages.viewport(slot.shown).scroll, self.row_at(slot.shown, at));
        self.pages.set_focus(Some(slot.shown));
        self.scroll(slot.shown, |table, _| {
            row.filter(|&row| (table.row)(row).link.is_some()).map_or(now, Scroll::Selected)
        });
        None
    }
}
