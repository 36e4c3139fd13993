//! The leader's best spread of its stores over the parts, at the price of a follower's store that is best for it.

use super::part::{Holding, Part, Parts};
use crate::model::Site;
use crate::run::{Run, Running};

pub(super) struct Priced {
    pub bound: f64,
    pub price: f64,
    /// The leader's strong sites. Its other stores count as weak ones.
    pub sites: Vec<Site>,
}

/// The prices from one index to another, with the knapsack at the last, whose value is the least among them.
struct Span {
    first: usize,
    last: usize,
    spread: Allocation,
}

/// The least of rλ plus the knapsack's value. That sum bends only where λ is a gain, so only those are tried.
pub(super) fn least(parts: &Parts, p: usize, r: usize, weak_gain: f64, run: &mut Run) -> Running<Priced> {
    let options = parts.parts.iter().flat_map(|part| &part.options);
    let mut prices: Vec<f64> = options.flat_map(|option| option.gains.iter().copied()).chain([0.0]).collect();
    prices.sort_by(f64::total_cmp);
    prices.dedup();
    let span = |first: usize, last: usize, run: &mut Run| {
        Ok(Span { first, last, spread: knapsack(&parts.parts, prices[last], p, weak_gain, run)? })
    };
    let bound = |span: &Span| parts.settled + r as f64 * prices[span.first] + span.spread.value;
    let mut spans = vec![span(0, prices.len() - 1, run)?];
    loop {
        let lowest = (0..spans.len()).min_by(|&a, &b| bound(&spans[a]).total_cmp(&bound(&spans[b])));
        let lowest = spans.swap_remove(lowest.expect("a span is split in two"));
        if lowest.first == lowest.last {
            return Ok(Priced {
                bound: bound(&lowest),
                price: prices[lowest.last],
                sites: lowest.spread.sites,
            });
        }
        let middle = (lowest.first + lowest.last) / 2;
        spans.push(span(lowest.first, middle, run)?);
        spans.push(Span { first: middle + 1, ..lowest });
    }
}

struct Allocation {
    value: f64,
    sites: Vec<Site>,
}

/// For each number of stores that the leader can hold in a part, its best option and the value of that.
fn best_options(part: &Part, price: f64) -> Vec<(f64, &Holding)> {
    let mut best: Vec<(f64, &Holding)> = Vec::new();
    for option in &part.options {
        let surplus = option.gains.iter().take_while(|&&gain| gain > price).map(|gain| gain - price);
        let value = option.base + surplus.sum::<f64>();
        // A set is listed after one with a site less.
        match best.get_mut(option.sites.len()) {
            None => best.push((value, option)),
            Some(best) if value < best.0 => *best = (value, option),
            Some(_) => {}
        }
    }
    best
}

fn knapsack(parts: &[Part], price: f64, p: usize, weak_gain: f64, run: &mut Run) -> Running<Allocation> {
    // For each number of stores, the least value so far. Before any part, every store is a weak one.
    let mut least: Vec<f64> = (0..=p).map(|stores| -weak_gain * stores as f64).collect();
    let mut choices = Vec::with_capacity(parts.len());
    for part in parts {
        let options = best_options(part, price);
        run.spend(50 + 5 * part.options.len() + p * options.len())?;
        let before = least.clone();
        let mut held_here = vec![0u16; p + 1];
        for value in &mut least {
            *value += options[0].0;
        }
        for (here, &(value, _)) in options.iter().enumerate().skip(1) {
            for ((least, held), before) in least[here..].iter_mut().zip(&mut held_here[here..]).zip(&before) {
                if before + value < *least {
                    *least = before + value;
                    *held = here as u16;
                }
            }
        }
        choices.push((options, held_here));
    }
    let mut sites = Vec::new();
    for (options, held_here) in choices.iter().rev() {
        let (_, option) = options[usize::from(held_here[p - sites.len()])];
        sites.extend(&option.sites);
    }
    Ok(Allocation { value: least[p], sites })
}
