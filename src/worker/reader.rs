//! The worker that reads files. It is a program of its own so that the page loads without it.

use foothold::{Error, FileAccount, Import, Note, Preview, Settings};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::message::{Reply, post, unpack};

/// Sent with each file's bytes attached.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Request {
    pub import: Import,
    /// So many of the last files have just been opened, and their parts are to be guessed.
    pub fresh: usize,
    /// Whether they belong with the others, whatever they look like.
    pub is_addition: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Account {
    pub heading: String,
    pub notes: Vec<Note>,
    pub files: Vec<FileAccount>,
    pub brands: Vec<(String, usize)>,
    pub settings: Option<Settings>,
}

/// The answer. The instance comes attached to it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Read {
    /// The files as they were read, without their bytes.
    pub import: Import,
    pub result: Result<Account, Error>,
    pub previews: Vec<Option<Preview>>,
}

pub fn handle(message: &JsValue) {
    let (Request { mut import, fresh, is_addition }, contents) =
        unpack(message).expect("the page is of the same release");
    import.files.iter_mut().zip(contents).for_each(|(file, bytes)| file.bytes = bytes.into());
    if fresh > 0 {
        let files = import.files.split_off(import.files.len() - fresh);
        import = if is_addition { import.with_added(files) } else { import.followed_by(files) };
    }
    let previews = (0..import.files.len()).map(|file| import.preview(file)).collect();
    let reading = import.read();
    let instance = reading.as_ref().map(|reading| reading.instance.to_bytes()).unwrap_or_default();
    let result = reading.map(|read| Account {
        heading: read.heading,
        notes: read.notes,
        brands: read.brands,
        files: read.files,
        settings: read.settings,
    });
    post(&Reply::Done(Read { import, result, previews }), &[&instance]);
}
