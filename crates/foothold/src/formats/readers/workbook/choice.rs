//! Which sheet of a workbook is read.

use calamine::{SheetType, SheetVisible};

use super::older;
use super::sheet::Book;
use super::xlsx::Xlsx;
use crate::error::{Error, Result, excerpt};
use crate::formats::common::import::Input;
use crate::formats::common::sheets::{OFFERS, named, offer};
use crate::formats::note::Note;
use crate::formats::table::{Columns, Table};
use crate::formats::text::{Archive, Grid};

/// Sheets past these are read only by name.
const SEARCHED: usize = 50;

const XLS: &[u8] = b"\xD0\xCF\x11\xE0";

pub(in crate::formats) fn is_likely(bytes: &[u8], archive: Option<&Archive>) -> bool {
    bytes.starts_with(XLS)
        || archive.is_some_and(|archive| {
            archive.names.iter().any(|name| name.ends_with("workbook.xml") || name == "content.xml")
        })
}

/// The sheet that `input` names, or else the first visible one that holds a table.
pub(in crate::formats) fn read(
    bytes: &[u8],
    archive: Option<Archive>,
    input: &Input,
    only_visible: bool,
    holds_a_table: fn(&Grid, &Columns) -> bool,
    notes: &mut Vec<Note>,
) -> Result<Grid> {
    let mut book: Box<dyn Book> = match archive {
        None => Box::new(older::xls(bytes)?),
        Some(mut archive) if archive.names.iter().any(|name| name == "content.xml") => {
            Box::new(older::ods(bytes, &archive.text("content.xml"))?)
        }
        Some(archive) => Box::new(Xlsx::new(bytes, archive)?),
    };
    let all = book.sheets().to_vec();
    let worksheets: Vec<_> = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).collect();
    let mut open = |name: &str| {
        let mut notes = Vec::new();
        book.read(name)?.into_grid(only_visible, &mut notes).map(|grid| (grid, notes))
    };
    let (name, others) = match &input.sheet {
        Some(wanted) => (
            named(
                wanted,
                &all.iter().map(|sheet| sheet.name.as_str()).collect::<Vec<_>>(),
                &worksheets.iter().map(|sheet| sheet.name.as_str()).collect::<Vec<_>>(),
            )?,
            Vec::new(),
        ),
        None => {
            let mut ranked = Vec::new();
            for sheet in
                worksheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).take(SEARCHED)
            {
                // A sheet that can't be read might be the one that is meant, so it is tried in its turn.
                let fit = open(&sheet.name)
                    .map_or(Likeness::Table, |(grid, _)| Likeness::of(&grid, &input.columns, holds_a_table));
                ranked.extend((fit != Likeness::Empty).then_some((fit, sheet.name.as_str())));
            }
            ranked.sort_by_key(|(fit, _)| *fit);
            let offers = || {
                worksheets
                    .iter()
                    .filter(|sheet| sheet.visible != SheetVisible::Visible)
                    .map(|sheet| offer(&sheet.name))
            };
            let &(best, name) = ranked.first().ok_or_else(|| {
                Error::new("the workbook's visible sheets are empty").offer(offers().take(OFFERS))
            })?;
            (
                name,
                ranked[1..]
                    .iter()
                    .filter(|(fit, _)| *fit == best && best != Likeness::Remarks)
                    .map(|&(_, name)| name)
                    .collect(),
            )
        }
    };
    let titled = |sheet: &&&calamine::Sheet| {
        format!(
            "\"{}\"{}",
            excerpt(&sheet.name),
            if sheet.visible == SheetVisible::Visible { "" } else { " (hidden)" }
        )
    };
    let rest: Vec<_> = worksheets.iter().filter(|sheet| sheet.name != name).take(12).collect();
    if all.len() > 1 {
        let listed = rest.iter().map(titled).collect::<Vec<_>>().join(", ");
        let text = format!(
            "sheet \"{}\" of {}{}{listed}",
            excerpt(name),
            all.len(),
            if rest.is_empty() { "" } else { ", and not " }
        );
        let offered = if others.is_empty() && input.sheet.is_none() {
            rest.iter().map(|sheet| sheet.name.as_str()).collect()
        } else {
            others.clone()
        };
        notes.push(
            Note { may_change_answer: !others.is_empty(), ..Note::new(text) }
                .offer(offered.into_iter().take(OFFERS).map(offer)),
        );
    }
    open(name).map(|(grid, more)| {
        notes.extend(more);
        grid
    })
}

/// How likely a sheet is to be the one that is meant, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    HasNamedColumns,
    Table,
    Remarks,
    Empty,
}

impl Likeness {
    fn of(grid: &Grid, columns: &Columns, holds_a_table: fn(&Grid, &Columns) -> bool) -> Self {
        let headings = Table::new(grid, columns).headings;
        let mut named = columns.named().peekable();
        if grid.rows().len() == 0 {
            Self::Empty
        } else if named.peek().is_some()
            && named.all(|(_, name)| headings.iter().any(|heading| heading.eq_ignore_ascii_case(name)))
        {
            Self::HasNamedColumns
        } else if holds_a_table(grid, columns) {
            Self::Table
        } else {
            Self::Remarks
        }
    }
}
