//! The state that every method shares: the best result so far, the clock and the work done.
//!
//! The findings are valid at every moment, so stopping is only a matter of returning [`Stopped`].

use std::ops::ControlFlow;

use web_time::Instant;

use super::event::Event;
use super::findings::{Findings, Status};
use super::position::Position;
use crate::model::{Firm, Precision, SearchGame, Site};

/// A unit of work is about a nanosecond. Budgets are counted in it, so results don't depend on the clock.
/// The numbers given to [`Run::spend`] are estimates of that from profiles: a wrong one only shifts work between parts.
pub(crate) const MILLISECOND: u64 = 1_000_000;
/// Reading the clock is dear in a browser, but a stop must be prompt.
const BETWEEN_POLLS: u64 = MILLISECOND / 4;
const SECONDS_BETWEEN_TICKS: f64 = 0.025;

/// The time limit has passed, the listener said stop, or the bounds are within the gap that the user accepts.
#[derive(Debug)]
pub(crate) struct Stopped;

pub(crate) type Running<T = ()> = Result<T, Stopped>;

/// Hears each event with the findings after it, and can stop the run.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(&Event, &Findings) -> ControlFlow<()>;

pub(crate) struct Run<'a> {
    pub best: Findings,
    /// A guess at the share of a proof's tree that is closed.
    pub explored: Option<f64>,
    /// Whether a gap may end the run only once its reply is proven, as positions that are to be compared need.
    pub needs_proven_reply: bool,
    /// Whether the best position is still the arbitrary one that the run started with.
    is_arbitrary: bool,
    /// What has been settled, but awaits the event that caused it. A replay then shows the cause first.
    held_back: Option<Vec<Event>>,
    precision: Precision,
    time_limit: Option<f64>,
    listener: Option<Listener<'a>>,
    started: Instant,
    next_tick: f64,
    work: u64,
    next_poll: u64,
}

impl<'a> Run<'a> {
    /// Starts with arbitrary sites for both firms, so that there is a result from the outset.
    pub fn new(game: &SearchGame, started: Instant, listener: Option<Listener<'a>>) -> Self {
        let leader = game.sites_of(Firm::Leader)[..game.p].to_vec();
        let free_sites =
            game.sites_of(Firm::Follower).into_iter().filter(|&site| game.is_free(site, &leader));
        let follower: Vec<Site> = free_sites.take(game.r).collect();
        let follower_demand = game.demand(&leader, &follower);
        let best = Findings { leader, follower, follower_demand, ..Findings::none(game.total) };
        Self {
            is_arbitrary: true,
            held_back: Some(Vec::new()),
            ..Self::resume(game, best, started, listener)
        }
    }

    /// Goes on from what another run on the same game has found.
    pub fn resume(
        game: &SearchGame,
        best: Findings,
        started: Instant,
        listener: Option<Listener<'a>>,
    ) -> Self {
        Self {
            best,
            explored: None,
            needs_proven_reply: false,
            is_arbitrary: false,
            held_back: None,
            precision: game.precision,
            time_limit: game.options.time_limit,
            listener,
            started,
            next_tick: 0.0,
            work: 0,
            next_poll: 0,
        }
    }

