//! How many stores each firm opens, where it may, and where the leader must.

use std::sync::Arc;

use super::firm::Firm;
use crate::error::{Result, excerpt, refuse};
use crate::model::instance::{Instance, Role, Site};
use crate::model::settings::Settings;

/// The stores that a firm opens if the settings don't say.
const USUAL_STORES: usize = 3;
/// The most sites that a message names.
const MOST_NAMED: usize = 10;

/// For each firm and site, whether the firm may open there.
#[derive(Debug, Clone)]
pub(crate) struct AllowedSites([Arc<[bool]>; 2]);

impl AllowedSites {
    pub fn allows(&self, firm: Firm, site: Site) -> bool {
        self.0[firm as usize][site.index()]
    }

    pub fn of(&self, firm: Firm) -> Vec<Site> {
        Site::all(self.0[0].len()).filter(|&site| self.allows(firm, site)).collect()
    }

    pub(super) fn bar(&mut self, firm: Firm, sites: &[Site]) {
        for site in sites {
            Arc::make_mut(&mut self.0[firm as usize])[site.index()] = false;
        }
    }

    /// The same with the firms exchanged.
    pub(super) fn mirrored(mut self) -> Self {
        self.0.reverse();
        self
    }
}

/// The positions that a run chooses among. The firms are in the order in which they move, after any swap.
#[derive(Debug, Clone)]
pub(crate) struct Openings {
    /// The leader's new stores, with the required ones.
    pub p: usize,
    pub r: usize,
    pub allowed: AllowedSites,
    /// In order.
    pub required: Vec<Site>,
    /// Whether the follower must keep off the leader's sites.
    pub is_exclusive: bool,
}

impl Settings {
    /// p and r on this instance, before any swap, if the settings can be used on it.
    ///
    /// # Errors
    /// If p or r doesn't fit the candidates and the decisions.
    pub fn store_counts(&self, instance: &Instance) -> Result<(usize, usize)> {
        let Openings { p, r, .. } = Openings::new(instance, self)?;
        Ok(if self.swap { (r, p) } else { (p, r) })
    }
}

impl Openings {
    /// Refuses settings that are wrong in themselves, or that leave a firm too few sites.
    pub(super) fn new(instance: &Instance, settings: &Settings) -> Result<Self> {
        let openings = Self::unchecked(instance, settings)?;
        openings.check(instance)?;
        Ok(openings)
    }

    /// The leader's only position is these sites, so it doesn't matter what other positions would leave the follower.
    pub(super) fn for_reply_to(instance: &Instance, settings: &Settings, leader: &[Site]) -> Result<Self> {
        let openings = Self::unchecked(instance, settings)?;
        if leader.len() < openings.p {
            refuse!("the leader needs at least one site");
        }
        openings.fixed_at(instance, leader)
    }

    fn unchecked(instance: &Instance, settings: &Settings) -> Result<Self> {
        settings.check()?;
        let [p, r] = counts_in_turn(instance, settings)?;
        let open_to = |firm: Firm| {
            let role = firm.role(settings.swap);
            instance
                .sites()
                .map(|site| instance.points()[instance.site_point(site)].open_to.admits(role))
                .collect()
        };
        let required = labelled(instance, &settings.require)?;
        let mut allowed = AllowedSites(Firm::BOTH.map(open_to));
        allowed.bar(Firm::Leader, &labelled(instance, &settings.forbid)?);
        Ok(Self { p, r, allowed, required, is_exclusive: settings.exclusive })
    }

    fn check(&self, instance: &Instance) -> Result<()> {
        let Self { p, r, .. } = *self;
        let list = |sites: &[Site]| quoted(instance, sites);
        if self.required.len() > p {
            refuse!(
                "more sites are required than p = {p}: {}; raise p, or require fewer",
                list(&self.required)
            );
        }
        let barred = self.barred(Firm::Leader, &self.required);
        if !barred.is_empty() {
            refuse!(
                "the leader is both required to open and barred from opening at {}: drop one of the two",
                list(&barred)
            );
        }
        let leaders_sites = self.allowed.of(Firm::Leader);
        let followers_sites = self.allowed.of(Firm::Follower);
        for (firm, count, sites) in [("leader", p, &leaders_sites), ("follower", r, &followers_sites)] {
            if sites.len() < count {
                refuse!(
                    "the {firm} opens {count}, but has too few sites ({}): open fewer, or allow it more",
                    list(sites)
                );
            }
        }
        let shared = leaders_sites.into_iter().filter(|&site| self.allowed.allows(Firm::Follower, site));
        let (taken, contested): (Vec<Site>, Vec<Site>) =
            shared.partition(|site| self.required.contains(site));
        let most_taken = taken.len() + contested.len().min(p - self.required.len());
        if self.is_exclusive && followers_sites.len() - most_taken < r {
            refuse!(
                "the follower opens {r}, but with exclusive sites the leader could leave it too few of {}: open fewer, or allow it more",
                list(&followers_sites)
            );
        }
        Ok(())
    }

