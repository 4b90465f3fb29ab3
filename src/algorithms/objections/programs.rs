//! The linear programs: the quietest division, and the part-time teams.
//!
//! microlp promises only seven digits, and an objection may be far smaller than a worth. So each program is
//! about *changes* to the present payoffs, in units of the loudest objection.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use crate::market::{AgentId, TeamId, Worths};
use crate::number::Tolerance;

/// A program is solved again if it has made the loudest objection this many times quieter. What is left may
/// then be too small for it to have seen.
const REFINING_RATIO: f64 = 1e3;
/// A loss of more than this many units is never worth taking, and would upset the solver.
const LARGEST_COST: f64 = 1e5;

/// A partition, the objections heard, and a division.
#[derive(Clone, Copy)]
pub struct Hearing<'a> {
    pub worths: &'a Worths,
    pub partition: &'a [TeamId],
    pub heard: &'a [TeamId],
    pub payoffs: &'a [f64],
}

/// A program for the changes to a division.
struct Moves {
    problem: Problem,
    /// Each agent's rise and its fall.
    changes: Vec<[Variable; 2]>,
    /// The loudest objection after them.
    level: Variable,
}

impl Hearing<'_> {
    /// The loudest of the objections heard, for each member.
    pub fn level(self) -> f64 {
        self.heard.iter().map(|&team| self.worths[team].gain_each(self.payoffs)).fold(0.0, f64::max)
    }

    /// The division that makes [`Self::level`] least. Of several, it is the nearest to the present one.
    pub fn quietest(self, tolerance: Tolerance) -> Vec<f64> {
        let (unit, unchanged) = (self.level(), || self.payoffs.to_vec());
        let Some(payoffs) = tolerance.exceeds(unit, 0.0).then(|| self.moved(unit)).flatten() else {
            return unchanged();
        };
        let after = Hearing { payoffs: &payoffs, ..self };
        if after.level() * REFINING_RATIO < unit { after.quietest(tolerance) } else { payoffs }
    }

    fn moved(self, unit: f64) -> Option<Vec<f64>> {
        let quietest = self.moves(unit, None);
        let first = solved(&quietest.problem)?;
        let nearest = self.moves(unit, Some(first.var_value(quietest.level)));
        let (moves, solution) = solved(&nearest.problem).map_or((quietest, first), |second| (nearest, second));
        let change =
            |agent: usize| solution.var_value(moves.changes[agent][0]) - solution.var_value(moves.changes[agent][1]);
        let payoff = |agent: usize| (self.payoffs[agent] + unit * change(agent)).max(self.worths.alone[agent]);
        let mut payoffs = Vec::from_iter((0..self.payoffs.len()).map(payoff));
        // Each team must divide just its worth, so the member with the most to spare takes up any rounding.
        for team in self.partition.iter().map(|&team| self.worths[team]) {
            let spare = |agent: AgentId| payoffs[agent] - self.worths.alone[agent];
            let richest = team.members().max_by(|&a, &b| spare(a).total_cmp(&spare(b)))?;
            payoffs[richest] += team.worth - team.gets(&payoffs);
        }
        Some(payoffs)
    }

    /// With no `level` it minimises the level. With one, it keeps to that and minimises the changes: the largest
    /// rise, the largest fall, and their mean size. The first two spread a change evenly.
    fn moves(self, unit: f64, level: Option<f64>) -> Moves {
        let (mut problem, count) = (Problem::new(OptimizationDirection::Minimize), self.payoffs.len());
        let cost = f64::from(level.is_some());
        let level = problem.add_var(1.0 - cost, (0.0, level.unwrap_or(f64::INFINITY).max(0.0)));
        let largest = [(); 2].map(|()| problem.add_var(cost, (0.0, f64::INFINITY)));
        let mut changes = Vec::new();
        for agent in AgentId::first(count) {
            let is_in_a_team = self.partition.iter().any(|&team| self.worths[team].has(agent));
            let spare = ((self.payoffs[agent] - self.worths.alone[agent]) / unit).max(0.0);
            let limits = if is_in_a_team { [f64::INFINITY, spare] } else { [0.0; 2] };
            let own = limits.map(|limit| problem.add_var(cost / count as f64, (0.0, limit)));
            for (change, largest) in own.into_iter().zip(largest).filter(|_| is_in_a_team && cost > 0.0) {
                problem.add_constraint([(change, 1.0), (largest, -1.0)], ComparisonOp::Le, 0.0);
            }
            changes.push(own);
        }
        let net =
            |team: TeamId| self.worths[team].members().flat_map(|member| changes[member].into_iter().zip([1.0, -1.0]));
        self.partition.iter().for_each(|&team| problem.add_constraint(net(team), ComparisonOp::Eq, 0.0));
        for &team in self.heard {
            let (size, each) = (self.worths[team].size() as f64, self.worths[team].gain_each(self.payoffs));
            problem.add_constraint(net(team).chain([(level, size)]), ComparisonOp::Ge, size * each / unit);
        }
        Moves { problem, changes, level }
    }

    /// The shares of time, for the partition's teams and those heard, that make the most.
    ///
    /// Beyond the partition they make each team's excess over its members' payoffs, less what each agent
    /// gives up while it is in none of them.
    pub fn part_time(self) -> Option<Vec<(TeamId, f64)>> {
        let (mut problem, unit) = (Problem::new(OptimizationDirection::Maximize), self.level());
        let mut share = |gain: f64| problem.add_var((gain / unit).max(-LARGEST_COST), (0.0, 1.0));
        let teams = self.partition.iter().chain(self.heard);
        let teams = Vec::from_iter(
            teams.map(|&team| (team, share(self.worths[team].worth - self.worths[team].gets(self.payoffs)))),
        );
        let idle =
            Vec::from_iter(self.payoffs.iter().zip(&self.worths.alone).map(|(payoff, alone)| share(alone - payoff)));
        let teams_of = |agent: AgentId| teams.iter().filter(move |own| self.worths[own.0].has(agent)).map(|own| own.1);
        for (agent, &idle) in AgentId::first(idle.len()).zip(&idle) {
            problem.add_constraint(teams_of(agent).chain([idle]).map(|time| (time, 1.0)), ComparisonOp::Eq, 1.0);
        }
        let solution = solved(&problem)?;
        // Nobody may work more than fully, even by a rounding.
        let time = |variable: Variable| {
            Some(solution.var_value(variable)).filter(|&time| Tolerance::SHARES.exceeds(time, 0.0))
        };
        let busiest =
            AgentId::first(idle.len()).map(|agent| teams_of(agent).filter_map(time).sum()).fold(1.0, f64::max);
        Some(teams.iter().filter_map(|&(team, variable)| Some((team, time(variable)? / busiest))).collect())
    }
}

fn solved(problem: &Problem) -> Option<Solution> {
    problem.solve().ok()?.into_solution().ok()
}
