//! Clauses in the solver, with a record of all that it is told and all that it deduces.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, Var, lbool};

use super::{Answer, Tally};
use crate::check::proof::{Claim, Literal, Refutation};
use crate::market::AgentId;

/// Work is counted, never timed, so that a budget ends at the same place on every computer. One
/// unit is a claim that the solver sets.
const WORK_OF_A_NODE: u64 = 4_000;
const WORK_OF_A_DEAD_END: u64 = 500;
/// A node's worth of literals written, or of pairs looked at.
pub const LITERALS_OF_A_NODE: u64 = 500;

#[derive(Default)]
struct Recorder {
    record: Refutation,
    clauses: usize,
    dead_ends: usize,
    work: u64,
    allowance: u64,
}

impl Callbacks for Recorder {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.record.deductions.push(clause.iter().map(ours));
        self.dead_ends += 1;
        self.work += WORK_OF_A_DEAD_END;
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.record.spent.push(clause.iter().map(ours));
        self.record.spent_after.push(self.record.deductions.len());
    }

    fn stop(&self) -> bool {
        self.work >= self.allowance
    }
}

fn ours(literal: &Lit) -> Literal {
    Literal::new(literal.var().idx() as usize, literal.sign())
}

fn theirs(literal: Literal) -> Lit {
    Lit::new(Var::unsafe_from_idx(literal.claim() as u32), literal.is_affirmed())
}

pub struct Formula(batsat::Solver<Recorder>);

impl Formula {
    pub(super) fn new() -> Self {
        Self::after(Recorder::default())
    }

    fn after(recorder: Recorder) -> Self {
        // Most clauses never matter, so a share of them is too many deductions to keep at hand.
        let options = SolverOpts { learntsize_factor: 0.05, min_learnts_lim: 8_000, ..SolverOpts::default() };
        Self(batsat::Solver::new(options, Recorder { record: Refutation::default(), ..recorder }))
    }

    /// Forgets every claim and clause, but not the work done.
    pub fn clear(&mut self) {
        *self = Self::after(std::mem::take(self.0.cb_mut()));
    }

    pub fn claim(&mut self, claim: Claim) -> Literal {
        self.0.cb_mut().record.claims.push(claim);
        Literal::new(self.0.new_var_default().idx() as usize, true)
    }

    /// At least one of these must be true.
    pub fn require(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let mut clause: Vec<Lit> = clause.into_iter().map(theirs).collect();
        self.0.cb_mut().record.premises.push(clause.iter().map(ours));
        self.0.cb_mut().clauses += 1;
        self.spend(clause.len());
        self.0.add_clause_reuse(&mut clause);
    }

    /// Lets the agent have at most one of these options. Returns, for each count from 0 to all, the
    /// claim that it has one of that many of the first.
    pub fn at_most_one(&mut self, agent: AgentId, options: &[Literal]) -> Vec<Literal> {
        let among: Vec<Literal> = (0..=options.len()).map(|first| self.claim(Claim::Among(agent, first))).collect();
        self.require([!among[0]]);
        for (place, &option) in options.iter().enumerate() {
            let (before, through) = (among[place], among[place + 1]);
            self.require([!option, !before]);
            self.require([!option, through]);
            self.require([!before, through]);
            self.require([!through, before, option]);
        }
        among
    }

    fn counts(&mut self, hospital: AgentId, best: usize, seats: usize) -> Vec<Literal> {
        let fills: Vec<Literal> = (0..=seats).map(|count| self.claim(Claim::Fills { hospital, best, count })).collect();
        self.require([fills[0]]);
        fills
    }

    /// Begins a count down a hospital's ranking: for each number up to `seats`, the claim that it holds that many.
    pub fn count_none(&mut self, hospital: AgentId, seats: usize) -> Vec<Literal> {
        let fills = self.counts(hospital, 0, seats);
        fills[1..].iter().for_each(|&fills| self.require([!fills]));
        fills
    }

    /// The count among its `best` best, from the one before and the claim that it holds the last of them.
    pub fn count_another(
        &mut self,
        hospital: AgentId,
        best: usize,
        before: &[Literal],
        held: Literal,
        quota: usize,
    ) -> Vec<Literal> {
        let seats = before.len() - 1;
        let after = self.counts(hospital, best, seats);
        for count in 1..=seats {
            self.require([!before[count], after[count]]);
            self.require([!before[count - 1], !held, after[count]]);
            self.require([!after[count], before[count], held]);
            self.require([!after[count], before[count - 1]]);
        }
        if seats == quota {
            self.require([!before[seats], !held]);
        }
        after
    }

    /// Its value in the solution just found.
    pub fn holds(&self, literal: Literal) -> bool {
        self.0.value_lit(theirs(literal)) == lbool::TRUE
    }

    pub fn spend(&mut self, literals: usize) {
        self.0.cb_mut().work += literals as u64 * (WORK_OF_A_NODE / LITERALS_OF_A_NODE);
    }

    pub fn is_spent(&self) -> bool {
        self.0.cb().stop()
    }

    pub(super) fn nodes(&self) -> u64 {
        self.0.cb().work.div_ceil(WORK_OF_A_NODE)
    }

    /// Lets it work until it has spent this many nodes in all.
    pub(super) fn allow(&mut self, nodes: u64) {
        self.0.cb_mut().allowance = nodes.saturating_mul(WORK_OF_A_NODE);
    }

    /// A guess that fails is no answer, unless the clauses fail without it.
    pub(super) fn solve(&mut self, guess: &[Literal]) -> Answer {
        let (guess, before): (Vec<Lit>, _) = (guess.iter().copied().map(theirs).collect(), self.0.num_propagations());
        let result = self.0.solve_limited(&guess);
        self.0.cb_mut().work += self.0.num_propagations() - before;
        match self.0.is_ok() {
            false => Answer::Refuted,
            true if result == lbool::TRUE => Answer::Found,
            true => Answer::NotYet,
        }
    }

    pub(super) fn tally(&self, answer: Answer, budget: u64) -> Tally {
        let Recorder { clauses, dead_ends, .. } = *self.0.cb();
        Tally { nodes: self.nodes().min(budget), clauses, dead_ends, answer }
    }

    pub(super) fn into_record(mut self) -> Refutation {
        std::mem::take(&mut self.0.cb_mut().record)
    }
}
