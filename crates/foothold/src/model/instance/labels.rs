//! What results call each point.

use std::collections::{HashMap, HashSet};

use super::point::{Point, Role};

/// Ids are taken first; a name or number that is taken already gets a suffix, as in "Springfield (2)".
pub(crate) fn labels(points: &[Point]) -> Vec<String> {
    let mut labels: Vec<String> = points.iter().map(|point| point.id.clone()).collect();
    for (is_member, prefix) in
        [Role::is_site, Role::is_customer, Role::is_store].into_iter().zip(["", "", "store "])
    {
        let group: Vec<usize> = (0..points.len()).filter(|&index| is_member(points[index].role)).collect();
        if group.iter().all(|&index| !labels[index].is_empty()) {
            continue;
        }
        let mut taken: HashSet<String> = group.iter().map(|&index| labels[index].clone()).collect();
        let mut copies = HashMap::new();
        for (number, &index) in (1..).zip(&group) {
            if !labels[index].is_empty() {
                continue;
            }
            let name = &points[index].name;
            let base = if name.is_empty() { format!("{prefix}{number}") } else { name.clone() };
            let mut label = base.clone();
            while !taken.insert(label.clone()) {
                let copy = copies.entry(base.clone()).or_insert(1);
                *copy += 1;
                label = format!("{base} ({copy})");
            }
            labels[index] = label;
        }
    }
    labels
}
