//! Moving the focus, the selection and the scroll, by key or by mouse.

use ratatui::layout::Position;

use super::view::{Page, Window};
use super::{Debugger, Done};
use crate::tui::draw::{Fitted, Scroll, body_area};
use crate::tui::keymap::Way;
use crate::tui::layout::Canvas;
use crate::view::{Body, Link, PaneId, Table};

impl Debugger {
    pub(super) fn move_focus(&mut self, way: Way, canvas: Canvas) {
        let screen = self.screen(canvas);
        let count = screen.windows.len() as isize;
        let now = screen.focus.and_then(|focus| screen.windows.iter().position(|&window| window == focus));
        let next = now.map_or(way.sign().min(0), |now| now as isize + way.sign());
        self.view.set_focus(screen.windows.get(next.rem_euclid(count.max(1)) as usize).copied());
    }

    /// The pane that keys act on. If none has the focus, the phase's chief pane takes it.
    pub(super) fn take_focus(&mut self, canvas: Canvas) -> Option<Window> {
        let screen = self.screen(canvas);
        let chief = screen.slots.iter().map(|slot| slot.shown).min_by_key(|window| match window {
            Window::Run(pane) => pane.rank(),
            _ => 0,
        });
        let focus = screen.focus.or(chief);
        self.view.set_focus(focus);
        focus
    }

    pub(super) fn zoom(&mut self, canvas: Canvas) {
        self.take_focus(canvas);
        self.view.toggle_zoom();
    }

    pub(super) fn toggle_adjacency(&mut self, canvas: Canvas) {
        let [graph, list] = [PaneId::Graph, PaneId::Adjacency].map(Window::Run);
        let screen = self.screen(canvas);
        match screen.windows.contains(&list) {
            true => self.view.set_focus(Some(if screen.focus == Some(list) { graph } else { list })),
            false => self.say("There is no graph here. Roommates markets have one."),
        }
    }

    /// Reads a window's table as it is now fitted on the screen.
    fn with_table<T>(&self, window: Window, canvas: Canvas, read: impl FnOnce(&Table<'_>, &Fitted) -> T) -> Option<T> {
        let area = self.screen(canvas).slots.iter().find(|slot| slot.shown == window)?.area;
        let pane = self.pane(window);
        let Body::Table(table) = &pane.body else { return None };
        let body = body_area(&pane, area, canvas.theme).0;
        Some(read(table, &Fitted::new(table, body, self.view.viewport(window), canvas.theme)))
    }

    fn scroll(&mut self, window: Window, canvas: Canvas, scroll: impl FnOnce(&Table<'_>, &Fitted) -> Scroll) {
        if let Some(scroll) = self.with_table(window, canvas, scroll) {
            self.view.viewport_mut(window).scroll = scroll;
        }
    }

    /// Moves the selection to the next row in view that leads somewhere, and otherwise scrolls.
    pub(super) fn select(&mut self, way: Way, canvas: Canvas) {
        let Some(window) = self.take_focus(canvas) else { return };
        let now = self.view.viewport(window).scroll;
        self.scroll(window, canvas, |table, fitted| {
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

    pub(super) fn turn_page(&mut self, way: Way, canvas: Canvas) {
        if let Some(window) = self.take_focus(canvas) {
            self.scroll(window, canvas, |_, fitted| fitted.scrolled(way.sign() * fitted.height() as isize));
        }
    }

    pub(super) fn pan(&mut self, way: Way, canvas: Canvas) {
        let Some(window) = self.take_focus(canvas) else { return };
        if self.with_table(window, canvas, |_, fitted| way == Way::Back || fitted.has_more_right) == Some(true) {
            let panned = &mut self.view.viewport_mut(window).panned;
            *panned = panned.saturating_add_signed(way.sign());
        }
    }

    /// What the user has picked out: the selected row, or the subject of the page.
    pub(super) fn chosen_link(&self, canvas: Canvas) -> Option<Link> {
        let is_selected = self
            .screen(canvas)
            .focus
            .is_some_and(|window| matches!(self.view.viewport(window).scroll, Scroll::Selected(_)));
        match self.view.page() {
            _ if is_selected => self.selected_link(canvas),
            Some(Page::Agent(agent)) => Some(Link::Agent(agent)),
            Some(Page::Pair(pair)) => Some(Link::Pair(pair)),
            _ => None,
        }
    }

    /// The selected row's link; failing that, the pair or agent in play.
    pub(super) fn selected_link(&self, canvas: Canvas) -> Option<Link> {
        let in_pane = self.screen(canvas).focus.and_then(|window| {
            self.with_table(window, canvas, |table, fitted| {
                let chosen = match self.view.viewport(window).scroll {
                    Scroll::Selected(row) => Some(row),
                    _ => table.follow,
                };
                let rows = chosen.into_iter().chain(fitted.visible().iter().map(|line| line.row));
                rows.filter(|&row| row < table.len).find_map(|row| (table.row)(row).link)
            })?
        });
        in_pane.or_else(|| self.scene().chief_link())
    }

    pub(super) fn wheel(&mut self, at: Position, lines: isize, canvas: Canvas) {
        if let Some(slot) = self.screen(canvas).slots.iter().find(|slot| slot.area.contains(at)) {
            self.scroll(slot.shown, canvas, |_, fitted| fitted.scrolled(lines));
        }
    }

    pub(super) fn click(&mut self, at: Position, canvas: Canvas) -> Done {
        let screen = self.screen(canvas);
        if screen.timeline.contains(at) {
            let fraction =
                f64::from(at.x.saturating_sub(2)) / f64::from(screen.timeline.width.saturating_sub(5).max(1));
            self.jump_to((fraction.min(1.0) * self.branch.timeline.horizon() as f64).round() as u64);
            return Ok(());
        }
        let Some(slot) = screen.slots.iter().find(|slot| slot.area.contains(at)) else { return Ok(()) };
        let now = self.view.viewport(slot.shown).scroll;
        self.view.set_focus(Some(slot.shown));
        self.scroll(slot.shown, canvas, |table, fitted| {
            let row = (at.y - slot.area.y).checked_sub(1).and_then(|line| fitted.row_at(line));
            row.filter(|&row| (table.row)(row).link.is_some()).map_or(now, Scroll::Selected)
        });
        Ok(())
    }
}
