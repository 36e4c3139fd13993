//! Both firms' programs on a reduced game, with a variable for each set of sites and none for a pair.
//!
//! List a customer's sites from the nearest. What a firm loses of it only rises along the list, so it is the loss
//! at the first site, plus one step for each leading part of the list in which the firm opens nothing. A set's
//! variable is at least 1 less its open sites, and customers whose lists begin with the same set share it.

use std::collections::{BTreeMap, HashMap};

use microlp::ComparisonOp::{Eq, Ge, Le};

use super::program::{Program, Variable};
use crate::model::{Firm, NearSites, SearchGame, Site};
use crate::search::Family;

/// Builds a program, and adds a set's variable and row when a loss first needs it.
struct Covering<'a> {
    near: &'a NearSites,
    program: Program,
    /// The variables of the sets so far.
    sets: HashMap<Vec<Site>, usize>,
    demand: usize,
}

impl<'a> Covering<'a> {
    fn new(game: &SearchGame, near: &'a NearSites, count: usize, for_leader: bool) -> Self {
        let variables = Site::all(game.m).map(Variable::Opens).chain([Variable::Demand]).collect();
        let objective = vec![(game.m, 1.0)];
        let mut program = Program { for_leader, sites: game.sites(), variables, objective, rows: Vec::new() };
        program.add_row("stores".into(), (0..game.m).map(|site| (site, 1.0)), Eq, count as f64);
        let firm = if for_leader { Firm::Leader } else { Firm::Follower };
        let barred: Vec<_> = Site::all(game.m)
            .filter(|&site| !game.allows(firm, site))
            .map(|site| (site.index(), 1.0))
            .collect();
        if !barred.is_empty() {
            program.add_row("barred".into(), barred, Le, 0.0);
        }
        Self { near, program, sets: HashMap::new(), demand: game.m }
    }

    fn variable(&mut self, set: &[Site]) -> usize {
        if let Some(&known) = self.sets.get(set) {
            return known;
        }
        let variable = self.program.variables.len();
        let number = self.sets.len();
        self.program.variables.push(Variable::Misses(number));
        let terms = set.iter().map(|site| (site.index(), 1.0)).chain([(variable, 1.0)]);
        self.program.add_row(format!("set{}", number + 1), terms, Ge, 1.0);
        self.sets.insert(set.to_vec(), variable);
        variable
    }

    /// A firm's loss, as a constant and terms. `loss` gets a customer and the firm's distance to it.
    fn losses(&mut self, loss: impl Fn(usize, f64) -> f64, negligible: f64) -> (f64, Vec<(usize, f64)>) {
        let mut constant = 0.0;
        let mut terms = BTreeMap::new();
        for customer in 0..self.near.customer_count() {
            let pairs = self.near.of_customer(customer);
            let loss_at =
                |place: usize| loss(customer, pairs.get(place).map_or(f64::INFINITY, |pair| pair.distance));
            let mut set = Vec::new();
            let mut counted = loss_at(0);
            constant += counted;
            for (place, pair) in pairs.iter().enumerate() {
                set.insert(set.partition_point(|&site| site < pair.site), pair.site);
                let step = loss_at(place + 1) - counted;
                if step > negligible {
                    *terms.entry(self.variable(&set)).or_insert(0.0) += step;
                    counted += step;
                }
            }
        }
        (constant, terms.into_iter().collect())
    }
}

impl Program {
    /// The follower's problem: W is at most all demand, less what the leader keeps.
    pub fn covering_follower(game: &SearchGame, near: &NearSites, leader: &[Site]) -> Self {
        let mut covering = Covering::new(game, near, game.r, false);
        let remoteness = game.remoteness(leader);
        let kept = |k: usize, distance| game.weights()[k] - game.captured(k, remoteness[k], distance);
        let (constant, terms) = covering.losses(kept, Self::negligible(game));
        let terms = terms.into_iter().chain([(covering.demand, 1.0)]);
        covering.program.add_row("kept".into(), terms, Le, game.total - constant);
        covering.program
    }

    /// The leader's problem: W is at least what each reply wins.
    pub fn covering_leader(game: &SearchGame, near: &NearSites, family: &Family) -> Self {
        let mut covering = Covering::new(game, near, game.p, true);
        for (number, reply) in (1..).zip(family.iter()) {
            let won = |k: usize, distance| game.captured(k, distance, reply.remoteness[k]);
            let (constant, terms) = covering.losses(won, Self::negligible(game));
            let terms = terms.into_iter().chain([(covering.demand, -1.0)]);
            covering.program.add_row(format!("reply{number}"), terms, Le, -constant);
        }
        covering.program
    }

    /// The most non-zeros that such a program has.
    pub fn covering_size(near: &NearSites, replies: usize) -> u64 {
        let lengths = (0..near.customer_count()).map(|customer| near.of_customer(customer).len() as u64);
        lengths.map(|length| length * (length + 3) / 2 + length * replies as u64).sum()
    }
}
