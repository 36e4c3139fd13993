//! A run's steps in words, and what the map shows at each.

use std::rc::Rc;

use foothold::{Event, Method, RuledOut, Site, Step};

use crate::canvas::Marks;
use crate::data::Data;
use crate::wording::{amount, counted, percent};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MethodStage {
    Start,
    Relaxation,
    Kernel,
    Bucket,
    Leader,
    Reply,
    Improved,
    Bound,
}

/// The method as a list. The numbers are those of the talk's exact procedure and kernel search.
pub fn outline(method: Method) -> Vec<(MethodStage, &'static str)> {
    let improved = (MethodStage::Improved, "Keep the best sites so far");
    let bound = (MethodStage::Bound, "Raise the lower bound");
    let start = (MethodStage::Start, "Find starting sites and replies (1)");
    let reply = (MethodStage::Reply, "The follower replies (2.3)");
    let relaxation = (MethodStage::Relaxation, "Solve the LP relaxation (KS 1)");
    let kernel = (MethodStage::Kernel, "Solve on the kernel (KS 2–4)");
    let leader = (MethodStage::Leader, "The leader answers the known replies (2.2)");
    let from_median = (MethodStage::Start, "Start from the p-median");
    match method {
        Method::Iterative => vec![start, leader, reply, improved, bound],
        Method::Ks => vec![
            start,
            relaxation,
            kernel,
            (MethodStage::Bucket, "Try a bucket (KS 5)"),
            leader,
            reply,
            improved,
            bound,
        ],
        Method::Rks => vec![start, relaxation, kernel, leader, reply, improved, bound],
        Method::Alternating => vec![
            from_median,
            (MethodStage::Leader, "The leader answers the last reply"),
            (MethodStage::Reply, "The follower replies"),
            improved,
            bound,
        ],
        Method::Median => {
            vec![(MethodStage::Start, "Find the p-median and the reply to it"), improved, bound]
        }
        _ => vec![
            from_median,
            (MethodStage::Reply, "Test sites that no known reply rules out"),
            improved,
            bound,
        ],
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Frame {
    pub stage: Option<MethodStage>,
    pub text: String,
    pub leader: Vec<Site>,
    /// Empty before the follower has replied.
    pub follower: Vec<Site>,
    pub marks: Marks,
}

fn names(data: &Data, sites: &[Site]) -> String {
    let mut labels = data.instance.site_labels(&sites[..sites.len().min(6)]);
    labels.extend((sites.len() > 6).then(|| format!("{} more", sites.len() - 6)));
    if labels.is_empty() { "no new sites".into() } else { labels.join(", ") }
}

/// What follows from a reply, to go after its step's text.
pub fn consequence(ruled_out: &RuledOut) -> String {
    let RuledOut { count, tried, .. } = *ruled_out;
    let positions = if ruled_out.is_complete {
        format!("{} of the leader's {} positions", amount(count as f64), amount(tried as f64))
    } else if count == tried {
        format!("all of {} positions drawn at random", amount(tried as f64))
    } else {
        format!("about {} of all positions", percent(count as f64, tried as f64))
    };
    let moves = if ruled_out.sites.is_empty() { "" } else { ", and every move of one store to a ×" };
    format!(" It alone rules out {positions}{moves}.")
}

pub fn frame(data: &Data, steps: &[Rc<Step>], index: usize) -> Frame {
    let Some(step) = steps.get(index) else { return Frame::default() };
    let total = data.instance.total_demand();
    let won = |demand: &f64| format!("{} ({})", amount(*demand), percent(*demand, total));
    let list = |sites: &[Site]| names(data, sites);
    let best = (&step.best_leader[..], &step.best_follower[..]);
    let mut marks = Marks::default();
    if matches!(step.event, Event::Relaxation { .. } | Event::Kernel { .. } | Event::Bucket { .. }) {
        let fractions = |step: &Rc<Step>| {
            if let Event::Relaxation { fractions, .. } = &step.event { Some(fractions.clone()) } else { None }
        };
        marks.fractions = steps[..=index].iter().rev().find_map(fractions).unwrap_or_default();
    }
    let (stage, (leader, follower), text): (_, (&[Site], &[Site]), _) = match &step.event {
        Event::Start { leader, follower, demand, .. } => (
            MethodStage::Start,
            (leader, follower),
            format!(
                "The leader starts {}. The follower {} and wins {}.",
                if leader.is_empty() {
                    "with the stores that it has".into()
                } else {
                    format!("at {}", list(leader))
                },
                if follower.is_empty() {
                    "stays put".into()
                } else {
                    format!("replies at {}", list(follower))
                },
                won(demand)
            ),
        ),
        Event::Reply { leader, follower, demand, proven, .. } => {
            let kind = if *proven { "The best reply" } else { "A good reply" };
            (
                MethodStage::Reply,
                (leader, follower),
                format!("{kind} to {} opens {} and wins {}.", list(leader), list(follower), won(demand)),
            )
        }
        Event::Restricted { leader, demand, replies, .. } => {
            let known = counted(*replies, "known reply", "known replies");
            let end = if *demand >= step.upper_bound - 1e-6 * total {
                " That is no better than the best sites so far."
            } else {
                ""
            };
            (
                MethodStage::Leader,
                (leader, &[]),
                format!(
                    "Against {known}, the leader picks {} and concedes {}.{end}",
                    list(leader),
                    won(demand)
                ),
            )
        }
        Event::Relaxation { value, fractions, .. } => (
            MethodStage::Relaxation,
            (&[], &[]),
            format!(
                "If stores could be split, the leader would spread over {} and concede {}.",
                counted(fractions.len(), "site", "sites"),
                won(value)
            ),
        ),
        Event::Kernel { kernel, leader, demand, .. } => {
            marks.kernel.clone_from(kernel);
            (
                MethodStage::Kernel,
                (leader, &[]),
                format!(
                    "The kernel has {}. Its best choice, {}, concedes {}.",
                    counted(kernel.len(), "site", "sites"),
                    list(leader),
                    won(demand)
                ),
            )
        }
        Event::Bucket { kernel, bucket, leader, demand, entering, leaving, .. } => {
            marks = Marks {
                kernel: kernel.clone(),
                bucket: bucket.clone(),
                entering: entering.clone(),
                leaving: leaving.clone(),
                ..marks
            };
            let effect = match entering.as_slice() {
                [] => format!("can't beat {}", won(demand)),
                sites => format!("brings it down to {}. Entering the kernel: {}", won(demand), list(sites)),
            };
            let leaving =
                if leaving.is_empty() { String::new() } else { format!(" Leaving it: {}.", list(leaving)) };
            (
                MethodStage::Bucket,
                (leader, &[]),
                format!("A bucket of {} {effect}.{leaving}", counted(bucket.len(), "site", "sites")),
            )
        }
        Event::Improved => (
            MethodStage::Improved,
            best,
            format!(
                "The best so far: {}. The follower wins at most {}.",
                list(best.0),
                won(&step.upper_bound)
            ),
        ),
        _ => {
            let end = if step.upper_bound - step.lower_bound <= 1e-6 * total {
                " The bounds meet: the proof is complete."
            } else {
                ""
            };
            (
                MethodStage::Bound,
                best,
                format!(
                    "Wherever the leader opens, the follower wins at least {}.{end}",
                    won(&step.lower_bound)
                ),
            )
        }
    };
    Frame { stage: Some(stage), text, leader: leader.to_vec(), follower: follower.to_vec(), marks }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use foothold::{Example, Game, Outcome};

    use super::*;

    #[test]
    fn every_step_of_every_method_has_a_line_in_its_outline() {
        let data = Data::new(Example::first().instance());
        for &method in Method::ALL {
            let mut settings = Example::first().settings();
            let mut steps = Vec::new();
            settings.method = method;
            Game::new(&data.instance, &settings).unwrap().solve(&mut |event: &Event, so_far: &Outcome| {
                steps.extend(Step::new(event, so_far).map(Rc::new));
                ControlFlow::Continue(())
            });
            let stages: Vec<_> =
                (0..steps.len()).filter_map(|index| frame(&data, &steps, index).stage).collect();
            let outline: Vec<_> = outline(method).into_iter().map(|(stage, _)| stage).collect();
            assert!(
                stages.iter().all(|stage| outline.contains(stage))
                    && outline.iter().all(|stage| stages.contains(stage)),
                "{method}"
            );
            assert_eq!(stages[0], outline[0], "{method}");
        }
    }
}
