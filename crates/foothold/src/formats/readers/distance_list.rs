//! A table with a row for each customer-site pair.

use std::borrow::Cow;
use std::collections::HashMap;

use super::unlisted_pairs;
use crate::error::{Error, Result, excerpt};
use crate::formats::common::places::{Places, site};
use crate::formats::note::Note;
use crate::formats::table::{Field, Table, is_serial, words};
use crate::formats::text::{Row, is_measure};
use crate::model::limits::check_counts_of_pairs;
use crate::model::{Metric, Point, Role};
use crate::names::canonical;
use crate::remedy::{ReadOption, Remedy};

pub(in crate::formats) const FIELDS: [Field; 9] = {
    use Field::{Alpha, Attractiveness, Beta, Customer, Distance, OpenTo, Role, Site, Weight};
    [Customer, Site, Distance, Weight, Alpha, Beta, Role, Attractiveness, OpenTo]
};

/// The customers or the sites, in order of first appearance.
#[derive(Default)]
struct Ends<'a> {
    numbers: HashMap<Cow<'a, str>, usize>,
    /// Each with the row that first gave it.
    points: Vec<(Point, Row<'a>)>,
}

impl<'a> Ends<'a> {
    /// The number of the row's customer or site. `describe` fills in its point, which must be the same on every row.
    fn number(
        &mut self,
        table: &Table<'a>,
        row: Row<'a>,
        end: Field,
        describe: impl Fn(&mut Point) -> Result<()>,
    ) -> Result<usize> {
        let label = table.text(row, end);
        if label.is_empty() {
            return Err(table.blame(
                row,
                table.fields[&end],
                Error::new(format!("the cell is empty, and needs a {end}")),
            ));
        }
        let number = *self.numbers.entry(canonical(label)).or_insert(self.points.len());
        let mut point = site("");
        describe(&mut point)?;
        let Some((first, first_row)) = self.points.get(number) else {
            self.points.push((Point { id: label.to_owned(), ..point }, row));
            return Ok(number);
        };
        let agreement = [
            (Field::Weight, first.weight == point.weight),
            (Field::Alpha, first.alpha == point.alpha),
            (Field::Beta, first.beta == point.beta),
            (Field::OpenTo, first.open_to == point.open_to),
            (Field::Role, first.role == point.role),
            (Field::Attractiveness, first.attractiveness == point.attractiveness),
        ];
        let Some((field, _)) = agreement.into_iter().find(|(_, agrees)| !agrees) else { return Ok(number) };
        let [before, here] = [*first_row, row].map(|row| {
            Some(excerpt(table.text(row, field))).filter(|text| !text.is_empty()).unwrap_or("(blank)".into())
        });
        let cause = format!(
            "{end} \"{}\" has the {field} {before} on {}, and {here} here",
            excerpt(label),
            first_row.place()
        );
        let ignore = Remedy::new("Ignore this column", ReadOption::Columns, format!("{field}=-"));
        Err(table.blame(row, table.fields[&field], Error::new(cause).offer([ignore])))
    }

    fn into_points(self) -> Vec<Point> {
        self.points.into_iter().map(|(point, _)| point).collect()
    }
}

pub(in crate::formats) fn read(mut table: Table) -> Result<Places> {
    let missing: Vec<String> = Field::OF_A_PAIR
        .iter()
        .filter(|&&field| !table.has(&[field]))
        .map(|field| format!("{field}=NAME"))
        .collect();
    if !missing.is_empty() {
        let cause = format!(
            "a distance list needs a customer, a site and a distance among its columns {}",
            table.list(0..table.headings.len())
        );
        return Err(Error::new(cause)
            .offer([Remedy::choose("Choose the columns", ReadOption::Columns, missing.join(","))])
            .offer(likely_columns(&table)));
    }
    table.keep_fields(&FIELDS)?;
    table.check_has_rows()?;
    table.find_decimal_mark_of_fields();
    let column = table.fields[&Field::Distance];
    table.check_times(&[column])?;

    let mut customers = Ends::default();
    let mut sites = Ends::default();
    let mut pairs = Vec::with_capacity(table.rows.len());
    for &row in &table.rows {
        table.check_length(row, table.headings.len())?;
        let customer = customers.number(&table, row, Field::Customer, |point| {
            point.weight = table.weight(row)?;
            (point.alpha, point.beta) = table.curve(row)?;
            Ok(())
        })?;
        let site = sites.number(&table, row, Field::Site, |point| {
            point.role = role_of_site(&table, row)?;
            point.attractiveness = table.attractiveness(row);
            point.open_to = table.open_to(row)?;
            Ok(())
        })?;
        pairs.push((customer, site));
        check_counts_of_pairs(customers.points.len(), sites.points.len())
            .map_err(|error| row.blame(error))?;
    }

    let mut rows = distances_by_customer(&table, &pairs, customers.points.len(), sites.points.len())?;
    table.notes.push(Note::new(format!("measured by {}", excerpt(&table.reference(column)))));
    table.notes.extend(fill_diagonal(&customers, &sites, &mut rows));
    table.notes.extend(unlisted_pairs::fill(&table, &pairs, &mut rows, sites.points.len()));
    table.note_weights();
    table.note_attractiveness(true);
    let has_serial_ids =
        is_arcgis(&table) && is_serial(customers.points.iter().map(|(point, _)| point.id.as_str()));
    if has_serial_ids {
        name_ends(&table, [&mut customers, &mut sites]);
    }
    let columns = table.account(&[]);
    let metric = Metric::of_rows(rows, sites.points.len(), f64::NAN);
    let places = Places::of_given(customers.into_points(), sites.into_points(), metric, table.notes);
    Ok(Places { has_serial_ids, columns, used: table.fields.into_keys().collect(), ..places })
}

