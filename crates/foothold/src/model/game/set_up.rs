//! Making a game: the open stores, the rule fitted to the distances, and the choice of its layout.

use std::sync::Arc;

use super::asked::Game;
use super::customers::{Customers, OpenStore};
use super::firm::Firm;
use super::layout::{Attraction, Forcing, Layout};
use super::openings::Openings;
use super::precision::{Precision, common_step};
use super::reduction::{horizon, reduce};
use crate::error::{Error, Result, refuse};
use crate::model::choice::{Choice, PullRule, Pulls, Rule};
use crate::model::distance::{Deadline, Destinations, Distances, Spread, is_sparse};
use crate::model::instance::limits::{MAX_PAIRS, all_pairs_fit};
use crate::model::instance::{Instance, Role, Site};
use crate::model::settings::{Engine, Settings};

/// A sample that shows this multiple of the limit of pairs is believed. Below it they are counted, which takes seconds.
const PLAINLY_TOO_MANY: usize = 2;
/// Less demand than this counts as none, as shares of it would not be finite.
const LEAST_DEMAND: f64 = 1e-100;

impl Game {
    /// Checks the settings against the instance and computes the distances, as far as the time limit allows.
    ///
    /// # Errors
    /// If the settings don't fit each other or the instance, or if too many pairs matter.
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self> {
        Self::forced(instance, settings, Forcing::default())
    }

    /// The game in which the leader holds exactly these sites, for [`Self::evaluate`] or the follower's program.
    /// Its settings are those of [`Settings::for_reply_to`].
    ///
    /// # Errors
    /// If the settings don't fit each other or the instance, or if too many pairs matter.
    pub fn for_reply_to(instance: &Instance, settings: &Settings, leader: &[Site]) -> Result<Self> {
        let settings = settings.for_reply_to(leader, instance);
        let openings = Openings::for_reply_to(instance, &settings, leader)?;
        Self::set_up(instance, &settings, openings, Forcing::default())
    }

    pub(crate) fn forced(instance: &Instance, settings: &Settings, forcing: Forcing) -> Result<Self> {
        Self::set_up(instance, settings, Openings::new(instance, settings)?, forcing)
    }

    fn set_up(
        instance: &Instance,
        settings: &Settings,
        openings: Openings,
        forcing: Forcing,
    ) -> Result<Self> {
        let mut deadline = Deadline::after(settings.time_limit);
        let rule = settings.rule;
        let total = instance.total_demand();
        if total < LEAST_DEMAND {
            refuse!("there is no demand: no customer has a weight above 0");
        }
        let distances = Distances::new(instance);
        let stores = Firm::BOTH.map(|firm| nearest_stores(instance, &distances, firm.role(settings.swap)));
        let ends = Destinations::having(
            instance,
            if rule.is_proportional() { Role::is_destination } else { Role::is_site },
        );
        let is_sparse = lists_pairs(instance, settings, &distances, &ends, &stores)? || forcing.sparse;

        let spread = if rule.is_proportional() {
            Spread::of_sites(&distances, &Destinations::having(instance, Role::is_site), false, &mut deadline)
        } else if is_sparse {
            Spread::of_sites(&distances, &ends, rule.is_s_shaped(), &mut deadline)
        } else {
            Spread::of_rows(&distances, rule.is_s_shaped(), &mut deadline)
        };
        let customers = own_customers(instance, settings, distances, stores, &spread)?;

        let too_many = || too_many_pairs(instance, rule);
        let (layout, searched_customers) = if rule.is_proportional() {
            let pull_rule = PullRule { rule, size_power: settings.size_power, outside: settings.outside };
            let pulls =
                Pulls::new(pull_rule, instance, &customers.distances, ends, is_sparse, &mut deadline)?;
            let attraction =
                attraction(instance, settings, &customers.distances, pulls.ok_or_else(too_many)?);
            (Layout::Pulls(attraction), customers.clone())
        } else if is_sparse {
            match reduce(&customers, &ends, &mut deadline) {
                Some((merged, near)) => (Layout::Reduced(Arc::new(near)), merged),
                // No search will run, and a dense layout works out only the distances that are asked for.
                None if deadline.has_passed() => (Layout::Dense, customers.clone()),
                None => return Err(too_many()),
            }
        } else {
            (Layout::Dense, customers.clone())
        };
        let is_unfinished = deadline.has_passed();
        Ok(Self {
            instance: instance.clone(),
            settings: settings.clone(),
            openings,
            total,
            precision: Precision::new(total, step_of_demand(&customers), settings.gap),
            customers,
            searched_customers,
            layout,
            forcing,
            notes: notes(instance, settings, is_unfinished),
            is_unfinished,
            set_up_time: deadline.elapsed(),
        })
    }
}

