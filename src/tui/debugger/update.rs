//! What each key, typed command and tick of the clock does to the parts of the debugger.

use std::path::Path;

use super::command_line::{Entered, one_or_two};
use super::inquiry::{Inquiry, Outcome};
use super::motion::Move;
use super::pages::{Page, Window};
use super::quiz::{Quiz, Taken};
use super::runs::{Reload, Runs};
use super::{Debugger, Reply, SLICE};
use crate::algorithms::ranked;
use crate::diagnose::Remedy;
use crate::diagnose::condition::words;
use crate::diagnose::sheets::{self, Sheet};
use crate::market::{AgentId, Role};
use crate::text::grouped;
use crate::tui::Request;
use crate::tui::draw::Scroll;
use crate::tui::input::Input;
use crate::tui::keymap::{Command, Way, command_for};
use crate::tui::layout::Canvas;
use crate::tui::verbs::Action;
use crate::view::{Link, Tone, row};

const SILENT: Reply = Ok(String::new());

impl Debugger {
    /// Does a slice of whatever is under way, and says whether more is left.
    pub fn work(&mut self) -> bool {
        let step = self.step();
        if let Some(remark) = self.motion.work(&mut self.runs.shown) {
            self.tell(Ok(remark.into()));
        } else if let Some(inquiry) = &mut self.inquiry {
            if inquiry.advance() {
                self.conclude_inquiry();
            }
        } else {
            return !self.runs.shown.lesson.advance(step, SLICE) || self.marks.follow(self.runs.origin(), step);
        }
        true
    }

    pub fn tick(&mut self) {
        if !self.motion.is_due() {
            return;
        }
        if self.ask() {
            return self.motion.pause();
        }
        self.pages.follow_again();
        self.motion.play_on(self.step(), if self.quiz.is_some() { 1 } else { u64::MAX });
    }

    pub fn handle(&mut self, input: Input, canvas: Canvas) -> Option<Request> {
        self.message = None;
        let (command, was_busy) = (if let Input::Key(key) = input { command_for(key) } else { None }, self.is_busy());
        if self.motion.stop(&mut self.runs.shown.timeline) {
            self.tell(Ok(format!("Stopped at step {}.", grouped(self.step()))));
        }
        self.conclude_inquiry();
        // A key that stops a long job does nothing else, unless it is the key to quit.
        if !was_busy || command == Some(Command::Quit) {
            let reply = self.take(input, command, canvas);
            self.tell(reply);
        }
        let has_warned = std::mem::take(&mut self.has_warned);
        let again = match self.request {
            Some(Request::Quit) => "q again quits",
            Some(Request::Pick) => "o again leaves",
            Some(Request::Lesson(_)) => "L again leaves",
            _ => "",
        };
        if let Some(advice) = self.runs.unsaved().filter(|_| !again.is_empty() && !has_warned) {
            self.tell(Err(format!("Discard a what-if? {again}; {advice}.")));
            (self.has_warned, self.request) = (true, None);
        }
        self.request.take()
    }

    fn take(&mut self, input: Input, command: Option<Command>, canvas: Canvas) -> Reply {
        if self.command_line.is_open() {
            return match self.command_line.handle(input, self.runs.run())? {
                Some(Entered::Command(action, arguments)) => self.carry_out(action, &arguments),
                Some(Entered::Search(text)) => self.inquire(Inquiry::search(&self.runs.shown.timeline, &text)),
                None => SILENT,
            };
        }
        let clicked =
            if let Input::Click(at) = input { self.navigator(canvas).row_at(Window::Question, at) } else { None };
        match (self.quiz.as_mut().map_or(Taken::No, |quiz| quiz.take(input, command, clicked)), input) {
            (_, Input::Pasted(_)) => Err("Pasted text is not run as keys. Press : or / first.".into()),
            (Taken::Yes, _) => SILENT,
            (Taken::LastQuestion, _) => {
                self.pages.close_pages();
                self.go(Move::to(self.step() + 1))
            }
            (Taken::No, Input::Click(at)) => {
                self.navigator(canvas).click(at).map_or(SILENT, |step| self.go(Move::jump(step)))
            }
            (Taken::No, Input::Wheel(at, lines)) => {
                self.navigator(canvas).wheel(at, lines);
                SILENT
            }
            (Taken::No, _) => command.map_or(SILENT, |command| self.obey(command, canvas)),
        }
    }

