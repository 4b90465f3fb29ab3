//! Draws the debugger. It reads every part, and changes none.

use ratatui::layout::Rect;

use super::Debugger;
use crate::market::Market;
use crate::number::brief;
use crate::text::{clipped, grouped};
use crate::ui::draw::{self, Frame, Painter};
use crate::ui::keymap::bindings;
use crate::ui::layout::Canvas;
use crate::view::Tone;

impl Debugger {
    pub fn draw(&self, painter: &mut Painter<'_>, canvas: Canvas) {
        let contents = self.contents(canvas);
        let screen = contents.placement(&self.pages);
        self.draw_header(painter, screen.header);
        for slot in &screen.slots {
            let frame = Frame {
                has_focus: screen.focus == Some(slot.shown),
                viewport: self.pages.viewport(slot.shown),
                tabs: slot.panes.iter().filter(|&&pane| pane != slot.shown).map(|pane| pane.tab()).collect(),
            };
            draw::pane(painter, &contents.pane(slot.shown), slot.area, &frame);
        }
        for (area, text, tone) in &screen.notices {
            painter.text(area.x + 1, area.y, usize::MAX, text, *tone);
        }
        let timeline = &self.bench.runs.shown.timeline;
        let along = |step: u64| step as f64 / timeline.horizon().max(1) as f64;
        let phases = timeline.phase_ends().iter().map(|&step| (along(step), '┼'));
        let marks: Vec<(f64, char)> =
            phases.chain(self.bench.marks.bookmarks().map(|step| (along(step), '◆'))).collect();
        draw::timeline(painter, screen.timeline, along(timeline.step()), timeline.length().is_some(), &marks);
        if !screen.footer.is_empty() {
            self.draw_footer(painter, screen.footer);
        }
    }

    fn draw_header(&self, painter: &mut Painter<'_>, area: Rect) {
        let (run, length) = (self.bench.runs.shown.timeline.run(), self.bench.runs.shown.timeline.length());
        let precision = run.market().precision();
        let header = run.stage().header();
        let epsilon = header.uses_payoffs.then(|| format!(" · ε {}", precision.numbers().show(precision.epsilon)));
        let printed =
            if matches!(run.market(), Market::Pairs(market, _) if market.is_as_printed) { ", as printed" } else { "" };
        let details = format!(" · {}{printed}{}", header.name, epsilon.unwrap_or_default());
        let out_of = |now: u64, total: Option<u64>| format!("{}/{}", grouped(now), total.map_or("?".into(), grouped));
        let round = (run.rounds() > 0).then(|| format!("round {}", grouped(run.rounds())));
        let lap = header
            .iteration
            .map(|noun| format!("{noun} {}", out_of(run.iterations(), length.map(|length| length.iterations))));
        let step = format!("step {}", out_of(run.steps(), length.map(|length| length.steps)));
        let quiz = self.quiz.as_ref().map(|quiz| format!("quiz {}", quiz.score()));
        let mut counters = Vec::from_iter(self.playback.label().into_iter().chain(quiz).chain(round).chain([step]));
        // The iteration gives way before the algorithm's name or ε would. A short title and the gaps take 15.
        let fits =
            |lap: &String| painter.width(&format!("{details}{lap}{}", counters.join(" · "))) + 15 <= area.width.into();
        if let Some(lap) = lap.filter(fits) {
            counters.insert(counters.len() - 1, lap);
        }
        let title = self.bench.runs.title();
        draw::header(painter, area, &title, &details, &counters.join(" · "));
    }

    fn draw_footer(&self, painter: &mut Painter<'_>, area: Rect) {
        let position = self.bench.awaited();
        let running =
            position.map(|step| (format!("Running… at step {}. Any key stops.", grouped(step)), Tone::Changed));
        if self.command_line.is_open() {
            self.command_line.draw(painter, area, self.bench.run());
        } else if let Some((message, tone)) = running.as_ref().or(self.message.as_ref()) {
            painter.text(area.x + 1, area.y, usize::MAX, message, *tone);
        } else {
            let back =
                (self.pages.page().is_some() || self.pages.is_zoomed()).then(|| ("Esc".to_owned(), "back", u8::MAX));
            let lap = self.bench.run().stage().header().iteration;
            let named = |word| match word {
                "iteration" => lap.unwrap_or(word),
                "all panes" if self.pages.is_dashboard => "fewer panes",
                _ => word,
            };
            let hints =
                bindings().filter_map(|b| b.footer.map(|(word, priority)| (b.chief_keys(), named(word), priority)));
            let run = self.bench.run();
            let swapped = self.bench.runs.shown.proposing(run.settings().proposers.other());
            let swap = run
                .algorithm()
                .filter(|algorithm| algorithm.lets_hospitals_propose)
                .map(|_| ("p".to_owned(), swapped.as_str(), 7));
            let next = self
                .next_lesson
                .as_ref()
                .filter(|_| run.ending().is_some())
                .map(|_| ("L".to_owned(), "next lesson", 9));
            let mut hints: Vec<_> = back.into_iter().chain(next).chain(hints).collect();
            let parameter = run.market().parameters().get(self.dial.chosen(run.market()));
            let parameter = parameter.map(|(name, value)| format!("{} {}", clipped(name, 20), brief(*value)));
            let dial = parameter.as_deref().map(|parameter| ("{/}".to_owned(), parameter, 8));
            hints.splice(hints.len() - 3..hints.len() - 3, dial.into_iter().chain(swap));
            draw::footer(painter, area, hints);
        }
    }
}
