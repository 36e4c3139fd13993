//! Who may open where, and where the leader must.
//!
//! A required site is as good as a store that the leader has already. So the searches get a game with more open
//! stores and fewer to place, and need to know only which sites each firm may use.

use std::sync::Arc;

use super::asked::{Firm, Game, OpenStore};
use crate::error::{Result, excerpt, refuse};
use crate::model::choice::{Disutilities, PullSum};
use crate::model::instance::{Instance, Role, Site};
use crate::model::settings::Settings;

#[derive(Debug, Clone)]
pub(crate) struct Openings {
    /// For each firm and site, whether it may open there.
    allowed: [Arc<[bool]>; 2],
    /// In order.
    pub required: Vec<Site>,
}

impl Openings {
    /// `p` and `r` are after any swap.
    pub(super) fn new(instance: &Instance, settings: &Settings, [p, r]: [usize; 2]) -> Result<Self> {
        let find = |ids: &[String]| {
            let mut sites = ids.iter().map(|id| instance.site_labelled(id)).collect::<Result<Vec<_>>>()?;
            sites.sort_unstable();
            sites.dedup();
            Ok::<_, crate::Error>(sites)
        };
        let required = find(&settings.require)?;
        let forbidden = find(&settings.forbid)?;
        let allowed = [Firm::Leader, Firm::Follower].map(|firm| {
            let is_open_to =
                |site: Site| instance.points()[instance.site_point(site)].open_to.admits(firm.role(settings));
            instance
                .sites()
                .map(|site| {
                    is_open_to(site) && (firm == Firm::Follower || forbidden.binary_search(&site).is_err())
                })
                .collect()
        });
        let openings = Self { allowed, required };
        openings.check(instance, [p, r], settings.exclusive).map(|()| openings)
    }

    fn check(&self, instance: &Instance, [p, r]: [usize; 2], is_exclusive: bool) -> Result<()> {
        let list = |sites: &[Site]| {
            let labels = instance.site_labels(&sites[..sites.len().min(10)]);
            let named =
                labels.iter().map(|label| format!("\"{}\"", excerpt(label))).collect::<Vec<_>>().join(", ");
            if sites.is_empty() {
                "none".into()
            } else if sites.len() > labels.len() {
                named + ", …"
            } else {
                named
            }
        };
        if self.required.len() > p {
            refuse!(
                "more sites are required than p = {p}: {}; raise p, or require fewer",
                list(&self.required)
            );
        }
        let barred: Vec<Site> =
            self.required.iter().copied().filter(|&site| !self.allows(Firm::Leader, site)).collect();
        if !barred.is_empty() {
            refuse!(
                "the leader is both required to open and barred from opening at {}: drop one of the two",
                list(&barred)
            );
        }
        let [leaders, followers] = [Firm::Leader, Firm::Follower].map(|firm| self.sites_of(firm));
        for (firm, count, sites) in [("leader", p, &leaders), ("follower", r, &followers)] {
            if sites.len() < count {
                refuse!(
                    "the {firm} opens {count}, but has too few sites ({}): open fewer, or allow it more",
                    list(sites)
                );
            }
        }
        let (taken, contested): (Vec<Site>, Vec<Site>) = leaders
            .into_iter()
            .filter(|&site| self.allows(Firm::Follower, site))
            .partition(|site| self.required.contains(site));
        if is_exclusive && followers.len() - taken.len() - contested.len().min(p - self.required.len()) < r {
            refuse!(
                "the follower opens {r}, but with exclusive sites the leader could leave it too few of {}: open fewer, or allow it more",
                list(&followers)
            );
        }
        Ok(())
    }

    pub fn allows(&self, firm: Firm, site: Site) -> bool {
        self.allowed[firm as usize][site.index()]
    }

    fn sites_of(&self, firm: Firm) -> Vec<Site> {
        Site::all(self.allowed[0].len()).filter(|&site| self.allows(firm, site)).collect()
    }

    fn bar(&mut self, firm: Firm, sites: &[Site]) {
        let allowed = Arc::make_mut(&mut self.allowed[firm as usize]);
        sites.iter().for_each(|site| allowed[site.index()] = false);
    }

    pub(super) fn mirrored(&self) -> Self {
        Self { allowed: [self.allowed[1].clone(), self.allowed[0].clone()], required: Vec::new() }
    }
}

