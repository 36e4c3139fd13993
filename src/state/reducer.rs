//! Every change to the state.

use std::collections::BTreeMap;
use std::rc::Rc;

use foothold::{Fit, Link, Role, Settings, significant};
use yew::prelude::*;

use super::model::{Fitted, Notice, Play, State, View};
use crate::data::{Data, Edit};

const UNDO_DEPTH: usize = 200;
/// A longer name would crowd the shares out.
const LONGEST_BRAND: usize = 40;

pub enum Action {
    /// A link, with its instance already loaded.
    Follow(Link, Data),
    /// A new instance, with its own settings if it has any.
    Open(Data, Option<Settings>),
    /// The same from files, with a saved experiment's note and the leader's brand.
    OpenFiles {
        data: Data,
        settings: Option<Settings>,
        note: Option<String>,
        brand: Option<String>,
    },
    /// Goes to a chapter of the lesson.
    Chapter(usize),
    /// Puts one of the lesson's experiments on the page.
    Teach(Link, Data),
    /// Leaves the lesson for another view of its experiment.
    Explore(View),
    Note(String),
    Configure(Settings),
    UseFit(Fit),
    Show(View),
    Play(Play),
    Compare(String),
    SetEditing(bool),
    Edit(Edit),
    Undo,
    Redo,
    Notify(Option<Notice>),
}

pub type Store = UseReducerHandle<State>;

impl State {
    fn take_extras(&mut self, extras: &BTreeMap<String, String>) {
        let extra = |key: &str| extras.get(key).map_or("", String::as_str);
        self.view = View::ALL
            .iter()
            .find(|(_, name, _)| *name == extra("view"))
            .map_or(View::Solve, |(view, ..)| *view);
        self.comparison = extras.get("compare").cloned();
        self.embedded = extra("embed") == "1";
        self.note = extra("note").to_owned();
        self.brand = extras
            .get("brand")
            .filter(|brand| !brand.is_empty())
            .map(|brand| brand.chars().take(LONGEST_BRAND).collect());
        self.chapter = extra("chapter").parse::<usize>().unwrap_or(1).saturating_sub(1);
        let rule = extra("fitted").parse().ok().filter(|rule: &foothold::Rule| rule.is_proportional());
        let error = extra("error").parse().ok().filter(|error: &f64| error.is_normal() && *error > 0.0);
        self.fitted = rule.zip(error).map(|(rule, error)| Fitted { rule, error });
        let to_beat = extra("beat").parse().ok().filter(|share| (0.0..=100.0).contains(share));
        self.play = Play { as_follower: extra("as") == "follower", sites: Vec::new(), to_beat };
        for number in extra("sites").split_terminator(',') {
            match number
                .parse::<usize>()
                .ok()
                .and_then(|number| self.data.instance.sites().nth(number.checked_sub(1)?))
            {
                Some(site) if !self.play.sites.contains(&site) => self.play.sites.push(site),
                _ => {
                    self.notice = Some(Notice::Error(
                        "Part of the link's position is not on this map, and was left out.".into(),
                    ))
                }
            }
        }
    }

    /// Fits p and r to the new instance, and says so.
    fn take_data(&mut self, data: Data) {
        let m = data.instance.sites().len().max(1);
        let settings = &mut self.settings;
        let may_stay_at_home = settings.outside.is_some();
        for ids in [&mut settings.require, &mut settings.forbid] {
            ids.retain(|id| data.instance.site_labelled(id).is_ok());
        }
        let mut lowered = Vec::new();
        let mut told = Vec::new();
        for (name, firm, count) in
            [("p", Role::Leader, &mut settings.p), ("r", Role::Follower, &mut settings.r)]
        {
            if count.is_some_and(|count| count > m) {
                *count = Some(m);
                lowered.push(name);
            } else if *count == Some(0)
                && !data.instance.has_stores(firm)
                && !(firm == Role::Follower && may_stay_at_home)
            {
                *count = Some(1);
                told.push(format!("{name} was raised to 1, as the {firm} has no stores here."));
            }
        }
        if !lowered.is_empty() {
            let verb = if lowered.len() > 1 { "were" } else { "was" };
            told.push(format!(
                "{} {verb} lowered to {m}, the number of candidate sites.",
                lowered.join(" and ")
            ));
        }
        self.notice = (!told.is_empty()).then(|| Notice::Info(told.join(" ")));
        self.data = data;
        self.play.sites = Vec::new();
        self.play.to_beat = None;
    }

