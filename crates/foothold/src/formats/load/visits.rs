//! The file of visits in an import.

use super::account::FileAccount;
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
