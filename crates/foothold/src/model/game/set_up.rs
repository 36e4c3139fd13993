//! Making a game: the open stores, the rule fitted to the distances, and which pairs are laid out.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::asked::{Firm, Game, OpenStore};
use super::openings::Openings;
use super::precision::{Precision, common_step};
use super::reduction::horizon;
use crate::error::{Error, Result, refuse};
use crate::model::choice::{Choice, Pulls, Rule};
use crate::model::distance::{Destinations, Distances, NearSites, NearSitesBuilder, Spread, is_sparse};
use crate::model::instance::limits::{MAX_PAIRS, all_pairs_fit};
use crate::model::instance::{Instance, Role, Site};
use crate::model::settings::{Engine, Settings};

/// A sample that shows so many times the limit of pairs is believed. With fewer they are counted, which takes seconds.
const PLAINLY_TOO_MANY: usize = 2;

/// Whether to list the pairs that matter.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Listing {
    WhereSparse,
    #[cfg(test)]
    Always,
}

impl Game {
    /// Checks the settings against the instance and computes the distances, as far as the time limit allows.
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self> {
        Self::with_listing(instance, settings, Listing::WhereSparse)
    }

    pub(crate) fn with_listing(instance: &Instance, settings: &Settings, listing: Listing) -> Result<Self> {
        let started = Instant::now();
        let (p, r) = settings.store_counts(instance)?;
        let (p, r) = if settings.swap { (r, p) } else { (p, r) };
        let m = instance.sites().len();
        let total = instance.total_demand();
        let rule = settings.rule;
        if total < 1e-100 {
            refuse!("there is no demand: no customer has a weight above 0");
        }
        let distances = Distances::new(instance);
        let openings = Openings::new(instance, settings, [p, r])?;
        let real_stores = [Firm::Leader, Firm::Follower]
            .map(|firm| nearest_stores(instance, &distances, firm.role(settings)));
        let with_outside = |shift: &dyn Fn(f64) -> f64| {
            [
                real_stores[0].clone(),
                or_outside(&real_stores[1], settings.outside.map(|outside| shift(outside.distance))),
            ]
        };
        let stores = with_outside(&|distance| distance);
        let ends = Destinations::having(
            instance,
            if rule.is_proportional() { Role::is_destination } else { Role::is_site },
        );
        let is_listed =
            lists_pairs(instance, settings, &distances, &ends, &stores)? || listing != Listing::WhereSparse;

        let out_of_time =
            || settings.time_limit.is_some_and(|limit| started.elapsed().as_secs_f64() >= limit);
        let spread = if rule.is_proportional() {
            Spread::of_sites(&distances, &Destinations::having(instance, Role::is_site), false, &out_of_time)
        } else if is_listed {
            Spread::of_sites(&distances, &ends, rule.is_s_shaped(), &out_of_time)
        } else {
            Spread::of_rows(&distances, rule.is_s_shaped(), &out_of_time)
        };
        let choice = Choice::new(rule, instance, settings.seed, spread.largest, spread.rho)?;
        let choice = if settings.swap { choice.mirrored() } else { choice };
        let weights: Arc<[f64]> = instance.customer_points().map(|point| point.weight).collect();
        let step =
            choice.only_fraction().and_then(|mu| common_step(weights.iter().flat_map(|w| [*w, w * mu])));
        let to_stores = stores.iter().flat_map(|stores| stores.iter().map(|store| store.distance));
        let farthest = to_stores.filter(|distance| distance.is_finite()).fold(spread.largest, f64::max);
        let [leader_stores, follower_stores] =
            with_outside(&|distance| choice.past_ties(distance).max(f64::MIN_POSITIVE));
        let has_stores = [Firm::Leader, Firm::Follower].map(|firm| instance.has_stores(firm.role(settings)));
        let mut game = Self {
            instance: instance.clone(),
            settings: settings.clone(),
            p,
            r,
            m,
            total,
            weights,
            precision: Precision::new(total, step),
            distances: Arc::new(distances),
            leader_stores,
            follower_stores,
            choice: Arc::new(choice),
            beyond: if farthest > 0.0 { 2.0 * farthest } else { 1.0 },
            is_unfinished: spread.is_partial,
            has_stores: [has_stores[0], has_stores[1] || settings.outside.is_some()],
            openings,
            pulls: None,
            pull_of_stores: Default::default(),
            committed: None,
            reduced: None,
            near: None,
            set_up: Duration::ZERO,
        };
        let too_many = || too_many_pairs(instance, rule);
        if rule.is_proportional() {
            let pulls = Pulls::new(
                rule,
                settings.size_power,
                settings.outside,
                instance,
                &game.distances,
                ends,
                is_listed,
            )?
            .ok_or_else(too_many)?;
            let mut stores = [Firm::Leader, Firm::Follower]
                .map(|firm| pulls.together(&game.distances, game.open_stores(firm)));
            pulls.outside.iter().for_each(|column| stores[Firm::Follower as usize].add(column));
            game.pull_of_stores = stores.map(|together| together.disutility().into());
            game.pulls = Some(Arc::new(pulls));
        } else if is_listed {
            game.reduced = Some(Arc::new(game.reduce(&ends).ok_or_else(too_many)?));
        }
        let game = game.deciding(&[], &[]).unwrap_or(game);
        Ok(Self { set_up: started.elapsed(), ..game })
    }