    fn apply(&mut self, action: Action) -> foothold::Result<()> {
        match action {
            Action::Follow(link, data) => {
                if data != self.data {
                    self.data = data;
                    self.undo = Vec::new();
                    self.redo = Vec::new();
                }
                self.settings = link.settings;
                self.editing = false;
                self.take_extras(&link.extras);
                if self.view != View::Learn {
                    self.set_aside = None;
                }
            }
            Action::OpenFiles { data, settings, note, brand } => {
                let is_experiment = settings.is_some();
                self.apply(Action::Open(data, settings))?;
                self.brand = brand.map(|brand| brand.chars().take(LONGEST_BRAND).collect());
                if is_experiment {
                    self.note = note.unwrap_or_default();
                }
            }
            Action::Chapter(chapter) => self.chapter = chapter,
            Action::Teach(link, data) => {
                let State { note, chapter, set_aside, embedded, .. } = self.clone();
                *self = State::default();
                self.apply(Action::Follow(link, data))?;
                *self = State { view: View::Learn, note, chapter, set_aside, embedded, ..self.clone() };
            }
            Action::Explore(view) => {
                self.set_aside = None;
                self.view = view;
            }
            Action::Note(note) => {
                self.link().set_note(&note)?;
                self.note = note;
            }
            Action::Open(data, settings) => {
                self.editing = data.instance.points().is_empty();
                if self.editing || self.view == View::Learn {
                    self.view = View::Solve;
                }
                self.set_aside = None;
                self.brand = None;
                // Another market's sites may have the same ids. The same files, read again, keep their decisions.
                if data.instance.name() != self.data.instance.name() {
                    self.settings.require = Default::default();
                    self.settings.forbid = Default::default();
                    self.fitted = Default::default();
                }
                self.settings = settings.unwrap_or_else(|| self.settings.clone());
                self.undo = Default::default();
                self.redo = Default::default();
                self.take_data(data);
            }
            Action::Configure(settings) => {
                // Settings that are wrong already must stay open to correction, one field at a time.
                if self.settings.store_counts(&self.data.instance).is_ok() {
                    settings.store_counts(&self.data.instance)?;
                }
                self.settings = settings;
                self.play.to_beat = None;
            }
            Action::UseFit(fit) => {
                fit.apply(&mut self.settings);
                let error = fit.errors_are_valid.then(|| significant(fit.decay_error, 2));
                self.fitted = error.map(|error| Fitted { rule: fit.rule, error });
                self.play.to_beat = None;
            }
            Action::Show(view) => {
                if view == View::Learn && self.view != View::Learn {
                    self.set_aside = Some(Rc::new(self.clone()));
                } else if view != View::Learn
                    && let Some(before) = self.set_aside.take()
                {
                    *self = State { chapter: self.chapter, notice: None, ..(*before).clone() };
                }
                self.view = view;
                self.editing = false;
            }
            Action::Play(play) => self.play = play,
            Action::Compare(comparison) => self.comparison = Some(comparison),
            Action::SetEditing(editing) => {
                self.view = View::Solve;
                self.editing = editing;
            }
            Action::Edit(edit) => {
                let edited = self.data.edited(edit)?;
                self.undo.push(self.data.clone());
                self.undo.drain(..self.undo.len().saturating_sub(UNDO_DEPTH));
                self.redo.clear();
                self.take_data(edited);
            }
            Action::Undo | Action::Redo => {
                let (from, to) = if matches!(action, Action::Undo) {
                    (&mut self.undo, &mut self.redo)
                } else {
                    (&mut self.redo, &mut self.undo)
                };
                if let Some(data) = from.pop() {
                    to.push(self.data.clone());
                    self.take_data(data);
                }
            }
            Action::Notify(notice) => self.notice = notice,
        }
        let (p, r) = self.stores_in_turn();
        self.play.sites.truncate(if self.play.as_follower { r } else { p });
        Ok(())
    }
}

