//! The file of visits in an import.

use super::account::FileAccount;
use super::choices;
use super::open::{Content, open};
use crate::error::{Result, counted, refuse};
use crate::fit::Visits;
use crate::formats::common::import::{File, Import, Part};
use crate::formats::join;
use crate::formats::note::Note;
use crate::formats::readers::visits;
use crate::model::Instance;

pub(super) fn visits_file(import: &Import) -> Option<usize> {
    import.main_files().into_iter().find(|&index| import.files[index].input.part == Part::Visits)
}

/// An import of nothing but visits, to the places of an instance that is at hand.
pub(super) fn read_only_visits(import: &Import, instance: &Instance) -> Result<(Visits, Vec<Note>)> {
    let index = match import.main_files()[..] {
        [only] if import.files[only].input.part == Part::Visits => only,
        _ => refuse!(
            "beside a market that has been read, there must be one file, and its part must be the visits"
        ),
    };
    let about_the_market = Import { files: Vec::new(), visible_rows: false, ..import.clone() };
    if about_the_market != Import::default() {
        refuse!(
            "only options about the visits' file can be used here: give the others when the market is read"
        );
    }
    let headings = Vec::from_iter(import.preview(index).map(|preview| preview.headings));
    if !headings.is_empty() {
        choices::check_columns(import, &headings)?;
        choices::check_conditions(import)?;
    }
    let mut notes = Vec::new();
    let (visits, _) =
        read_visits(import, index, instance, &mut notes).map_err(|error| import.blame(index, error))?;
    Ok((visits, notes))
}

pub(super) fn read_visits(
    import: &Import,
    index: usize,
    instance: &Instance,
    notes: &mut Vec<Note>,
) -> Result<(Visits, FileAccount)> {
    let file = &import.files[index];
    let mut said = Vec::new();
    let Content::Grid(grid, ..) = open(import, file, &mut said)? else {
        refuse!("visits must be a table, with a customer and a store on each row")
    };
    let mut table = visits::table(&grid, &file.input.columns);
    let name = file.input.name.clone();
    table.decimal = file.input.decimal;
    table.select(&file.input.conditions)?;
    let visits = join::visits(&mut table, instance, &name)?;
    let contents = format!("table of visits, {}", counted(table.rows.len(), "row"));
    let account = FileAccount { name, part: Part::Visits, contents, columns: table.account(&[]) };
    notes.extend(said.into_iter().chain(table.notes).map(|note| import.address(index, note)));
    Ok((visits, account))
}

pub(super) fn looks_like_visits(import: &Import, file: &File) -> bool {
    let is_named_so = file.input.name.to_lowercase().contains("visit");
    matches!(open(import, file, &mut Vec::new()), Ok(Content::Grid(grid, None, _)) if visits::is_likely(&grid, is_named_so))
}