/// `pairs` has the numbers of each row's customer and site. A pair may be repeated, with the same distance.
fn distances_by_customer(
    table: &Table,
    pairs: &[(usize, usize)],
    customers: usize,
    sites: usize,
) -> Result<Vec<Vec<(u32, f64)>>> {
    let column = table.fields[&Field::Distance];
    let mut listed = vec![Vec::new(); customers];
    for (index, (&row, &(customer, site))) in table.rows.iter().zip(pairs).enumerate() {
        listed[customer].push((site, table.distance(row, column)?, index));
    }
    // For each site, the last customer that had a row for it, and that distance.
    let mut last = vec![(usize::MAX, 0.0); sites];
    let mut rows = vec![Vec::new(); customers];
    for (customer, pairs) in listed.into_iter().enumerate() {
        for (site, distance, index) in pairs {
            let (seen_by, earlier) = std::mem::replace(&mut last[site], (customer, distance));
            if seen_by != customer {
                rows[customer].push((site as u32, distance));
            } else if earlier != distance {
                let row = table.rows[index];
                let [customer, site] =
                    [Field::Customer, Field::Site].map(|end| excerpt(table.text(row, end)));
                let cause = format!(
                    "customer \"{customer}\" and site \"{site}\" are {earlier} apart on an earlier row, and {distance} here: keep one row for each pair"
                );
                return Err(table.blame(row, column, Error::new(cause)));
            }
        }
    }
    Ok(rows)
}

/// The offer of a list's three columns, if the cells show which they are. Lists mostly have more customers than sites.
pub(in crate::formats) fn likely_columns(table: &Table) -> Option<Remedy> {
    let [customer, site] = table
        .columns_of_pairs()
        .filter(|&[customer, site]| table.distinct(customer) >= table.distinct(site))?;
    let is_distance = |&column: &usize| {
        table.distinct(column) > table.distinct(customer)
            && table.cells(column).take(20).any(is_measure)
            && !table.holds_ids(column)
    };
    let distance = (site + 1..table.headings.len()).find(is_distance)?;
    let [customer, site, distance] = [customer, site, distance].map(|column| table.reference(column));
    let title =
        format!("Read as trips from {} to {}, by {}", excerpt(&customer), excerpt(&site), excerpt(&distance));
    Some(Remedy::new(
        title,
        ReadOption::Columns,
        format!("customer={customer},site={site},distance={distance}"),
    ))
}

/// ArcGIS numbers the origins as it loads them, whatever ids they had, and heads its costs "Total_…".
fn is_arcgis(table: &Table) -> bool {
    let [origin, distance] =
        [Field::Customer, Field::Distance].map(|field| words(&table.headings[table.fields[&field]]));
    origin.last().is_some_and(|word| word.ends_with("id"))
        && distance.first().is_some_and(|word| word == "total")
}

/// ArcGIS keeps the places' own labels in each line's name, as "origin - destination".
fn name_ends(table: &Table, ends: [&mut Ends; 2]) {
    let Some(column) = (0..table.headings.len())
        .find(|&column| table.cells(column).all(|cell| cell.matches(" - ").count() == 1))
    else {
        return;
    };
    for (side, ends) in ends.into_iter().enumerate() {
        for (point, row) in &mut ends.points {
            point.name = row.cell(column).split(" - ").nth(side).unwrap_or_default().to_owned();
        }
    }
}

fn role_of_site(table: &Table, row: Row) -> Result<Role> {
    match table.role(row, Role::Site)? {
        Role::Customer => {
            let error =
                Error::new("in a distance list the role is that of the row's site: site, leader or follower");
            let ignore = Remedy::new("Ignore this column", ReadOption::Columns, "role=-");
            Err(table.blame(row, table.fields[&Field::Role], error.offer([ignore])))
        }
        Role::Both => Ok(Role::Site),
        role => Ok(role),
    }
}

/// A list from some places to the same places often leaves out each place's distance to itself.
fn fill_diagonal(customers: &Ends, sites: &Ends, rows: &mut [Vec<(u32, f64)>]) -> Option<Note> {
    let unlisted = |(label, &column): (&Cow<str>, &usize)| {
        let row = *customers.numbers.get(label)?;
        rows[row].iter().all(|pair| pair.0 as usize != column).then_some((row, column as u32))
    };
    let cells: Vec<_> = sites.numbers.iter().map(unlisted).collect::<Option<_>>()?;
    if customers.points.len() != sites.points.len() {
        return None;
    }
    for (row, column) in cells {
        rows[row].push((column, 0.0));
    }
    Some(Note::warning("no place has a row to itself, so those distances are taken to be 0"))
}