impl Game {
    /// The sites where a firm may open. One that opens nothing gets all, so that no list is empty.
    pub(crate) fn sites_of(&self, firm: Firm) -> Vec<Site> {
        Some(self.openings.sites_of(firm)).filter(|sites| !sites.is_empty()).unwrap_or_else(|| self.sites())
    }

    /// Whether the follower may open wherever the leader may.
    pub(crate) fn follower_can_copy(&self) -> bool {
        self.sites_of(Firm::Leader).iter().all(|&site| self.openings.allows(Firm::Follower, site))
    }

    /// The game in which the leader must open at some more sites, and may not at some others. Nothing if it then has no position.
    pub(crate) fn deciding(&self, required: &[Site], forbidden: &[Site]) -> Option<Self> {
        let mut game = Self { committed: None, ..self.clone() };
        game.openings.bar(Firm::Leader, forbidden);
        let all = &mut game.openings.required;
        all.extend(required);
        all.sort_unstable();
        all.dedup();
        let is_allowed = game.openings.required.iter().all(|&site| game.openings.allows(Firm::Leader, site));
        let has_room =
            (game.openings.required.len()..=game.openings.sites_of(Firm::Leader).len()).contains(&game.p);
        if !is_allowed || !has_room {
            return None;
        }
        if !game.openings.required.is_empty() || !forbidden.is_empty() {
            game.committed = Some(Arc::new(game.with_stores_at(&game.openings)));
        }
        Some(game)
    }

    /// The same game under some openings, whose required sites are open stores in it.
    fn with_stores_at(&self, openings: &Openings) -> Self {
        let required = &openings.required;
        let mut game = Self { p: self.p - required.len(), openings: openings.clone(), ..self.clone() };
        game.openings.bar(Firm::Leader, required);
        game.openings.required.clear();
        game.reduced = self.reduced.as_ref().map(|reduced| Arc::new(reduced.with_stores_at(openings)));
        if required.is_empty() {
            return game;
        }
        game.has_stores[Firm::Leader as usize] = true;
        game.leader_stores = match &self.near {
            Some(near) => nearer_stores(&self.leader_stores, &near.nearest(required)),
            None => self.nearest_stores(Firm::Leader, required).into(),
        };
        if self.is_proportional() {
            game.pull_of_stores[Firm::Leader as usize] =
                self.disutility_with_stores(Firm::Leader, required).into();
        }
        if self.settings.exclusive {
            game.openings.bar(Firm::Follower, required);
        }
        game
    }

    /// The disutility of a firm's open stores and some new ones together.
    pub(super) fn disutility_with_stores(&self, firm: Firm, sites: &[Site]) -> Vec<f64> {
        let mut together = PullSum::new(self.n());
        for values in [self.reach(sites), self.disutility_of_stores(firm).to_vec()] {
            together.add(&Disutilities { customers: None, values });
        }
        together.disutility()
    }
}

/// A reduced game needs only its stores' distances.
pub(super) fn nearer_stores(stores: &[OpenStore], reach: &[f64]) -> Arc<[OpenStore]> {
    stores
        .iter()
        .zip(reach)
        .map(|(store, &reach)| OpenStore { distance: store.distance.min(reach), ..*store })
        .collect()
}

impl Settings {
    /// p and r on this instance, before any swap, if the settings can be used on it.
    pub fn store_counts(&self, instance: &Instance) -> Result<(usize, usize)> {
        self.check()?;
        let m = instance.sites().len();
        if m == 0 {
            refuse!("there are no candidate sites");
        }
        let may_stay_put =
            |firm: Role| instance.has_stores(firm) || (firm == Role::Follower && self.outside.is_some());
        let count = |name: &str, firm: Role, given: Option<usize>| match given.unwrap_or(m.min(3)) {
            count if (usize::from(!may_stay_put(firm))..=m).contains(&count) => Ok(count),
            0 => refuse!(
                "{name} must be between 1 and the number of candidate sites ({m}), found 0: it may be 0 only if the {firm} has stores already open"
            ),
            count => {
                refuse!("{name} must be between 1 and the number of candidate sites ({m}), found {count}")
            }
        };
        let p = count("p", Role::Leader, self.p)?;
        let r = count("r", Role::Follower, self.r)?;
        if self.exclusive && p + r > m {
            refuse!(
                "with exclusive sites, p + r can be at most the number of candidate sites ({m}), found {p} + {r}"
            );
        }
        Openings::new(instance, self, if self.swap { [r, p] } else { [p, r] }).map(|_| (p, r))
    }
}