impl Reducible for State {
    type Action = Action;

    /// An action that fails changes nothing but the notice.
    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut next = Self { notice: None, ..(*self).clone() };
        match next.apply(action) {
            Ok(()) => next.into(),
            Err(error) => Self { notice: Some(Notice::Error(error.to_string())), ..(*self).clone() }.into(),
        }
    }
}

/// A callback that turns its input into an action.
pub fn on<T>(store: &Store, action: impl Fn(&State, T) -> Action + 'static) -> Callback<T> {
    let store = store.clone();
    Callback::from(move |input| store.dispatch(action(&store, input)))
}

/// A callback that changes the settings.
pub fn configure<T>(store: &Store, change: impl Fn(&mut Settings, T) + 'static) -> Callback<T> {
    on(store, move |state, input| {
        let mut settings = state.settings.clone();
        change(&mut settings, input);
        settings.reconcile(&settings.keys_that_differ(&state.settings));
        if settings.outside.is_none()
            && state.settings.outside.is_some()
            && !state.data.instance.has_stores(Role::Follower)
        {
            settings.r = settings.r.map(|r| r.max(1));
        }
        Action::Configure(settings)
    })
}

#[cfg(test)]
mod tests {
    use foothold::Point;

    use super::*;

    fn after(actions: impl IntoIterator<Item = Action>) -> Rc<State> {
        actions.into_iter().fold(Rc::default(), Reducible::reduce)
    }

    fn two_points() -> Data {
        Data::new(foothold::read("two", b"x,y\n0,0\n1,1").unwrap())
    }

    #[test]
    fn a_small_file_keeps_the_settings_but_lowers_p_and_r() {
        let mut settings = Settings::new(5, 1);
        settings.seed = 9;
        let state = after([Action::Configure(settings), Action::Open(two_points(), None)]);
        assert_eq!((state.stores(), state.settings.seed), ((2, 1), 9));
        assert_eq!(
            state.notice,
            Some(Notice::Info("p was lowered to 2, the number of candidate sites.".into()))
        );
    }

    #[test]
    fn bad_settings_and_edits_change_only_the_notice() {
        for action in
            [Action::Configure(Settings::new(0, 1)), Action::Edit(Edit::Add(Point::new(0.0, 0.0, -1.0)))]
        {
            let state = after([action]);
            assert!(matches!(state.notice, Some(Notice::Error(_))) && state.undo.is_empty());
            assert_eq!(state.link(), State::default().link());
        }
    }

    #[test]
    fn edits_undo_and_redo() {
        let edits = || {
            [
                Action::Open(two_points(), None),
                Action::Edit(Edit::Add(Point::new(5.0, 5.0, 7.0))),
                Action::Edit(Edit::Delete(0)),
            ]
        };
        let demand = |more: Vec<Action>| after(edits().into_iter().chain(more)).data.instance.total_demand();
        assert_eq!(demand(vec![]), 8.0);
        assert_eq!(demand(vec![Action::Undo, Action::Undo, Action::Undo]), 2.0);
        assert_eq!(demand(vec![Action::Undo, Action::Undo, Action::Redo]), 9.0);
        assert_eq!(demand(vec![Action::Undo, Action::Edit(Edit::Delete(2)), Action::Redo]), 2.0);
    }

    #[test]
    fn a_played_position_survives_its_link() {
        let sites = State::default().data.instance.sites().skip(4).take(2).collect();
        let play = Play { as_follower: true, sites, to_beat: Some(48.5) };
        let state = after([Action::Show(View::Play), Action::Play(play.clone())]);
        let link: Link = state.link().to_fragment().unwrap().parse().unwrap();
        let reopened = after([Action::Follow(link, state.data.clone())]);
        assert_eq!((reopened.view, &reopened.play), (View::Play, &play));
    }
}
