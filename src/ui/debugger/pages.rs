//! What is being looked at: the page, the focus, the zoom and each pane's scroll.

use rustc_hash::FxHashMap;

use crate::market::{AgentId, PairId};
use crate::run::Scene;
use crate::ui::draw::{Scroll, Viewport};
use crate::ui::layout::Canvas;
use crate::view::{Arrangement, PaneId, Room, has_table, picture_of, rows, side_by_side, slot};

/// A pane of the run, or one of the debugger's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Window {
    Run(PaneId),
    FirstKeys,
    Keys,
    Glossary,
    Sheet,
    Figure,
    Marks,
    Watches,
    Question,
}

impl Window {
    pub fn tab(self) -> &'static str {
        match self {
            Self::Run(pane) => pane.tab(),
            Self::FirstKeys => "first keys",
            Self::Keys => "all keys",
            Self::Glossary => "glossary",
            Self::Sheet => "answer",
            Self::Figure => "plot",
            Self::Marks => "marks",
            Self::Watches => "history",
            Self::Question => "quiz",
        }
    }
}

/// Something shown in place of the run's panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Help,
    Agent(AgentId),
    Pair(PairId),
    Sheet,
    /// The sheet, beside its plot.
    Figure,
    Marks,
    Question,
}

#[derive(Clone, Default)]
struct Layer {
    page: Option<Page>,
    focus: Option<Window>,
    is_zoomed: bool,
    viewports: FxHashMap<Window, Viewport>,
}

#[derive(Default)]
pub struct Pages {
    top: Layer,
    /// What Esc goes back to.
    under: Vec<Layer>,
    /// Whether the run shows every pane, and not only what the step needs.
    pub is_dashboard: bool,
}

impl Pages {
    pub fn page(&self) -> Option<Page> {
        self.top.page
    }

    pub fn open(&mut self, page: Page) {
        if self.top.page != Some(page) {
            self.under.push(std::mem::replace(&mut self.top, Layer { page: Some(page), ..Layer::default() }));
        }
    }

    pub fn toggle(&mut self, page: Page) {
        if self.top.page == Some(page) { self.leave_page() } else { self.open(page) }
    }

    /// Undoes one thing: the zoom, then the page, then the focus.
    pub fn close(&mut self) {
        if !std::mem::take(&mut self.top.is_zoomed) {
            self.leave_page();
        }
    }

    pub fn close_pages(&mut self) {
        while !self.under.is_empty() {
            self.leave_page();
        }
    }

    fn leave_page(&mut self) {
        self.top = self.under.pop().unwrap_or_default();
    }

    /// After a move along the timeline, the run's panes follow the action again.
    pub fn follow_again(&mut self) {
        let main = self.under.first_mut().unwrap_or(&mut self.top);
        main.viewports.values_mut().for_each(|viewport| viewport.scroll = Scroll::Follow);
    }

    pub fn viewport(&self, window: Window) -> Viewport {
        Viewport { is_zoomed: self.top.is_zoomed, ..self.top.viewports.get(&window).copied().unwrap_or_default() }
    }

    pub fn viewport_mut(&mut self, window: Window) -> &mut Viewport {
        self.top.viewports.entry(window).or_default()
    }

    pub fn is_zoomed(&self) -> bool {
        self.top.is_zoomed
    }

    pub fn toggle_zoom(&mut self) {
        self.top.is_zoomed ^= true;
    }

    pub fn set_focus(&mut self, focus: Option<Window>) {
        self.top.focus = focus;
    }

    /// A page always has a pane in focus, so that it scrolls at once.
    pub fn focus_among(&self, windows: &[Window]) -> Option<Window> {
        let fallback = windows.first().filter(|_| self.top.page.is_some() || self.top.is_zoomed);
        self.top.focus.filter(|focus| windows.contains(focus)).or(fallback.copied())
    }

    pub fn arrangement(&self, scene: &Scene<'_>, canvas: Canvas) -> Arrangement<Window> {
        let one = |window| Arrangement::Slot(vec![window]);
        let beside = |left, right| Arrangement::Columns(vec![(1, one(left)), (1, right)]);
        match self.top.page {
            Some(Page::Help) => Arrangement::Slot(vec![Window::FirstKeys, Window::Keys, Window::Glossary]),
            Some(Page::Agent(agent)) => {
                // A run in ranks has no payoffs to plot, and shows its lists in their place.
                let past = if scene.run.uses_payoffs() { PaneId::Chart(Some(agent)) } else { PaneId::Market };
                beside(Window::Run(PaneId::Agent(agent)), one(Window::Run(past)))
            }
            Some(Page::Pair(pair)) => {
                let beside = match scene.run.market().as_pairs().filter(|_| scene.run.uses_payoffs()) {
                    Some(market) if has_table(market, pair) => {
                        rows([slot(&[PaneId::Table(pair)]), picture_of(market, pair)], [])
                    }
                    Some(market) => picture_of(market, pair),
                    None => slot(&[PaneId::Market]),
                };
                side_by_side(slot(&[PaneId::Game(pair)]), beside).map(&Window::Run)
            }
            Some(Page::Sheet) => one(Window::Sheet),
            Some(Page::Figure) => Arrangement::Columns(vec![(2, one(Window::Sheet)), (3, one(Window::Figure))]),
            Some(Page::Marks) => beside(Window::Marks, one(Window::Watches)),
            Some(Page::Question) => beside(Window::Question, scene.givens().map(&Window::Run)),
            None if !self.is_dashboard => scene.essentials().map(&Window::Run),
            None => scene.arrangement(if canvas.is_roomy() { Room::Large } else { Room::Small }).map(&Window::Run),
        }
    }
}
