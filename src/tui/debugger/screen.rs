//! Lays the debugger out and draws it.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Debugger;
use super::view::{Page, Window};
use crate::algorithm::Phase;
use crate::explain;
use crate::panes::{Body, PaneId, Tone};
use crate::text::grouped;
use crate::tui::draw::{self, Frame, Painter};
use crate::tui::keymap::bindings;
use crate::tui::layout::{Canvas, Slot, slots};

const STORY: Window = Window::Run(PaneId::Story);

pub struct Screen {
    header: Rect,
    pub slots: Vec<Slot<Window>>,
    pub timeline: Rect,
    footer: Rect,
    /// Every pane that Tab reaches, shown or not.
    pub windows: Vec<Window>,
    pub focus: Option<Window>,
}

impl Debugger {
    pub(super) fn screen(&self, canvas: Canvas) -> Screen {
        let line = Constraint::Length(1);
        let [header, body, timeline, footer] =
            Layout::vertical([line, Constraint::Fill(1), line, line]).areas(canvas.area);
        let has_story = self.view.page() != Some(Page::Help);
        let story_height = if has_story { self.story_height(canvas).min(body.height) } else { 0 };
        let panes = Rect { height: body.height - story_height, ..body };
        let story = Rect { y: panes.bottom(), height: story_height, ..body };

        let arrangement = self.view.arrangement(self.scene(), canvas);
        let mut windows: Vec<Window> =
            slots(&arrangement, panes, None).into_iter().flat_map(|slot| slot.panes).collect();
        windows.extend(has_story.then_some(STORY));
        let focus = self.view.focus_among(&windows);
        let alone = |shown, area| Slot { area, shown, panes: vec![shown] };
        let mut slots = match focus.filter(|_| self.view.is_zoomed()) {
            Some(STORY) => return Screen { header, slots: vec![alone(STORY, body)], timeline, footer, windows, focus },
            Some(zoomed) => vec![alone(zoomed, panes)],
            None => slots(&arrangement, panes, focus),
        };
        slots.extend(has_story.then(|| alone(STORY, story)));
        Screen { header, slots, timeline, footer, windows, focus }
    }

    /// Tall enough for most sentences, so that the panes hold still; taller for a long one.
    fn story_height(&self, canvas: Canvas) -> u16 {
        let Body::Table(story) = self.pane(STORY).body else { return 0 };
        let width = usize::from(canvas.area.width.saturating_sub(5));
        let texts = (0..story.len).flat_map(|index| (story.row)(index).cells);
        let lines: usize = texts.map(|cell| draw::wrapped(canvas.theme, &cell.text(), width).len()).sum();
        let usual = if canvas.area.width >= 100 { 2 } else { 3 };
        lines.min(usize::from(canvas.area.height / 4)).max(usual) as u16 + 2
    }

    pub fn draw(&self, painter: &mut Painter<'_>, canvas: Canvas) {
        let screen = self.screen(canvas);
        self.draw_header(painter, screen.header);
        for slot in &screen.slots {
            let frame = Frame {
                has_focus: screen.focus == Some(slot.shown),
                viewport: self.view.viewport(slot.shown),
                tabs: slot.panes.iter().filter(|&&pane| pane != slot.shown).map(|pane| pane.tab()).collect(),
            };
            draw::pane(painter, &self.pane(slot.shown), slot.area, &frame);
        }
        let position = self.timeline.step() as f64 / self.timeline.horizon().max(1) as f64;
        draw::timeline(painter, screen.timeline, position, self.timeline.length().is_some(), &[]);
        if !screen.footer.is_empty() {
            self.draw_footer(painter, screen.footer);
        }
    }

    fn draw_header(&self, painter: &mut Painter<'_>, area: Rect) {
        let (run, length) = (self.timeline.run(), self.timeline.length());
        let precision = run.market().precision();
        let details = format!(" · {} · ε {}", explain::phase_name(run), precision.numbers().show(precision.epsilon));
        let out_of = |now: u64, total: Option<u64>| format!("{}/{}", grouped(now), total.map_or("?".into(), grouped));
        let lap = match run.phase() {
            Phase::Renegotiation => format!("round {}", grouped(run.rounds())),
            _ => format!("iteration {}", out_of(run.iterations(), length.map(|length| length.iterations))),
        };
        let step = format!("step {}", out_of(run.steps(), length.map(|length| length.steps)));
        let counters: Vec<String> = self.playback.label().into_iter().chain([lap, step]).collect();
        draw::header(painter, area, &self.scenario.title, &details, &counters.join(" · "));
    }

    fn draw_footer(&self, painter: &mut Painter<'_>, area: Rect) {
        let travel = self.trip.as_ref().filter(|_| self.is_travelling()).map(|trip| {
            (format!("Running… at step {}. Any key stops.", grouped(trip.position(&self.timeline))), Tone::Changed)
        });
        if let Some(prompt) = &self.prompt {
            prompt.draw(painter, area, &self.hint(&prompt.line));
        } else if let Some((message, tone)) = travel.as_ref().or(self.message.as_ref()) {
            painter.text(area.x + 1, area.y, usize::MAX, message, *tone);
        } else {
            let back =
                (self.view.page().is_some() || self.view.is_zoomed()).then(|| ("Esc".to_owned(), "back", u8::MAX));
            let hints = bindings().filter_map(|b| b.footer.map(|(word, priority)| (b.chief_keys(), word, priority)));
            draw::footer(painter, area, back.into_iter().chain(hints).collect());
        }
    }
}
