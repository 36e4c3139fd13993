//! One exact proof on several workers. The page holds the `Proof` and passes tasks round.

use std::cell::RefCell;
use std::rc::Rc;

use foothold::split::Proof;
use foothold::{Event, Step};
use web_time::Instant;
use yew::Callback;

use super::solver::{Job, Solver};
use crate::worker::Reply;
use crate::worker::solver::{Request, Update};

/// Dropping the team ends its workers.
pub(super) struct Team {
    job: Job,
    solvers: Vec<Solver>,
    idle: Vec<usize>,
    proof: Option<Box<Proof>>,
    started: Instant,
    next_post: f64,
    seconds_to_best: f64,
    on_reply: Callback<Reply<Update>>,
}

impl Team {
    pub fn start(job: &Job, on_reply: Callback<Reply<Update>>) -> Rc<RefCell<Self>> {
        let solvers: Vec<Solver> = (0..job.settings.threads.min(crate::browser::cores().max(2)))
            .map(|_| Solver::default())
            .collect();
        let first = solvers[0].clone();
        let idle = (1..solvers.len()).collect();
        let team = Self {
            job: job.clone(),
            solvers,
            idle,
            proof: None,
            started: Instant::now(),
            next_post: 0.0,
            seconds_to_best: 0.0,
            on_reply,
        };
        let team = Rc::new(RefCell::new(team));
        first.ask(job, Request::StartProof, Self::listener(&team, 0));
        team
    }

    fn listener(team: &Rc<RefCell<Self>>, member: usize) -> Callback<Reply<Update>> {
        let weak = Rc::downgrade(team);
        Callback::from(move |reply| {
            let Some(team) = weak.upgrade() else { return };
            let news = match reply {
                Reply::Done(update) => team.borrow_mut().take_in(member, update),
                other => Some(other),
            };
            if news.as_ref().is_some_and(|news| !matches!(news, Reply::Progress(_))) {
                team.borrow_mut().solvers.clear();
            }
            Self::hand_out(&team);
            let on_reply = team.borrow().on_reply.clone();
            if let Some(news) = news {
                on_reply.emit(news);
            }
        })
    }

    fn hand_out(team: &Rc<RefCell<Self>>) {
        let next = || {
            let team = &mut *team.borrow_mut();
            let solver = team.solvers.get(*team.idle.last()?)?.clone();
            let task = team.proof.as_mut()?.next_task()?;
            Some((team.idle.pop()?, solver, task, team.job.clone()))
        };
        while let Some((member, solver, task, job)) = next() {
            solver.ask(&job, Request::Work(Box::new(task)), Self::listener(team, member));
        }
    }

    /// Returns what the page should hear of it, if anything.
    fn take_in(&mut self, member: usize, mut update: Update) -> Option<Reply<Update>> {
        self.idle.push(member);
        self.proof = self.proof.take().or(update.proof.take());
        let proof = self.proof.as_mut()?;
        let seconds = self.started.elapsed().as_secs_f64();
        let bound_before = proof.outcome().lower_bound;
        if let Some(report) = update.report.take() {
            proof.complete(*report);
        }
        let mut outcome = proof.outcome().clone();
        // Another worker may have found better meanwhile.
        let improved = update.outcome.is_some_and(|found| {
            (found.leader_sites, found.follower_sites)
                == (outcome.leader_sites.clone(), outcome.follower_sites.clone())
        });
        if improved {
            self.seconds_to_best = seconds;
        }
        outcome.seconds = seconds;
        outcome.seconds_to_best = self.seconds_to_best;
        outcome.stopped |=
            !proof.is_finished() && self.job.settings.time_limit.is_some_and(|limit| seconds >= limit);
        let finished = proof.is_finished() || outcome.stopped;
        let risen = outcome.lower_bound > bound_before;
        if !(finished || improved || risen || seconds >= self.next_post) {
            return None;
        }
        self.next_post = seconds + 0.1;
        let events = [(improved, Event::Improved), (risen, Event::Bound)];
        update.steps.extend(
            events
                .iter()
                .filter(|(happened, _)| *happened)
                .filter_map(|(_, event)| Step::new(event, &outcome)),
        );
        let market = if improved { update.market } else { None };
        let update = Update { outcome: Some(outcome), market, steps: update.steps, ..Update::default() };
        Some(if finished { Reply::Done(update) } else { Reply::Progress(update) })
    }
}
