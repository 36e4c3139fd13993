//! The outer loop of the follower's swap heuristics.

use crate::model::Site;
use crate::run::{Run, Running};

/// How far one swap may move a store.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Range {
    Nearby,
    Anywhere,
}

/// Swaps from a given reply, then from scratch, then from each recent reply.
pub(crate) struct Multistart {
    starts: Vec<Vec<Site>>,
    budget: u64,
    /// The starts that are tried even if they overrun the budget.
    pub sure_starts: usize,
}

impl Multistart {
    /// With no `budget` of work there is only the first start.
    pub fn new<'a>(start: &[Site], recent: impl Iterator<Item = &'a [Site]>, budget: u64) -> Self {
        let mut starts = vec![start.to_vec()];
        if budget > 0 {
            starts.push(Vec::new());
            starts.extend(recent.map(<[Site]>::to_vec));
        }
        Self { starts, budget, sure_starts: 1 }
    }

    /// The best reply, or the first that wins enough. `improve` swaps as far as it can, and returns what the reply wins.
    pub fn search<W: PartialOrd + Copy>(
        self,
        mut improve: impl FnMut(&mut Vec<Site>, Range, &mut Run) -> Running<W>,
        is_enough: impl Fn(W) -> bool,
        run: &mut Run,
    ) -> Running<Vec<Site>> {
        let until = run.work() + self.budget;
        let mut best: Option<(Vec<Site>, W)> = None;
        for (tried, mut reply) in (1..).zip(self.starts) {
            improve(&mut reply, Range::Nearby, run)?;
            let won = improve(&mut reply, Range::Anywhere, run)?;
            if best.as_ref().is_none_or(|&(_, most)| won > most) {
                best = Some((reply, won));
            }
            if is_enough(won) || (run.work() >= until && tried >= self.sure_starts) {
                break;
            }
        }
        Ok(best.map(|(reply, _)| reply).unwrap_or_default())
    }
}