/// The instance's customers under the rule. `stores` are each firm's nearest real ones.
fn own_customers(
    instance: &Instance,
    settings: &Settings,
    distances: Distances,
    mut stores: [Arc<[OpenStore]>; 2],
    spread: &Spread,
) -> Result<Customers> {
    // Ties are judged on the scale of the distances to the sites, or with no site in reach, of those to the stores.
    let to_stores = stores.iter().flat_map(|stores| stores.iter().map(|store| store.distance));
    let largest = if spread.largest > 0.0 { spread.largest } else { farthest_in_reach(to_stores) };
    let mut choice = Choice::new(settings.rule, instance, settings.seed, largest, spread.rho)?;
    if settings.swap {
        choice = choice.mirrored();
    }
    let home = settings.outside.map(|outside| outside.distance);
    let followers = &stores[Firm::Follower as usize];
    let to_leader = stores[Firm::Leader as usize].iter().map(|store| store.distance);
    let to_follower = followers.iter().map(|store| store.distance.min(home.unwrap_or(f64::INFINITY)));
    let farthest = farthest_in_reach(to_leader.chain(to_follower)).max(spread.largest);
    if let Some(home) = home {
        // A real store at exactly that distance beats staying at home.
        stores[Firm::Follower as usize] =
            or_outside(followers, choice.past_ties(home).max(f64::MIN_POSITIVE));
    }
    Ok(Customers {
        weights: instance.customer_points().map(|point| point.weight).collect(),
        distances: Arc::new(distances),
        choice: Arc::new(choice),
        stores,
        longest_trip: if farthest > 0.0 { 2.0 * farthest } else { 1.0 },
    })
}

fn farthest_in_reach(distances: impl Iterator<Item = f64>) -> f64 {
    distances.filter(|distance| distance.is_finite()).fold(0.0, f64::max)
}

/// The amount of which every share that the follower can win is a multiple, if there is one.
fn step_of_demand(customers: &Customers) -> Option<f64> {
    let on_a_tie = customers.choice.only_fraction()?;
    common_step(customers.weights.iter().flat_map(|&weight| [weight, weight * on_a_tie]))
}

fn attraction(instance: &Instance, settings: &Settings, distances: &Distances, pulls: Pulls) -> Attraction {
    let mut sums =
        Firm::BOTH.map(|firm| pulls.together(distances, instance.stores_of(firm.role(settings.swap))));
    if let Some(home) = &pulls.outside {
        sums[Firm::Follower as usize].add(home);
    }
    Attraction { pulls: Arc::new(pulls), of_stores: sums.map(|sum| sum.disutility().into()) }
}

fn notes(instance: &Instance, settings: &Settings, is_unfinished: bool) -> Vec<String> {
    let is_proportional = settings.rule.is_proportional();
    let mut notes = Vec::new();
    if is_unfinished {
        notes.push("the time limit passed while distances were computed, so the sites are arbitrary and the shares approximate".into());
    }
    if !is_proportional && instance.points().iter().any(|point| point.attractiveness.is_some()) {
        notes.push("attractiveness is ignored, as only huff and mnl use it".into());
    }
    if is_proportional
        && let Some(outside) = settings.outside
        && outside.attractiveness.is_none()
    {
        let median = outside.attractiveness_on(instance);
        notes.push(format!("staying at home has the median candidate's attractiveness, {median}"));
    }
    if let Some(all) = instance.thinned_from() {
        let kept = instance.sites().len();
        notes.push(format!("the bounds, and an optimal status, hold among these {kept} candidates: any of all {all} may do better for either firm"));
    }
    notes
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
fn or_outside(stores: &[OpenStore], distance: f64) -> Arc<[OpenStore]> {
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
    let home = settings.outside.map_or(f64::INFINITY, |outside| outside.distance);
    let to_stores = |k: usize| horizon(is_binary, leaders[k].distance, followers[k].distance.min(home));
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
