//! What each input and each tick of the clock does to the parts of the debugger.

use super::Debugger;
use super::command_line::Entered;
use super::pages::{Page, Window};
use super::quiz::{Intercepted, Quiz};
use crate::change::Change;
use crate::diagnose::condition::quoted;
use crate::diagnose::sheets::{self, Sheet};
use crate::ui::Request;
use crate::ui::draw::Scroll;
use crate::ui::input::Input;
use crate::ui::keymap::{Action, action_for};
use crate::ui::layout::Canvas;
use crate::ui::verbs::{self, Instruction};
use crate::view::{Link, PaneId, Tone};
use crate::workbench::{Alteration, Command, Destination, Done, Inquiry, Marked, Notice, Way};

const PARAMETERS: Window = Window::Run(PaneId::Parameters);

impl Debugger {
    /// Does a slice of whatever is under way, and says whether more is left.
    pub fn work(&mut self) -> bool {
        let has_more = self.bench.work();
        self.playback.is_on &= self.bench.is_moving() || self.bench.run().ending().is_none();
        self.heed_notices();
        has_more
    }

    pub fn tick(&mut self) {
        if !self.playback.is_on || self.bench.is_moving() {
            return;
        }
        if self.put_questions() {
            self.playback.is_on = false;
        } else {
            let idle = || self.bench.run().stage().idle_steps();
            let steps = if self.quiz.is_some() { 1 } else { self.playback.steps_a_tick().max(idle()) };
            self.pages.follow_again();
            _ = self.go(Destination::Drift(self.bench.step() + steps));
        }
    }

    pub fn handle(&mut self, input: Input, canvas: Canvas) -> Option<Request> {
        self.message = None;
        let (action, was_busy) = (if let Input::Key(key) = input { action_for(key) } else { None }, self.is_busy());
        self.bench.stop();
        self.heed_notices();
        // A key that stops a long job does nothing else, unless it is the key to quit.
        if !was_busy || action == Some(Action::Quit) {
            let done = self.route(input, action, canvas);
            self.report(done);
        }
        if matches!(input, Input::Click(_))
            && !self.bench.run().market().parameters().is_empty()
            && let Some(Link::Parameter(index)) = self.navigator(canvas).chosen_link()
        {
            self.dial.choose(index);
        }
        let has_warned = std::mem::take(&mut self.has_warned);
        let again = match self.request {
            Some(Request::Quit) => "q again quits",
            Some(Request::Pick) => "o again leaves",
            Some(Request::Lesson(_)) => "L again leaves",
            _ => "",
        };
        if let Some((unsaved, is_shown)) = self.bench.runs.unsaved().filter(|_| !again.is_empty() && !has_warned) {
            let advice = if is_shown { ":save FILE keeps it" } else { "r finds it, to :save" };
            self.report(Err(format!("Discard a what-if? {again}; {advice} ({}).", unsaved.label())));
            (self.has_warned, self.request) = (true, None);
        }
        self.request.take()
    }

    /// Gives an input to the command line, the quiz or the debugger itself.
    fn route(&mut self, input: Input, action: Option<Action>, canvas: Canvas) -> Done {
        if self.command_line.is_open() {
            return match self.command_line.handle(input, self.bench.run()) {
                Some(Entered::Command(line)) => self.on_instruction(Instruction::parse(&line, &self.bench)?),
                Some(Entered::Search(text)) => self.apply(Command::Ask(Inquiry::Search(text))),
                None => Ok(()),
            };
        }
        let clicked =
            if let Input::Click(at) = input { self.navigator(canvas).row_at(Window::Question, at) } else { None };
        match (self.quiz.as_mut().map_or(Intercepted::No, |quiz| quiz.intercept(input, action, clicked)), input) {
            (_, Input::Pasted(_)) => Err("Pasted text is not run as keys. Press : or / first.".into()),
            (Intercepted::Yes, _) => Ok(()),
            (Intercepted::LastQuestion, _) => {
                self.pages.close_pages();
                self.go(Destination::Step(self.bench.step() + 1))
            }
            (Intercepted::No, Input::Click(at)) => {
                self.navigator(canvas).click(at).map_or(Ok(()), |step| self.go(Destination::Jump(step)))
            }
            (Intercepted::No, Input::Wheel(at, lines)) => {
                self.navigator(canvas).wheel(at, lines);
                Ok(())
            }
            (Intercepted::No, _) => action.map_or(Ok(()), |action| self.on_key(action, canvas)),
        }
    }

