//! Which column feeds which param.

use std::collections::{HashMap, HashSet};

use csv::StringRecord;
use ncsp::Loaded;

use super::table::{Checked, HEADER_ROWS};
use crate::message;

/// An array param, whose first index counts the rows.
pub struct Wanted {
    pub name: String,
    /// `None` for a slice.
    rows: Option<usize>,
    /// The scalars of one row: `t`, or `p[0]` and `p[1]`.
    scalars: Vec<String>,
    is_interval: bool,
}

/// Where one scalar of each row comes from.
pub enum Source {
    Number(usize),
    /// A number, or a range such as `[0.1, 0.3]`.
    Range(usize),
    Bounds(usize, usize),
}

impl Source {
    pub fn columns(&self) -> impl Iterator<Item = usize> + use<> {
        let (first, second) = match *self {
            Self::Number(column) | Self::Range(column) => (column, None),
            Self::Bounds(lower, upper) => (lower, Some(upper)),
        };
        [first].into_iter().chain(second)
    }
}

impl Wanted {
    pub fn all(model: &Loaded) -> Checked<Vec<Self>> {
        let wanted = model.params().filter_map(|param| {
            let (rows, sizes) = match param.is_slice() {
                true => (None, param.dims()),
                false => (Some(*param.dims().first()?), &param.dims()[1..]),
            };
            let name = param.name().to_owned();
            let scalars = sizes.iter().fold(vec![name.clone()], |outer, &size| {
                let indexed = |name| (0..size).map(move |index| format!("{name}[{index}]"));
                outer.iter().flat_map(indexed).collect()
            });
            let is_interval = param.is_interval();
            Some(Self {
                name,
                rows,
                scalars,
                is_interval,
            })
        });
        let wanted: Vec<_> = wanted.collect();
        match wanted.is_empty() {
            true => Err("the model has no param that takes a column\n\
                         help: declare one as `param t: [f64];`"
                .into()),
            false => Ok(wanted),
        }
    }

    pub fn check_rows(&self, found: usize) -> Checked<()> {
        match self.rows {
            Some(rows) if rows != found => Err(format!(
                "it has {}, and the param `{}` takes {rows}\n\
                 help: a slice such as `[f64]` takes any number",
                message::count(found, "row"),
                self.name
            )),
            _ => Ok(()),
        }
    }

    fn headings(&self) -> impl Iterator<Item = String> {
        let endings = &["", ".inf", ".sup"][..if self.is_interval { 3 } else { 1 }];
        let scalars = self.scalars.iter();
        scalars.flat_map(move |name| endings.iter().map(move |end| format!("{name}{end}")))
    }
}

/// A heading without its comment sign, quotes and unit: `t` for `# "t (s)"`.
fn bare(heading: &str) -> &str {
    let heading = heading
        .trim_start_matches(['#', ' '])
        .trim()
        .trim_matches(['"', '\'']);
    let without_unit = [('(', ')'), ('[', ']')]
        .into_iter()
        .find_map(|(open, close)| {
            let (name, unit) = heading.strip_suffix(close)?.rsplit_once(open)?;
            let is_index = unit.parse::<usize>().is_ok();
            (!is_index).then_some(name.trim_end())
        });
    without_unit.unwrap_or(heading)
}

/// What two spellings of one heading have in common.
fn loose(heading: &str) -> String {
    bare(heading).to_lowercase().replace([' ', '-', '.'], "_")
}

/// How many cells of a row could head a column that is wanted.
pub fn matches(wanted: &[Wanted]) -> impl Fn(&StringRecord) -> usize {
    let headings = wanted.iter().flat_map(Wanted::headings);
    let headings: HashSet<_> = headings.map(|it| loose(&it)).collect();
    move |row| {
        row.iter()
            .filter(|it| headings.contains(&loose(it)))
            .count()
    }
}

pub fn none_found(wanted: &[Wanted], text: &str) -> String {
    let Some(first) = text.lines().find(|line| !line.trim().is_empty()) else {
        return "it is empty".into();
    };
    format!(
        "no column is named after a param\nnote: the file begins `{first:.60}`\n\
         help: one of its first {HEADER_ROWS} rows must name some of {}, with commas, semicolons \
         or tabs between the cells",
        message::names(wanted.iter().flat_map(|it| &it.scalars))
    )
}

/// The params that have columns, each with the source of every scalar in a row.
pub fn find<'a>(
    wanted: &'a [Wanted],
    header: &StringRecord,
) -> Checked<Vec<(&'a Wanted, Vec<Source>)>> {
    let all: Vec<_> = wanted.iter().flat_map(Wanted::headings).collect();
    let mut columns = HashMap::new();
    for (column, cell) in header.iter().enumerate() {
        // An exact spelling wins, so that `t` and `T` can be two params, or a param and a note.
        let is_spelt = |heading: &String| header.iter().any(|it| bare(it) == heading);
        let exact = all.iter().find(|it| *it == bare(cell));
        let key = loose(cell);
        let mut alike = all.iter().filter(|it| loose(it) == key && !is_spelt(it));
        let Some(heading) = exact.or_else(|| alike.next()) else {
            continue;
        };
        if exact.is_none()
            && let Some(other) = alike.next()
        {
            return Err(format!(
                "the column `{cell}` could be `{heading}` or `{other}`"
            ));
        }
        if let Some(earlier) = columns.insert(heading.as_str(), column) {
            let (first, second) = (earlier + 1, column + 1);
            return Err(format!(
                "columns {first} and {second} are both named `{heading}`"
            ));
        }
    }
    let is_present = |param: &&Wanted| param.headings().any(|it| columns.contains_key(&*it));
    let sources = wanted.iter().filter(is_present).map(|param| {
        let sources = param.scalars.iter().map(|name| {
            let column = |end| columns.get(&*format!("{name}{end}")).copied();
            match ["", ".inf", ".sup"].map(column) {
                [_, Some(lower), Some(upper)] => Ok(Source::Bounds(lower, upper)),
                [Some(column), None, None] if param.is_interval => Ok(Source::Range(column)),
                [Some(column), None, None] => Ok(Source::Number(column)),
                [_, None, None] => Err(format!("it has no column `{name}`")),
                _ => Err(format!(
                    "it has only one of the columns `{name}.inf` and `{name}.sup`"
                )),
            }
        });
        Ok((param, sources.collect::<Checked<_>>()?))
    });
    sources.collect()
}
