//! A run's steps in words, and what the map shows at each.

use std::rc::Rc;

use foothold::{Event, Method, Outcome, RuledOut, Site, Status, Step};

use crate::canvas::Marks;
use crate::data::Data;
use crate::shares::Viewpoint;
use crate::state::State;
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
    End,
}

/// The method as a list.
pub fn outline(method: Method) -> Vec<(MethodStage, &'static str)> {
    let start = (MethodStage::Start, "Find starting sites and replies");
    let relaxation = (MethodStage::Relaxation, "Let the leader open parts of stores");
    let kernel = (MethodStage::Kernel, "Choose among those sites: the kernel");
    let bucket = (MethodStage::Bucket, "Try a bucket of other sites");
    let leader = (MethodStage::Leader, "The leader answers the known replies");
    let reply = (MethodStage::Reply, "The follower replies");
    let mut stages = match method {
        Method::Iterative => vec![start, leader, reply],
        Method::Ks => vec![start, relaxation, kernel, bucket, leader, reply],
        Method::Rks => vec![start, relaxation, kernel, leader, reply],
        Method::Alternating => {
            vec![
                (MethodStage::Start, "Start from the p-median"),
                (MethodStage::Leader, "The leader answers the last reply"),
                reply,
            ]
        }
        Method::Median => vec![(MethodStage::Start, "Find the p-median and the reply to it")],
        _ => vec![
            (MethodStage::Start, "Start from a quick guess at good sites"),
            (MethodStage::Reply, "Test sites that no known reply rules out"),
        ],
    };
    stages.extend([
        (MethodStage::Improved, "Keep the best sites so far"),
        (MethodStage::Bound, "Tighten the bound on all sites"),
        (MethodStage::End, "Say what has been shown"),
    ]);
    stages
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

/// What a finished run has shown, and what it hasn't.
pub fn ending(state: &State, outcome: &Outcome) -> Frame {
    let viewpoint = Viewpoint::new(outcome.total_demand, &state.settings);
    let sites = names(&state.data, &outcome.leader_sites);
    let ceiling =
        viewpoint.say("the follower wins at most", "the leader keeps at least", outcome.upper_bound);
    let floor = viewpoint.say("the follower wins at least", "the leader keeps at most", outcome.lower_bound);
    let not_shown = match outcome.status {
        Status::Optimal => "So no sites are better. It has not shown that no others are as good.",
        Status::Feasible => {
            "It has not shown that these sites are the best: others may lie between the two figures."
        }
        _ => "It has not shown that these sites are the best, nor that this reply is.",
    };
    Frame {
        stage: Some(MethodStage::End),
        text: format!(
            "The run has shown that against {sites} {ceiling}, and that against any sites {floor}. {not_shown}"
        ),
        leader: outcome.leader_sites.clone(),
        follower: outcome.follower_sites.clone(),
        marks: Marks::default(),
    }
}

pub fn frame(state: &State, steps: &[Rc<Step>], index: usize) -> Frame {
    let data = &state.data;
    let Some(step) = steps.get(index) else { return Frame::default() };
    let total = data.instance.total_demand();
    let viewpoint = Viewpoint::new(total, &state.settings);
    let wins = |demand: &f64| viewpoint.say("wins", "leaves the leader", *demand);
    let concedes = |demand: &f64| viewpoint.say("concedes", "keeps", *demand);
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
                "{} {}. The follower {} and {}.",
                if index == 0 {
                    "The leader starts"
                } else {
                    "Taking turns with the follower leads to a second start,"
                },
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
                wins(demand)
            ),
        ),
        Event::Reply { leader, follower, demand, proven, .. } => {
            let kind = if *proven { "The best reply" } else { "A good reply" };
            (
                MethodStage::Reply,
                (leader, follower),
                format!("{kind} to {} opens {} and {}.", list(leader), list(follower), wins(demand)),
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
                format!("Against {known}, the leader picks {} and {}.{end}", list(leader), concedes(demand)),
            )
        }
        Event::Relaxation { value, fractions, .. } => (
            MethodStage::Relaxation,
            (&[], &[]),
            format!(
                "If stores could be split, the leader would spread over {} and {}.",
                counted(fractions.len(), "site", "sites"),
                viewpoint.say("concede", "keep", *value)
            ),
        ),
        Event::Kernel { kernel, leader, demand, .. } => {
            marks.kernel.clone_from(kernel);
            (
                MethodStage::Kernel,
                (leader, &[]),
                format!(
                    "The kernel has {}. Its best choice, {}, {}.",
                    counted(kernel.len(), "site", "sites"),
                    list(leader),
                    concedes(demand)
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
                [] => format!("doesn't help: the leader still {}", concedes(demand)),
                sites => format!(
                    "helps: the leader now {}. Entering the kernel: {}",
                    concedes(demand),
                    list(sites)
                ),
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
                "The best so far: {}. {}.",
                list(best.0),
                viewpoint.say("The follower wins at most", "The leader keeps at least", step.upper_bound)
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
                    "Wherever the leader opens, {}.{end}",
                    viewpoint.say("the follower wins at least", "it keeps at most", step.lower_bound)
                ),
            )
        }
    };
    Frame { stage: Some(stage), text, leader: leader.to_vec(), follower: follower.to_vec(), marks }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use foothold::{Example, Game};

    use super::*;

    #[test]
    fn every_step_of_every_method_has_a_line_in_its_outline() {
        let state = State::default();
        for &method in Method::ALL {
            let mut settings = Example::first().settings();
            let mut steps = Vec::new();
            settings.method = method;
            let outcome = Game::new(&state.data.instance, &settings).unwrap().solve(
                &mut |event: &Event, so_far: &Outcome| {
                    steps.extend(Step::new(event, so_far).map(Rc::new));
                    ControlFlow::Continue(())
                },
            );
            let frames =
                (0..steps.len()).map(|index| frame(&state, &steps, index)).chain([ending(&state, &outcome)]);
            let stages: Vec<_> = frames.filter_map(|frame| frame.stage).collect();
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