    fn obey(&mut self, command: Command, canvas: Canvas) -> Reply {
        let now = self.step();
        match command {
            Command::Step(Way::Forward) if self.runs.run().ending().is_some() => {
                self.go(Move::to(now))?;
                self.quiz.as_ref().and_then(Quiz::review).into_iter().for_each(|review| self.show(review));
                let onward =
                    if self.runs.next_lesson().is_some() { "L to the next lesson" } else { "o opens another scenario" };
                return Ok(format!("This is the end of the run. Home goes back to the start, and {onward}."));
            }
            Command::Step(Way::Forward) if self.ask() => {}
            Command::Step(way) => return self.go(Move::to(now.saturating_add_signed(way.sign() as i64))),
            Command::Iteration(way) => return self.go(Move::iteration(way, now)),
            Command::Phase(way) => return self.go(Move::phase(way, now)),
            Command::Edge(way) => return self.go(Move::jump(if way == Way::Forward { u64::MAX } else { 0 })),
            Command::Revisit(way) => return self.motion.retrace(way, now).and_then(|back| self.go(back)),
            Command::SkipWar => return self.go(Move::past_war(&self.runs.shown.timeline)?),
            Command::Continue(way) => return self.go(self.marks.to_breakpoint(way, now)),
            Command::NextBookmark => return self.go(self.marks.to_next_bookmark(now)?),
            Command::Play => self.motion.toggle_playback(&mut self.runs.shown.timeline),
            Command::Speed(way) => return Ok(self.motion.change_speed(way)),

            Command::Focus(way) => self.navigator(canvas).move_focus(way),
            Command::Select(way) => self.navigator(canvas).select(way),
            Command::Page(way) => self.navigator(canvas).turn_page(way),
            Command::Pan(way) => self.navigator(canvas).pan(way),
            Command::Dashboard => {
                self.pages.close_pages();
                self.pages.is_dashboard ^= true;
            }
            Command::Zoom => self.navigator(canvas).zoom(),
            Command::Adjacency => return Ok(self.navigator(canvas).toggle_adjacency().unwrap_or_default().into()),
            Command::Inspect => return self.navigator(canvas).inspected_link().and_then(|link| self.follow(link)),
            Command::Close => self.pages.close(),
            Command::Marks => self.pages.toggle(Page::Marks),
            Command::Help => self.pages.toggle(Page::Help),

            Command::Break => {
                let chosen = self.navigator(canvas).chosen_link();
                return self.marks.toggle_breakpoint(chosen, &self.runs.shown.timeline);
            }
            Command::Why => {
                let chosen = self.navigator(canvas).chosen_link();
                self.inquiry = Some(Inquiry::why_about(&self.runs.shown.timeline, chosen)?);
                return Ok("Enter goes to the selected step. :why NAME [OTHER] asks about anyone.".into());
            }
            Command::NextRun => return self.switch_runs(Runs::show_next),
            Command::SwapProposers => {
                let side = self.runs.run().settings().proposers.other();
                return self.rerun(|runs| runs.let_propose(side).map(Some)).map(Option::unwrap_or_default);
            }
            Command::ChooseAlgorithm => {
                let (sheet, first) = sheets::algorithms(self.runs.run());
                self.show(sheet);
                self.pages.viewport_mut(Window::Sheet).scroll = Scroll::Selected(first);
                return Ok("↑ ↓ choose, Enter runs it as a what-if, and Esc goes back. ● is running now.".into());
            }
            Command::Edit => self.request = Some(Request::Edit),
            Command::Bookmark => return self.carry_out(Action::Mark, ""),
            Command::Diagnose => return self.carry_out(Action::Diagnose, ""),
            Command::Cure => {
                return match self.runs.shown.remedy.clone() {
                    Some(remedy) => self.cure(&remedy),
                    None => self.inquire(Inquiry::diagnosis(&self.runs.shown, true)?),
                };
            }
            Command::Quiz => return self.carry_out(Action::Quiz, ""),
            Command::Prompt(sign) => self.command_line.open(sign),
            Command::NextLesson => {
                self.request = Some(Request::Lesson(
                    self.runs.next_lesson().ok_or("No lesson follows this one. o lists them all.")?,
                ))
            }
            Command::Open => self.request = Some(Request::Pick),
            Command::Quit => self.request = Some(Request::Quit),
        }
        SILENT
    }

