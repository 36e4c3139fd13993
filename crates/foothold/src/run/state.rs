//! The state that every method shares: the best result so far, the clock and the work done.
//!
//! The outcome is valid at every moment, so stopping is only a matter of returning [`Stopped`].

use web_time::Instant;

use super::event::{Event, Observer};
use super::outcome::{Outcome, Status};
use super::position::Position;
use crate::model::{Firm, Game, Site};

/// A unit of work is about a nanosecond. Budgets are counted in it, so results don't depend on the clock.
/// The numbers given to [`Run::spend`] are estimates of that from profiles: a wrong one only shifts work between parts.
pub(crate) const MILLISECOND: u64 = 1_000_000;
/// Reading the clock is dear in a browser, but a stop must be prompt.
const BETWEEN_POLLS: u64 = MILLISECOND / 4;
const SECONDS_BETWEEN_TICKS: f64 = 0.025;

/// The time limit has passed or the observer said stop.
#[derive(Debug)]
pub(crate) struct Stopped;

pub(crate) type Running<T = ()> = Result<T, Stopped>;

pub(crate) struct Run<'a> {
    pub outcome: Outcome,
    pub explored: Option<f64>,
    /// Whether the outcome is still the arbitrary one that [`Self::new`] made.
    arbitrary: bool,
    /// What was settled on the way to the starting position. It is told after that, so that a replay begins at its beginning.
    held_back: Option<Vec<Event>>,
    game: &'a Game,
    /// The sites that the outcome and the events have, and that positions leave out.
    required: &'a [Site],
    observer: &'a mut dyn Observer,
    started: Instant,
    next_tick: f64,
    work: u64,
    next_poll: u64,
}

fn with_required(position: &[Site], required: &[Site]) -> Vec<Site> {
    let mut sites = [position, required].concat();
    if !required.is_empty() {
        sites.sort_unstable();
    }
    sites
}

impl<'a> Run<'a> {
    /// Starts with `leader` and an arbitrary reply, so that there is a result from the outset.
    pub fn new(game: &'a Game, leader: &[Site], started: Instant, observer: &'a mut dyn Observer) -> Self {
        let follower: Vec<Site> = game
            .sites_of(Firm::Follower)
            .into_iter()
            .filter(|&site| game.is_free(site, leader))
            .take(game.r)
            .collect();
        let mut outcome = Outcome {
            format: 1,
            status: Status::Unproven,
            method: game.settings().method,
            total_demand: game.total,
            follower_demand: game.reduced().demand(leader, &follower),
            leader_demand: 0.0,
            unreached_demand: 0.0,
            lower_bound: 0.0,
            upper_bound: game.total,
            leader: game.instance().site_labels(leader),
            follower: game.instance().site_labels(&follower),
            leader_sites: leader.to_vec(),
            follower_sites: follower,
            iterations: 0,
            iterations_to_best: 0,
            seconds: 0.0,
            seconds_to_best: 0.0,
            gap_percent: 0.0,
            stopped: false,
            median_cost: None,
            leader_demand_today: None,
            leader_demand_before_reply: None,
            stores: Vec::new(),
            notes: Vec::new(),
            outside_demand: None,
            plans: Vec::new(),
        };
        if game.is_unfinished {
            outcome.stopped = true;
            outcome.notes.push("the time limit passed while distances were computed, so the sites are arbitrary and the shares approximate".into());
        }
        if !game.is_proportional()
            && game.instance().points().iter().any(|point| point.attractiveness.is_some())
        {
            outcome.notes.push("attractiveness is ignored, as only huff and mnl use it".into());
        }
        if let Some(outside) = game
            .settings()
            .outside
            .filter(|outside| outside.attractiveness.is_none() && game.is_proportional())
        {
            outcome.notes.push(format!(
                "staying at home has the median candidate's attractiveness, {}",
                outside.attractiveness_on(game.instance())
            ));
        }
        if let Some(all) = game.instance().thinned_from() {
            outcome.notes.push(format!("the bounds, and an optimal status, hold among these {} candidates: any of all {all} may do better for either firm", game.m));
        }
        outcome.settle(0.0, game.precision);
        Self { arbitrary: true, required: &[], ..Self::resume(game, outcome, started, observer) }
    }

    /// For a method, whose first step is an [`Event::Start`].
    pub fn of_method(game: &'a Game, started: Instant, observer: &'a mut dyn Observer) -> Self {
        let required = &game.openings.required[..];
        let left = game.committed();
        let leader = with_required(&left.sites_of(Firm::Leader)[..left.p], required);
        Self { held_back: Some(Vec::new()), required, ..Self::new(game, &leader, started, observer) }
    }

    pub fn resume(
        game: &'a Game,
        outcome: Outcome,
        started: Instant,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self {
            outcome,
            explored: None,
            arbitrary: false,
            held_back: None,
            game,
            required: &game.openings.required,
            observer,
            started,
            next_tick: 0.0,
            work: 0,
            next_poll: 0,
        }
    }

