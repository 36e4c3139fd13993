//! A table with a row for each customer-site pair.

use std::collections::HashMap;

use super::Places;
use super::columns::Field;
use super::matrix::assemble;
use super::number::DecimalMark;
use super::table::Table;
use crate::error::{Error, Result, excerpt, refuse};
use crate::model::Point;
use crate::model::limits::{check_non_negative, check_size};

pub(super) const FIELDS: [Field; 3] = [Field::Customer, Field::Site, Field::Distance];

/// Labels, numbered in order of first appearance.
#[derive(Default)]
struct Labels<'a> {
    numbers: HashMap<&'a str, usize>,
    in_order: Vec<&'a str>,
}

impl<'a> Labels<'a> {
    fn number(&mut self, label: &'a str) -> usize {
        *self.numbers.entry(label).or_insert_with(|| {
            self.in_order.push(label);
            self.in_order.len() - 1
        })
    }
}

pub(super) fn read(mut table: Table, decimal: Option<DecimalMark>) -> Result<Places> {
    if let Some(missing) = FIELDS.iter().find(|&&field| !table.has(&[field])) {
        refuse!(
            "a distance list needs a {missing} column: name one of {} with --columns {missing}=NAME",
            table.list(0..table.headings.len())
        );
    }
    if let Some(ambiguity) = table.ambiguity.take() {
        return Err(ambiguity);
    }
    table.fields.retain(|field, _| FIELDS.contains(field) || *field == Field::Weight);
    table.find_decimal_mark_of_fields(decimal);

    let (mut customers, mut sites) = (Labels::default(), Labels::default());
    let mut pairs = Vec::with_capacity(table.rows.len());
    for &row in &table.rows {
        table.check_length(row, table.headings.len())?;
        let label = |field: Field| match table.text(row, field) {
            "" => Err(table.blame(
                row,
                table.fields[&field],
                Error::new(format!("the cell is empty, and needs a {field}")),
            )),
            label => Ok(label),
        };
        pairs.push((customers.number(label(Field::Customer)?), sites.number(label(Field::Site)?)));
        check_size(customers.in_order.len(), sites.in_order.len()).map_err(|error| row.blame(error))?;
    }

    let (customers, sites) = (customers.in_order, sites.in_order);
    let name_pair = |customer: usize, site: usize| {
        format!("customer \"{}\" and site \"{}\"", excerpt(customers[customer]), excerpt(sites[site]))
    };
    let mut distances = vec![f64::NAN; customers.len() * sites.len()];
    let mut weights = vec![None; customers.len()];
    for (&row, &(customer, site)) in table.rows.iter().zip(&pairs) {
        let column = table.fields[&Field::Distance];
        let distance = table.number(row, column, |distance| check_non_negative("a distance", distance))?;
        let earlier = std::mem::replace(&mut distances[customer * sites.len() + site], distance);
        if !earlier.is_nan() && earlier != distance {
            let cause = format!(
                "{} are {earlier} apart on an earlier row, and {distance} here",
                name_pair(customer, site)
            );
            return Err(table.blame(row, column, Error::new(cause)));
        }
        if let Some(&column) = table.fields.get(&Field::Weight) {
            let weight = table.number(row, column, |weight| check_non_negative("a weight", weight))?;
            let earlier = *weights[customer].get_or_insert(weight);
            if earlier != weight {
                let cause = format!(
                    "customer \"{}\" has the weight {earlier} on an earlier row, and {weight} here",
                    excerpt(customers[customer])
                );
                return Err(table.blame(row, column, Error::new(cause)));
            }
        }
    }
    if let Some(missing) = distances.iter().position(|distance| distance.is_nan()) {
        refuse!(
            "the distance between {} is missing: every pair needs a row",
            name_pair(missing / sites.len(), missing % sites.len())
        );
    }
    table.note_weights();
    let customer = |(id, weight): (&&str, Option<f64>)| Point {
        id: (*id).to_owned(),
        weight: weight.unwrap_or(1.0),
        ..Point::default()
    };
    Ok(assemble(customers.iter().zip(weights).map(customer).collect(), &sites, distances, table.notes))
}
