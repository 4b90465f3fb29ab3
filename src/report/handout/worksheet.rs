//! A page to print: the market, the quiz's questions, and on a last page their answers.

use std::io::{self, Write};

use super::{Handout, Html, panes_in, panes_of};
use crate::run::Scene;
use crate::text::{escaped, grouped};
use crate::view::{PaneId, Question};

/// About as many as a class can do in a lesson.
const MOST_QUESTIONS: usize = 12;

#[derive(Default)]
pub struct Worksheet {
    questions: Vec<Question>,
    /// The first step whose questions were left out.
    cut_at: Option<u64>,
}

fn letter(option: usize) -> char {
    char::from(b'a' + option as u8)
}

impl Handout for Worksheet {
    fn begin(&mut self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()> {
        Html::head(out, scene)?;
        writeln!(out, "</header>\n<main class=\"worksheet\">")
    }

    fn step(&mut self, out: &mut dyn Write, scene: &Scene<'_>, _: bool) -> io::Result<()> {
        let step = scene.run.steps();
        if step == 0 {
            writeln!(out, "<section class=\"panes\">")?;
            // What a lesson is about may give its answers away.
            panes_of(scene)
                .iter()
                .filter(|pane| ![PaneId::About, PaneId::Room].contains(&pane.0))
                .try_for_each(|(_, pane)| Html::pane(out, pane))?;
            writeln!(out, "</section>")?;
        }
        let questions = if self.cut_at.is_none() { scene.run.questions() } else { Vec::new() };
        if self.questions.len() == MOST_QUESTIONS && !questions.is_empty() {
            self.cut_at = Some(step);
        }
        if questions.is_empty() || self.cut_at.is_some() {
            return Ok(());
        }
        writeln!(out, "<section><h2>After step {}</h2><div class=\"panes\">", grouped(step))?;
        panes_in(scene, &scene.givens())
            .iter()
            .filter(|pane| pane.0 != PaneId::Market)
            .try_for_each(|(_, pane)| Html::pane(out, pane))?;
        writeln!(out, "<div>")?;
        // A second question on one step may name the answer to the first.
        for question in questions.into_iter().take(1) {
            let option =
                |(index, option): (usize, &String)| format!("<li>({}) {}</li>", letter(index), escaped(option));
            let options: String = question.options.iter().enumerate().map(option).collect();
            writeln!(
                out,
                "<p class=\"Strong\">{}. {}</p><ul>{options}</ul>",
                self.questions.len() + 1,
                escaped(&question.prompt)
            )?;
            self.questions.push(question);
        }
        writeln!(out, "</div></div></section>")
    }

    fn end(&mut self, out: &mut dyn Write, _: &str) -> io::Result<()> {
        if self.questions.is_empty() {
            writeln!(out, "<p>These steps have no questions.</p>")?;
        }
        writeln!(out, "<section class=\"answers\"><h1>Answers</h1><ol>")?;
        for Question { options, answer, working, .. } in &self.questions {
            writeln!(
                out,
                "<li><b>({}) {}.</b> {}</li>",
                letter(*answer),
                escaped(&options[*answer]),
                escaped(&working.join(" "))
            )?;
        }
        let more = self
            .cut_at
            .map(|step| format!("<p class=\"Faint\">More questions follow: --steps {step}.. gives them.</p>"));
        writeln!(out, "</ol>{}</section>\n</main>\n</body>\n</html>", more.unwrap_or_default())
    }
}