    /// The game with all its customers, whichever the search is given.
    pub fn whole_game(&self) -> &'a Game {
        self.game.committed()
    }

    /// The best position so far, without the required sites.
    pub fn leader(&self) -> Vec<Site> {
        self.outcome.leader_sites.iter().copied().filter(|site| !self.required.contains(site)).collect()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Running {
        self.work += work as u64;
        if self.work < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Looks at the clock.
    pub fn poll(&mut self) -> Running {
        self.next_poll = self.work + BETWEEN_POLLS;
        let seconds = self.started.elapsed().as_secs_f64();
        if seconds >= self.next_tick {
            self.next_tick = seconds + SECONDS_BETWEEN_TICKS;
            self.emit(Event::Tick { explored: self.explored })?;
        }
        self.outcome.stopped |= self.game.settings().time_limit.is_some_and(|limit| seconds >= limit);
        self.go_on()
    }

    pub fn emit(&mut self, mut event: Event) -> Running {
        if let Some(leader) = event.leader_mut().filter(|_| !self.required.is_empty()) {
            *leader = with_required(leader, self.required);
        }
        let is_settled =
            event == Event::Bound || (event == Event::Improved && self.outcome.status != Status::Unproven);
        match &mut self.held_back {
            Some(held) if is_settled => held.push(event),
            _ => {
                self.tell(&event);
                if matches!(event, Event::Start { .. }) {
                    self.tell_held_back();
                }
            }
        }
        self.go_on()
    }

    fn tell(&mut self, event: &Event) {
        self.outcome.seconds = self.started.elapsed().as_secs_f64();
        self.outcome.stopped |= self.observer.observe(event, &self.outcome).is_break();
    }

    fn tell_held_back(&mut self) {
        let held = self.held_back.take().unwrap_or_default();
        [Event::Improved, Event::Bound]
            .iter()
            .filter(|event| held.contains(event))
            .for_each(|event| self.tell(event));
    }

    fn go_on(&self) -> Running {
        if self.outcome.stopped { Err(Stopped) } else { Ok(()) }
    }

    pub fn note(&mut self, note: String) {
        if !self.outcome.notes.contains(&note) {
            self.outcome.notes.push(note);
        }
    }

    /// Only positions worth less than this improve on the best one.
    pub fn cutoff(&self) -> f64 {
        match self.outcome.status {
            Status::Unproven => f64::INFINITY,
            _ => self.game.precision.cutoff_below(self.outcome.follower_demand),
        }
    }

    pub fn is_optimal(&self) -> bool {
        self.outcome.status == Status::Optimal
    }

    /// Keeps the position if it is the best so far, or if it says more about the one already kept.
    pub fn offer(&mut self, position: &Position) -> Running {
        let outcome = &self.outcome;
        let leader = with_required(&position.leader, self.required);
        let says_more = outcome.status == Status::Unproven
            && outcome.leader_sites == leader
            && position.demand >= outcome.follower_demand;
        if !(self.arbitrary || says_more || outcome.is_beaten_by(position.demand, position.proven)) {
            return Ok(());
        }
        self.arbitrary = false;
        let outcome = &mut self.outcome;
        if outcome.leader_sites != leader {
            outcome.iterations_to_best = outcome.iterations;
            outcome.seconds_to_best = self.started.elapsed().as_secs_f64();
        }
        outcome.status = if position.proven { Status::Feasible } else { Status::Unproven };
        outcome.leader = self.game.instance().site_labels(&leader);
        outcome.follower = self.game.instance().site_labels(&position.follower);
        outcome.leader_sites = leader;
        outcome.follower_sites.clone_from(&position.follower);
        outcome.follower_demand = position.demand;
        outcome.upper_bound = position.ceiling.max(position.demand);
        outcome.settle(0.0, self.game.precision);
        self.emit(Event::Improved)
    }

    /// Takes a computed lower bound on the optimum.
    pub fn raise_bound(&mut self, bound: f64) -> Running {
        self.take_bound(self.game.precision.round_up(bound))
    }

    /// Takes a lower bound that already allows for rounding.
    pub fn take_bound(&mut self, bound: f64) -> Running {
        let before = self.outcome.lower_bound;
        self.outcome.settle(bound, self.game.precision);
        if self.outcome.lower_bound > before { self.emit(Event::Bound) } else { Ok(()) }
    }

    /// Fills in the outcome's account of the stores.
    pub fn describe(&mut self) {
        if let Ok(market) = self.game.market(&self.outcome.leader_sites, &self.outcome.follower_sites) {
            self.outcome.describe(self.game.instance(), &market);
        }
    }

    pub fn finish(mut self) -> Outcome {
        self.tell_held_back();
        self.describe();
        self.into_outcome()
    }

    /// Without its account of the stores.
    pub fn into_outcome(mut self) -> Outcome {
        self.outcome.seconds = self.started.elapsed().as_secs_f64();
        self.outcome.stopped &= !self.is_optimal();
        self.outcome
    }
}
