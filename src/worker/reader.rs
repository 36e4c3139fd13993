//! The worker that reads files. It is a program of its own so that the page loads without it.

use foothold::{Error, FileAccount, Fit, Import, Note, Preview, Reading, RoadMap, Rule, Settings};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::message::{Reply, post, unpack};
use crate::components::starting_rule;

/// Sent with each file's bytes attached.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Request {
    pub import: Import,
    /// The number of files at the end of the list that have just been opened, and whose parts are to be guessed.
    pub fresh: usize,
    /// Whether they belong with the others, whatever they look like.
    pub is_addition: bool,
    /// The page's rule, whose offset a fit holds if it has one.
    pub rule: Rule,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Account {
    pub heading: String,
    pub notes: Vec<Note>,
    pub files: Vec<FileAccount>,
    pub brands: Vec<(String, usize)>,
    pub settings: Option<Settings>,
    pub experiments_note: Option<String>,
    /// Huff's rule and the logit, if there are visits to fit them to.
    pub fits: Option<Fits>,
    /// The page moves them to its data.
    pub roads: Option<RoadMap>,
}

pub type Fits = [Result<Fit, Error>; 2];

#[derive(Serialize, Deserialize)]
pub(crate) enum News {
    /// How much of the work on the roads is done, in percent.
    Progress(u8),
    Read(Box<Read>),
}

/// The answer. The instance comes attached to it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Read {
    /// The files as they were read, without their bytes.
    pub import: Import,
    pub result: Result<Account, Error>,
    pub previews: Vec<Option<Preview>>,
}

fn fits(reading: &Reading, rule: Rule) -> Option<Fits> {
    let visits = reading.visits.as_ref()?;
    let usual = reading.instance.usual_distance();
    let huff = if matches!(rule, Rule::Huff { offset, .. } if offset <= usual) {
        rule
    } else {
        starting_rule("huff", usual)
    };
    Some([huff, starting_rule("mnl", usual)].map(|rule| visits.fit(rule, None)))
}

pub fn handle(message: &JsValue) {
    let (Request { mut import, fresh, is_addition, rule }, contents) =
        unpack(message).expect("the page is of the same release");
    for (file, bytes) in import.files.iter_mut().zip(contents) {
        file.bytes = bytes.into();
    }
    if fresh > 0 {
        let files = import.files.split_off(import.files.len() - fresh);
        import = if is_addition { import.with_added(files) } else { import.followed_by(files) };
    }
    let previews = (0..import.files.len()).map(|file| import.preview(file)).collect();
    let mut last_told = None;
    let reading = import.read_with_progress(&mut |part| {
        let percent = (100.0 * part) as u8;
        if last_told.replace(percent) != Some(percent) {
            post(&Reply::Progress(News::Progress(percent)), &[]);
        }
    });
    let instance = reading.as_ref().map(|reading| reading.instance.to_bytes()).unwrap_or_default();
    let result = reading.map(|read| Account {
        fits: fits(&read, rule),
        heading: read.heading,
        roads: read.roads,
        notes: read.notes,
        brands: read.brands,
        files: read.files,
        settings: read.settings,
        experiments_note: read.experiments_note,
    });
    post(&Reply::Done(News::Read(Box::new(Read { import, result, previews }))), &[&instance]);
}
