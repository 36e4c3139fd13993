//! What each customer chose from: the places that the visits name, and that are in its reach.

use std::borrow::Cow;

use super::visits::{Visit, Visits};
use crate::error::{Result, excerpt, refuse};
use crate::model::{Destination, Destinations, Distances, Rule, check_none_is_next_door, utility};

/// The most pairs that are kept between Newton's steps, at 12 bytes each. The rest are worked out again.
const KEPT_PAIRS: usize = 20_000_000;
/// A fit to more pairs would take many minutes.
const MOST_PAIRS: usize = 400_000_000;

/// The stores in one customer's reach.
#[derive(Clone, Default)]
pub(super) struct ChoiceSet {
    /// Where each stands among the places named.
    pub stores: Vec<u32>,
    /// What the decay multiplies: the distance, or under Huff its logarithm.
    pub remoteness: Vec<f64>,
}

/// A customer that made visits.
pub(super) struct Visitor {
    customer: usize,
    pub visits: f64,
    /// The means over its visits. They are all that the likelihood needs to know of them.
    pub mean_remoteness: f64,
    pub mean_log_size: f64,
    kept: Option<ChoiceSet>,
}

pub(super) struct Choices {
    /// The rule with a decay of 1.
    rule: Rule,
    distances: Distances,
    stores: Destinations,
    pub log_sizes: Vec<f64>,
    pub visitors: Vec<Visitor>,
    /// Whether some customer has stores of different sizes in reach.
    pub sizes_differ: bool,
    /// The same, of different distances.
    distances_differ: bool,
    /// Whether some visit passes a nearer store.
    passes_nearer: bool,
}

impl Choices {
    pub fn new(visits: &Visits, rule: Rule) -> Result<Self> {
        let instance = &visits.instance;
        if visits.list.is_empty() {
            refuse!("every count of visits is 0, so there is nothing to fit");
        }
        if let [only] = visits.places[..] {
            refuse!(
                "the visits name a single store, \"{}\", so they show no choice: add the visits to other stores",
                excerpt(instance.label(only))
            );
        }
        let log_size = |&place: &usize| Ok(utility(instance, place, 1.0)?.0);
        let stores = visits.places.iter().map(|&place| Destination::at(instance, place)).collect();
        let mut choices = Self {
            rule: rule.with_first_number(1.0),
            distances: Distances::new(instance),
            stores: Destinations::new(instance, stores),
            log_sizes: visits.places.iter().map(log_size).collect::<Result<_>>()?,
            visitors: Vec::new(),
            sizes_differ: false,
            distances_differ: false,
            passes_nearer: false,
        };
        if let Rule::Huff { offset: 0.0, .. } = rule {
            check_none_is_next_door(instance, &choices.distances, &choices.stores)?;
        }
        let mut pairs = 0;
        for own in visits.list.chunk_by(|one, next| one.customer == next.customer) {
            let set = choices.work_out(own[0].customer);
            pairs += set.stores.len();
            if pairs > MOST_PAIRS {
                refuse!(
                    "the customers have over {} million stores in reach between them: \
                     fit the visits of one region, or set a --cutoff",
                    MOST_PAIRS / 1_000_000
                );
            }
            let visitor = choices.visitor(visits, own, &set)?;
            choices.visitors.push(Visitor { kept: (pairs <= KEPT_PAIRS).then_some(set), ..visitor });
        }
        Ok(choices)
    }

    /// Sums up one customer's visits, and notes what they can show.
    fn visitor(&mut self, visits: &Visits, own: &[Visit], set: &ChoiceSet) -> Result<Visitor> {
        let log_size = |&store: &u32| self.log_sizes[store as usize];
        let nearest = set.remoteness.iter().copied().fold(f64::INFINITY, f64::min);
        self.sizes_differ |= set.stores.iter().any(|store| log_size(store) != log_size(&set.stores[0]));
        self.distances_differ |= set.remoteness.iter().any(|&remoteness| remoteness > nearest);
        let total: f64 = own.iter().map(|visit| visit.count).sum();
        let mut mean_remoteness = 0.0;
        let mut mean_log_size = 0.0;
        for visit in own {
            let remoteness = self.remoteness(self.distance(visits, visit));
            if !remoteness.is_finite() {
                return Err(visits.blame(visit, out_of_reach(visits, visit)));
            }
            self.passes_nearer |= remoteness > nearest;
            mean_remoteness += visit.count / total * remoteness;
            mean_log_size += visit.count / total * self.log_sizes[visits.store_of(visit)];
        }
        Ok(Visitor { customer: own[0].customer, visits: total, mean_remoteness, mean_log_size, kept: None })
    }

    pub fn check_distance_shows(&self) -> Result<()> {
        if !self.distances_differ {
            refuse!(
                "no customer has two stores in reach at different distances, so the visits can't tell a decay"
            );
        }
        if !self.passes_nearer {
            refuse!(
                "every visit is to the customer's nearest store, so no decay is steep enough: use the binary rule"
            );
        }
        Ok(())
    }

    pub fn distance(&self, visits: &Visits, visit: &Visit) -> f64 {
        self.distances.to(visit.customer, &self.stores.list[visits.store_of(visit)])
    }

    pub fn remoteness(&self, distance: f64) -> f64 {
        self.rule.decay(distance)
    }

    pub fn set_of<'a>(&self, visitor: &'a Visitor) -> Cow<'a, ChoiceSet> {
        visitor.kept.as_ref().map_or_else(|| Cow::Owned(self.work_out(visitor.customer)), Cow::Borrowed)
    }

    fn work_out(&self, customer: usize) -> ChoiceSet {
        let mut set = ChoiceSet::default();
        self.distances.within(customer, &self.stores, f64::INFINITY, &mut |store, distance| {
            set.stores.push(store as u32);
            set.remoteness.push(self.remoteness(distance));
        });
        set.stores.shrink_to_fit();
        set.remoteness.shrink_to_fit();
        set
    }
}

fn out_of_reach(visits: &Visits, visit: &Visit) -> String {
    let instance = &visits.instance;
    let home =
        instance.customers().nth(visit.customer).map_or(0, |customer| instance.customer_point(customer));
    let [customer, store] = [home, visit.place].map(|point| excerpt(instance.label(point)));
    format!(
        "customer \"{customer}\" visits \"{store}\", which is out of its reach: \
         give the pair a distance within any cutoff, or delete the row"
    )
}
