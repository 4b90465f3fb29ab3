//! What each window holds, and where it goes.

use ratatui::layout::{Constraint, Layout, Rect};

use super::dial::Dial;
use super::mark_panes;
use super::pages::{Page, Pages, Window};
use super::quiz::Quiz;
use crate::diagnose::sheets::Sheet;
use crate::run::{Run, Scene};
use crate::ui::layout::{Canvas, Measure, Slot, slots};
use crate::ui::{draw, help};
use crate::view::{Body, Pane, PaneId, Tone};
use crate::workbench::{Branch, Marks};

const STORY: Window = Window::Run(PaneId::Story);

pub struct Placement {
    pub header: Rect,
    pub slots: Vec<Slot<Window>>,
    /// Lines above the timeline: watched values, a price war, the score.
    pub notices: Vec<(Rect, String, Tone)>,
    pub timeline: Rect,
    pub footer: Rect,
    /// Every pane that Tab reaches, shown or not.
    pub windows: Vec<Window>,
    pub focus: Option<Window>,
}

/// The parts of the debugger that have panes.
#[derive(Clone, Copy)]
pub struct Contents<'a> {
    pub branch: &'a Branch,
    pub marks: &'a Marks,
    pub sheet: &'a Sheet,
    pub quiz: Option<&'a Quiz>,
    pub dial: &'a Dial,
    pub canvas: Canvas,
}

impl<'a> Contents<'a> {
    fn run(self) -> &'a Run {
        self.branch.timeline.run()
    }

    pub fn scene(self) -> Scene<'a> {
        let (notes, stop_lines) =
            (self.branch.lesson.observer.at(self.run().steps()), self.marks.lines_in(self.run().phase()));
        Scene {
            notes,
            stop_lines,
            parameter: self.dial.chosen(self.run().market()),
            ..Scene::new(self.branch.scenario(), &self.branch.timeline)
        }
    }

    pub fn pane(self, window: Window) -> Pane<'a> {
        match window {
            Window::Run(pane @ (PaneId::Blocking | PaneId::Checker))
                if self.quiz.is_some() && self.run().ending().is_none() =>
            {
                Pane::waiting(pane.tab(), "Hidden during the quiz.")
            }
            Window::Run(pane @ (PaneId::Story | PaneId::Log | PaneId::Game(_))) => self.scene().pane(pane),
            Window::Run(pane) => Pane { may_spread: self.canvas.is_roomy(), ..self.scene().pane(pane) },
            Window::FirstKeys => help::first_keys(),
            Window::Keys => help::keys(),
            Window::Glossary => help::glossary(&self.run().stage().facts().terms),
            Window::Sheet => self.sheet.pane(),
            Window::Figure => self
                .sheet
                .figure
                .as_ref()
                .map_or_else(|| self.sheet.pane(), |figure| figure.pane(&self.branch.timeline)),
            Window::Marks => mark_panes::list(self.marks),
            Window::Watches => mark_panes::history(self.marks, self.run()),
            Window::Question => self.quiz.unwrap_or(&Quiz::default()).pane(),
        }
    }

    pub fn placement(self, pages: &Pages) -> Placement {
        let canvas = self.canvas;
        let line = Constraint::Length(1);
        let notices = self.notices(pages);
        let [header, body, strip, timeline, footer] =
            Layout::vertical([line, Constraint::Fill(1), Constraint::Length(notices.len() as u16), line, line])
                .areas(canvas.area);
        let notices = strip.rows().zip(notices).map(|(area, (text, tone))| (area, text, tone)).collect();
        let has_story = !matches!(pages.page(), Some(Page::Help | Page::Sheet | Page::Question));
        let story_height = if has_story { self.story_height(canvas).min(body.height) } else { 0 };
        let panes = Rect { height: body.height - story_height, ..body };

        let arrangement = pages.arrangement(&self.scene(), canvas);
        let borrowed =
            if has_story { (body.height + strip.height - panes.height).saturating_sub(usual_story(canvas)) } else { 0 };
        let usual = Rect { height: panes.height + borrowed, ..panes };
        let want = |window, width| draw::want(&self.pane(window), Rect { width, ..usual }, canvas.theme);
        let mut windows: Vec<Window> = arrangement.slots().concat();
        windows.extend(has_story.then_some(STORY));
        let focus = pages.focus_among(&windows);
        let alone = |shown, area| Slot { area, shown, panes: vec![shown] };
        let mut slots = match focus.filter(|_| pages.is_zoomed()) {
            Some(STORY) => {
                return Placement {
                    header,
                    slots: vec![alone(STORY, body)],
                    notices,
                    timeline,
                    footer,
                    windows,
                    focus,
                };
            }
            Some(zoomed) => vec![alone(zoomed, panes)],
            None => slots(
                &arrangement,
                panes,
                focus,
                Measure { want: &want, borrowed, may_end_early: has_story && canvas.is_roomy() },
            ),
        };
        let below = slots.iter().map(|slot| slot.area.bottom()).max().unwrap_or(panes.bottom());
        let story = Rect { y: below, height: story_height, ..body };
        slots.extend(has_story.then(|| alone(STORY, story)));
        Placement { header, slots, notices, timeline, footer, windows, focus }
    }

    fn notices(self, pages: &Pages) -> Vec<(String, Tone)> {
        let watches = mark_panes::watch_line(self.marks, self.run())
            .filter(|_| pages.page() != Some(Page::Question))
            .map(|line| (line, Tone::First));
        let war = self.branch.timeline.stall().map(|war| (war.alert, Tone::Bad));
        let score = self.quiz.filter(|_| self.run().ending().is_some()).map(|quiz| {
            (quiz.result() + if quiz.has_mistakes() { " → reviews the mistakes." } else { "" }, Tone::Changed)
        });
        [watches, war, score].into_iter().flatten().collect()
    }

    fn story_height(self, canvas: Canvas) -> u16 {
        let Body::Table(story) = self.pane(STORY).body else { return 0 };
        let width = usize::from(canvas.area.width.saturating_sub(5));
        let texts = (0..story.len).flat_map(|index| (story.row)(index).cells);
        let lines: usize = texts.map(|cell| draw::wrapped(canvas.theme, &cell.text(), width).len()).sum();
        (lines.min(usize::from(canvas.area.height * 3 / 10)) as u16 + 2).max(usual_story(canvas))
    }
}

/// The height that holds most sentences, with its border.
fn usual_story(canvas: Canvas) -> u16 {
    if canvas.area.width >= 100 { 4 } else { 5 }
}
