//! What only the joined places show: missing pairs and sizes, fillers, and customers out of reach.

use crate::error::{Error, Result, counted, excerpt};
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::model::limits::{MAX_PAIRS, check_positive};
use crate::model::{Destinations, Distances, Instance, Metric, Role, labels};
use crate::remedy::{ReadOption, Remedy};

pub(super) fn fill_missing_pairs(places: &mut Places, sparse: bool) -> Result<()> {
    if !places.metric.is_given() {
        return Ok(());
    }
    let customers = places.having(Role::is_customer);
    let ends = places.having(Role::is_destination);
    let listed = |row: usize| places.metric.given_row(row, ends.len()).map(|(column, _)| column);
    let first_missing = (0..customers.len()).find(|&row| listed(row).count() < ends.len());
    if first_missing.is_none() && !matches!(places.metric, Metric::Sparse(_)) {
        return Ok(());
    }
    let row = match first_missing {
        Some(row) if !sparse => row,
        _ => {
            places.metric = places.metric.keeping(f64::is_finite);
            return Ok(());
        }
    };
    let column = listed(row).enumerate().take_while(|(place, column)| place == column).count();
    let labels = labels(&places.points);
    let [customer, site] = [customers[row], ends[column]].map(|point| excerpt(&labels[point]));
    let missing: u64 = (0..customers.len()).map(|row| (ends.len() - listed(row).count()) as u64).sum();
    let pair = format!("from \"{customer}\" to \"{site}\"");
    let lack = if missing > 1 {
        format!("{missing} distances are missing, such as {pair}")
    } else {
        format!("the distance {pair} is missing")
    };
    let cause = format!("{lack}. Were long trips left out, or is an id misspelt?");
    Err(Error::new(cause).offer([Remedy::new("Count missing pairs as out of reach", ReadOption::Sparse, "")]))
}

/// A size of 1 among sizes in square metres is no store at all.
pub(super) fn fill_attractiveness(
    places: &mut Places,
    given: Option<f64>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let stores = places.having(Role::is_destination);
    let mut sizes: Vec<f64> =
        stores.iter().filter_map(|&index| places.points[index].attractiveness).collect();
    let blanks =
        format!("sites and stores with no attractiveness: {}, which count as", stores.len() - sizes.len());
    if let Some(size) = given {
        check_positive("the attractiveness for blanks", size)?;
        for &index in &stores {
            _ = places.points[index].attractiveness.get_or_insert(size);
        }
        notes.push(Note::new(format!("{blanks} {size}")));
    } else if !sizes.is_empty() && sizes.len() < stores.len() {
        sizes.sort_by(f64::total_cmp);
        let median = Some(sizes[sizes.len() / 2]).filter(|&median| median > 0.0 && median != 1.0);
        let remedy = median.map(|median| {
            Remedy::new(format!("Give them the median, {median}"), ReadOption::BlankAttractiveness, median)
        });
        notes.push(Note::warning(format!("{blanks} 1 under huff and mnl")).offer(remedy));
    }
    Ok(())
}

/// A number that stands for "no route" counts as a real distance, which widens every S-curve.
pub(super) fn warn_of_a_filler(metric: &Metric) -> Option<Note> {
    let largest_below =
        |limit: f64| metric.given_distances().filter(|&distance| distance < limit).reduce(f64::max);
    let largest = largest_below(f64::INFINITY)?;
    let next = largest_below(largest).filter(|&next| next > 0.0 && largest > 50.0 * next)?;
    let cutoff = (0..)
        .map(|exponent| libm::pow(10.0, exponent.into()))
        .find(|&round| round >= next)
        .filter(|&round| round < largest)
        .unwrap_or(next);
    let text = format!(
        "the distance {largest:e} looks like a filler for pairs with no route, as the next largest is {next}"
    );
    Some(Note::warning(text).offer([Remedy::new("Count it as no route", ReadOption::Cutoff, cutoff)]))
}

pub(super) fn count_out_of_reach(instance: &Instance, cutoff: Option<f64>) -> Vec<Note> {
    let mut notes = Vec::new();
    if !instance.metric().is_given() && instance.details().cutoff.is_none() {
        return notes;
    }
    let distances = Distances::new(instance);
    let ends = Destinations::having(instance, Role::is_destination);
    let customers = instance.customers().len();
    let mut in_reach = 0;
    let mut stranded = Vec::new();
    for customer in instance.customers() {
        // Past the limit the count is of no use, and would take long.
        if in_reach <= MAX_PAIRS {
            in_reach += distances.count_within(customer.index(), &ends, f64::INFINITY);
        }
        if !ends.list.is_empty() && distances.nearest(customer.index(), &ends, f64::INFINITY).is_none() {
            stranded.push(customer);
        }
    }
    let all = customers as u64 * ends.list.len() as u64;
    let limit = cutoff.map_or(String::new(), |cutoff| format!(", with a cutoff of {cutoff}"));
    if in_reach > MAX_PAIRS {
        notes.push(Note::new(format!("over 25 million pairs in reach, of {all}{limit}")));
    } else if all > in_reach as u64 || cutoff.is_some() {
        let pairs = all - in_reach as u64;
        notes.push(Note::new(format!(
            "{pairs} pair{} out of reach, of {all}{limit}",
            if pairs == 1 { "" } else { "s" }
        )));
    }
    if let Some(&first) = stranded.first() {
        let label = excerpt(instance.label(instance.customer_point(first)));
        notes.push(Note::warning(format!(
            "no site is in reach of {}, such as \"{label}\": that demand is split as a tie",
            counted(stranded.len(), "customer")
        )));
    }
    notes
}
