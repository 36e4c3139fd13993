//! The worker that solves. It can't hear the page while it runs, so the page stops it by ending it,
//! and keeps the last result that it sent.

use std::cell::RefCell;
use std::ops::ControlFlow;

use foothold::split::{Proof, Prover, Report, Task};
use foothold::{
    Event, Game, Instance, Market, Observer, Outcome, Ranking, RuledOut, Settings, Site, Step, Unwatched,
};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use web_time::Instant;

use super::message::{Reply, post, unpack};

/// Past this many steps, only those that move a bound are kept for the replay.
pub(crate) const MAX_STEPS: usize = 2_500;
const SECONDS_BETWEEN_POSTS: f64 = 0.1;
/// A large market takes long to post, so the run works for this multiple of that time before the next post.
const WORK_PER_POST: f64 = 5.0;
/// The page can take in about five times this rate, and must stay free to answer Stop.
const RANKED_SITES_PER_SECOND: f64 = 2_000.0;
const WARM_UP_SECONDS: f64 = 0.3;

/// What the page may ask about an experiment.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Question {
    Solve {
        with_steps: bool,
    },
    /// A run whose time counts: the browser first gets a moment of the same work in which to optimise it.
    Time,
    Rank,
    /// The market of a reply, and what it rules out when the best position concedes `best`.
    Explain {
        leader: Vec<Site>,
        follower: Vec<Site>,
        best: f64,
    },
    Reply {
        leader: Vec<Site>,
    },
    Market {
        leader: Vec<Site>,
        follower: Vec<Site>,
    },
    LeaderHints {
        placed: Vec<Site>,
    },
    FollowerHints {
        leader: Vec<Site>,
        placed: Vec<Site>,
    },
}

/// Sent with the settings, and with the instance's bytes if this worker doesn't have them yet.
#[derive(Serialize, Deserialize)]
pub(crate) enum Request {
    Ask(Question),
    StartProof,
    Work(Box<Task>),
}

/// Each part is present only if there is news of it.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Update {
    pub outcome: Option<Outcome>,
    /// It travels as bytes beside the JSON, which for a nation would hold the page up for a second.
    #[serde(skip)]
    pub market: Option<Market>,
    pub steps: Vec<Step>,
    pub hints: Option<Vec<f64>>,
    pub ruled_out: Option<RuledOut>,
    pub ranking: Option<Ranking>,
    pub proof: Option<Box<Proof>>,
    pub report: Option<Box<Report>>,
}

impl Reply<Update> {
    fn update_mut(&mut self) -> Option<&mut Update> {
        if let Self::Progress(update) | Self::Done(update) = self { Some(update) } else { None }
    }

    /// A refusal in place of a result that has failed the library's own check.
    pub fn checked(mut self) -> Self {
        let Some(update) = self.update_mut() else { return self };
        let of_outcome = update.outcome.as_mut().and_then(|outcome| outcome.fault.take());
        let of_ranking = update.ranking.as_mut().and_then(|ranking| ranking.fault.take());
        of_outcome.or(of_ranking).map_or(self, Self::Refused)
    }

    fn send(mut self) {
        let market = self.update_mut().and_then(|update| update.market.take());
        let bytes = market.and_then(|market| postcard::to_allocvec(&market).ok());
        post(&self, bytes.as_deref().as_slice());
    }

    /// Puts back what [`Self::send`] attached.
    pub fn with_attachments(mut self, attachments: &[Vec<u8>]) -> Self {
        if let Some(update) = self.update_mut() {
            update.market = attachments.first().and_then(|bytes| postcard::from_bytes(bytes).ok());
        }
        self
    }
}

type Solve = fn(&Game, &mut dyn Observer) -> Outcome;

struct Loaded {
    game: Game,
    prover: Prover,
}

thread_local! {
    static INSTANCE: RefCell<Option<Instance>> = const { RefCell::new(None) };
    static LOADED: RefCell<Option<Loaded>> = const { RefCell::new(None) };
}

/// `solve` is the library's, with or without microlp.
pub fn handle(message: &JsValue, solve: Solve) {
    let ((settings, request), attachments) = unpack(message).expect("the page is of the same release");
    let answered = load(&settings, attachments.first()).and_then(|mut loaded| {
        let update = answer(&mut loaded, request, solve);
        LOADED.set(Some(loaded));
        update
    });
    answered.map_or_else(Reply::Refused, Reply::Done).send();
}

fn load(settings: &Settings, bytes: Option<&Vec<u8>>) -> foothold::Result<Loaded> {
    if let Some(loaded) = LOADED.take().filter(|loaded| bytes.is_none() && loaded.game.settings() == settings)
    {
        return Ok(loaded);
    }
    if let Some(bytes) = bytes {
        INSTANCE.set(Some(Instance::from_bytes(bytes)?));
    }
    let game = INSTANCE.with_borrow(|instance| {
        Game::new(instance.as_ref().expect("the first request has the instance"), settings)
    })?;
    Ok(Loaded { prover: Prover::new(&game), game })
}

