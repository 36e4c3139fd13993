//! A hook that keeps the answer to a job up to date.

use std::rc::Rc;

use foothold::{Error, Market, Method, Outcome, Ranking, RuledOut, Step};
use yew::prelude::*;

use super::solver::{Job, Solver};
use super::team::Team;
use crate::shares::Shares;
use crate::state::State;
use crate::worker::Reply;
use crate::worker::solver::{Question, Request, Update};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Running,
    Done,
    Stopped,
    /// The experiment can't be solved as it is.
    Refused(Error),
    Crashed(String),
}

/// All that is known so far in answer to one job.
#[derive(Clone, Default, PartialEq)]
pub struct Answer {
    pub phase: Phase,
    pub outcome: Option<Rc<Outcome>>,
    pub market: Option<Rc<Market>>,
    pub steps: Rc<Vec<Rc<Step>>>,
    pub hints: Option<Rc<Vec<f64>>>,
    pub ruled_out: Option<RuledOut>,
    pub ranking: Option<Rc<Ranking>>,
}

impl Answer {
    /// What each firm has with the best sites so far.
    pub fn shares(&self, state: &State) -> Option<Shares> {
        let of_market =
            self.market.as_ref().map(|market| Shares::of_market(market, state.data.instance.total_demand()));
        let of_outcome = self.outcome.as_ref().map(|outcome| Shares::of_outcome(outcome, &state.settings));
        of_outcome.filter(|shares| shares.follower.is_some()).or(of_market).or(of_outcome)
    }

    pub(super) fn take_in(&mut self, reply: Reply<Update>) {
        let (phase, update) = match reply.checked() {
            Reply::Progress(update) => (Phase::Running, update),
            Reply::Done(update) => (Phase::Done, update),
            Reply::Refused(cause) => (Phase::Refused(cause), Update::default()),
            Reply::Crashed(cause) => (Phase::Crashed(cause), Update::default()),
        };
        if matches!(phase, Phase::Refused(_)) {
            // What came before a failed check is not to be trusted either.
            *self = Self::default();
        }
        self.phase = phase;
        self.outcome = update.outcome.map(Rc::new).or(self.outcome.take());
        self.market = update.market.map(Rc::new).or(self.market.take());
        self.ranking = update.ranking.map(Rc::new).or(self.ranking.take());
        self.hints = update.hints.map(Rc::new);
        self.ruled_out = update.ruled_out;
        if !update.steps.is_empty() {
            Rc::make_mut(&mut self.steps).extend(update.steps.into_iter().map(Rc::new));
        }
    }

    pub(super) fn stop(&mut self) {
        if self.phase == Phase::Running {
            self.phase = Phase::Stopped;
            if let Some(outcome) = &mut self.outcome {
                Rc::make_mut(outcome).stopped = true;
            }
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Asked {
    pub answer: Answer,
    /// While there is no market yet: the last one for this instance, so that the map needn't blink.
    pub earlier: Answer,
    pub stop: Callback<()>,
    pub again: Callback<()>,
}

#[derive(Default)]
struct Slot {
    job: Option<Job>,
    answer: Answer,
    earlier: Answer,
    solver: Solver,
    team: Option<Rc<std::cell::RefCell<Team>>>,
}

/// The answer is reset in the very render in which the job changes, so a stale one is never returned.
#[hook]
pub fn use_answer(job: Option<Job>) -> Asked {
    let slot = use_mut_ref(Slot::default);
    let redraw = use_force_update();
    let attempt = use_state(|| 0);
    if slot.borrow().job != job {
        let slot = &mut *slot.borrow_mut();
        let last = std::mem::take(&mut slot.answer);
        if job.as_ref().map(|job| &job.data) != slot.job.as_ref().map(|job| &job.data) {
            slot.earlier = Answer::default();
        } else if last.market.is_some() {
            slot.earlier = last;
        }
        slot.job.clone_from(&job);
    }
    let on_reply = {
        let weak = Rc::downgrade(&slot);
        let redraw = redraw.clone();
        let asked = job.clone();
        Callback::from(move |reply| {
            if let Some(slot) = weak.upgrade().filter(|slot| slot.borrow().job == asked) {
                slot.borrow_mut().answer.take_in(reply);
                redraw.force_update();
            }
        })
    };
    let cancel = {
        let slot = slot.clone();
        move || {
            slot.borrow_mut().team = None;
            slot.borrow().solver.cancel();
        }
    };
    use_effect_with((job, *attempt), {
        let slot = slot.clone();
        let cancel = cancel.clone();
        move |(job, _)| {
            match job {
                Some(job)
                    if job.settings.threads > 1
                        && job.settings.plans.is_none()
                        && job.settings.method == Method::Exact
                        && job.question == (Question::Solve { with_steps: true }) =>
                {
                    let team = Team::start(job, on_reply);
                    slot.borrow_mut().team = Some(team);
                }
                Some(job) => {
                    let solver = slot.borrow().solver.clone();
                    solver.ask(job, Request::Ask(job.question.clone()), on_reply);
                }
                None => {}
            }
            cancel
        }
    });
    let stop = Callback::from({
        let slot = slot.clone();
        move |()| {
            cancel();
            slot.borrow_mut().answer.stop();
            redraw.force_update();
        }
    });
    let again = Callback::from({
        let slot = slot.clone();
        move |()| {
            slot.borrow_mut().answer = Answer::default();
            attempt.set(*attempt + 1);
        }
    });
    let Slot { answer, earlier, .. } = &*slot.borrow();
    Asked { answer: answer.clone(), earlier: earlier.clone(), stop, again }
}