    /// Whether only the pairs that matter are laid out.
    pub(crate) fn is_sparse(&self) -> bool {
        self.reduced.is_some() || self.near.is_some() || self.has_sparse_pulls()
    }

    /// For a firm's p-median: the sites that would shorten each customer's trip, and whether those are all.
    /// Where they are too many, they are those that also beat the rival's stores.
    pub(crate) fn shorter_trips(&self, firm: Firm) -> (NearSites, bool) {
        let sites = Destinations::having(&self.instance, Role::is_site);
        let own = |k: usize| self.stores(firm)[k].distance;
        let is_whole = self.distances.estimate_pairs(&sites, &own) <= MAX_PAIRS / PLAINLY_TOO_MANY
            || all_pairs_fit(self.n(), self.m);
        let mut near = Vec::<(Site, f64)>::new();
        let mut listed = NearSitesBuilder::new();
        for k in 0..self.n() {
            let horizon = if is_whole { own(k) } else { own(k).min(self.stores(firm.rival())[k].distance) };
            self.sites_within(k, &sites, horizon, &mut near);
            listed.push(&near);
        }
        (listed.finish(self.m), is_whole)
    }
}

fn nearest_stores(instance: &Instance, distances: &Distances, firm: Role) -> Arc<[OpenStore]> {
    let stores = Destinations::having(instance, |role| role == firm);
    let nearest = |customer| match distances.nearest(customer, &stores, f64::INFINITY) {
        Some((index, distance)) => OpenStore { distance, point: stores.list[index].point },
        None => OpenStore { distance: f64::INFINITY, point: 0 },
    };
    (0..distances.customers()).map(nearest).collect()
}

/// The follower's nearest stores, where staying at home at some distance is one of them.
fn or_outside(stores: &Arc<[OpenStore]>, distance: Option<f64>) -> Arc<[OpenStore]> {
    let Some(distance) = distance else { return stores.clone() };
    let outside = OpenStore { distance, point: OpenStore::OUTSIDE };
    stores.iter().map(|&store| if store.distance <= distance { store } else { outside }).collect()
}

/// Whether few enough of the pairs with `ends` matter to list them. Refuses a market that plainly has too many.
fn lists_pairs(
    instance: &Instance,
    settings: &Settings,
    distances: &Distances,
    ends: &Destinations,
    [leaders, followers]: &[Arc<[OpenStore]>; 2],
) -> Result<bool> {
    let rule = settings.rule;
    let customers = distances.customers();
    let all_fit = all_pairs_fit(customers, ends.list.len());
    let is_binary = matches!(rule, Rule::Binary { .. });
    let to_stores = |k: usize| horizon(is_binary, leaders[k].distance, followers[k].distance);
    let in_reach = || distances.estimate_pairs(ends, &|_| f64::INFINITY);
    // The mip engine is there to solve the programs as they are printed.
    if all_fit && (settings.engine == Engine::Mip || !is_sparse(0, customers, ends.list.len())) {
        return Ok(false);
    }
    let pairs = if rule.is_proportional() { in_reach() } else { distances.estimate_pairs(ends, &to_stores) };
    let is_too_large =
        !all_fit && (pairs > PLAINLY_TOO_MANY * MAX_PAIRS || (rule.is_s_shaped() && in_reach() > MAX_PAIRS));
    let is_every_pair = pairs >= customers.saturating_mul(ends.list.len());
    if is_too_large || (!all_fit && is_every_pair) {
        return Err(too_many_pairs(instance, rule));
    }
    Ok(is_sparse(pairs, customers, ends.list.len()))
}

fn too_many_pairs(instance: &Instance, rule: Rule) -> Error {
    let stores = instance.destinations().len() - instance.sites().len();
    match rule {
        _ if rule.is_proportional() => {
            instance.too_many_pairs("as under huff and mnl every store in reach pulls", stores)
        }
        _ if rule.is_s_shaped() => {
            instance.too_many_pairs("as an S-curve's ρ needs all that are in reach", 0)
        }
        _ => instance.too_many_pairs("and too few stores are open to rule most of them out", 0),
    }
}