    fn on_key(&mut self, action: Action, canvas: Canvas) -> Done {
        let (now, has_ended) = (self.bench.step(), self.bench.run().ending().is_some());
        match action {
            Action::Step(Way::Forward) if has_ended => {
                self.go(Destination::Step(now))?;
                self.quiz.as_ref().and_then(Quiz::review).into_iter().for_each(|review| self.show(review));
                let onward =
                    if self.next_lesson.is_some() { "L to the next lesson" } else { "o opens another scenario" };
                self.say(format!("This is the end of the run. Home goes back to the start, and {onward}."));
            }
            Action::Step(Way::Forward) if self.put_questions() => {}
            Action::Step(way) => self.go(Destination::Step(now.saturating_add_signed(way.sign() as i64)))?,
            Action::Iteration(way) => self.go(Destination::Iteration(way))?,
            Action::Phase(way) => self.go(Destination::Phase(way))?,
            Action::Edge(way) => self.go(Destination::Jump(if way == Way::Forward { u64::MAX } else { 0 }))?,
            Action::Revisit(way) => self.go(Destination::Retrace(way))?,
            Action::SkipWar => self.go(Destination::EndOfWar)?,
            Action::Continue(way) => self.go(Destination::Breakpoint(way))?,
            Action::NextBookmark => self.go(Destination::NextBookmark)?,
            Action::Play => {
                if has_ended {
                    self.go(Destination::Drift(0))?;
                }
                self.playback.is_on ^= true;
            }
            Action::Speed(way) => {
                let speed = self.playback.change_speed(way);
                self.say(speed);
            }

            Action::Focus(way) => self.navigator(canvas).move_focus(way),
            Action::Select(way) if self.navigator(canvas).take_focus() == Some(PARAMETERS) => {
                let market = self.bench.run().market();
                let next = self.dial.chosen(market).saturating_add_signed(way.sign());
                self.dial.choose(next.min(market.parameters().len().saturating_sub(1)));
                self.pages.viewport_mut(PARAMETERS).scroll = Scroll::Follow;
            }
            Action::Select(way) => self.navigator(canvas).select(way),
            Action::Page(way) => self.navigator(canvas).turn_page(way),
            Action::Pan(way) => self.navigator(canvas).pan(way),
            Action::Dashboard => {
                self.pages.close_pages();
                self.pages.is_dashboard ^= true;
            }
            Action::Zoom => self.navigator(canvas).zoom(),
            Action::Adjacency => self.navigator(canvas).toggle_adjacency().into_iter().for_each(|lack| self.say(lack)),
            Action::Inspect => self.navigator(canvas).inspected_link().and_then(|link| self.follow(link))?,
            Action::Close => self.pages.close(),
            Action::Marks => self.pages.toggle(Page::Marks),
            Action::Help => self.pages.toggle(Page::Help),

            Action::Break => {
                let chosen = self.navigator(canvas).chosen_link();
                self.toggle_breakpoint(chosen)?;
            }
            Action::Why => {
                let chosen = self.navigator(canvas).chosen_link();
                self.ask_why(chosen)?;
            }
            Action::Adjust(way) => {
                let (name, value) =
                    self.dial.turn(way, self.bench.run().market()).ok_or("This scenario has no parameters.")?;
                self.apply(Command::Adjust(name, value))?;
            }
            Action::NextRun => self.apply(Command::ShowNextRun)?,
            Action::SwapProposers => {
                let run = self.bench.run();
                self.apply(Command::WhatIf(Change::let_propose(
                    run.settings().proposers.other(),
                    run.market().agents(),
                )))?;
            }
            Action::ChooseAlgorithm => {
                let (sheet, first) = sheets::algorithms(self.bench.run());
                self.show(sheet);
                self.pages.viewport_mut(Window::Sheet).scroll = Scroll::Selected(first);
                self.say("↑ ↓ choose, Enter runs it as a what-if, and Esc goes back. ● is running now.");
            }
            Action::Edit => self.request = Some(Request::Edit),
            Action::Bookmark => self.apply(Command::Bookmark(String::new()))?,
            Action::Diagnose => self.apply(Command::Ask(Inquiry::Diagnosis))?,
            Action::Cure => self.apply(Command::Cure)?,
            Action::Quiz => self.toggle_quiz(),
            Action::Prompt(sign) => self.command_line.open(sign, ""),
            Action::NextLesson => {
                let next = self.next_lesson.clone().ok_or("No lesson follows this one. o lists them all.")?;
                self.request = Some(Request::Lesson(next));
            }
            Action::Open => self.request = Some(Request::Pick),
            Action::Quit => self.request = Some(Request::Quit),
        }
        Ok(())
    }

    /// Does one command from a flag or a script, and waits for all that it starts.
    pub fn perform(&mut self, instruction: Instruction) -> Done {
        // Nobody is there to press Esc, and an earlier answer would hide the step.
        if matches!(instruction, Instruction::Workbench(Command::Go(_))) && self.pages.page() == Some(Page::Sheet) {
            self.pages.close_pages();
        }
        self.message = None;
        self.on_instruction(instruction)?;
        while self.work() {}
        self.message.take_if(|(_, tone)| *tone == Tone::Bad).map_or(Ok(()), |(refusal, _)| Err(refusal))
    }

    pub fn wants_to_quit(&self) -> bool {
        matches!(self.request, Some(Request::Quit))
    }

