//! Joins a table of visits to an instance's customers and stores.

use std::collections::HashMap;

use super::keys::Keys;
use crate::error::{Error, Result, excerpt};
use crate::fit::{Visit, Visits};
use crate::formats::note::Note;
use crate::formats::readers::visits::{FIELDS, spare_numbers};
use crate::formats::table::{Field, Table};
use crate::formats::text::Row;
use crate::model::Instance;
use crate::model::limits::check_non_negative;
use crate::remedy::{ReadOption, Remedy};

/// The rows that show which columns hold the customers and the stores.
const SAMPLED_ROWS: usize = 20;

/// The customers, or the stores and candidates.
struct PlaceLookup<'a> {
    /// Indices into the points, in order.
    points: Vec<usize>,
    keys: Keys,
    /// Those with no id and no name, by the number that results call them.
    numbered: HashMap<&'a str, usize>,
    /// What has been looked up already.
    known: HashMap<&'a str, usize>,
    what: &'static str,
}

impl<'a> PlaceLookup<'a> {
    fn new(instance: &'a Instance, points: Vec<usize>, what: &'static str) -> Self {
        let is_unnamed = |&&point: &&usize| {
            instance.points()[point].id.is_empty() && instance.points()[point].name.is_empty()
        };
        let numbered =
            points.iter().filter(is_unnamed).map(|&point| (instance.label(point), point)).collect();
        Self {
            keys: Keys::new(instance.points(), points.iter().copied()),
            points,
            numbered,
            known: HashMap::new(),
            what,
        }
    }

    fn find(&mut self, label: &'a str) -> Result<usize> {
        if let Some(&point) = self.known.get(label) {
            return Ok(point);
        }
        let unknown = || {
            let cause = format!("no {} has the id or name \"{}\"", self.what, excerpt(label));
            Error::new(cause + ": correct it, add the place, or delete the row")
        };
        let point =
            self.keys.find(label)?.or_else(|| self.numbered.get(label).copied()).ok_or_else(unknown)?;
        self.known.insert(label, point);
        Ok(point)
    }

    /// The columns whose first cells all name one of the places.
    fn columns(&mut self, table: &Table<'a>) -> Vec<usize> {
        let is_known =
            |&column: &usize| table.cells(column).take(SAMPLED_ROWS).all(|cell| self.find(cell).is_ok());
        (0..table.headings.len()).filter(is_known).collect()
    }
}

/// Leaves in the table what there is to say of it.
pub(in crate::formats) fn join<'a>(
    table: &mut Table<'a>,
    instance: &'a Instance,
    file: &str,
) -> Result<Visits> {
    let homes = instance.customers().map(|customer| instance.customer_point(customer)).collect();
    let mut customers = PlaceLookup::new(instance, homes, "customer");
    let mut stores = PlaceLookup::new(instance, instance.destinations().to_vec(), "store or candidate");
    let list = read(table, &mut customers, &mut stores)
        .map_err(|error| error.offer(likely_columns(table, &mut customers, &mut stores)))?;
    Ok(Visits::new(instance, list, file, table.rows[0].unit()))
}

fn read<'a>(
    table: &mut Table<'a>,
    customers: &mut PlaceLookup<'a>,
    stores: &mut PlaceLookup<'a>,
) -> Result<Vec<Visit>> {
    table.keep_fields(&FIELDS)?;
    check_columns(table)?;
    let mut is_a_visit = |row: &Row<'a>| {
        customers.find(table.text(*row, Field::Customer)).is_ok()
            && stores.find(table.text(*row, Field::Site)).is_ok()
    };
    if let Some(first) = table.header.filter(&mut is_a_visit) {
        table.rows.insert(0, first);
        table.headings.fill(String::new());
        table.notes.push(Note::new(format!("{} is a visit, so there are no headings", first.place())));
    }
    table.check_has_rows()?;
    table.find_decimal_mark_of_fields();
    note_counts(table);
    let table = &*table;
    let visit = |&row: &Row<'a>| {
        table.check_length(row, 0)?;
        let find = |finder: &mut PlaceLookup<'a>, field: Field| {
            finder.find(table.text(row, field)).map_err(|error| table.blame(row, table.fields[&field], error))
        };
        let home = find(customers, Field::Customer)?;
        let place = find(stores, Field::Site)?;
        let count = match table.fields.get(&Field::Visits) {
            Some(&column) => {
                table.number(row, column, |count| check_non_negative("a count of visits", count))?
            }
            None => 1.0,
        };
        let customer = customers.points.partition_point(|&point| point < home);
        Ok(Visit { customer, place, count, row: row.number() })
    };
    table.rows.iter().map(visit).collect()
}

fn check_columns(table: &Table) -> Result<()> {
    let columns = table.list(0..table.headings.len());
    let cause = match [Field::Customer, Field::Site].map(|field| table.has(&[field])) {
        [true, true] => return Ok(()),
        [false, true] => format!(
            "none of the columns {columns} is the customer: totals for stores can't tell a decay, \
             which needs to know where the visits come from"
        ),
        _ => format!(
            "visits need a row for each pair, with a customer and a store among the columns {columns}"
        ),
    };
    Err(Error::new(cause).offer([Remedy::choose(
        "Choose the columns",
        ReadOption::Columns,
        "customer=NAME,store=NAME",
    )]))
}

fn note_counts(table: &mut Table) {
    if table.has(&[Field::Visits]) {
        return;
    }
    let spare = if table.columns.denies(Field::Visits) { Vec::new() } else { spare_numbers(table) };
    let offers: Vec<Remedy> =
        spare.iter().take(3).map(|&column| table.use_as(Field::Visits, column)).collect();
    table.notes.push(if offers.is_empty() {
        Note::new("each row is one visit")
    } else {
        Note::warning("each row is counted as one visit, though there are other numbers").offer(offers)
    });
}

/// The offer of the two columns whose cells are the instance's own ids.
fn likely_columns<'a>(
    table: &Table<'a>,
    customers: &mut PlaceLookup<'a>,
    stores: &mut PlaceLookup<'a>,
) -> Option<Remedy> {
    let customer = *customers.columns(table).first()?;
    let store = stores.columns(table).into_iter().find(|&column| column != customer)?;
    let is_in_use = |field: Field, column: usize| table.fields.get(&field) == Some(&column);
    if is_in_use(Field::Customer, customer) && is_in_use(Field::Site, store) {
        return None;
    }
    let [customer, store] = [customer, store].map(|column| table.reference(column));
    let title = format!("Read as visits from {} to {}", excerpt(&customer), excerpt(&store));
    Some(Remedy::new(title, ReadOption::Columns, format!("customer={customer},store={store}")))
}
