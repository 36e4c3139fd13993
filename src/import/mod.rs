//! Files and pasted cells on their way to an instance.

mod events;

use std::rc::Rc;

use foothold::{
    Error, File, Import, Input, MAX_EXTRACT_BYTES, MAX_FILE_BYTES, Part, Preview, ReadOption, Remedy, Rule,
    Settings,
};
use wasm_bindgen_futures::spawn_local;
use web_sys::FileList;
use yew::prelude::*;

use crate::browser::{self, window};
use crate::data::Data;
use crate::jobs::Channel;
use crate::state::{Action, Notice, Store};
use crate::worker::reader::{Account, Fits, News, Read, Request};
use crate::worker::{Reply, pack};

/// The last files read, kept so that they can be read in another way, or added to.
#[derive(PartialEq)]
pub struct Imported {
    pub import: Import,
    pub previews: Vec<Option<Preview>>,
    /// The instance and how it was read, or why it couldn't be.
    pub(crate) result: Result<(Data, Account), Error>,
}

#[derive(Clone, PartialEq)]
pub struct Importer {
    /// Nothing, once the page has gone on to another instance.
    pub last: Option<Rc<Imported>>,
    pub reading: bool,
    /// While travel times are worked out: how many percent are done.
    pub progress: Option<u8>,
    /// Gives up the reading.
    pub stop: Callback<()>,
    /// Some notes are warnings only under some rules.
    pub rule: Rule,
    /// Whether a file is being dragged over the page.
    pub hovering: bool,
    /// Whether the dialog about the files is open.
    pub picking: UseStateHandle<bool>,
    /// The same, of the one about the visits.
    pub fitting: UseStateHandle<bool>,
    /// The reading whose notes, and whose question of the brand, have been put away.
    pub dismissed: UseStateHandle<Option<Rc<Imported>>>,
    pub read: Callback<Import>,
    /// Takes files, and whether they belong with the last ones for certain.
    pub open: Callback<(Option<FileList>, bool)>,
    pub paste: Callback<String>,
}

impl Imported {
    fn fits(&self) -> Option<&Fits> {
        self.result.as_ref().ok()?.1.fits.as_ref()
    }
}

impl Importer {
    pub fn fits(&self) -> Option<&Fits> {
        self.last.as_ref()?.fits()
    }

    /// The last reading's account, unless its card has been put away.
    pub(crate) fn fresh_account(&self) -> Option<(&Rc<Imported>, &Account)> {
        let last = self.last.as_ref()?;
        let is_dismissed = self.dismissed.as_ref().is_some_and(|old| Rc::ptr_eq(old, last));
        let (_, account) = last.result.as_ref().ok()?;
        (!is_dismissed).then_some((last, account))
    }

    /// Whether the stores have brands, and the user has yet to say which is the leader's. Until then a result would mislead.
    pub fn awaits_brand(&self) -> bool {
        self.fresh_account()
            .is_some_and(|(last, account)| !account.brands.is_empty() && last.import.leader_brands.is_empty())
    }

    /// A callback that reads the last files again, changed.
    pub fn change<T: 'static>(&self, change: impl Fn(&mut Import, T) + 'static) -> Callback<T> {
        let import = self.last.as_ref().map(|last| last.import.clone()).unwrap_or_default();
        self.read.reform(move |value| {
            let mut import = import.clone();
            change(&mut import, value);
            import
        })
    }

    /// What a remedy's button does.
    pub fn apply(&self, remedy: &Remedy) -> Callback<()> {
        let remedy = remedy.clone();
        let picking = self.picking.setter();
        if remedy.needs_choice {
            Callback::from(move |()| picking.set(true))
        } else {
            // One that can't be applied changes nothing, and the same message comes again.
            self.change(move |import, ()| drop(import.apply(&remedy)))
        }
    }
}

