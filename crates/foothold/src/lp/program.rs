//! The leader's and the follower's integer programs, as Santos-Peñate, Campos-Rodríguez and
//! Moreno-Pérez print them. One description serves both microlp and the LP file.

use microlp::ComparisonOp::{self, Eq, Ge, Le};

use crate::model::{Firm, SearchGame, Site};
use crate::search::Family;

#[derive(Clone, Copy)]
pub(super) enum Variable {
    /// x or y: the site opens.
    Opens(Site),
    /// u or z: the customer goes to the site.
    Visits(usize, Site),
    /// In a covering program: no site of the n-th set opens.
    Misses(usize),
    /// W: the follower's demand.
    Demand,
}

pub(super) struct Constraint {
    pub name: String,
    pub terms: Vec<(usize, f64)>,
    pub relation: ComparisonOp,
    pub bound: f64,
}

/// Variables are numbered with the sites first. As printed, each customer's visits follow, and then W.
pub(crate) struct Program {
    pub(super) for_leader: bool,
    pub(super) sites: Vec<Site>,
    pub(super) variables: Vec<Variable>,
    pub(super) objective: Vec<(usize, f64)>,
    pub(super) rows: Vec<Constraint>,
}

impl Program {
    /// The rows that both programs have: `count` sites open, and customers visit only open sites.
    fn assignment(game: &SearchGame, sites: &[Site], count: usize, for_leader: bool) -> Self {
        let width = sites.len();
        let visits = (0..game.n()).flat_map(|k| sites.iter().map(move |&site| Variable::Visits(k, site)));
        let variables = sites.iter().map(|&site| Variable::Opens(site)).chain(visits).collect();
        let mut program =
            Self { for_leader, sites: sites.to_vec(), variables, objective: Vec::new(), rows: Vec::new() };
        program.add_row("stores".into(), (0..width).map(|i| (i, 1.0)), Eq, count as f64);
        for k in 0..game.n() {
            let visit = |i: usize| (k + 1) * width + i;
            let relation = if for_leader { Eq } else { Le };
            program.add_row(format!("visit{}", k + 1), (0..width).map(|i| (visit(i), 1.0)), relation, 1.0);
            for (i, site) in sites.iter().enumerate() {
                program.add_row(
                    format!("open{}_{}", k + 1, site.index() + 1),
                    [(visit(i), 1.0), (i, -1.0)],
                    Le,
                    0.0,
                );
            }
        }
        program
    }

    pub(super) fn add_row(
        &mut self,
        name: String,
        terms: impl IntoIterator<Item = (usize, f64)>,
        relation: ComparisonOp,
        bound: f64,
    ) {
        self.rows.push(Constraint { name, terms: terms.into_iter().collect(), relation, bound });
    }

    /// A logit's tail reaches 1e-300, which breaks solvers. So a customer's terms below this are left out.
    pub(super) fn negligible(game: &SearchGame) -> f64 {
        1e-7 * game.total / game.n() as f64
    }

    /// Each visit's h in units of `unit`, where `h(k, distance)` is what the follower wins.
    fn demand_terms(&self, game: &SearchGame, unit: f64, h: impl Fn(usize, f64) -> f64) -> Vec<(usize, f64)> {
        let negligible = Self::negligible(game);
        let term = |(index, variable): (usize, &Variable)| match *variable {
            Variable::Visits(k, site) => Some((index, h(k, game.row(k)[site.index()])))
                .filter(|(_, h)| *h > negligible)
                .map(|(index, h)| (index, h / unit)),
            _ => None,
        };
        self.variables.iter().enumerate().filter_map(term).collect()
    }

    /// The follower's problem (1), with demand counted in units of `unit`.
    pub fn follower(game: &SearchGame, leader: &[Site], unit: f64) -> Self {
        let remoteness = game.remoteness(leader);
        let mut program = Self::assignment(game, &game.sites_of(Firm::Follower), game.r, false);
        program.objective =
            program.demand_terms(game, unit, |k, distance| game.captured(k, remoteness[k], distance));
        program
    }

    /// The leader's problem (2) on some sites, restricted to a family of replies.
    pub fn leader(game: &SearchGame, sites: &[Site], family: &Family, unit: f64) -> Self {
        let mut program = Self::assignment(game, sites, game.p, true);
        let demand = program.variables.len();
        program.variables.push(Variable::Demand);
        program.objective = vec![(demand, 1.0)];
        for (number, reply) in (1..).zip(family.iter()) {
            let terms = program
                .demand_terms(game, unit, |k, distance| game.captured(k, distance, reply.remoteness[k]));
            program.add_row(format!("reply{number}"), terms.into_iter().chain([(demand, -1.0)]), Le, 0.0);
        }
        program
    }

    /// Kernel search's two extra rows: W has an upper bound, and a site of the bucket opens.
    pub fn require(&mut self, bucket: &[Site], at_most: f64) {
        let in_bucket: Vec<_> = (0..self.sites.len()).filter(|&i| bucket.contains(&self.sites[i])).collect();
        self.add_row("cutoff".into(), self.objective.clone(), Le, at_most);
        self.add_row("bucket".into(), in_bucket.into_iter().map(|i| (i, 1.0)), Ge, 1.0);
    }

    /// About how many non-zeros a program has, known before it is built.
    pub fn size(game: &SearchGame, sites: usize, replies: usize) -> u64 {
        (game.n() * sites) as u64 * (3 + replies as u64)
    }
}
