//! Finds the header and the columns of a table of visits, which may hold no number at all.

use crate::formats::table::{Columns, Field, Table, has_any, words};
use crate::formats::text::{Grid, Row, is_number};

pub(in crate::formats) const FIELDS: [Field; 3] = [Field::Customer, Field::Site, Field::Visits];
/// How far down the header is looked for.
const HEADER_ROWS: usize = 20;

/// A heading with one of these words may hold the field, if no other is called by its name.
fn telling_words(field: Field) -> &'static [&'static str] {
    match field {
        Field::Customer => {
            &["customer", "origin", "from", "home", "tract", "zone", "geoid", "postcode", "zip"]
        }
        Field::Site => &["store", "storeid", "site", "shop", "branch", "destination", "to"],
        _ => &["visits", "visitors", "trips", "count", "counts", "frequency", "freq", "n"],
    }
}

fn under<'a>(grid: &'a Grid, header: Row<'a>, columns: &Columns) -> Table<'a> {
    let mut table = Table::with_header(grid, Some(header), columns);
    table.fields.retain(|field, _| FIELDS.contains(field));
    for field in FIELDS {
        let is_telling = |&column: &usize| {
            !table.fields.values().any(|&used| used == column) && tells(&table.headings[column], field)
        };
        let fitting: Vec<usize> = (0..table.headings.len()).filter(is_telling).collect();
        if let ([column], false) = (&fitting[..], table.has(&[field]) || columns.denies(field)) {
            table.fields.insert(field, *column);
        }
    }
    table
}

fn tells(heading: &str, field: Field) -> bool {
    let is_the_stores_own = field == Field::Customer && has_any(&words(heading), "store poi shop branch");
    if is_the_stores_own {
        return false;
    }
    field.is_called(heading)
        || words(heading).iter().any(|word| telling_words(field).contains(&word.as_str()))
}

/// The first row that names a customer and a store.
fn header(grid: &Grid) -> Option<Row<'_>> {
    let names = |row: &Row, field| row.cells().any(|cell| tells(cell, field));
    let is_header = |row: &Row| row.width() > 1 && names(row, Field::Customer) && names(row, Field::Site);
    grid.plain_rows().take(HEADER_ROWS).find(is_header)
}

/// Under unknown headings, the header is the first row that is wider than a title.
pub(in crate::formats) fn table<'a>(grid: &'a Grid, columns: &Columns) -> Table<'a> {
    match header(grid).or_else(|| grid.plain_rows().find(|row| row.width() > 1)) {
        Some(header) => under(grid, header, columns),
        None => Table::new(grid, columns),
    }
}

/// Whether a sheet may be the one with the visits.
pub(in crate::formats) fn has_header(grid: &Grid, _: &Columns) -> bool {
    header(grid).is_some()
}

/// The columns of numbers that are not used.
pub(in crate::formats) fn spare_numbers(table: &Table) -> Vec<usize> {
    let is_spare = |&column: &usize| {
        !table.fields.values().any(|&used| used == column)
            && table.cells(column).take(HEADER_ROWS).any(is_number)
            && !table.holds_ids(column)
    };
    (0..table.headings.len()).filter(is_spare).collect()
}

/// Whether a table is plainly one of visits, and no list of distances. Totals for stores count, so that
/// their refusal can say what they lack.
pub(in crate::formats) fn is_likely(grid: &Grid, is_named_so: bool) -> bool {
    let table = table(grid, &Columns::default());
    let lists_zones = |row: &Row| row.cells().any(|cell| cell.starts_with("{\""));
    let has_zones_in_cells =
        table.headings.iter().any(|heading| has_any(&words(heading), "visitor visitors"))
            && table.rows.iter().take(HEADER_ROWS).any(lists_zones);
    let has = |field: Field| table.headings.iter().any(|heading| field.is_called(heading));
    if [Field::X, Field::Lon, Field::Weight].into_iter().any(has) {
        return false;
    }
    if !table.has(&[Field::Site]) || has_zones_in_cells {
        return is_named_so || has_zones_in_cells;
    }
    match (table.has(&[Field::Customer]), table.has(&[Field::Visits])) {
        (true, has_counts) => {
            is_named_so || (!has(Field::Distance) && (has_counts || spare_numbers(&table).is_empty()))
        }
        (false, has_counts) => has_counts && table.headings.len() == 2,
    }
}