async fn contents(list: Vec<web_sys::File>) -> Result<Vec<File>, String> {
    let named = Import::new(list.iter().map(|file| File::new(Input::new(file.name()), [])).collect());
    let count = named.main_files().len();
    let most = Import::MAX_DROPPED;
    if count > most {
        return Err(format!(
            "Open up to {most} files (customers, candidates, stores, distances or roads, demand and visits), not {count}."
        ));
    }
    let mut files = named.files;
    for (file, source) in files.iter_mut().zip(list) {
        // A byte past the limit is enough for the reader to refuse it.
        let is_extract =
            [".pbf", ".osm"].iter().any(|ending| file.input.name.to_lowercase().ends_with(ending));
        let limit = if is_extract { MAX_EXTRACT_BYTES } else { MAX_FILE_BYTES };
        let bytes = async {
            browser::bytes_of(source.slice_with_f64_and_f64(0.0, limit as f64 + 1.0)?.array_buffer()).await
        };
        file.bytes = bytes
            .await
            .map_err(|error| format!("{} can't be read: {}", source.name(), browser::describe(&error)))?
            .into();
    }
    Ok(files)
}

/// Returns the action that the reader's reply calls for, and what to remember of it.
fn take_in(sent: &Import, reply: Reply<News>, mut attachments: Vec<Vec<u8>>) -> (Action, Option<Imported>) {
    let Read { mut import, result, previews } = match reply {
        Reply::Done(News::Read(read)) => *read,
        Reply::Done(_) | Reply::Progress(_) => return (Action::Notify(None), None),
        Reply::Refused(error) => return (Action::Notify(Some(Notice::Refusal(error))), None),
        Reply::Crashed(cause) => {
            let text =
                format!("The file reader failed ({cause}). Try opening the file again, or save it as CSV.");
            return (Action::Notify(Some(Notice::Error(text))), None);
        }
    };
    for file in &mut import.files {
        let same = sent.files.iter().rfind(|other| other.input.name == file.input.name);
        file.bytes = same.map(|same| same.bytes.clone()).unwrap_or_default();
    }
    let result = result.and_then(|mut account| {
        let data = Data::from_bytes(attachments.pop().unwrap_or_default())?;
        Ok((data.with_roads(account.roads.take()), account))
    });
    let action = match &result {
        Ok((data, account)) => Action::OpenFiles {
            data: data.clone(),
            settings: account.settings.clone(),
            note: account.experiments_note.clone(),
            brand: (!import.leader_brands.is_empty()).then(|| import.leader_brands.join(" and ")),
        },
        Err(error) => Action::Notify(Some(Notice::Refusal(error.clone()))),
    };
    (action, Some(Imported { import, previews, result }))
}

fn lacks_columns(imported: &Imported) -> bool {
    let remedies = imported.result.as_ref().err().map_or(&[][..], Error::remedies);
    remedies
        .iter()
        .any(|remedy| remedy.needs_choice && matches!(remedy.option, ReadOption::Columns | ReadOption::Crs))
}

fn brings_visits(request: &Request, imported: &Imported) -> bool {
    let mut fresh = imported.import.files.iter().rev().take(request.fresh);
    fresh.any(|file| file.input.part == Part::Visits)
}

