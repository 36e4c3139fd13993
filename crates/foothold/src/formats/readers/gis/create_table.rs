//! An SQLite table's columns, from the `CREATE TABLE` statement, which is all that the file says of them.

/// SQLite's own limit.
const MOST_COLUMNS: usize = 2_000;
/// What starts a definition that is no column.
const CONSTRAINTS: [&str; 5] = ["constraint", "primary", "unique", "check", "foreign"];

/// A word, a quoted name or a sign, with how many brackets it stands in.
struct Token {
    text: String,
    is_quoted: bool,
    depth: usize,
}

impl Token {
    fn is(&self, word: &str) -> bool {
        !self.is_quoted && self.text.eq_ignore_ascii_case(word)
    }
}

/// What ends a column's default value.
const AFTER_DEFAULT: [&str; 8] =
    ["not", "check", "unique", "collate", "references", "constraint", "primary", "null"];

pub(super) struct StoredColumns {
    /// The columns that a row has a place for, in order.
    pub names: Vec<String>,
    /// What each has in the rows from before it was added.
    pub defaults: Vec<String>,
    /// The one that may be the row's key.
    pub key: Option<usize>,
}

pub(super) fn stored_columns(statement: &str) -> StoredColumns {
    let tokens = tokens(statement);
    let definitions = tokens.split(|token| token.depth == 1 && token.is(","));
    let (constraints, mut columns): (Vec<&[Token]>, Vec<&[Token]>) = definitions
        .filter(|definition| !definition.is_empty())
        .take(MOST_COLUMNS)
        .partition(|definition| CONSTRAINTS.iter().any(|word| definition[0].is(word)));
    // A generated column is worked out when it is read, unless it is said to be stored.
    columns.retain(|column| !says(column, "as") || says(column, "stored"));
    let primary = constraints.iter().find(|constraint| says(constraint, "primary"));
    let named_key = primary.and_then(|constraint| constraint.iter().find(|token| token.depth == 2));
    let is_key = |column: &&[Token]| {
        let is_named = named_key.is_some_and(|name| name.text.eq_ignore_ascii_case(&column[0].text));
        column.get(1).is_some_and(|kind| kind.is("integer")) && (is_named || says(column, "primary"))
    };
    StoredColumns {
        names: columns.iter().map(|column| column[0].text.clone()).collect(),
        defaults: columns.iter().map(|column| default_of(column)).collect(),
        key: columns.iter().position(is_key),
    }
}

/// A column that is added later can only have a constant for its default.
fn default_of(definition: &[Token]) -> String {
    let after =
        definition.iter().skip(1).skip_while(|token| !(token.depth == 1 && token.is("default"))).skip(1);
    let value = after.take_while(|token| !AFTER_DEFAULT.iter().any(|word| token.is(word)));
    value
        .map(|token| {
            if token.is("true") {
                "1"
            } else if token.is("false") {
                "0"
            } else {
                &token.text
            }
        })
        .collect()
}

fn says(definition: &[Token], keyword: &str) -> bool {
    definition.iter().any(|token| token.depth == 1 && token.is(keyword))
}

/// What stands in the outermost brackets, without comments.
fn tokens(mut rest: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut depth = 0usize;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        depth = if first == ')' { depth.saturating_sub(1) } else { depth + usize::from(first == '(') };
        let (text, is_quoted);
        (text, is_quoted, rest) = match first {
            '"' | '\'' | '`' | '[' => quoted(after, if first == '[' { ']' } else { first }),
            '-' if after.starts_with('-') => skipped(after, "\n"),
            '/' if after.starts_with('*') => skipped(&after[1..], "*/"),
            '(' | ')' | ' ' | '\t' | '\r' | '\n' => (String::new(), false, after),
            _ if is_in_word(first) => word(rest),
            _ => (first.to_string(), false, after),
        };
        if depth > 0 && (is_quoted || !text.is_empty()) {
            tokens.push(Token { text, is_quoted, depth });
        }
    }
    tokens
}

/// A token's text, whether it was quoted, and what follows it.
type Taken<'a> = (String, bool, &'a str);

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$' || !c.is_ascii()
}

fn word(text: &str) -> Taken<'_> {
    let (word, rest) = text.split_at(text.find(|c| !is_in_word(c)).unwrap_or(text.len()));
    (word.to_owned(), false, rest)
}

fn skipped<'a>(text: &'a str, until: &str) -> Taken<'a> {
    (String::new(), false, text.split_once(until).map_or("", |(_, rest)| rest))
}

/// A quote within a name is doubled.
fn quoted(mut rest: &str, closing: char) -> Taken<'_> {
    let mut name = String::new();
    loop {
        let (part, after) = rest.split_once(closing).unwrap_or((rest, ""));
        name += part;
        let Some(after) = after.strip_prefix(closing) else { return (name, true, after) };
        name.push(closing);
        rest = after;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn defaults_are_read() {
        let found = super::stored_columns(
            "CREATE TABLE t (a REAL DEFAULT -1.5 NOT NULL, b DEFAULT 'it''s', c DEFAULT (7), d DEFAULT NULL, e)",
        );
        assert_eq!(found.defaults, ["-1.5", "it's", "7", "", ""]);
    }

    #[test]
    fn only_stored_columns_count() {
        for (definitions, columns, key) in [
            ("fid INTEGER PRIMARY KEY, geom POINT, pop DECIMAL(9, 2)", "fid|geom|pop", Some(0)),
            ("\"check\" TEXT, [a, b] INT, \"5\"\" tall\", Größe", "check|a, b|5\" tall|Größe", None),
            ("a, -- the name, as it's signed\n b /* one, two) */, c DEFAULT ','", "a|b|c", None),
            ("geom, \"id\" INTEGER, CONSTRAINT pk PRIMARY KEY(\"ID\" AUTOINCREMENT)", "geom|id", Some(1)),
            (
                "a, b AS (2 * a), c INT GENERATED ALWAYS AS (a) STORED, d CHECK (CAST(d AS INT))",
                "a|c|d",
                None,
            ),
        ] {
            let found = super::stored_columns(&format!("CREATE TABLE \"a (b)\" ({definitions})"));
            assert_eq!((found.names.join("|").as_str(), found.key), (columns, key), "{definitions}");
        }
    }
}
