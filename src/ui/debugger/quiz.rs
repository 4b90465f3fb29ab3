//! Quiz mode: predict a step before it is shown.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::diagnose::sheets::{Sheet, step_row};
use crate::run::Run;
use crate::ui::input::{Input, Key};
use crate::ui::keymap::Action;
use crate::view::{Pane, Question, Row, Table, Tone, row};
use crate::workbench::Way;

/// The prompt, and a blank line.
const ROWS_ABOVE_OPTIONS: usize = 2;

#[derive(Default)]
pub struct Quiz {
    /// The steps whose questions have been put, so that none is scored twice.
    asked: FxHashSet<u64>,
    pending: VecDeque<Question>,
    /// The option chosen for the first pending question.
    given: Option<usize>,
    /// The step that the pending questions are about.
    step: u64,
    /// Each with its step, and the option chosen.
    mistakes: Vec<(u64, Question, usize)>,
    answered: usize,
}

/// What an input came to while a question was up.
#[derive(Clone, Copy, PartialEq)]
pub enum Intercepted {
    /// It is for the rest of the debugger.
    No,
    Yes,
    /// It put the last question away, so the step can be shown.
    LastQuestion,
}

impl Quiz {
    pub fn score(&self) -> String {
        format!("{}/{}", self.answered - self.mistakes.len(), self.answered)
    }

    pub fn result(&self) -> String {
        format!("Quiz score: {} right out of {}.", self.answered - self.mistakes.len(), self.answered)
    }

    pub fn has_mistakes(&self) -> bool {
        !self.mistakes.is_empty()
    }

    /// Each wrong answer beside the right one and its working.
    pub fn review(&self) -> Option<Sheet> {
        let rows = self.mistakes.iter().flat_map(|(step, Question { prompt, options, answer, working }, given)| {
            let answers = format!("You said {}. The answer is {}.", options[*given], options[*answer]);
            let working = working.iter().map(|line| row!["", line.as_str()]);
            [step_row(*step, prompt).toned(Tone::Strong), row!["", answers].marked('✗', Tone::Bad)]
                .into_iter()
                .chain(working)
                .chain([Row::blank()])
        });
        self.has_mistakes().then(|| Sheet::of_steps("The quiz's mistakes: Enter goes to a step", rows.collect()))
    }

    /// Drops the questions on the table, for another run whose steps are all still to be asked about.
    pub fn withdraw(&mut self) {
        (self.pending, self.given) = (VecDeque::new(), None);
        self.asked.clear();
    }

    /// Puts the questions about the next step, if there are any; true if the step must wait.
    pub fn ask(&mut self, run: &Run) -> bool {
        if !self.asked.insert(run.steps()) {
            return false;
        }
        (self.step, self.pending) = (run.steps() + 1, run.questions().into());
        !self.pending.is_empty()
    }

    /// While a question is up, takes every input that could reveal or skip the answer. `clicked` is
    /// the row of the question's pane that it clicks on.
    pub fn intercept(&mut self, input: Input, action: Option<Action>, clicked: Option<usize>) -> Intercepted {
        let Some(question) = self.pending.front() else { return Intercepted::No };
        let digit = if let Input::Key(Key::Char(key)) = input { key.to_digit(10) } else { None };
        let option = digit
            .and_then(|digit| (digit as usize).checked_sub(1))
            .or(clicked.and_then(|row| row.checked_sub(ROWS_ABOVE_OPTIONS)))
            .filter(|&option| option < question.options.len());
        let action = action.or(clicked.map(|_| Action::Inspect));
        match (self.given, option, action) {
            (None, Some(option), _) => {
                self.given = Some(option);
                self.answered += 1;
                self.mistakes.extend((option != question.answer).then(|| (self.step, question.clone(), option)));
                Intercepted::Yes
            }
            (Some(_), _, Some(Action::Step(Way::Forward) | Action::Inspect | Action::Play))
            | (_, _, Some(Action::Close)) => {
                self.given = None;
                self.pending.pop_front();
                if self.pending.is_empty() { Intercepted::LastQuestion } else { Intercepted::Yes }
            }
            (_, _, Some(Action::Focus(_) | Action::Select(_) | Action::Page(_) | Action::Zoom))
            | (_, _, Some(Action::Quiz | Action::Quit)) => Intercepted::No,
            _ if matches!(input, Input::Wheel(..)) => Intercepted::No,
            _ => Intercepted::Yes,
        }
    }

    pub fn pane(&self) -> Pane<'static> {
        let Some(question) = self.pending.front() else {
            return Pane::waiting("Quiz", "No question is open.");
        };
        let mut rows = vec![Row::heading(question.prompt.as_str()), Row::blank()];
        rows.extend(question.options.iter().enumerate().map(|(index, option)| {
            let row = row![format!("{}  {option}", index + 1)];
            match self.given {
                Some(_) if index == question.answer => row.marked('✓', Tone::Good),
                Some(given) if index == given => row.marked('✗', Tone::Bad),
                _ => row.marked(' ', Tone::Plain),
            }
        }));
        rows.push(Row::blank());
        let keys = match self.given {
            None => format!("Press 1 to {}, or click. Esc passes.", question.options.len()),
            Some(given) if given == question.answer => {
                rows.push(row!["Right."].toned(Tone::Good));
                "→ goes on.".into()
            }
            Some(_) => {
                rows.push(row!["Not quite. The working:"].toned(Tone::Bad));
                rows.extend(question.working.iter().map(|line| row![line.as_str()]));
                "→ goes on.".into()
            }
        };
        Pane::table("Quiz", Table::prose(rows)).captioned(keys)
    }
}
