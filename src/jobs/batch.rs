//! A hook that runs a list of jobs on a pool of workers.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use yew::prelude::*;

use super::answer::{Answer, Phase};
use super::solver::{Job, Solver};
use crate::worker::solver::Request;

/// A longer batch shows no maps, and a market may be megabytes.
const MOST_MARKETS: usize = 2;

#[derive(Default)]
struct Pool {
    jobs: Vec<Job>,
    /// For the jobs that have started, in order.
    answers: Vec<Answer>,
    solvers: Vec<Solver>,
}

pub struct Batch {
    /// One for each job that has started.
    pub answers: Vec<Answer>,
    pub running: bool,
    pub stop: Callback<()>,
    pub again: Callback<()>,
}

fn start_next(weak: Weak<RefCell<Pool>>, member: usize, redraw: UseForceUpdateHandle) -> Option<()> {
    let pool = weak.upgrade()?;
    let (index, job, solver) = {
        let pool = &mut *pool.borrow_mut();
        let next = (
            pool.answers.len(),
            pool.jobs.get(pool.answers.len())?.clone(),
            pool.solvers.get(member)?.clone(),
        );
        pool.answers.push(Answer::default());
        next
    };
    let on_reply = move |reply| {
        let Some(pool) = weak.upgrade() else { return };
        let keeps_markets = pool.borrow().jobs.len() <= MOST_MARKETS;
        let finished = pool.borrow_mut().answers.get_mut(index).is_some_and(|answer| {
            answer.take_in(reply);
            if !keeps_markets {
                answer.market = None;
            }
            answer.phase != Phase::Running
        });
        if finished {
            start_next(weak.clone(), member, redraw.clone());
        }
        redraw.force_update();
    };
    solver.ask(&job, Request::Ask(job.question.clone()), on_reply.into());
    Some(())
}

#[hook]
pub fn use_batch(jobs: Vec<Job>) -> Batch {
    let pool = use_mut_ref(Pool::default);
    let redraw = use_force_update();
    let attempt = use_state(|| 0);
    if pool.borrow().jobs != jobs {
        *pool.borrow_mut() = Pool { jobs: jobs.clone(), ..Pool::default() };
    }
    use_effect_with((jobs, *attempt), {
        let pool = pool.clone();
        let redraw = redraw.clone();
        move |_| {
            let size = crate::browser::cores().saturating_sub(1).clamp(2, 6);
            pool.borrow_mut().answers.clear();
            pool.borrow_mut().solvers = (0..size).map(|_| Solver::default()).collect();
            for member in 0..size {
                start_next(Rc::downgrade(&pool), member, redraw.clone());
            }
            redraw.force_update();
            move || pool.borrow_mut().solvers.clear()
        }
    });
    let stop = Callback::from({
        let pool = pool.clone();
        move |()| {
            pool.borrow_mut().solvers.clear();
            pool.borrow_mut().answers.iter_mut().for_each(Answer::stop);
            redraw.force_update();
        }
    });
    let answers = pool.borrow().answers.clone();
    let running = answers.is_empty() || answers.iter().any(|answer| answer.phase == Phase::Running);
    Batch { answers, running, stop, again: Callback::from(move |()| attempt.set(*attempt + 1)) }
}
