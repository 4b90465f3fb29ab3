//! Lays the debugger out and draws it.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Debugger;
use super::view::{Page, Window};
use crate::machine::Progress;
use crate::text::grouped;
use crate::tui::draw::{self, Frame, Painter};
use crate::tui::keymap::bindings;
use crate::tui::layout::{Canvas, Slot, slots};
use crate::view::{Body, PaneId, Tone};

const STORY: Window = Window::Run(PaneId::Story);

pub struct Screen {
    header: Rect,
    pub slots: Vec<Slot<Window>>,
    /// Lines above the timeline: watched values, a price war, the score.
    notices: Vec<(Rect, String, Tone)>,
    pub timeline: Rect,
    footer: Rect,
    /// Every pane that Tab reaches, shown or not.
    pub windows: Vec<Window>,
    pub focus: Option<Window>,
}

impl Debugger {
    pub(super) fn screen(&self, canvas: Canvas) -> Screen {
        let line = Constraint::Length(1);
        let notices = self.notices();
        let [header, body, strip, timeline, footer] =
            Layout::vertical([line, Constraint::Fill(1), Constraint::Length(notices.len() as u16), line, line])
                .areas(canvas.area);
        let notices = strip.rows().zip(notices).map(|(area, (text, tone))| (area, text, tone)).collect();
        let has_story = !matches!(self.view.page(), Some(Page::Help | Page::Sheet | Page::Question));
        let story_height = if has_story { self.story_height(canvas).min(body.height) } else { 0 };
        let panes = Rect { height: body.height - story_height, ..body };
        let story = Rect { y: panes.bottom(), height: story_height, ..body };

        let arrangement = self.view.arrangement(&self.scene(), canvas);
        let mut windows: Vec<Window> =
            slots(&arrangement, panes, None).into_iter().flat_map(|slot| slot.panes).collect();
        windows.extend(has_story.then_some(STORY));
        let focus = self.view.focus_among(&windows);
        let alone = |shown, area| Slot { area, shown, panes: vec![shown] };
        let mut slots = match focus.filter(|_| self.view.is_zoomed()) {
            Some(STORY) => {
                return Screen { header, slots: vec![alone(STORY, body)], notices, timeline, footer, windows, focus };
            }
            Some(zoomed) => vec![alone(zoomed, panes)],
            None => slots(&arrangement, panes, focus),
        };
        slots.extend(has_story.then(|| alone(STORY, story)));
        Screen { header, slots, notices, timeline, footer, windows, focus }
    }

    fn notices(&self) -> Vec<(String, Tone)> {
        let watches =
            self.watch_line().filter(|_| self.view.page() != Some(Page::Question)).map(|line| (line, Tone::First));
        let war = self.live_war().map(|war| (war.alert, Tone::Bad));
        let score =
            self.quiz.as_ref().filter(|_| self.run().ending().is_some()).map(|quiz| (quiz.result(), Tone::Changed));
        [watches, war, score].into_iter().flatten().collect()
    }

    /// Tall enough for most sentences, so that the panes hold still; taller for a long one.
    fn story_height(&self, canvas: Canvas) -> u16 {
        let Body::Table(story) = self.pane(STORY).body else { return 0 };
        let width = usize::from(canvas.area.width.saturating_sub(5));
        let texts = (0..story.len).flat_map(|index| (story.row)(index).cells);
        let lines: usize = texts.map(|cell| draw::wrapped(canvas.theme, &cell.text(), width).len()).sum();
        let usual = if canvas.area.width >= 100 { 2 } else { 3 };
        lines.min(usize::from(canvas.area.height * 3 / 10)).max(usual) as u16 + 2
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
        for (area, text, tone) in &screen.notices {
            painter.text(area.x + 1, area.y, usize::MAX, text, *tone);
        }
        let timeline = &self.branch.timeline;
        let along = |step: u64| step as f64 / timeline.horizon().max(1) as f64;
        let bookmarks: Vec<(f64, char)> = self.marks.bookmarks().map(|step| (along(step), '◆')).collect();
        draw::timeline(painter, screen.timeline, along(timeline.step()), timeline.length().is_some(), &bookmarks);
        if !screen.footer.is_empty() {
            self.draw_footer(painter, screen.footer);
        }
    }

    fn draw_header(&self, painter: &mut Painter<'_>, area: Rect) {
        let (run, length) = (self.branch.timeline.run(), self.branch.timeline.length());
        let precision = run.market().precision();
        let header = run.stage().header();
        let epsilon = header.shows_epsilon.then(|| format!(" · ε {}", precision.numbers().show(precision.epsilon)));
        let details = format!(" · {}{}", header.name, epsilon.unwrap_or_default());
        let out_of = |now: u64, total: Option<u64>| format!("{}/{}", grouped(now), total.map_or("?".into(), grouped));
        let round =
            matches!(run.stage().progress(), Progress::Rounds(_)).then(|| format!("round {}", grouped(run.rounds())));
        let lap = header
            .iteration
            .map(|noun| format!("{noun} {}", out_of(run.iterations(), length.map(|length| length.iterations))));
        let step = format!("step {}", out_of(run.steps(), length.map(|length| length.steps)));
        let counters: Vec<String> = self
            .playback
            .label()
            .into_iter()
            .chain(self.quiz.as_ref().map(|quiz| format!("quiz {}", quiz.score())))
            .chain(round)
            .chain(lap)
            .chain([step])
            .collect();
        let title = if self.others.is_empty() {
            self.branch.scenario.title.clone()
        } else {
            format!("[{}] {}", self.branch.label(), self.branch.scenario.title)
        };
        draw::header(painter, area, &title, &details, &counters.join(" · "));
    }

    fn draw_footer(&self, painter: &mut Painter<'_>, area: Rect) {
        let seeking = self
            .pending
            .as_ref()
            .filter(|_| self.is_seeking())
            .map(|pending| pending.seek.position(&self.branch.timeline));
        let position = seeking.or(self.inquiry.as_ref().map(|inquiry| inquiry.position()));
        let pursue =
            position.map(|step| (format!("Running… at step {}. Any key stops.", grouped(step)), Tone::Changed));
        if let Some(prompt) = &self.prompt {
            prompt.draw(painter, area, &if prompt.sign == ':' { self.hint(&prompt.line) } else { String::new() });
        } else if let Some((message, tone)) = pursue.as_ref().or(self.message.as_ref()) {
            painter.text(area.x + 1, area.y, usize::MAX, message, *tone);
        } else {
            let back =
                (self.view.page().is_some() || self.view.is_zoomed()).then(|| ("Esc".to_owned(), "back", u8::MAX));
            let hints = bindings().filter_map(|b| b.footer.map(|(word, priority)| (b.chief_keys(), word, priority)));
            draw::footer(painter, area, back.into_iter().chain(hints).collect());
        }
    }
}