    /// The leader's best position so far.
    pub fn leader(&self) -> Vec<Site> {
        self.best.leader.clone()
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
        let seconds = self.seconds();
        if seconds >= self.next_tick {
            self.next_tick = seconds + SECONDS_BETWEEN_TICKS;
            self.emit(Event::Tick { explored: self.explored })?;
        }
        self.best.stopped |= self.time_limit.is_some_and(|limit| seconds >= limit);
        self.go_on()
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// Holds back news of better sites and bounds until the next event that can explain them.
    pub fn await_cause(&mut self) {
        self.held_back.get_or_insert_default();
    }

    pub fn emit(&mut self, event: Event) -> Running {
        let is_settled =
            event == Event::Bound || (event == Event::Improved && self.best.status != Status::Unproven);
        match &mut self.held_back {
            Some(held) if is_settled => held.push(event),
            _ => {
                self.tell(&event);
                if event.is_a_cause() {
                    self.tell_held_back();
                }
            }
        }
        self.go_on()
    }

    fn tell(&mut self, event: &Event) {
        self.best.seconds = self.seconds();
        if let Some(listener) = &mut self.listener {
            self.best.stopped |= listener(event, &self.best).is_break();
        }
    }

    fn tell_held_back(&mut self) {
        let held = self.held_back.take().unwrap_or_default();
        for event in [Event::Improved, Event::Bound] {
            if held.contains(&event) {
                self.tell(&event);
            }
        }
    }

    fn go_on(&self) -> Running {
        if self.best.stopped || self.is_good_enough() { Err(Stopped) } else { Ok(()) }
    }

    /// Whether the bounds are within the gap that the user accepts.
    fn is_good_enough(&self) -> bool {
        let lacks_a_reply =
            self.is_arbitrary || (self.needs_proven_reply && self.best.status == Status::Unproven);
        !lacks_a_reply && self.precision.is_within_gap(self.best.lower_bound, self.best.upper_bound)
    }

    /// How far a reply may be from proven, for the run to end within its gap.
    pub fn slack_for_reply(&self) -> f64 {
        if self.needs_proven_reply { 0.0 } else { self.precision.usable_gap() }
    }

    pub fn note(&mut self, note: String) {
        if !self.best.notes.contains(&note) {
            self.best.notes.push(note);
        }
    }

    /// A proof need only find the positions that are worth less than this, and once it has, this is a lower bound.
    pub fn cutoff(&self) -> f64 {
        match self.best.status {
            Status::Unproven => f64::INFINITY,
            _ => self.precision.proof_cutoff(self.best.follower_demand),
        }
    }

    /// Only positions worth less than this improve on the best one.
    pub fn to_beat(&self) -> f64 {
        match self.best.status {
            Status::Unproven => f64::INFINITY,
            _ => self.precision.cutoff_below(self.best.follower_demand),
        }
    }

    pub fn is_optimal(&self) -> bool {
        self.best.status == Status::Optimal
    }

    /// Keeps the position if it is the best so far, or if it says more about the one already kept.
    pub fn offer(&mut self, position: &Position) -> Running {
        let is_same = self.best.leader == position.leader;
        let says_more =
            is_same && self.best.status == Status::Unproven && position.demand >= self.best.follower_demand;
        if !(self.is_arbitrary || says_more || self.best.is_beaten_by(position.demand, position.proven)) {
            return Ok(());
        }
        self.is_arbitrary = false;
        if !is_same {
            self.best.iterations_to_best = self.best.iterations;
            self.best.seconds_to_best = self.seconds();
        }
        let best = &mut self.best;
        best.status = if position.proven { Status::Feasible } else { Status::Unproven };
        best.leader.clone_from(&position.leader);
        best.follower.clone_from(&position.follower);
        best.follower_demand = position.demand;
        best.upper_bound = position.ceiling.max(position.demand);
        best.settle(0.0, self.precision);
        self.emit(Event::Improved)
    }

    /// Takes a computed lower bound on the optimum.
    pub fn raise_bound(&mut self, bound: f64) -> Running {
        self.take_bound(self.precision.round_up(bound))
    }

    /// Takes a lower bound that already allows for rounding.
    pub fn take_bound(&mut self, bound: f64) -> Running {
        let before = self.best.lower_bound;
        self.best.settle(bound, self.precision);
        if self.best.lower_bound > before { self.emit(Event::Bound) } else { Ok(()) }
    }

    /// A run that has its proof, or is within its gap, doesn't count as stopped.
    pub fn finish(mut self) -> Findings {
        self.tell_held_back();
        self.best.seconds = self.seconds();
        self.best.stopped &= !self.is_optimal() && !self.is_good_enough();
        self.best
    }
}
