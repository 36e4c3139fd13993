//! Beasley's OR-Library p-median graphs: `nodes edges p`, then undirected edges.

use std::collections::BTreeMap;

use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::format::perhaps_another;
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::formats::table::Table;
use crate::formats::text::{DecimalMark, Grid, Row, count};
use crate::model::limits::{check_non_negative, check_size};
use crate::model::{Metric, Point, shortest_paths};

fn counts(grid: &Grid) -> Option<(Row<'_>, [usize; 3])> {
    let first = grid.plain_rows().next().filter(|row| row.width() == 3)?;
    Some((first, [count(first.cell(0))?, count(first.cell(1))?, count(first.cell(2))?]))
}

fn node(text: &str, nodes: usize) -> Option<usize> {
    count(text)?.checked_sub(1).filter(|&node| node < nodes)
}

/// Whether the counts fit, or the rows are edges and the file is probably cut short.
pub(in crate::formats) fn is_likely(grid: &Grid) -> bool {
    counts(grid).is_some_and(|(_, [nodes, edges, p])| {
        let rows = grid.plain_rows().skip(1);
        let found = rows.clone().count();
        // The last row of a cut file may be cut too.
        let is_edge = |row: Row| {
            node(row.cell(0), nodes).is_some() && (row.width() == 1 || node(row.cell(1), nodes).is_some())
        };
        let are_edges = rows.clone().all(is_edge);
        let could_connect = nodes > 1 && edges >= nodes - 1 && (1..=nodes).contains(&p);
        let fits = found == edges && found > 0;
        (fits && (are_edges || could_connect)) || (are_edges && could_connect && (found >= 3 || nodes >= 50))
    })
}

pub(in crate::formats) fn read(grid: &Grid, decimal: Option<DecimalMark>) -> Result<Places> {
    let (first, [nodes, edges, _]) = counts(grid)
        .ok_or_else(|| Error::new("an OR-Library file starts with its numbers of nodes and edges, and p"))?;
    check_size(nodes, nodes).map_err(|error| first.blame(perhaps_another(error)))?;
    let mut table = Table::of_rows(grid.plain_rows().skip(1).collect(), &[]);
    if table.rows.len() != edges {
        let cause = format!("the counts promise {edges} edges, but {} rows follow", table.rows.len());
        return Err(first.blame(perhaps_another(Error::new(cause))));
    }
    table.headings = vec![String::new(); 3];
    table.decimal = decimal;
    table.find_decimal_mark(&[2]);
    let mut lengths = BTreeMap::new();
    for &row in &table.rows {
        table.check_length(row, 3)?;
        let end = |column: usize| {
            let cause =
                || format!("expected a node from 1 to {nodes}, found \"{}\"", excerpt(row.cell(column)));
            node(row.cell(column), nodes)
                .ok_or_else(|| table.blame(row, column, perhaps_another(Error::new(cause()))))
        };
        let a = end(0)?;
        let b = end(1)?;
        // For a repeated edge the last length counts, as in the published optima.
        lengths.insert(
            (a.min(b), a.max(b)),
            table.number(row, 2, |length| check_non_negative("a length", length))?,
        );
    }
    let mut neighbours = vec![Vec::new(); nodes];
    for ((a, b), length) in lengths {
        neighbours[a].push((b, length));
        neighbours[b].push((a, length));
    }
    let mut distances = Vec::new();
    for source in 0..nodes {
        distances.extend(shortest_paths(&neighbours, source));
        if source == 0
            && let Some(cut_off) = distances.iter().position(|distance| distance.is_infinite())
        {
            refuse!("the graph is disconnected: no path leads from node 1 to node {}", cut_off + 1);
        }
    }
    let notes = vec![Note::new(format!(
        "shortest paths over {edges} edges; every weight is 1; the file's p is ignored"
    ))];
    Ok(Places::new(vec![Point::default(); nodes], Metric::Matrix(distances.into()), notes))
}
