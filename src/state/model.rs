//! What the page shows, and how a link says it.

use std::rc::Rc;

use foothold::{Example, Link, Role, Rule, Settings, Site, Source};

use crate::data::Data;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum View {
    #[default]
    Solve,
    Play,
    Steps,
    Compare,
    Learn,
}

impl View {
    /// Each with its name in links and on its tab.
    pub const ALL: [(Self, &str, &str); 5] = [
        (Self::Solve, "solve", "Solve"),
        (Self::Play, "play", "Play"),
        (Self::Steps, "steps", "Step through"),
        (Self::Compare, "compare", "Compare"),
        (Self::Learn, "learn", "Learn"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL.iter().find(|(view, ..)| *view == self).map_or("", |(_, name, _)| name)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Play {
    pub as_follower: bool,
    pub sites: Vec<Site>,
    /// A challenger's share, in percent.
    pub to_beat: Option<f64>,
}

/// A rule that was fitted to visits, with the standard error of its decay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fitted {
    pub rule: Rule,
    pub error: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Info(String),
    Error(String),
    /// Files that can't be read as they are, with the remedies.
    Refusal(foothold::Error),
    /// The data doesn't fit in a link; the page offers the file.
    TooLarge,
    /// A link was copied that some programs would cut. The number is its length in characters.
    LongLink(usize),
}

#[derive(Clone, PartialEq)]
pub struct State {
    pub data: Data,
    pub settings: Settings,
    pub view: View,
    pub play: Play,
    /// Which comparison the Compare view shows.
    pub comparison: Option<String>,
    pub fitted: Option<Fitted>,
    /// A lecturer's question or an analyst's remark. It is empty if there is none.
    pub note: String,
    /// The brand of the leader's stores, if one was chosen.
    pub brand: Option<String>,
    /// The lesson's chapter, from 0.
    pub chapter: usize,
    /// What was on the page before the lesson put its own experiments there.
    pub set_aside: Option<Rc<State>>,
    pub editing: bool,
    /// Whether the page is only a map, for another page or a slide to frame.
    pub embedded: bool,
    pub notice: Option<Notice>,
    pub undo: Vec<Data>,
    pub redo: Vec<Data>,
}

impl Default for State {
    fn default() -> Self {
        let example = Example::first();
        Self {
            data: Data::from_source(Source::Example(example)).expect("examples are built in"),
            settings: example.settings(),
            view: View::default(),
            play: Play::default(),
            comparison: None,
            fitted: None,
            note: String::new(),
            brand: None,
            chapter: 0,
            set_aside: None,
            editing: false,
            embedded: false,
            notice: None,
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }
}

impl State {
    /// p and r as they would be used, even if they don't fit the instance.
    pub fn stores(&self) -> (usize, usize) {
        let usual = self.data.instance.sites().len().clamp(1, 3);
        (self.settings.p.unwrap_or(usual), self.settings.r.unwrap_or(usual))
    }

    /// The stores of the firm that moves first, and of the other.
    pub fn stores_in_turn(&self) -> (usize, usize) {
        let (p, r) = self.stores();
        if self.settings.swap { (r, p) } else { (p, r) }
    }

    /// The instance's roles of the firm that moves first, and of the other.
    pub fn roles_in_turn(&self) -> [Role; 2] {
        if self.settings.swap { [Role::Follower, Role::Leader] } else { [Role::Leader, Role::Follower] }
    }

    /// The names of the firm that moves first and of the other.
    pub fn firm_names(&self) -> [String; 2] {
        let [own, rivals] = if self.settings.swap { ["Follower", "Leader"] } else { ["Leader", "Follower"] };
        let own = self.brand.clone().unwrap_or(own.to_owned());
        if self.settings.swap { [rivals.to_owned(), own] } else { [own, rivals.to_owned()] }
    }

    /// One of our own sentences, with the leader called by its brand if it has one.
    pub fn with_brand(&self, sentence: &str) -> String {
        match &self.brand {
            Some(brand) if !self.settings.swap => {
                sentence.replace("The leader", "the leader").replace("the leader", brand)
            }
            _ => sentence.to_owned(),
        }
    }

    /// Why the firms can't be swapped, if they can't.
    pub fn obstacle_to_swapping(&self) -> Option<&'static str> {
        let settings = &self.settings;
        if settings.outside.is_some() {
            Some(
                "When customers may stay at home, one firm's loss is not the other's gain, so the firms can't change places.",
            )
        } else if !settings.require.is_empty() || !settings.forbid.is_empty() {
            Some("Required and forbidden sites belong to the leader alone, so the firms can't change places.")
        } else {
            None
        }
    }

    /// Whether files have just been refused, so that the result on the page is not theirs.
    pub fn shows_refusal(&self) -> bool {
        matches!(self.notice, Some(Notice::Refusal(_)))
    }

    /// The fit, for as long as the rule differs from it in its decay at most.
    pub fn fit_in_use(&self) -> Option<Fitted> {
        let rule = self.settings.rule;
        self.fitted.filter(|fitted| {
            rule.first_number().is_some_and(|decay| fitted.rule.with_first_number(decay) == rule)
        })
    }

    /// Whether a challenge is being played, whose best share is a secret.
    pub fn is_challenge(&self) -> bool {
        self.view == View::Play && self.play.to_beat.is_some()
    }

    pub fn link(&self) -> Link {
        let numbers = self.play.sites.iter().map(|site| (site.index() + 1).to_string()).collect::<Vec<_>>();

        let playing = self.view == View::Play;
        let to_beat = if playing { self.play.to_beat } else { None };
        let extras = [
            ("view", (self.view != View::Solve).then(|| self.view.name().to_owned())),
            ("as", (playing && self.play.as_follower).then(|| "follower".to_owned())),
            ("sites", (playing && !numbers.is_empty()).then(|| numbers.join(","))),
            ("beat", to_beat.map(|share| format!("{share:.1}"))),
            ("fitted", self.fit_in_use().map(|fitted| fitted.rule.to_string())),
            ("error", self.fit_in_use().map(|fitted| fitted.error.to_string())),
            ("chapter", (self.view == View::Learn).then(|| (self.chapter + 1).to_string())),
            ("brand", self.brand.clone()),
            ("note", (!self.note.is_empty()).then(|| self.note.clone())),
            ("embed", self.embedded.then(|| "1".to_owned())),
            ("compare", if self.view == View::Compare { self.comparison.clone() } else { None }),
        ];
        let mut link = Link::new(self.data.source().clone(), self.settings.clone());
        link.extras = extras.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect();
        link
    }
}