fn answer(Loaded { game, prover }: &mut Loaded, request: Request, solve: Solve) -> foothold::Result<Update> {
    let mut reporter =
        Reporter { game, steps: Vec::new(), room: 0, next_post: 0.04, quiet_until: 0.0, sent: None };
    let none = Update::default();
    let hints = |values| Update { hints: Some(values), ..Update::default() };
    Ok(match request {
        Request::Ask(Question::Solve { with_steps }) => {
            reporter.room = if with_steps { MAX_STEPS } else { 0 };
            let outcome = solve(game, &mut reporter);
            reporter.update(&outcome)
        }
        Request::Ask(Question::Rank) => {
            let mut next_post = 0.0;
            let ranking = game.rank_without_microlp(&mut |so_far| {
                if so_far.seconds >= next_post && !so_far.sites.is_empty() {
                    next_post = so_far.seconds
                        + SECONDS_BETWEEN_POSTS
                        + so_far.sites.len() as f64 / RANKED_SITES_PER_SECOND;
                    Reply::Progress(Update { ranking: Some(so_far.clone()), ..Update::default() }).send();
                }
                ControlFlow::Continue(())
            });
            Update { ranking: Some(ranking), ..none }
        }
        Request::Ask(Question::Time) => {
            solve(game, &mut |_: &Event, so_far: &Outcome| {
                if so_far.seconds < WARM_UP_SECONDS {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            let outcome = solve(&Game::new(game.instance(), game.settings())?, &mut reporter);
            reporter.update(&outcome)
        }
        Request::Ask(Question::Explain { leader, follower, best }) => Update {
            market: Some(game.market(&leader, &follower)?),
            ruled_out: Some(game.ruled_out(&leader, &follower, best)?),
            ..none
        },
        Request::Ask(Question::Reply { leader }) => {
            reporter.update(&game.evaluate_without_microlp(&leader, &mut Unwatched)?)
        }
        Request::Ask(Question::Market { leader, follower }) => {
            Update { market: Some(game.market(&leader, &follower)?), ..none }
        }
        Request::Ask(Question::LeaderHints { placed }) => hints(game.leader_hints(&placed)?),
        Request::Ask(Question::FollowerHints { leader, placed }) => {
            hints(game.follower_hints(&leader, &placed)?)
        }
        Request::StartProof => {
            reporter.room = MAX_STEPS;
            let proof = Proof::start(game, &mut reporter);
            let update = reporter.update(proof.outcome());
            Update { proof: Some(Box::new(proof)), ..update }
        }
        Request::Work(task) => {
            let mut improved = None;
            let report = prover.work(*task, &mut |event: &Event, so_far: &Outcome| {
                if *event == Event::Improved {
                    improved = Some(so_far.clone());
                }
                ControlFlow::Continue(())
            });
            Update {
                report: Some(Box::new(report)),
                ..improved.map_or(none, |outcome| reporter.update(&outcome))
            }
        }
    })
}

/// Sends the page the state of a run a few times a second, and a better position at the next tick.
struct Reporter<'a> {
    game: &'a Game,
    steps: Vec<Step>,
    /// Steps that may still be kept. It stops at 1 if any are wanted.
    room: usize,
    next_post: f64,
    quiet_until: f64,
    /// The position whose market the page has.
    sent: Option<[Vec<Site>; 2]>,
}

impl Reporter<'_> {
    fn is_news(&self, outcome: &Outcome) -> bool {
        self.sent.as_ref().is_none_or(|[leader, follower]| {
            *leader != outcome.leader_sites || *follower != outcome.follower_sites
        })
    }

    fn is_due(&self, outcome: &Outcome) -> bool {
        let is_wanted = outcome.seconds >= self.next_post || (self.sent.is_some() && self.is_news(outcome));
        is_wanted && outcome.seconds >= self.quiet_until
    }

    fn update(&mut self, outcome: &Outcome) -> Update {
        let market = self
            .is_news(outcome)
            .then(|| self.game.market(&outcome.leader_sites, &outcome.follower_sites).ok())
            .flatten();
        self.sent = Some([outcome.leader_sites.clone(), outcome.follower_sites.clone()]);
        Update {
            outcome: Some(outcome.clone()),
            market,
            steps: std::mem::take(&mut self.steps),
            ..Update::default()
        }
    }
}

impl Observer for Reporter<'_> {
    fn observe(&mut self, event: &Event, so_far: &Outcome) -> ControlFlow<()> {
        match event {
            Event::Tick { .. } if self.is_due(so_far) => {
                let started = Instant::now();
                Reply::Progress(self.update(so_far)).send();
                self.quiet_until = so_far.seconds + WORK_PER_POST * started.elapsed().as_secs_f64();
                self.next_post = so_far.seconds + SECONDS_BETWEEN_POSTS;
            }
            Event::Tick { .. } => {}
            _ if self.room > 1 || (self.room == 1 && matches!(event, Event::Improved | Event::Bound)) => {
                self.room = (self.room - 1).max(1);
                self.steps.extend(Step::new(event, so_far));
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }
}
