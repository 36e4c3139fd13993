//! The attributes that ArcGIS and Google My Maps write into a placemark's description, as HTML.

/// Longer text before a colon is a sentence, and no name.
const LONGEST_NAME: usize = 30;

/// The rows of two cells in its tables, or if there are none, its lines of the form `name: value` or `name = value`.
pub(super) fn attributes(html: &str) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    let mut lines = vec![String::new()];
    let mut cells: Vec<String> = Vec::new();
    for (index, piece) in html.split('<').enumerate() {
        let (tag, text) = if index == 0 { ("", piece) } else { piece.split_once('>').unwrap_or(("", piece)) };
        match tag.split_whitespace().next().unwrap_or_default().trim_end_matches('/').to_lowercase().as_str()
        {
            "tr" => cells.clear(),
            "td" | "th" => cells.push(String::new()),
            "/tr" => rows.extend(<[String; 2]>::try_from(std::mem::take(&mut cells))),
            "br" | "p" | "div" | "li" => lines.push(String::new()),
            _ => {}
        }
        let text = quick_xml::escape::unescape(text).unwrap_or(text.into());
        for part in cells.last_mut().into_iter().chain(lines.last_mut()) {
            *part += &text;
        }
    }
    if rows.is_empty() {
        let pairs = lines.iter().flat_map(|line| line.lines()).filter_map(|line| line.split_once([':', '=']));
        rows.extend(
            pairs
                .filter(|(name, _)| name.len() <= LONGEST_NAME)
                .map(|(name, value)| [name.into(), value.into()]),
        );
    }
    let trimmed = rows.into_iter().map(|[name, value]| (name.trim().to_owned(), value.trim().to_owned()));
    trimmed.filter(|(name, _)| !name.is_empty()).collect()
}
