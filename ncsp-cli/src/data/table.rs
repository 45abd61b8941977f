//! Finds the delimiter, the header and the rows of a file as a spreadsheet or a person saves it.

use std::cmp::Reverse;

use csv::{ReaderBuilder, StringRecord};

/// A fault of the file, in words that follow its name.
pub type Checked<T> = Result<T, String>;

/// A table of one column shows no delimiter. It gets the first, which is in no number.
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// The header is among this many rows: an instrument may write pages of settings above it.
pub const HEADER_ROWS: usize = 1000;

/// Labels of a row that a spreadsheet computed from those above it.
const SUMMARIES: [&str; 7] = [
    "total", "totals", "subtotal", "sum", "mean", "average", "median",
];

pub struct Table {
    pub delimiter: u8,
    pub header: StringRecord,
    pub rows: Vec<Row>,
}

pub struct Row {
    line: usize,
    cells: StringRecord,
}

pub fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).unwrap_or_default().trim()
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = StringRecord> {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    // With rows of any length, valid UTF-8 in memory gives no error.
    let records = builder.from_reader(text.as_bytes()).into_records();
    records.map_while(Result::ok)
}

/// The cells up to the last that holds anything.
fn width(record: &StringRecord) -> usize {
    record.len()
        - record
            .iter()
            .rev()
            .take_while(|it| it.trim().is_empty())
            .count()
}

impl Table {
    /// The header is the row with the most `matches`, and then the widest. `None` if no row has any.
    pub fn read(text: &str, matches: impl Fn(&StringRecord) -> usize) -> Checked<Option<Self>> {
        let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
            let first = records(text, delimiter).take(HEADER_ROWS).enumerate();
            first.map(move |(index, record)| (delimiter, index, record))
        });
        let best = candidates.min_by_key(|(_, _, it)| Reverse((matches(it), width(it))));
        let Some((delimiter, index, header)) = best.filter(|(_, _, it)| matches(it) > 0) else {
            return Ok(None);
        };
        let mut rows = Vec::new();
        let mut records = records(text, delimiter).skip(index + 1).peekable();
        while let Some(cells) = records.next() {
            // The reader's position is that of the empty lines before a row.
            let (line, byte) = cells.position().map_or((0, 0), |at| (at.line(), at.byte()));
            let empty_lines = text
                .as_bytes()
                .iter()
                .skip(byte as usize)
                .take_while(|&&it| it == b'\n');
            let line = line as usize + empty_lines.count();
            // The text ends with a line end, which only an open quote takes into a cell.
            if records.peek().is_none() && cells.as_slice().ends_with("\n") && !is_closed(text) {
                return Err(format!("line {line} opens a quote that is never closed"));
            }
            if width(&cells) > 0 && cells != header && !is_comment(&cells) {
                rows.push(Row { line, cells });
            }
        }
        Ok(Some(Self {
            delimiter,
            header,
            rows,
        }))
    }

    /// Refuses the rows that would be misread, given the columns that are `used`.
    pub fn check(&self, used: &[usize]) -> Checked<()> {
        if self.rows.is_empty() {
            return Err("it has no rows under its header".into());
        }
        let columns = width(&self.header);
        for row in &self.rows {
            let (line, cells) = (row.line, width(&row.cells));
            if cells > columns {
                return Err(format!(
                    "line {line} has {cells} cells, and the header has {columns}\nhelp: name every \
                     column; with decimal commas, separate the cells by semicolons"
                ));
            }
            if let Some(column) = (0..cells).find(|it| !used.contains(it))
                && let label = cell(row, column).trim_end_matches(':')
                && SUMMARIES.iter().any(|it| it.eq_ignore_ascii_case(label))
            {
                let fault =
                    "marks a summary of the other rows\nhelp: delete that row, or relabel it";
                return Err(self.blame(row, column, fault));
            }
        }
        Ok(())
    }

    /// The place and the text of a cell, and then `fault`.
    pub fn blame(&self, row: &Row, column: usize, fault: &str) -> String {
        let place = format!("line {}, column `{}`", row.line, self.header[column].trim());
        match cell(row, column) {
            "" => format!("{place}: the cell is empty\nhelp: fill it, or delete the row"),
            text => format!("{place}: `{:.40}` {fault}", text.replace('\n', " ")),
        }
    }
}

fn is_closed(text: &str) -> bool {
    text.trim_end().ends_with('"')
}

/// `#N/A`, `#DIV/0!` and `#12` are cells, and not comments.
fn is_comment(record: &StringRecord) -> bool {
    let rest = record[0].trim_start().strip_prefix('#');
    rest.is_some_and(|rest| match width(record) {
        1 => !rest.starts_with(|it: char| it.is_ascii_uppercase() || it == '#'),
        _ => rest.starts_with(' '),
    })
}
