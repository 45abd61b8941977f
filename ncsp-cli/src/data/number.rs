//! Numbers as they are written in different countries. They stay text, and so stay exact.

use clap::ValueEnum;

use super::table::{Checked, Table, cell};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    /// The decimal mark, and the one that is then free to group thousands.
    fn characters(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    /// The number as the library reads it, if `text` is one with this mark.
    fn read(self, text: &str) -> Option<String> {
        let (mark, other) = self.characters();
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let sign = if text.starts_with('-') { "-" } else { "" };
        if ["inf", "infinity", "∞"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(unsigned))
        {
            return Some(format!("{sign}inf"));
        }
        let (whole, rest) =
            unsigned.split_at(unsigned.find([mark, 'e', 'E']).unwrap_or(unsigned.len()));
        let mut number = sign.to_owned();
        let is_separator = |it| it == other || " '’\u{2009}".contains(it);
        let is_grouped = whole.contains(is_separator);
        for (index, group) in whole.split(is_separator).enumerate() {
            let fits = match index {
                0 => !is_grouped || (1..=3).contains(&group.len()) && !group.starts_with('0'),
                _ => group.len() == 3 && !rest.contains(['e', 'E']),
            };
            if !fits || !group.bytes().all(|it| it.is_ascii_digit()) {
                return None;
            }
            number += group;
        }
        if rest.contains(other) {
            return None;
        }
        number += &rest.replace(mark, ".");
        number.parse::<f64>().is_ok().then_some(number)
    }
}

/// How one file writes its numbers.
pub struct Notation {
    mark: Mark,
    /// Why it is that mark.
    reason: String,
}

impl Notation {
    /// `1,234` is a number with either mark. Any cell that is one with a single mark settles it.
    pub fn of(table: &Table, used: &[usize], given: Option<Mark>) -> Checked<Self> {
        let settled = |mark, reason| Ok(Self { mark, reason });
        if let Some(mark) = given {
            return settled(mark, "`--decimal-mark` says".into());
        }
        // Spreadsheets turn to semicolons where the comma is the decimal mark.
        let usual = if table.delimiter == b';' {
            Mark::Comma
        } else {
            Mark::Point
        };
        let mut doubt = None;
        for (row, &column) in table
            .rows
            .iter()
            .flat_map(|row| used.iter().map(move |it| (row, it)))
        {
            let text = cell(row, column);
            let reason = || table.blame(row, column, "shows");
            match [Mark::Point, Mark::Comma].map(|mark| mark.read(text)) {
                [Some(_), None] => return settled(Mark::Point, reason()),
                [None, Some(_)] => return settled(Mark::Comma, reason()),
                [Some(_), Some(_)] if text.contains(usual.characters().1) => {
                    doubt = doubt.or(Some((row, column)));
                }
                _ => {}
            }
        }
        let fault = "has decimals or thousands, and no other number tells which\n\
                     help: add `--decimal-mark point` or `--decimal-mark comma`";
        match doubt {
            Some((row, column)) => Err(table.blame(row, column, fault)),
            None => settled(usual, "the delimiter suggests".into()),
        }
    }

    /// Fails with words that follow the cell's text.
    pub fn read(&self, text: &str) -> Checked<String> {
        self.mark.read(text).ok_or_else(|| {
            match [Mark::Point, Mark::Comma]
                .iter()
                .any(|it| it.read(text).is_some())
            {
                true => format!(
                    "has the wrong decimal mark\nnote: this file's is `{}`, as {}",
                    self.mark.characters().0,
                    self.reason
                ),
                false => "is no number\nhelp: under the header, a cell holds one number with no \
                          unit, and a line of notes starts with `# `"
                    .into(),
            }
        })
    }
}
