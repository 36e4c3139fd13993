//! From a search's findings back to the user's terms. This is the only place that builds a result.
//!
//! It checks what no search is trusted with: that each firm has the right number of different sites, all open to it,
//! with the required ones among them, and that the follower wins as much of the user's own customers as is claimed.

use std::ops::ControlFlow;

use super::observer::Observer;
use super::outcome::{Outcome, Plan};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Firm, Game, Openings, Recount, Site};
use crate::run::{Event, Findings};

/// The share of all demand by which two ways of summing it may differ. Proofs leave this much of their tolerance.
const DISAGREEMENT: f64 = 1e-7;

/// Restores the findings of a search on `game.prepare(openings)`.
#[derive(Clone, Copy)]
pub(crate) struct Restorer<'a> {
    pub game: &'a Game,
    pub openings: &'a Openings,
}

fn bug(symptom: &str) -> Error {
    Error::new(format!(
        "a result was withheld because {symptom}. This is a bug in Foothold, and not in your input: \
         please report it with the experiment, and meanwhile try another method or one thread"
    ))
    .of_kind(ErrorKind::Fault)
}

impl<'a> Restorer<'a> {
    /// The outcome of a run that has ended, with its account of the stores. If a check fails, it has a fault.
    pub fn outcome(self, found: &Findings) -> Outcome {
        let described = self.with_checked_sites(found).and_then(|mut outcome| {
            let market = self.game.market(&outcome.leader_sites, &outcome.follower_sites)?;
            self.check_demand(&outcome, market.follower_demand())?;
            outcome.describe(self.game.instance(), &market);
            Ok(outcome)
        });
        described.unwrap_or_else(|fault| self.withheld(fault))
    }

    /// The same as a plan, which needs no account of the stores.
    pub fn plan(self, found: &Findings, recount: &mut Recount) -> Result<Plan> {
        let outcome = self.with_checked_sites(found)?;
        self.check_demand(&outcome, recount.follower_demand(&outcome.leader_sites, &outcome.follower_sites))?;
        Ok(Plan::from(&outcome))
    }

    /// The outcome that stands in for one that failed a check.
    pub fn withheld(self, fault: Error) -> Outcome {
        let mut outcome = self.labelled(Vec::new(), &Findings::none(self.game.total));
        outcome.notes.push(fault.to_string());
        outcome.fault = Some(fault);
        outcome
    }

    /// A listener that passes a run's events on to an observer. It stops a run whose sites fail the check.
    pub fn relay(self, observer: &'a mut dyn Observer) -> impl FnMut(&Event, &Findings) -> ControlFlow<()> {
        // Events are many and new sites are few, so the labels are kept.
        let mut kept: Option<(Findings, Outcome)> = None;
        move |event, found| {
            let (_, so_far) = match &mut kept {
                Some(kept) if has_same_words(&kept.0, found) => kept,
                _ => match self.with_checked_sites(found) {
                    Ok(outcome) => kept.insert((found.clone(), outcome)),
                    Err(_) => return ControlFlow::Break(()),
                },
            };
            so_far.take_figures(found);
            if self.openings.required.is_empty() {
                return observer.observe(event, so_far);
            }
            let mut event = event.clone();
            if let Some(leader) = event.leader_mut() {
                *leader = self.with_required(leader);
            }
            observer.observe(&event, so_far)
        }
    }

    fn with_required(self, position: &[Site]) -> Vec<Site> {
        let mut sites = [position, &self.openings.required].concat();
        sites.sort_unstable();
        sites
    }

    fn with_checked_sites(self, found: &Findings) -> Result<Outcome> {
        let leader = self.with_required(&found.leader);
        let firms = [
            (Firm::Leader, "leader", &leader, self.openings.p),
            (Firm::Follower, "follower", &found.follower, self.openings.r),
        ];
        for (firm, name, sites, count) in firms {
            if sites.len() != count {
                return Err(bug(&format!("the {name} had {} sites and not {count}", sites.len())));
            }
            if self.openings.checked_sites(self.game.instance(), firm, sites).is_err() {
                return Err(bug(&format!("the {name} had a site twice, or one where it may not open")));
            }
        }
        if !found.follower.iter().all(|&site| self.openings.is_free(site, &leader)) {
            return Err(bug("both firms had the same exclusive site"));
        }
        Ok(self.labelled(leader, found))
    }