    pub fn on_instruction(&mut self, instruction: Instruction) -> Done {
        match instruction {
            Instruction::Workbench(command) => self.apply(command)?,
            Instruction::Inspect(link) => self.follow(link)?,
            Instruction::ListMarks => self.pages.open(Page::Marks),
            Instruction::Write(export, path) => self.write(export, &path)?,
            Instruction::Quiz => self.toggle_quiz(),
            Instruction::Quit => self.request = Some(Request::Quit),
        }
        Ok(())
    }

    fn apply(&mut self, command: Command) -> Done {
        let done = self.bench.apply(command);
        self.heed_notices();
        done
    }

    fn go(&mut self, destination: Destination) -> Done {
        self.apply(Command::Go(destination))
    }

    /// Shows what has happened on the workbench.
    pub(super) fn heed_notices(&mut self) {
        for notice in self.bench.notices() {
            match notice {
                Notice::Remark(remark) => self.say(remark),
                Notice::Refusal(cause) => self.report(Err(cause)),
                Notice::Answer(sheet) => self.show(sheet),
                Notice::Moved => {
                    self.pages.follow_again();
                    self.playback.is_on = false;
                }
                Notice::Switched => {
                    self.quiz.iter_mut().for_each(Quiz::withdraw);
                    self.pages.close_pages();
                }
            }
        }
    }

    pub(super) fn say(&mut self, remark: impl Into<String>) {
        self.message = Some((remark.into(), Tone::Strong));
    }

    /// Shows a refusal, if that is what it is.
    pub fn report(&mut self, done: Done) {
        if let Err(refusal) = done {
            self.message = Some((refusal, Tone::Bad));
        }
    }

    fn follow(&mut self, link: Link) -> Done {
        match link {
            Link::Step(step) => {
                self.pages.close_pages();
                self.go(Destination::Jump(step))?;
            }
            Link::Line(line) => self.go(Destination::Line(line))?,
            Link::Algorithm(name) => self.apply(Command::WhatIf(Change::Algorithm(name.into())))?,
            Link::Parameter(index) => {
                let name = self.bench.run().market().parameters().get(index).map(|parameter| &parameter.0);
                self.command_line.open(':', &format!("whatif set {} ", name.ok_or("There is no such parameter.")?));
            }
            Link::Choice(pair) => self.apply(Command::NextPair(pair))?,
            Link::Agent(agent) => self.pages.open(Page::Agent(agent)),
            Link::Pair(pair) => self.pages.open(Page::Pair(pair)),
        }
        Ok(())
    }

    /// On what the user has selected, or else on the current line.
    fn toggle_breakpoint(&mut self, chosen: Option<Link>) -> Done {
        let (timeline, run) = (&self.bench.runs.shown.timeline, self.bench.run());
        let name = |agent| quoted(run.market().agents().name(agent));
        let line = |line: usize| format!("{} line {line}", run.phase());
        let when = match chosen {
            Some(Link::Agent(agent)) => name(agent),
            Some(Link::Pair(pair) | Link::Choice(pair)) => run.market().pairs()[pair].agents.map(name).join(" "),
            Some(Link::Step(step)) => format!("step = {step}"),
            Some(Link::Line(number)) => line(number),
            _ => line(timeline.event().map_or(1, |event| event.kind().line)),
        };
        self.apply(match self.bench.marks.breakpoint_written(&when) {
            Some(number) => Command::Alter(Marked::Number(number), Alteration::Delete),
            None => verbs::breakpoint(&when, &self.bench)?,
        })
    }

    /// About what the user has selected, or else the agent in play.
    fn ask_why(&mut self, chosen: Option<Link>) -> Done {
        let market = self.bench.run().market();
        let in_play = || self.bench.runs.shown.timeline.event()?.subject().agents.first().copied();
        let (agent, other) = match chosen {
            Some(Link::Pair(pair) | Link::Choice(pair)) => {
                (market.pairs()[pair].first(), Some(market.pairs()[pair].second()))
            }
            Some(Link::Agent(agent)) => (agent, None),
            _ => (in_play().or(market.agents().ids().next()).ok_or("There is nobody to ask about.")?, None),
        };
        self.say("Enter goes to the selected step. :why NAME [OTHER] asks about anyone.");
        self.apply(Command::Ask(Inquiry::Why(agent, other)))
    }

    pub(super) fn show(&mut self, sheet: Sheet) {
        self.pages.close_pages();
        self.pages.open(if sheet.figure.is_some() { Page::Figure } else { Page::Sheet });
        self.sheet = sheet;
    }

    fn toggle_quiz(&mut self) {
        let Some(quiz) = self.quiz.take() else {
            self.quiz = Some(Quiz::default());
            return self.say("Quiz on. Step with →, and predict each step when asked. Q ends the quiz.");
        };
        self.pages.close_pages();
        quiz.review().into_iter().for_each(|review| self.show(review));
        self.say(quiz.result());
    }

    /// In a quiz, puts any questions about the next step; true if the step must wait.
    fn put_questions(&mut self) -> bool {
        let is_asking = self.quiz.as_mut().is_some_and(|quiz| quiz.ask(self.bench.run()));
        if is_asking {
            self.pages.close_pages();
            self.pages.open(Page::Question);
        }
        is_asking
    }
}