    /// Does what a typed command says. Options of the command line come this way too.
    pub fn carry_out(&mut self, action: Action, arguments: &str) -> Reply {
        let (timeline, run) = (&self.runs.shown.timeline, self.runs.run());
        let named = || one_or_two(run.market(), arguments);
        match action {
            Action::Goto => {
                let step =
                    arguments.replace([',', '_'], "").parse().ok().or_else(|| self.marks.bookmark_named(arguments));
                self.go(Move::jump(step.ok_or_else(|| format!("\"{arguments}\" is not a step number or a bookmark"))?))
            }
            Action::Inspect => self.follow(match named()? {
                (agent, None) => Link::Agent(agent),
                (agent, Some(other)) => {
                    Link::Pair(run.market().pair_between(agent, other).ok_or("those two have no game")?)
                }
            }),
            Action::Break => self.marks.add_breakpoint(arguments, run),
            Action::Watch => self.marks.add_watch(arguments, timeline.origin()),
            Action::Changed => self.go(self.marks.to_last_change(arguments, run)?),
            Action::Mark => Ok(self.marks.toggle_bookmark(arguments, run.steps())),
            Action::List => {
                self.pages.open(Page::Marks);
                SILENT
            }
            Action::Delete => self.marks.alter(arguments, None),
            Action::Disable => self.marks.alter(arguments, Some(false)),
            Action::Enable => self.marks.alter(arguments, Some(true)),
            Action::Why => {
                let (agent, other) = named()?;
                self.inquire(Inquiry::why(timeline, agent, other))
            }
            Action::Diagnose => self.inquire(Inquiry::diagnosis(&self.runs.shown, false)?),
            Action::Shrink => self.inquire(Inquiry::shrinking(&self.runs.shown, arguments)?),
            Action::Sweep => self.inquire(Inquiry::sweep(&self.runs.shown)?),
            Action::Lattice if run.market().rankings().is_some() => {
                ranked::without_ties(run.market(), run.settings())
                    .ok_or("The lattice needs two sides, plain lists and no ties. :whatif seed 1 breaks ties.")?;
                self.carry_out(Action::WhatIf, "algorithm rotations")?;
                self.go(Move::to(1)).map(|_| "→ goes down the lattice, and ← back up. r returns to the run.".into())
            }
            Action::Lattice => {
                let are_two = |both: &[AgentId; 2]| {
                    both[0] != both[1] && !both.iter().any(|&agent| run.market().agents().is_hospital(agent))
                };
                let chosen = (!arguments.is_empty()).then(|| {
                    let (one, other) = named()?;
                    other
                        .map(|other| [one, other])
                        .filter(are_two)
                        .ok_or_else(|| format!("name two {}", run.market().agents().noun(Role::Doctor).many))
                });
                self.inquire(Inquiry::lattice(&self.runs.shown, chosen.transpose()?)?)
            }
            Action::Compare => match (self.runs.both(), arguments) {
                (Ok(both), "") => self.inquire(Inquiry::comparison(both, Vec::new())),
                (_, "" | "all") => self.inquire(Inquiry::survey(&self.runs.shown)?),
                _ => Err("write compare, or compare all".into()),
            },
            Action::Manipulate => self.inquire(Inquiry::manipulation(&self.runs.shown, named()?.0)?),
            Action::WhatIf => {
                let words = words(arguments)?;
                let words: Vec<&str> = words.iter().map(String::as_str).collect();
                if words.first() == Some(&"prefers") {
                    return self.lie(&words, Vec::new());
                }
                self.rerun(|runs| runs.choose(&words))?
                    .map_or_else(|| self.switch_runs(|runs| runs.what_if(&words)), Ok)
            }
            Action::Next => {
                let (agent, _) = named()?;
                self.switch_runs(|runs| runs.fork(agent))
            }
            Action::Save => self.runs.save(arguments, false),
            Action::Replace => self.runs.save(arguments, true),
            Action::Dot => self.runs.save_graph(arguments),
            Action::Quiz => Ok(self.toggle_quiz()),
            Action::Quit => {
                self.request = Some(Request::Quit);
                SILENT
            }
        }
    }

