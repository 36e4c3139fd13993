//! Delimited text as a grid, with the delimiter found from the content.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::names;
use super::number::is_measure;
use crate::error::{Error, Result};

const BLANKS: u8 = b' ';
/// On a tie, the first: a file with semicolons may well have commas too.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];
const SAMPLE_LINES: usize = 200;

pub(in crate::formats) fn read(text: &str) -> Result<Grid> {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] =
        *first.trim_start_matches('"').as_bytes()
        && delimiter.is_ascii()
    {
        return split(&format!("\n{rest}"), delimiter);
    }
    let end = text.match_indices('\n').nth(SAMPLE_LINES).map_or(text.len(), |(place, _)| place);
    let sample = &text[..end];
    let best = DELIMITERS
        .into_iter()
        .rev()
        .filter(|&delimiter| {
            delimiter != BLANKS || !(has_blanks_within_cells(sample) || has_even_tabs(sample))
        })
        .filter(|&delimiter| ![b',', BLANKS].contains(&delimiter) || !has_commas_within_cells(sample))
        .max_by_key(|&delimiter| fitness(&to_grid(&tidy(sample, delimiter).0, delimiter)));
    split(text, best.unwrap_or(b','))
}

/// Blanks part the numbers of a geometry in well-known text or of an angle, or the words of an address, and no cells.
fn has_blanks_within_cells(sample: &str) -> bool {
    let opens_a_geometry = |before: &str| {
        let keyword = before.trim_end_matches([' ', 'Z', 'M']);
        ["POINT", "POLYGON", "SURFACE"].iter().any(|kind| keyword.ends_with(kind))
    };
    // A quote beside a comma or a semicolon shows that to be the delimiter.
    let has_quoted_cells = [",\"", "\",", ";\""].iter().any(|pair| sample.contains(pair));
    let has_angles = sample.contains('°') && sample.contains([',', ';', '\t']);
    has_quoted_cells
        || has_angles
        || sample
            .to_uppercase()
            .split_inclusive('(')
            .filter_map(|part| part.strip_suffix('('))
            .any(opens_a_geometry)
}

/// Then blanks are within cells, as in a figure with a flag.
fn has_even_tabs(sample: &str) -> bool {
    let mut tabs =
        sample.lines().filter(|line| !line.trim().is_empty()).map(|line| line.trim().matches('\t').count());
    tabs.next().is_some_and(|first| first > 1 && tabs.all(|count| count == first))
}

/// A header with no comma, whose tabs or semicolons every line repeats, may stand over cells like `46.5,-93.1`.
fn has_commas_within_cells(sample: &str) -> bool {
    let mut lines = sample.lines().filter(|line| !line.trim().is_empty());
    let Some(header) = lines.next().filter(|header| !header.contains(',')) else { return false };
    let is_repeated = |delimiter: char| {
        let count = header.trim().matches(delimiter).count();
        count > 0 && lines.clone().all(|line| line.matches(delimiter).count() == count)
    };
    sample.contains(',') && ['\t', ';'].into_iter().any(is_repeated)
}

fn split(text: &str, delimiter: u8) -> Result<Grid> {
    match tidy(text, delimiter) {
        (_, Some(line)) => Err(Error::new("a quote opens here and never closes").on_line(line)),
        (tidied, None) if delimiter == BLANKS => Ok(names::rejoined(to_grid(&tidied, delimiter))),
        (tidied, None) => Ok(to_grid(&tidied, delimiter)),
    }
}

/// A good delimiter leaves the digits inside numbers, and the rows equally long.
fn fitness(grid: &Grid) -> (usize, usize) {
    let mut digits = 0;
    let mut lengths = BTreeMap::new();
    for row in grid.plain_rows().filter(|row| row.len() > 1) {
        *lengths.entry(row.len()).or_insert(0) += 1;
    }
    let Some((&usual, &rows)) = lengths.iter().max_by_key(|(_, rows)| **rows) else { return (0, 0) };
    // Rows a cell longer or shorter count too: some formats mix two lengths. A title does not.
    for row in
        grid.plain_rows().filter(|row| row.len() > 1 && row.len().abs_diff(usual) <= 1 && row.numbers() > 0)
    {
        let in_numbers = row.cells().filter(|cell| is_measure(cell));
        digits += in_numbers.flat_map(str::bytes).filter(u8::is_ascii_digit).count();
    }
    (digits, rows)
}

/// Removes what the csv crate would misread: blanks before a quote, runs of blanks as the delimiter,
/// and quotes in comments. Also returns the line of a quote that is left open.
fn tidy(text: &str, delimiter: u8) -> (Vec<u8>, Option<usize>) {
    let mut tidied = Vec::with_capacity(text.len());
    let mut open_quote = None;
    for (number, line) in (1..).zip(text.split('\n')) {
        let start = line.trim_start();
        let is_comment = open_quote.is_none() && (start.starts_with("# ") || start.starts_with("//"));
        let mut at_cell_start = open_quote.is_none();
        let mut just_closed = false;
        for byte in line.bytes() {
            let is_blank = byte == b' ' || (byte == b'\t' && delimiter != b'\t');
            let reopens = std::mem::take(&mut just_closed);
            match byte {
                b'"' if is_comment => continue,
                b'"' if open_quote.is_some() => {
                    open_quote = None;
                    just_closed = true;
                }
                b'"' if at_cell_start || reopens => open_quote = Some(number),
                _ if open_quote.is_some() => {}
                _ if is_blank && at_cell_start => continue,
                _ if byte == delimiter || (is_blank && delimiter == BLANKS) => {
                    tidied.push(delimiter);
                    at_cell_start = true;
                    continue;
                }
                _ => {}
            }
            tidied.push(byte);
            at_cell_start = false;
        }
        if open_quote.is_none() && tidied.last() == Some(&BLANKS) {
            tidied.pop();
        }
        // The csv crate skips empty lines without counting them in a record's position.
        if open_quote.is_none() && tidied.last().is_none_or(|&byte| byte == b'\n') {
            tidied.push(delimiter);
        }
        tidied.push(b'\n');
    }
    (tidied, open_quote)
}

fn to_grid(tidied: &[u8], delimiter: u8) -> Grid {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(tidied);
    let mut grid = Grid::new("line");
    let mut record = csv::StringRecord::new();
    grid.spaced = delimiter == BLANKS;
    // Reading UTF-8 from memory with flexible lengths has no way to fail.
    while reader.read_record(&mut record).unwrap_or(false) {
        let line = record.position().map_or(0, csv::Position::line);
        grid.push(line as usize, record.iter().map(|cell| (without_text_guard(cell), false)));
    }
    grid
}

/// Spreadsheets are told to keep a code's zeros by `="007"`.
fn without_text_guard(cell: &str) -> &str {
    cell.strip_prefix("=\"")
        .and_then(|inner| inner.strip_suffix('"'))
        .filter(|inner| !inner.contains('"'))
        .unwrap_or(cell)
}
