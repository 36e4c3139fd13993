//! The account of a reading, as a short list: the warnings, each file with its columns, and then the other notes.

use foothold::{FileAccount, Note};
use yew::prelude::*;

use super::files::PARTS;
use super::remedies::note_line;
use crate::import::Importer;
use crate::worker::reader::Account;

pub fn part_title(file: &FileAccount) -> &'static str {
    PARTS.iter().find(|(part, _)| *part == file.part.name()).map_or("", |(_, title)| title)
}

fn file_item(file: &FileAccount) -> Html {
    let lists = [("Used", file.used()), ("Not used", file.unused())];
    html! {
        <li data-testid="file-account">
            <b>{part_title(file)}</b>{format!(": {} ({})", file.name, file.contents)}
            for (title, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
                <small>{format!("{title}: {list}")}</small>
            }
        </li>
    }
}

pub(crate) fn account_list(importer: &Importer, account: &Account) -> Html {
    let (warnings, others): (Vec<&Note>, Vec<&Note>) =
        account.notes.iter().partition(|note| note.warns_under(importer.rule));
    html! {
        <>
            {for warnings.into_iter().map(|note| note_line(importer, note))}
            <ul class="files">{for account.files.iter().map(file_item)}</ul>
            {for others.into_iter().map(|note| note_line(importer, note))}
        </>
    }
}