    fn check_demand(self, outcome: &Outcome, recounted: f64) -> Result<()> {
        let claimed = outcome.follower_demand;
        if (claimed - recounted).abs() <= DISAGREEMENT * self.game.total {
            return Ok(());
        }
        Err(bug(&format!("the follower was said to win {claimed}, but wins {recounted}")))
    }

    fn labelled(self, leader: Vec<Site>, found: &Findings) -> Outcome {
        let instance = self.game.instance();
        let mut outcome = Outcome::blank(self.game.settings().method, self.game.total);
        outcome.leader = instance.site_labels(&leader);
        outcome.follower = instance.site_labels(&found.follower);
        outcome.leader_sites = leader;
        outcome.follower_sites.clone_from(&found.follower);
        outcome.notes = [&self.game.notes[..], &found.notes].concat();
        outcome.take_figures(found);
        outcome
    }
}

/// Whether two findings differ only in their figures.
fn has_same_words(one: &Findings, other: &Findings) -> bool {
    one.leader == other.leader && one.follower == other.follower && one.notes == other.notes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Link, Status, Unwatched, read};

    /// A true result, in the terms of the search game, which leaves out the required site A.
    fn game_and_findings() -> (Game, Findings) {
        let places = b"id,x,y,open_to\nA,0,0,\nB,1,0,\nC,3,0,leader\nD,6,0,\nE,9,0,\nF,14,0,";
        let link: Link = "p=3&r=1&rule=huff:2&exclusive=1&require=A&forbid=B".parse().unwrap();
        let game = Game::new(&read("", places).unwrap(), &link.settings).unwrap();
        let leader = [Site(0), Site(2), Site(3)];
        let reply = game.evaluate(&leader, &mut Unwatched).unwrap();
        let found = Findings {
            status: Status::Optimal,
            leader: leader[1..].to_vec(),
            follower: reply.follower_sites,
            follower_demand: reply.follower_demand,
            ..Findings::none(game.total)
        };
        (game, found)
    }

    #[test]
    fn a_wrong_result_is_withheld_as_our_bug() {
        let (game, right) = game_and_findings();
        let restorer = Restorer { game: &game, openings: &game.openings };
        assert_eq!(restorer.outcome(&right).checked().unwrap().leader, ["A", "C", "D"]);
        let leader =
            |sites: &[u16]| Findings { leader: sites.iter().copied().map(Site).collect(), ..right.clone() };
        let follower = |site: u16| Findings { follower: vec![Site(site)], ..right.clone() };
        for (wrong, symptom) in [
            (leader(&[0, 2, 3]), "had 4 sites and not 3"),
            (leader(&[0, 2]), "a site twice"),
            (leader(&[1, 2]), "may not open"),
            (leader(&[2, 99]), "may not open"),
            (follower(2), "the follower had"),
            (follower(0), "the same exclusive site"),
            (Findings { follower_demand: right.follower_demand - 1e-5, ..right.clone() }, "was said to win"),
        ] {
            let outcome = restorer.outcome(&wrong);
            assert_eq!(
                (outcome.status, outcome.lower_bound, outcome.upper_bound),
                (Status::Unproven, 0.0, game.total)
            );
            for error in
                [outcome.checked().unwrap_err(), restorer.plan(&wrong, &mut Recount::new(&game)).unwrap_err()]
            {
                assert_eq!(error.kind(), ErrorKind::Fault);
                assert!(
                    error.to_string().contains(symptom) && error.to_string().contains("bug in Foothold"),
                    "{error}"
                );
            }
        }
    }
}
