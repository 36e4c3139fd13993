//! What only the joined places show: missing pairs and sizes, fillers, and customers out of reach.

use crate::error::{Error, Result, counted, excerpt};
use crate::formats::common::places::Places;
use crate::model::limits::check_positive;
use crate::model::{Distances, Instance, Metric, Role, labels};
use crate::remedy::{Note, ReadOption, Remedy};

pub(super) fn fill_missing_pairs(places: &mut Places, sparse: bool) -> Result<()> {
    let matrix = places.matrix().unwrap_or_default();
    let Some(first) = matrix.iter().position(|distance| distance.is_nan()) else { return Ok(()) };
    if sparse {
        places.metric =
            Metric::Matrix(matrix.iter().map(|&d| if d.is_nan() { f64::INFINITY } else { d }).collect());
        return Ok(());
    }
    let (labels, customers, ends) =
        (labels(&places.points), places.having(Role::is_customer), places.having(Role::is_destination));
    let [customer, site] =
        [customers[first / ends.len()], ends[first % ends.len()]].map(|point| excerpt(&labels[point]));
    let more = Some(matrix.iter().filter(|d| d.is_nan()).count() - 1)
        .filter(|&more| more > 0)
        .map_or(String::new(), |more| format!(", like {more} more"));
    let cause = format!(
        "the distance between customer \"{customer}\" and site \"{site}\" is missing{more}, perhaps for a misspelt id"
    );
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
        stores.iter().for_each(|&index| _ = places.points[index].attractiveness.get_or_insert(size));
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
pub(super) fn warn_of_a_filler(matrix: &[f64]) -> Option<Note> {
    let largest_below =
        |limit: f64| matrix.iter().copied().filter(|&distance| distance < limit).reduce(f64::max);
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
    let (ends, mut notes) = (instance.destinations().len(), Vec::new());
    if !matches!(instance.metric(), Metric::Matrix(_)) && instance.details().cutoff.is_none() {
        return notes;
    }
    let counts: Vec<usize> = Distances::new(instance).out_of_reach().collect();
    let pairs: usize = counts.iter().sum();
    if pairs > 0 || cutoff.is_some() {
        let limit = cutoff.map_or(String::new(), |cutoff| format!(", with a cutoff of {cutoff}"));
        notes.push(Note::new(format!(
            "{} out of reach, of {}{limit}",
            counted(pairs, "pair"),
            counts.len() * ends
        )));
    }
    let mut stranded = instance.customers().zip(counts).filter(|&(_, count)| count == ends && ends > 0);
    if let Some((first, _)) = stranded.next() {
        let label = excerpt(instance.label(instance.customer_point(first)));
        notes.push(Note::warning(format!(
            "no site is in reach of {}, such as \"{label}\": that demand is split as a tie",
            counted(stranded.count() + 1, "customer")
        )));
    }
    notes
}
