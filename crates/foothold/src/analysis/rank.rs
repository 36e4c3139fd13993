//! What each candidate is worth: the best plan with it, beside the best without.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::variants::Variants;
use crate::error::{Error, Result};
use crate::lp::Microlp;
use crate::methods;
use crate::model::{Firm, Game, Site};
use crate::run::{Event, Status};
use crate::solving::{Outcome, Plan};

/// The worth of every candidate that the leader may use. It serialises as `foothold rank --json` prints it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The version of this JSON: 1.
    pub format: u32,
    /// The least that is proven of any of its plans.
    pub status: Status,
    /// The sum of the customers' weights.
    pub total_demand: f64,
    /// The best plan of all.
    pub best: Plan,
    /// In the order of the candidates.
    pub sites: Vec<SiteWorth>,
    /// How many of them have been solved for. The others have a plan whose status is unproven.
    pub solved: usize,
    /// The run's duration.
    pub seconds: f64,
    /// Whether the time limit or the caller ended the run.
    pub stopped: bool,
    /// Present only if a plan failed Foothold's own check, which is a bug in Foothold. The ranking ends there.
    /// [`Self::checked`] turns it into an error.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<Error>,
}

/// What one candidate is worth.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SiteWorth {
    /// Its label.
    pub id: String,
    /// Its number among the candidates.
    pub site: Site,
    /// The best plan that holds it, if there is one.
    pub with: Option<Plan>,
    /// The best plan that doesn't, if there is one.
    pub without: Option<Plan>,
}

impl SiteWorth {
    /// What the leader gains by the site: for a chosen one what losing it would cost, and for any other minus
    /// what insisting on it would. Nothing if either plan is missing or has no proven reply.
    pub fn worth(&self) -> Option<f64> {
        let value = |plan: &Option<Plan>| {
            plan.as_ref().filter(|plan| plan.status != Status::Unproven).map(|plan| plan.follower_demand)
        };
        Some(value(&self.without)? - value(&self.with)?)
    }
}

/// Hears of a ranking many times a second, and can stop it.
type Watcher<'a> = &'a mut dyn FnMut(&Ranking) -> ControlFlow<()>;

impl Game {
    /// Solves for each candidate by the method of the settings. The chosen sites come first.
    /// `watch` hears of the ranking many times a second, and can stop it.
    pub fn rank(&self, watch: &mut dyn FnMut(&Ranking) -> ControlFlow<()>) -> Ranking {
        self.rank_with(Microlp::LINKED, watch)
    }

    /// The same, as [`Self::solve_without_microlp`] is.
    #[doc(hidden)]
    pub fn rank_without_microlp(&self, watch: Watcher) -> Ranking {
        self.rank_with(Microlp::ABSENT, watch)
    }

    fn rank_with(&self, microlp: Microlp, watch: Watcher) -> Ranking {
        let mut at_first = |event: &Event, so_far: &Outcome| match event {
            Event::Tick { .. } => watch(&Ranking::of(so_far, Vec::new())),
            _ => ControlFlow::Continue(()),
        };
        let best = self.run(&self.openings, &mut at_first, |game, run| {
            run.needs_proven_reply = true;
            methods::solve(game, microlp, &[], run)
        });
        let mut ranking = Ranking::of(&best, self.unsolved_sites(&best));
        let mut variants = Variants::new(self, microlp, &best);
        let is_chosen = |site: Site| best.leader_sites.contains(&site);
        let (chosen, others): (Vec<usize>, Vec<usize>) =
            (0..ranking.sites.len()).partition(|&index| is_chosen(ranking.sites[index].site));
        for index in chosen.into_iter().chain(others) {
            let site = ranking.sites[index].site;
            let started = variants.started;
            if variants.is_stopped {
                break;
            }
            let mut tick = || {
                ranking.seconds = started.elapsed().as_secs_f64();
                watch(&ranking)
            };
            if is_chosen(site) {
                ranking.sites[index].without = variants.solve(&[], &[site], &mut tick);
            } else {
                ranking.sites[index].with = variants.solve(&[site], &[], &mut tick);
            }
            ranking.solved += usize::from(!variants.is_stopped);
        }
        ranking.seconds = variants.started.elapsed().as_secs_f64();
        ranking.stopped = variants.is_stopped;
        ranking.fault = variants.fault;
        ranking.status = ranking.least_status();
        ranking
    }

    /// Each candidate with the best plan on one side. On the other it has that plan with one store moved, and bounds that need no work.
    fn unsolved_sites(&self, best: &Outcome) -> Vec<SiteWorth> {
        let allowed = self.openings.allowed.of(Firm::Leader);
        let movable = |site: &Site| !self.openings.required.contains(site);
        let last = best.leader_sites.iter().copied().rfind(movable);
        let spare = allowed.iter().copied().find(|site| !best.leader_sites.contains(site));
        let moved = |(from, to): (Site, Site)| {
            let mut sites: Vec<Site> =
                best.leader_sites.iter().map(|&site| if site == from { to } else { site }).collect();
            sites.sort_unstable();
            let leader = self.instance().site_labels(&sites);

            Plan {
                status: Status::Unproven,
                leader,
                leader_sites: sites,
                follower: Vec::new(),
                follower_sites: Vec::new(),
                follower_demand: self.total,
                lower_bound: best.lower_bound,
            }
        };
        let worth = |&site: &Site| {
            let best_plan = Some(Plan::from(best));
            let (with, without) = if best.leader_sites.contains(&site) {
                (best_plan, Some(site).filter(movable).zip(spare).map(moved))
            } else {
                (last.zip(Some(site)).map(moved), best_plan)
            };
            SiteWorth {
                id: self.instance().label(self.instance().site_point(site)).to_owned(),
                site,
                with,
                without,
            }
        };
        allowed.iter().map(worth).collect()
    }
}

impl Ranking {
    /// Itself, unless it has a [`fault`](Self::fault).
    ///
    /// # Errors
    /// With the fault, which is a bug in Foothold.
    pub fn checked(self) -> Result<Self> {
        match self.fault {
            Some(fault) => Err(fault),
            None => Ok(self),
        }
    }

    /// The least that is proven of any of its plans.
    fn least_status(&self) -> Status {
        let plans = self.sites.iter().flat_map(|site| [&site.with, &site.without]).flatten();
        let statuses: Vec<Status> = plans.chain([&self.best]).map(|plan| plan.status).collect();
        if self.fault.is_some() || statuses.contains(&Status::Unproven) {
            Status::Unproven
        } else if statuses.contains(&Status::Feasible) {
            Status::Feasible
        } else {
            Status::Optimal
        }
    }

    fn of(best: &Outcome, sites: Vec<SiteWorth>) -> Self {
        let Outcome { total_demand, seconds, .. } = *best;
        Self {
            format: 1,
            status: Status::Unproven,
            total_demand,
            best: best.into(),
            sites,
            solved: 0,
            seconds,
            stopped: false,
            fault: None,
        }
    }
}
