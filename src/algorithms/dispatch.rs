//! Generates, from the one list of machines, the types that stand for any of them.

/// Defines `MACHINES`, `Stage`, `AnyEvent` and `AnyDetector`.
macro_rules! machines {
    ($($folder:ident::$name:ident,)*) => {
        use std::sync::Arc;

        pub use entry::MachineFacts;
        $(use $folder::$name;)*

        use $crate::change::Settings;
        use $crate::machine::{Ending, EventKind, MachineEvent, Progress, Standing, StateMachine, Subject};
        use $crate::market::AgentId;
        use $crate::view::json::Json;
        use $crate::view::{
            Arrangement, Detector, Displayed, Finding, Header, Moment, Narrated, Pane, PaneId, Graph, Question, Room, RunSoFar, Stall,
        };

        type MarketOf<M> = Arc<<M as StateMachine>::Market>;

        pub const MACHINES: &[MachineFacts] = &[$(MachineFacts::of::<$name>()),*];

        /// Any machine, with the market that it runs on.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Stage {
            $($name(MarketOf<$name>, $name),)*
        }

        /// Any machine's event, with the market that it is about.
        #[derive(Clone, Debug)]
        pub enum AnyEvent {
            $($name(MarketOf<$name>, <$name as StateMachine>::Event),)*
        }

        pub enum AnyDetector {
            $($name(<$name as InList>::Detector),)*
        }

        $(impl $name {
            pub fn on(self, market: &MarketOf<Self>) -> Stage {
                Stage::$name(market.clone(), self)
            }
        })*

        /// Where the run is, for a [`Stage`] to show.
        #[derive(Clone, Copy)]
        pub struct Cursor<'a> {
            pub event: Option<&'a AnyEvent>,
            pub is_start: bool,
            pub ending: Option<Ending>,
        }

        /// Evaluates the expression with the parts of a `Stage` or an `AnyEvent`, and `M` as its machine.
        macro_rules! with {
            ($kind:ident = $value:expr, |$market:pat_param, $inner:pat_param| $M:ident => $body:expr) => {
                match $value {
                    $($kind::$name($market, $inner) => {
                        #[allow(dead_code, reason = "not every expression names the type")]
                        type $M = $name;
                        $body
                    })*
                }
            };
        }

        /// Evaluates the expression with the [`Moment`] of a stage.
        macro_rules! at {
            ($stage:expr, $cursor:expr, |$moment:ident| $body:expr) => {
                match $stage {
                    $(Stage::$name(market, machine) => {
                        let Cursor { event, is_start, ending } = $cursor;
                        let event = if let Some(AnyEvent::$name(_, event)) = event { Some(event) } else { None };
                        let $moment = Moment { market: &**market, machine, event, is_start, ending };
                        $body
                    })*
                }
            };
        }

        impl Stage {
            /// Puts the event in the place of `last`. Gives its role, and the ending if that was the last step.
            #[inline]
            pub fn step(&mut self, last: &mut Option<AnyEvent>) -> ($crate::machine::EventRole, Option<Ending>) {
                match self {
                    $(Self::$name(market, machine) => {
                        let event = machine.step(market);
                        let role = event.kind().role;
                        match last {
                            Some(AnyEvent::$name(held, old)) if Arc::ptr_eq(held, market) => *old = event,
                            _ => *last = Some(AnyEvent::$name(market.clone(), event)),
                        }
                        (role, machine.ending())
                    })*
                }
            }

            #[inline]
            pub fn facts(&self) -> &'static MachineFacts {
                with!(Stage = self, |_, _| M => const { &MachineFacts::of::<M>() })
            }

            pub fn ending(&self) -> Option<Ending> {
                with!(Stage = self, |_, machine| M => machine.ending())
            }

            pub fn successor(&self, settings: &Settings) -> Option<Self> {
                with!(Stage = self, |market, machine| M => machine.successor(market, settings))
            }

            pub fn standing(&self) -> Standing<'_> {
                with!(Stage = self, |market, machine| M => machine.standing(market))
            }

            pub fn certificate(&self) -> Option<$crate::check::proof::Certificate> {
                with!(Stage = self, |market, machine| M => machine.certificate(market))
            }

            pub fn put_first(&mut self, agent: AgentId) {
                with!(Stage = self, |market, machine| M => machine.put_first(market, agent))
            }

            pub fn progress(&self) -> Progress {
                with!(Stage = self, |_, machine| M => machine.progress())
            }

            pub fn idle_steps(&self) -> u64 {
                with!(Stage = self, |market, machine| M => machine.idle_steps(market))
            }

            pub fn bytes(&self) -> usize {
                with!(Stage = self, |market, machine| M => machine.bytes(market))
            }

            #[inline]
            pub fn step_cost(&self) -> u64 {
                with!(Stage = self, |market, machine| M => machine.step_cost(market))
            }

            pub fn header(&self) -> Header {
                with!(Stage = self, |market, machine| M => machine.header(market))
            }

            pub fn pseudo_code(&self) -> Vec<String> {
                with!(Stage = self, |market, machine| M => machine.pseudo_code(market).into_lines())
            }

            /// What to ask before its next step.
            pub fn questions(&self, iterations: u64) -> Vec<Question> {
                with!(Stage = self, |market, machine| M => {
                    machine.questions(market, &machine.clone().step(market), iterations)
                })
            }

            pub fn arrangement(&self, cursor: Cursor<'_>, room: Room) -> Arrangement {
                at!(self, cursor, |moment| Displayed::arrangement(moment, room))
            }

            pub fn essentials(&self, cursor: Cursor<'_>) -> Arrangement {
                at!(self, cursor, |moment| Displayed::essentials(moment))
            }

            pub fn givens(&self, cursor: Cursor<'_>) -> Arrangement {
                at!(self, cursor, |moment| Displayed::givens(moment))
            }

            pub fn graph(&self, cursor: Cursor<'_>) -> Option<(&'static str, Graph)> {
                at!(self, cursor, |moment| Displayed::graph(moment))
            }

            pub fn pairs_read(&self, cursor: Cursor<'_>) -> Option<Vec<$crate::market::PairId>> {
                at!(self, cursor, |moment| Displayed::pairs_read(moment))
            }

            pub fn own_pane<'a>(&'a self, cursor: Cursor<'a>, id: PaneId) -> Option<Pane<'a>> {
                at!(self, cursor, |moment| Displayed::own_pane(moment, id))
            }

            pub fn detector(&self) -> AnyDetector {
                match self {
                    $(Self::$name(..) => AnyDetector::$name(Default::default()),)*
                }
            }

            /// A crawl that these latest steps show. Any step of another machine ends it.
            pub fn stall<'a>(&self, recent: impl Iterator<Item = (u64, &'a AnyEvent)>) -> Option<Stall<AnyEvent>> {
                match self {
                    $(Self::$name(market, machine) => {
                        fn own(event: &AnyEvent) -> Option<&<$name as StateMachine>::Event> {
                            if let AnyEvent::$name(_, event) = event { Some(event) } else { None }
                        }
                        let recent = recent.filter_map(|(step, event)| Some((step, own(event)?)));
                        let Stall { alert, is_ended_by } = <$name as InList>::Detector::stall(market, machine, recent)?;
                        Some(Stall { alert, is_ended_by: Box::new(move |event| own(event).is_none_or(&is_ended_by)) })
                    })*
                }
            }
        }

        impl AnyEvent {
            #[inline]
            pub fn kind(&self) -> &'static EventKind {
                with!(AnyEvent = self, |_, event| M => event.kind())
            }

            pub fn phase(&self) -> &'static str {
                with!(AnyEvent = self, |_, _| M => M::PHASE)
            }

            pub fn subject(&self) -> Subject {
                with!(AnyEvent = self, |market, event| M => event.subject(market))
            }

            pub fn figures(&self) -> Vec<f64> {
                with!(AnyEvent = self, |_, event| M => event.figures())
            }

            pub fn sentence(&self) -> String {
                with!(AnyEvent = self, |market, event| M => M::sentence(market, event))
            }

            pub fn json(&self) -> serde_json::Value {
                with!(AnyEvent = self, |market, event| M => M::event_json(Json(&**market), event))
            }
        }

        /// Events of two markets are equal if they differ only in the agents' names.
        impl PartialEq for AnyEvent {
            fn eq(&self, other: &Self) -> bool {
                match self {
                    $(Self::$name(_, event) => matches!(other, Self::$name(_, other) if event == other),)*
                }
            }
        }

        /// Each method takes the stage that made the detector, at a later step.
        impl AnyDetector {
            pub fn see(&mut self, stage: &Stage, step: u64, event: &AnyEvent) {
                match self {
                    $(Self::$name(detector) => {
                        if let (Stage::$name(market, machine), AnyEvent::$name(_, event)) = (stage, event) {
                            detector.see(&**market, machine, step, event);
                        }
                    })*
                }
            }

            pub fn bound(&self, stage: &Stage) -> Option<$crate::view::Bound> {
                match self {
                    $(Self::$name(detector) => match stage {
                        Stage::$name(market, machine) => detector.bound(&**market, machine),
                        _ => None,
                    },)*
                }
            }

            pub fn findings(&self, stage: &Stage, run: RunSoFar) -> Vec<Finding> {
                match self {
                    $(Self::$name(detector) => match stage {
                        Stage::$name(market, machine) => detector.findings(&**market, machine, run),
                        _ => Vec::new(),
                    },)*
                }
            }
        }
    };
}
pub(crate) use machines;
