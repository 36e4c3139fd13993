//! The lesson's chapters, which are data in `static/lesson.json`, fetched when the lesson opens.

use std::rc::Rc;

use serde::Deserialize;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::browser::{fetch, release_url};

/// What there is to do once the prediction is made.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Activity {
    /// Place the leader's stores.
    Play,
    /// Step through the run.
    Steps,
    /// Switch among a few experiments.
    Variants,
}

#[derive(PartialEq, Deserialize)]
pub struct Variant {
    pub label: String,
    pub experiment: String,
}

#[derive(PartialEq, Deserialize)]
pub struct Chapter {
    pub title: String,
    /// A link's parameters. Its `sites` are the leader's, and are on the map before the prediction.
    pub experiment: String,
    pub setting: String,
    pub question: String,
    pub choices: Vec<String>,
    /// The right choice, from 0.
    pub answer: usize,
    pub explanation: String,
    pub task: String,
    pub activity: Activity,
    #[serde(default)]
    pub variants: Vec<Variant>,
}

#[derive(Clone, PartialEq)]
pub enum Lesson {
    Loading,
    Missing,
    Ready(Rc<[Chapter]>),
}

#[hook]
pub fn use_lesson() -> Lesson {
    let lesson = use_state(|| Lesson::Loading);
    use_effect_with(lesson.setter(), |lesson| {
        let lesson = lesson.clone();
        spawn_local(async move {
            let bytes = fetch(&release_url("lesson.json")).await.unwrap_or_default();
            let chapters =
                serde_json::from_str::<Vec<Chapter>>(&String::from_utf8_lossy(&bytes)).unwrap_or_default();
            lesson.set(if chapters.is_empty() { Lesson::Missing } else { Lesson::Ready(chapters.into()) });
        });
    });
    (*lesson).clone()
}

#[cfg(test)]
mod tests {
    use foothold::{Link, Site, Status};

    use super::*;
    use crate::wording::percent;

    const LESSON: &str = include_str!("../../../static/lesson.json");

    /// A number that a chapter states, and the experiment that it comes from.
    #[derive(Deserialize)]
    struct Fact {
        says: String,
        experiment: String,
        measure: String,
    }

    #[derive(Deserialize)]
    struct Facts {
        facts: Vec<Fact>,
    }

    fn by_the_solver(fact: &Fact) -> String {
        let link: Link = fact.experiment.parse().unwrap();
        let instance = link.source.instance().unwrap();
        let site = |number: &str| instance.sites().nth(number.parse::<usize>().unwrap() - 1).unwrap();
        let outcome = match link.extras.get("sites") {
            Some(numbers) => foothold::evaluate(
                &instance,
                &link.settings,
                &numbers.split(',').map(site).collect::<Vec<Site>>(),
            ),
            None => foothold::solve(&instance, &link.settings),
        }
        .unwrap();
        assert_ne!(outcome.status, Status::Unproven);
        let demand = match fact.measure.as_str() {
            "leader" => outcome.leader_demand,
            "follower" => outcome.follower_demand,
            "today" => outcome.leader_demand_today.unwrap(),
            other => panic!("there is no measure called {other}"),
        };
        percent(demand, outcome.total_demand)
    }

    #[test]
    fn every_number_in_the_lesson_is_the_solvers() {
        let chapters: Vec<Chapter> = serde_json::from_str(LESSON).unwrap();
        let all_facts: Vec<Facts> = serde_json::from_str(LESSON).unwrap();
        for (chapter, Facts { facts }) in chapters.iter().zip(all_facts) {
            let Chapter { title, setting, question, choices, explanation, task, .. } = chapter;
            let text = format!("{title} {setting} {question} {} {explanation} {task}", choices.join(" "));
            let numbers =
                text.split(' ').filter(|word| word.contains(|letter: char| letter.is_ascii_digit()));
            let stated: Vec<&str> = numbers.map(|word| word.trim_end_matches(['.', ',', ':'])).collect();
            assert_eq!(stated, facts.iter().map(|fact| &fact.says).collect::<Vec<_>>(), "{title}");
            for fact in &facts {
                assert_eq!(by_the_solver(fact), fact.says, "{title}");
            }
        }
    }

    #[test]
    fn every_experiment_of_the_lesson_solves() {
        for chapter in serde_json::from_str::<Vec<Chapter>>(LESSON).unwrap() {
            assert!(chapter.answer < chapter.choices.len());
            assert_eq!(chapter.variants.is_empty(), chapter.activity != Activity::Variants);
            for experiment in
                chapter.variants.iter().map(|variant| &variant.experiment).chain([&chapter.experiment])
            {
                let link: Link = experiment.parse().unwrap();
                foothold::solve(&link.source.instance().unwrap(), &link.settings).unwrap();
            }
        }
    }
}