    /// Those of some sites where a firm may not open.
    pub fn barred(&self, firm: Firm, sites: &[Site]) -> Vec<Site> {
        sites.iter().copied().filter(|&site| !self.allowed.allows(firm, site)).collect()
    }

    /// Whether the follower may open at a site of its own, against these sites of the leader.
    pub fn is_free(&self, site: Site, leader: &[Site]) -> bool {
        !self.is_exclusive || !leader.contains(&site)
    }

    /// The leader must open at some more sites, and may not at some others. Nothing if it then has no position.
    pub fn narrowed(&self, required: &[Site], forbidden: &[Site]) -> Option<Self> {
        let mut narrowed = self.clone();
        narrowed.allowed.bar(Firm::Leader, forbidden);
        narrowed.required.extend(required);
        narrowed.required.sort_unstable();
        narrowed.required.dedup();
        let is_allowed = narrowed.barred(Firm::Leader, &narrowed.required).is_empty();
        let has_room = (narrowed.required.len()..=narrowed.allowed.of(Firm::Leader).len()).contains(&self.p);
        (is_allowed && has_room).then_some(narrowed)
    }

    /// The leader's only position is these sites, as a caller gave them. Refuses them if the follower can't reply.
    pub fn fixed_at(&self, instance: &Instance, leader: &[Site]) -> Result<Self> {
        let leader = self.checked_sites(instance, Firm::Leader, leader)?;
        let mut free_sites = self.allowed.of(Firm::Follower);
        free_sites.retain(|&site| self.is_free(site, &leader));
        if free_sites.len() < self.r {
            refuse!(
                "the follower opens {}, but has too few sites ({}){}: open fewer, or allow it more",
                self.r,
                quoted(instance, &free_sites),
                if self.is_exclusive { " beside the leader's exclusive sites" } else { "" }
            );
        }
        Ok(Self { p: leader.len(), required: leader, ..self.clone() })
    }

    /// A firm's sites as a caller gave them, sorted. Refuses any where it may not open.
    pub fn checked_sites(&self, instance: &Instance, firm: Firm, sites: &[Site]) -> Result<Vec<Site>> {
        let sites = instance.checked_sites(sites)?;
        let barred = self.barred(firm, &sites);
        if !barred.is_empty() {
            let name = if firm == Firm::Leader { "leader" } else { "follower" };
            refuse!(
                "the {name} may not open at {}: choose among the sites that are open to it",
                quoted(instance, &barred)
            );
        }
        Ok(sites)
    }
}

/// The stores of the firm that moves first, and of the other.
fn counts_in_turn(instance: &Instance, settings: &Settings) -> Result<[usize; 2]> {
    let m = instance.sites().len();
    if m == 0 {
        refuse!("there are no candidate sites");
    }
    let count = |name: &str, firm: Role, given: Option<usize>| {
        let count = given.unwrap_or(m.min(USUAL_STORES));
        let may_stay_put =
            instance.has_stores(firm) || (firm == Role::Follower && settings.outside.is_some());
        if count == 0 && !may_stay_put {
            refuse!(
                "{name} must be between 1 and the number of candidate sites ({m}), found 0: it may be 0 only if the {firm} has stores already open"
            );
        }
        if count > m {
            refuse!("{name} must be between 1 and the number of candidate sites ({m}), found {count}");
        }
        Ok(count)
    };
    let p = count("p", Role::Leader, settings.p)?;
    let r = count("r", Role::Follower, settings.r)?;
    if settings.exclusive && p + r > m {
        refuse!(
            "with exclusive sites, p + r can be at most the number of candidate sites ({m}), found {p} + {r}"
        );
    }
    Ok(if settings.swap { [r, p] } else { [p, r] })
}

/// The sites with these labels, in order and each once.
fn labelled(instance: &Instance, labels: &[String]) -> Result<Vec<Site>> {
    let mut sites = labels.iter().map(|label| instance.site_labelled(label)).collect::<Result<Vec<_>>>()?;
    sites.sort_unstable();
    sites.dedup();
    Ok(sites)
}

/// Some sites as a message names them.
fn quoted(instance: &Instance, sites: &[Site]) -> String {
    if sites.is_empty() {
        return "none".into();
    }
    let labels = instance.site_labels(&sites[..sites.len().min(MOST_NAMED)]);
    let mut names: Vec<String> = labels.iter().map(|label| format!("\"{}\"", excerpt(label))).collect();
    if sites.len() > MOST_NAMED {
        names.push("…".into());
    }
    names.join(", ")
}
