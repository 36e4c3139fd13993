//! Columns that say that a store has closed, or that a candidate is a store already. Both need the user's word.

use super::field::{Field, has_any, is_listed, words};
use super::rows::Table;
use crate::error::{Error, Result, counted, excerpt};
use crate::formats::note::Note;
use crate::formats::text::{Row, count, is_blank, minutes};
use crate::model::Role;
use crate::remedy::{ReadOption, Remedy};

const NOT_TRADING: &str = "closed shut inactive defunct ceased terminated demolished disused abandoned dissolved former \
    planned proposed coming construction geschlossen cerrado cerrada fermé fermée chiuso fechado fechada gesloten";
const TRADING_ALREADY: &str = "existing exists competitor rival bestand bestehend existente existant";
/// These say so only beside a value that says "candidate", as open land is no store.
const PERHAPS_TRADING: &str = "open opened current active operating operational trading built store";
const CANDIDATE: &str = "candidate candidates potential proposed planned new prospect prospective possible";
const CUSTOMER: &str = "customer customers demand client";
/// A heading made of these alone has "no" for a store that has closed.
const OPEN_HEADING: &str =
    "is open active operating operational trading existing exists status flag store currently still";
/// A heading with one of these has "yes", or a date, for a store that has closed.
const CLOSED_HEADING: &str =
    "closed close closing closure end ended ceased until termination inactive disused";
/// A heading with one of these is about something else that closes or ends.
const OTHER_HEADING: &str = "hours hour times lease day holiday holidays weekend monday tuesday wednesday thursday friday saturday \
    sunday mon tue wed thu fri sat sun pharmacy cafe fuel address street road city town name";
/// A status is a few words, such as "closed for good", and no sentence.
const LONGEST_STATUS: usize = 4;
/// A date from this year on stands for "never".
const NEVER: usize = 2099;

/// What a row's status says that its place is.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Standing {
    AsListed,
    Closed,
    Is(Role),
}

fn yes_or_no(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "yes" | "y" | "true" | "t" | "1" | "1.0" | "ja" => Some(true),
        "no" | "n" | "false" | "f" | "0" | "0.0" | "nein" => Some(false),
        _ => None,
    }
}

fn is_a_real_date(cell: &str) -> bool {
    let is_a_year = |digits: &str| {
        let year = if matches!(digits.len(), 4 | 8) { count(&digits[..4]) } else { None };
        year.is_some_and(|year| (1901..NEVER).contains(&year))
    };
    let is_short_date = cell.len() <= "31/12/19".len() && cell.matches(['/', '.']).count() == 2;
    minutes(cell).is_none() && (is_short_date || cell.split(|c: char| !c.is_ascii_digit()).any(is_a_year))
}

/// A column, with what its heading and its values show of how it speaks.
pub(in crate::formats) struct StatusColumn {
    column: usize,
    yes_is_open: bool,
    yes_is_closed: bool,
    names_candidates: bool,
    names_customers: bool,
}

impl StatusColumn {
    fn new(table: &Table, column: usize) -> Self {
        let heading = words(&table.headings[column]);
        let is_all_of = |list: &str| heading.iter().all(|word| is_listed(word, list));
        let names =
            |list: &str| table.cells(column).any(|cell| !is_blank(cell) && has_any(&words(cell), list));
        Self {
            column,
            yes_is_open: is_all_of(OPEN_HEADING)
                && has_any(&heading, "open active operating operational trading existing exists"),
            yes_is_closed: has_any(&heading, CLOSED_HEADING),
            names_candidates: names(CANDIDATE),
            names_customers: names(CUSTOMER),
        }
    }

    /// `role` is what the row would be without its status.
    pub fn standing(&self, row: Row, role: Role) -> Standing {
        let cell = row.cell(self.column);
        let said = words(cell);
        let says = |list: &str| said.len() <= LONGEST_STATUS && has_any(&said, list);
        let answer = yes_or_no(cell);
        let is_closed = says(NOT_TRADING)
            || (self.yes_is_open && answer == Some(false))
            || (self.yes_is_closed && (answer == Some(true) || is_a_real_date(cell)));
        let is_trading = says(TRADING_ALREADY)
            || (self.names_candidates && says(PERHAPS_TRADING) && !says(CANDIDATE))
            || (self.yes_is_open && answer == Some(true));
        let is_mixed_table = role == Role::Both && self.names_candidates;
        match role {
            _ if role.is_store() && is_closed => Standing::Closed,
            _ if (role == Role::Site || is_mixed_table) && is_trading => Standing::Is(Role::Follower),
            _ if is_mixed_table && self.names_customers && says(CUSTOMER) => Standing::Is(Role::Customer),
            _ if is_mixed_table && self.names_customers && says(CANDIDATE) => Standing::Is(Role::Site),
            _ => Standing::AsListed,
        }
    }
}

impl<'a> Table<'a> {
    /// The column that the user has named as the status.
    pub fn status(&self) -> Option<StatusColumn> {
        self.fields.get(&Field::Status).map(|&column| StatusColumn::new(self, column))
    }

    /// Refuses a table whose unused columns say that some rows are not what their file takes them for.
    pub fn ask_about_status(&mut self, role: impl Fn(&Self, Row<'a>) -> Role) -> Result<()> {
        if self.has(&[Field::Status])
            || self.columns.denies(Field::Status)
            || self.rows.iter().all(|&row| role(self, row) == Role::Customer)
        {
            return Ok(());
        }
        let is_telling = |&column: &usize| !has_any(&words(&self.headings[column]), OTHER_HEADING);
        for column in self.spare_columns().filter(is_telling).collect::<Vec<_>>() {
            let status = StatusColumn::new(self, column);
            let standing = |row: &Row<'a>| status.standing(*row, role(self, *row));
            let is_odd =
                |row: &&Row<'a>| matches!(standing(row), Standing::Closed | Standing::Is(Role::Follower));
            let odd: Vec<&Row> = self.rows.iter().filter(is_odd).collect();
            let Some(&&first) = odd.first() else { continue };
            let is_closed = standing(&first) == Standing::Closed;
            // Existing buildings may all be on offer, and a date in every row is of a contract.
            if odd.len() == self.rows.len() && (!is_closed || status.yes_is_closed) {
                continue;
            }
            let doubt = self.doubt_about_status(first, column, odd.len(), is_closed);
            if !self.selecting.contains(&column) {
                return Err(doubt);
            }
            self.notes.push(Note::warning(doubt.message()));
        }
        Ok(())
    }

    fn doubt_about_status(&self, first: Row, column: usize, rows: usize, is_closed: bool) -> Error {
        let (subject, claim, heed, ignore) = if is_closed {
            ("store", "not be open", "Leave out those that are not open", "Count them all as open")
        } else {
            ("candidate", "be open already", "Count those as open stores", "Keep them all as candidates")
        };
        let cause =
            format!("\"{}\" says that {} may {claim}", excerpt(first.cell(column)), counted(rows, subject));
        let remedies = [
            Remedy::new(heed, ReadOption::Columns, format!("status={}", self.reference(column))),
            Remedy::new(ignore, ReadOption::Columns, "status=-"),
        ];
        self.blame(first, column, Error::new(cause).offer(remedies))
    }
}
