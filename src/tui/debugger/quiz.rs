//! Quiz mode: predict a step before it is shown.

use std::collections::VecDeque;

use crossterm::event::KeyCode;
use rustc_hash::FxHashSet;

use super::Debugger;
use super::view::Page;
use crate::tui::input::Input;
use crate::tui::keymap::{Command, Way};
use crate::view::{Pane, Question, Row, Table, Tone, row};

#[derive(Default)]
pub struct Quiz {
    /// The steps whose questions have been put, so that none is scored twice.
    asked: FxHashSet<u64>,
    pending: VecDeque<Question>,
    /// The option chosen for the first pending question.
    given: Option<usize>,
    right: usize,
    answered: usize,
}

impl Quiz {
    pub fn score(&self) -> String {
        format!("{}/{}", self.right, self.answered)
    }

    pub fn result(&self) -> String {
        format!("Quiz score: {} right out of {}.", self.right, self.answered)
    }

    /// Drops the questions on the table.
    pub fn withdraw(&mut self) {
        (self.pending, self.given) = (VecDeque::new(), None);
    }
}

impl Debugger {
    pub fn toggle_quiz(&mut self) {
        match self.quiz.take() {
            Some(quiz) => {
                self.view.close_pages();
                self.say(quiz.result());
            }
            None => {
                self.quiz = Some(Quiz::default());
                self.say("Quiz on. Step with →, and predict each step when asked. Q ends the quiz.");
            }
        }
    }

    /// Puts the questions about the next step, if there are any; true if the step must wait.
    pub(super) fn ask(&mut self) -> bool {
        let run = self.branch.timeline.run();
        let Some(quiz) = self.quiz.as_mut().filter(|quiz| !quiz.asked.contains(&run.steps())) else { return false };
        quiz.asked.insert(run.steps());
        quiz.pending = run.questions().into();
        if quiz.pending.is_empty() {
            return false;
        }
        self.view.close_pages();
        self.view.open(Page::Question);
        true
    }

    /// While a question is up, takes every input that could reveal or skip the answer.
    pub(super) fn take_answer(&mut self, input: Input, command: Option<Command>) -> bool {
        let Some((quiz, question)) =
            self.quiz.as_mut().and_then(|quiz| quiz.pending.front().cloned().map(|question| (quiz, question)))
        else {
            return false;
        };
        let digit = if let Input::Key(KeyCode::Char(key)) = input { key.to_digit(10) } else { None };
        let option =
            digit.and_then(|digit| (digit as usize).checked_sub(1)).filter(|&option| option < question.options.len());
        match (quiz.given, option, command) {
            (None, Some(option), _) => {
                quiz.given = Some(option);
                quiz.answered += 1;
                quiz.right += usize::from(option == question.answer);
            }
            (Some(_), _, Some(Command::Step(Way::Forward) | Command::Inspect | Command::Play))
            | (_, _, Some(Command::Close)) => {
                quiz.given = None;
                quiz.pending.pop_front();
                if quiz.pending.is_empty() {
                    self.view.close_pages();
                    self.step(Way::Forward);
                }
            }
            (
                _,
                _,
                Some(
                    Command::Focus(_)
                    | Command::Select(_)
                    | Command::Page(_)
                    | Command::Zoom
                    | Command::Quiz
                    | Command::Quit,
                ),
            ) => return false,
            _ => return !matches!(input, Input::Wheel(..)),
        }
        true
    }

    pub(super) fn question_pane(&self) -> Pane<'static> {
        let Some((quiz, question)) = self.quiz.as_ref().and_then(|quiz| Some((quiz, quiz.pending.front()?))) else {
            return Pane::waiting("Quiz", "No question is open.");
        };
        let mut rows = vec![Row::heading(question.prompt.as_str()), Row::blank()];
        rows.extend(question.options.iter().enumerate().map(|(index, option)| {
            let row = row![format!("{}  {option}", index + 1)];
            match quiz.given {
                Some(_) if index == question.answer => row.marked('✓', Tone::Good),
                Some(given) if index == given => row.marked('✗', Tone::Bad),
                _ => row.marked(' ', Tone::Plain),
            }
        }));
        rows.push(Row::blank());
        let keys = match quiz.given {
            None => format!("Press 1 to {}. Esc passes.", question.options.len()),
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
