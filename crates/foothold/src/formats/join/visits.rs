//! Joins a table of visits to an instance's customers and stores.

use std::collections::{HashMap, HashSet};

use super::keys::Keys;
use super::visit_layouts::as_pairs;
use crate::error::{Error, Result, excerpt, refuse};
use crate::fit::{Visit, Visits};
use crate::formats::note::Note;
use crate::formats::readers::visits::{self, FIELDS, spare_numbers};
use crate::formats::table::{Columns, Field, Table};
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

    fn knows(&self, label: &str) -> bool {
        self.keys.find(label) != Ok(None) || self.numbered.contains_key(label)
    }

    /// The columns whose first cells all name one of the places.
    fn columns(&mut self, table: &Table<'a>) -> Vec<usize> {
        let is_known =
            |&column: &usize| table.cells(column).take(SAMPLED_ROWS).all(|cell| self.find(cell).is_ok());
        (0..table.headings.len()).filter(is_known).collect()
    }
}

fn lookups(instance: &Instance) -> [PlaceLookup<'_>; 2] {
    let homes = instance.customers().map(|customer| instance.customer_point(customer)).collect();
    [
        PlaceLookup::new(instance, homes, "customer"),
        PlaceLookup::new(instance, instance.destinations().to_vec(), "store or candidate"),
    ]
}

/// Leaves in the table what there is to say of it.
pub(in crate::formats) fn join<'a>(
    table: &mut Table<'a>,
    instance: &'a Instance,
    file: &str,
) -> Result<Visits> {
    let [customers, stores] = lookups(instance);
    let Some(pairs) = as_pairs(table, &|label| customers.knows(label), &|label| stores.knows(label)) else {
        return join_pairs(table, instance, file);
    };
    let pairs = pairs?;
    let mut laid_out = visits::table(&pairs, &Columns::default());
    laid_out.decimal = table.decimal;
    let visits = join_pairs(&mut laid_out, instance, file)?;
    table.notes.append(&mut laid_out.notes);
    // The account by columns fits only a row for each pair.
    table.headings.clear();
    Ok(visits)
}

fn join_pairs<'a>(table: &mut Table<'a>, instance: &'a Instance, file: &str) -> Result<Visits> {
    let [mut customers, mut stores] = lookups(instance);
    let list = read(table, &mut customers, &mut stores)
        .map_err(|error| error.offer(likely_columns(table, &mut customers, &mut stores)))?;
    table.notes.extend(check_choices(&list, instance)?);
    Ok(Visits::new(instance, list, file, table.rows[0].unit()))
}

/// A store that a zone never visited is still one of its choices. If only the visited pairs have distances, all others
/// would count as out of reach, and the decay would come out far too low.
fn check_choices(list: &[Visit], instance: &Instance) -> Result<Option<Note>> {
    if !instance.metric().is_given() {
        return Ok(None);
    }
    let listed: HashSet<[usize; 2]> =
        list.iter().filter(|visit| visit.count > 0.0).map(|visit| [visit.customer, visit.place]).collect();
    let [customers, stores] = [0, 1].map(|end| listed.iter().map(|pair| pair[end]).collect::<HashSet<_>>());
    let ends = instance.destinations();
    let has_unvisited_choice = |&customer: &usize| {
        let in_reach =
            instance.metric().given_row(customer, ends.len()).filter(|(_, distance)| distance.is_finite());
        in_reach
            .map(|(column, _)| ends[column])
            .any(|store| stores.contains(&store) && !listed.contains(&[customer, store]))
    };
    let unvisited = customers.len() * stores.len() - listed.len();
    if unvisited == 0 || customers.iter().any(has_unvisited_choice) {
        return Ok(None);
    }
    let cause = "only the pairs that were visited have distances";
    // Flows between regions rightly leave out each region's flow to itself.
    if unvisited > customers.len() {
        refuse!(
            "{cause}, but a store that nobody chose was a choice too: give all the distances, or the places' positions"
        );
    }
    Ok(Some(Note::warning(format!("{cause}, so the other {unvisited} count as no choice at all"))))
}

/// Leaves out the visitors from zones that are not in the market, unless they are most.
fn leave_out_outsiders<'a>(table: &mut Table<'a>, customers: &PlaceLookup<'a>) {
    let column = table.fields[&Field::Customer];
    let is_outsider = |row: Row| !row.cell(column).is_empty() && !customers.knows(row.cell(column));
    let count = |row: &Row| {
        table.fields.get(&Field::Visits).map_or(1.0, |&counts| table.number(*row, counts, Ok).unwrap_or(0.0))
    };
    let all: f64 = table.rows.iter().map(count).sum();
    let outsiders: Vec<&Row> = table.rows.iter().filter(|row| is_outsider(**row)).collect();
    let outside: f64 = outsiders.iter().copied().map(count).sum();
    if let Some(first) = outsiders.first()
        && 2.0 * outside < all
    {
        let why = format!(
            "with {outside} of {all} visits, as their zones, such as \"{}\", are not among the customers",
            excerpt(first.cell(column))
        );
        let note = table.leave_out(&why, is_outsider);
        table.notes.extend(note.map(|note| Note::warning(note.text)));
    }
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
    leave_out_outsiders(table, customers);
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
    // With one row for each store, the zone is where the store stands, and not where its visitors live.
    if table.distinct(store) == table.rows.len() {
        return None;
    }
    let is_in_use = |field: Field, column: usize| table.fields.get(&field) == Some(&column);
    if is_in_use(Field::Customer, customer) && is_in_use(Field::Site, store) {
        return None;
    }
    let [customer, store] = [customer, store].map(|column| table.reference(column));
    let title = format!("Read as visits from {} to {}", excerpt(&customer), excerpt(&store));
    Some(Remedy::new(title, ReadOption::Columns, format!("customer={customer},store={store}")))
}