#[hook]
pub fn use_importer(store: &Store) -> Importer {
    let last = use_state(|| None::<Rc<Imported>>);
    let reading = use_state_eq(|| false);
    let hovering = use_state_eq(|| false);
    let picking = use_state_eq(|| false);
    let channel = use_mut_ref(|| None);
    let progress = use_state_eq(|| None);
    let stop = use_callback((), {
        let channel = channel.clone();
        let reading = reading.setter();
        move |(), ()| {
            channel.take();
            reading.set(false);
        }
    });
    let dismissed = use_state(|| None);
    let fitting = use_state_eq(|| false);
    let settings = use_mut_ref(Settings::default);
    settings.replace(store.settings.clone());
    let ask = use_callback((), {
        let last = last.setter();
        let reading = reading.setter();
        let picking = picking.setter();
        let dispatcher = store.dispatcher();
        let fitting = fitting.setter();
        let progress = progress.setter();
        move |(mut import, fresh, is_addition): (Import, usize, bool), ()| {
            let Settings { rule, require, forbid, .. } = settings.borrow().clone();
            // Decisions are about the files that are open, and not about new ones that take their place.
            import.named_sites =
                if fresh == 0 || is_addition { [require, forbid].concat() } else { Vec::new() };
            let request = Request { import, fresh, is_addition, rule };
            let fitting = fitting.clone();
            reading.set(true);
            progress.set(None);
            let progress = progress.clone();
            let message =
                pack(&request, &request.import.files.iter().map(|file| &*file.bytes).collect::<Vec<_>>());
            let last = last.clone();
            let reading = reading.clone();
            let picking = picking.clone();
            let dispatcher = dispatcher.clone();
            let open = Rc::downgrade(&channel);
            let on_reply = move |reply, attachments| {
                if let Reply::Progress(News::Progress(percent)) = reply {
                    return progress.set(Some(percent));
                }
                open.upgrade().inspect(|channel| drop(channel.take()));
                let (action, imported) = take_in(&request.import, reply, attachments);
                if request.fresh > 0 && !request.is_addition || imported.as_ref().is_some_and(lacks_columns) {
                    picking.set(imported.as_ref().is_some_and(lacks_columns));
                }
                // If the files are refused for now, the fit shows once they are read.
                if imported.as_ref().is_some_and(|imported| brings_visits(&request, imported)) {
                    fitting.set(true);
                }
                dispatcher.dispatch(action);
                last.set(imported.map(Rc::new));
                reading.set(false);
            };
            // A new worker ends any that is still reading an earlier file.
            match Channel::open("reader", on_reply.clone())
                .and_then(|opened| opened.send(&message).map(|()| opened))
            {
                Ok(opened) => *channel.borrow_mut() = Some(opened),
                Err(cause) => on_reply(Reply::Crashed(cause), Vec::new()),
            }
        }
    });
    let is_current =
        |last: &Rc<Imported>| last.result.as_ref().ok().is_none_or(|(data, _)| *data == store.data);
    let last = (*last).clone().filter(is_current);
    let earlier = use_mut_ref(Import::default);
    earlier.replace(last.as_ref().map(|last| last.import.clone()).unwrap_or_default());
    let add = use_callback(ask.clone(), move |(files, is_addition): (Vec<File>, bool), ask| {
        let mut import = earlier.borrow().clone();
        let fresh = files.len();
        import.files.extend(files);
        ask.emit((import, fresh, is_addition));
    });
    let open = use_callback(
        (add.clone(), store.dispatcher()),
        |(list, is_addition): (Option<FileList>, bool), both| {
            let list =
                list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect();
            let (add, dispatcher) = both.clone();
            spawn_local(async move {
                match contents(list).await {
                    Ok(files) if files.is_empty() => {}
                    Ok(files) => add.emit((files, is_addition)),
                    Err(cause) => dispatcher.dispatch(Action::Notify(Some(Notice::Error(cause)))),
                }
            });
        },
    );
    let paste = use_callback(add, |text: String, add| match text.trim().split_once("#v=") {
        Some((_, link)) if !text.trim().contains('\n') => {
            drop(window().location().set_hash(&format!("v={link}")))
        }
        _ => add.emit((vec![File::new(Input::new("pasted cells"), text.into_bytes())], false)),
    });
    use_effect_with((open.clone(), paste.clone(), hovering.setter()), |(open, paste, hovering)| {
        let listeners =
            events::listen_everywhere(open.reform(|list| (list, false)), paste.clone(), hovering.clone());
        move || drop(listeners)
    });
    let read = use_callback(ask, |import, ask| ask.emit((import, 0, false)));
    Importer {
        last,
        reading: *reading,
        progress: if *reading { *progress } else { None },
        stop,
        rule: store.settings.rule,
        hovering: *hovering,
        picking,
        fitting,
        dismissed,
        read,
        open,
        paste,
    }
}