    pub fn tell(&mut self, reply: Reply) {
        match reply {
            Ok(message) if message.is_empty() => {}
            Ok(message) => self.message = Some((message, Tone::Strong)),
            Err(refusal) => self.message = Some((refusal, Tone::Bad)),
        }
    }

    fn step(&self) -> u64 {
        self.runs.run().steps()
    }

    fn go(&mut self, next: Move) -> Reply {
        self.pages.follow_again();
        self.motion.begin(next, self.step());
        SILENT
    }

    fn follow(&mut self, link: Link) -> Reply {
        match link {
            Link::Step(step) => {
                self.pages.close_pages();
                return self.go(Move::jump(step));
            }
            Link::Line(line) => return self.go(Move::line(self.runs.run(), line)),
            Link::Algorithm(name) => return self.carry_out(Action::WhatIf, &format!("algorithm {name}")),
            Link::Choice(pair) => {
                let step = self.runs.by_hand(pair)?;
                self.take_up_run(step + 1);
            }
            Link::Agent(agent) => self.pages.open(Page::Agent(agent)),
            Link::Pair(pair) => self.pages.open(Page::Pair(pair)),
        }
        SILENT
    }

    fn inquire(&mut self, inquiry: Inquiry) -> Reply {
        self.inquiry = Some(inquiry);
        SILENT
    }

    fn conclude_inquiry(&mut self) {
        let Some(inquiry) = self.inquiry.take() else { return };
        let reply = match inquiry.into_outcome() {
            Outcome::Sheet(sheet) => return self.show(sheet),
            Outcome::Diagnosis(sheet, remedy) => {
                self.show(sheet);
                let cure = if remedy.is_some() { "t runs the remedy as a what-if. " } else { "" };
                self.runs.shown.remedy = remedy;
                Ok(format!("{cure}↑ ↓ choose a step, and Enter goes there."))
            }
            Outcome::Remedy(remedy) => self.cure(&remedy),
            Outcome::Shrunk(document, kind) => self.runs.show_shrunk(*document, kind).inspect(|_| self.take_up_run(0)),
            Outcome::Lie(words, told) => self.lie(&words.iter().map(String::as_str).collect::<Vec<_>>(), told.into()),
            Outcome::Refusal(cause) => Err(cause),
        };
        self.tell(reply);
    }

    /// Runs a false list as a what-if, and sets it beside the truth.
    fn lie(&mut self, words: &[&str], preface: Vec<String>) -> Reply {
        self.switch_runs(|runs| runs.what_if(words))?;
        self.inquiry = Some(Inquiry::comparison(self.runs.both()?, preface));
        Ok("Esc shows the run with that list, and r the truthful one.".into())
    }

