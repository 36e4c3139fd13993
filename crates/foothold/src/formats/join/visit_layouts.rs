//! Tables of visits that have no row for each pair, laid out as one that has.

use serde_json::{Map, Value};

use crate::error::{Error, Result, excerpt};
use crate::formats::note::Note;
use crate::formats::table::{Field, Table, has_any, words};
use crate::formats::text::{Grid, Row, is_blank, is_withheld};
use crate::model::limits::check_bytes;

/// The rows that show what a column holds.
const SAMPLED_ROWS: usize = 20;

/// Whether a label is that of one of the instance's places.
pub(super) type Knows<'a> = &'a dyn Fn(&str) -> bool;

/// Nothing if the table is in neither layout.
pub(super) fn as_pairs(table: &mut Table, is_customer: Knows, is_store: Knows) -> Option<Result<Grid>> {
    if let Some(pairs) = from_cells(table, is_customer, is_store) {
        return Some(pairs);
    }
    if let Some(pairs) = from_columns(table, is_customer, is_store, ["customer", "store"]) {
        return Some(pairs);
    }
    from_columns(table, is_store, is_customer, ["store", "customer"])
}

fn new_grid(table: &Table, [first, second]: [&str; 2]) -> Grid {
    let mut grid = Grid::of_layer(table.rows.first().map_or("row", |row| row.unit()));
    grid.push(0, [first, second, "visits"].map(|heading| (heading, false)));
    grid
}

/// The column in which most labels are known, if that is at least half of them.
fn column_of(table: &Table, knows: Knows) -> Option<usize> {
    let known = |column: &usize| table.cells(*column).take(SAMPLED_ROWS).filter(|cell| knows(cell)).count();
    let best = (0..table.headings.len())
        .rev()
        .filter(|&column| !knows(&table.headings[column]))
        .max_by_key(known)?;
    (known(&best) > 0 && 2 * known(&best) >= table.rows.len().min(SAMPLED_ROWS)).then_some(best)
}

/// A row for each place of one kind, and a column for each of the other.
fn from_columns(
    table: &mut Table,
    knows_row: Knows,
    knows_column: Knows,
    kinds: [&str; 2],
) -> Option<Result<Grid>> {
    if table.has(&[Field::Customer, Field::Site])
        || (0..table.headings.len()).filter(|&column| knows_column(&table.headings[column])).count() < 2
    {
        return None;
    }
    // A row of visits, in a table with no header, has a place of each kind too.
    if table.headings.iter().any(|heading| knows_row(heading) && !knows_column(heading)) {
        return None;
    }
    let labels = column_of(table, knows_row)?;
    let columns = (0..table.headings.len()).filter(|&column| column != labels);
    let is_a_place = |column: &usize| knows_column(&table.headings[*column]);
    let is_a_margin = |column: &usize| has_any(&words(&table.headings[*column]), "total sum all name");
    let counts: Vec<usize> = columns.clone().filter(is_a_place).collect();
    let unknown = table.list(columns.filter(|column| !is_a_place(column) && !is_a_margin(column)));
    table.notes.push(Note::new(format!("a row for each {}, and a column for each {}", kinds[0], kinds[1])));
    if !unknown.is_empty() {
        table.notes.push(Note::warning(format!(
            "no {} is called {unknown}, so those columns are left out",
            kinds[1]
        )));
    }
    let mut grid = new_grid(table, kinds);
    let lay_out = |row: &Row| {
        table.check_length(*row, 0)?;
        for &column in &counts {
            let cell = row.cell(column);
            let visits = if is_blank(cell) || (is_withheld(cell) && !cell.contains(char::is_alphabetic)) {
                "0"
            } else {
                cell
            };
            grid.push(
                row.number(),
                [(row.cell(labels), false), (&table.headings[column], false), (visits, row.is_typed(column))],
            );
        }
        check_bytes(grid.bytes())
    };
    Some(table.rows.iter().try_for_each(lay_out).map(|()| grid))
}

fn zones_in(cell: &str) -> Option<Map<String, Value>> {
    if cell.starts_with('{') { serde_json::from_str(cell).ok() } else { None }
}

/// A row for each store, with its visitors' zones as a JSON object in one cell.
fn from_cells(table: &mut Table, is_customer: Knows, is_store: Knows) -> Option<Result<Grid>> {
    let has_zones = |&column: &usize| {
        table
            .cells(column)
            .take(SAMPLED_ROWS)
            .filter_map(zones_in)
            .any(|zones| zones.keys().any(|zone| is_customer(zone)))
    };
    let fitting: Vec<usize> = (0..table.headings.len()).filter(has_zones).collect();
    let named = table.fields.get(&Field::Customer).filter(|column| fitting.contains(column));
    let homes = fitting.iter().find(|&&column| has_any(&words(&table.headings[column]), "home"));
    let column = *named.or(homes).or(fitting.first())?;
    let stores = column_of(table, is_store)?;
    let note = Note::new(format!("the visitors' zones are read from {}", excerpt(&table.headings[column])));
    table.notes.push(Note { may_change_answer: fitting.len() > 1 && named.or(homes).is_none(), ..note });
    let mut grid = new_grid(table, ["customer", "store"]);
    let lay_out = |row: &Row| {
        let cell = row.cell(column);
        let unreadable = || {
            table.blame(
                *row,
                column,
                Error::new(format!("expected zones with their counts as JSON, found \"{}\"", excerpt(cell))),
            )
        };
        let zones = if is_blank(cell) { Map::new() } else { zones_in(cell).ok_or_else(unreadable)? };
        for (zone, visits) in &zones {
            grid.push(
                row.number(),
                [(zone.as_str(), false), (row.cell(stores), false), (&visits.to_string(), true)],
            );
        }
        check_bytes(grid.bytes())
    };
    Some(table.rows.iter().try_for_each(lay_out).map(|()| grid))
}