    fn cure(&mut self, remedy: &Remedy) -> Reply {
        self.rerun(|runs| runs.cure(remedy).map(Some)).map(Option::unwrap_or_default)
    }

    fn show(&mut self, sheet: Sheet) {
        self.pages.close_pages();
        self.pages.open(if sheet.figure.is_some() { Page::Figure } else { Page::Sheet });
        self.sheet = sheet;
    }

    fn toggle_quiz(&mut self) -> String {
        let Some(quiz) = self.quiz.take() else {
            self.quiz = Some(Quiz::default());
            return "Quiz on. Step with →, and predict each step when asked. Q ends the quiz.".into();
        };
        self.pages.close_pages();
        quiz.review().into_iter().for_each(|review| self.show(review));
        quiz.result()
    }

    /// In a quiz, puts any questions about the next step; true if the step must wait.
    fn ask(&mut self) -> bool {
        let is_asking = self.quiz.as_mut().is_some_and(|quiz| quiz.ask(self.runs.run()));
        if is_asking {
            self.pages.close_pages();
            self.pages.open(Page::Question);
        }
        is_asking
    }

    /// Has `switch` put another run on the screen, and goes to the same step of it.
    fn switch_runs(&mut self, switch: impl FnOnce(&mut Runs) -> Reply) -> Reply {
        let step = self.step();
        let message = switch(&mut self.runs)?;
        self.take_up_run(step);
        Ok(message)
    }

    /// As [`Self::switch_runs`], for a run whose steps have nothing to do with this one's. It is shown
    /// from its start, or at its end if this one had ended.
    fn rerun(
        &mut self,
        switch: impl FnOnce(&mut Runs) -> Result<Option<String>, String>,
    ) -> Result<Option<String>, String> {
        let step = if self.runs.run().ending().is_some() { u64::MAX } else { 0 };
        Ok(switch(&mut self.runs)?.inspect(|_| self.take_up_run(step)))
    }

    /// Has `edit` work on the scenario's file, and reads it again.
    pub fn edit(&mut self, edit: impl FnOnce(&Path) -> Result<(), String>) {
        let (had_file, step) = (self.runs.path().is_some(), self.step());
        let edited = self.runs.file_to_edit().and_then(|path| edit(&path).map(|()| path));
        self.take_up_run(step);
        self.tell(
            edited.map(|path| if had_file { String::new() } else { format!("Your copy is {}.", path.display()) }),
        );
        let said = self.message.take();
        self.reload_at(step);
        // An error in the file matters most, and then what became of the edit.
        if self.pages.page().is_none() {
            self.message = said.or(self.message.take());
        }
    }

    /// Brings every part over to the run now shown.
    fn take_up_run(&mut self, step: u64) {
        self.marks.attach(self.runs.origin());
        self.inquiry = None;
        self.quiz.iter_mut().for_each(Quiz::withdraw);
        // Pages hold indices into the market that has gone.
        self.pages.close_pages();
        _ = self.go(Move::to(step));
    }

    /// Reads the file again.
    pub fn reload(&mut self) {
        self.reload_at(self.step());
    }

    fn reload_at(&mut self, step: u64) {
        match self.runs.reload() {
            Reload::Unchanged => {}
            Reload::Done(left) => {
                self.take_up_run(step);
                self.tell(match left.first() {
                    None => Ok("The file changed, and has been reloaded.".into()),
                    Some(label) => {
                        Err(format!("Reloaded. A what-if no longer applies, and keeps the old market: {label}."))
                    }
                });
            }
            Reload::Gone => self.tell(Err("The file is gone. The run is kept, and :save writes it out.".into())),
            Reload::Failed(error) => {
                let lines = error.to_string().lines().map(|line| row![line]).collect();
                self.show(Sheet::of_steps("The changed file has an error", lines));
                self.tell(Err("The old run is kept. Esc goes back to it, and e edits the file.".into()));
            }
        }
    }
}
