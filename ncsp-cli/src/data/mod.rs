//! `--data FILE.csv`: fills array params from the columns of the same name.

mod columns;
mod number;
mod table;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ncsp::Loaded;

use crate::exit::{Failure, Result};
use columns::{Source, Wanted};
pub use number::Mark;
use number::Notation;
use table::{Checked, Table};

/// Millions of rows, where a solve over a hundred thousand already takes minutes.
const MOST_MEGABYTES: u64 = 256;

/// Sets the params that the file has columns for, and returns their names.
pub fn fill(model: &mut Loaded, path: &Path, mark: Option<Mark>) -> Result<Vec<String>> {
    let mut fill = || {
        let wanted = Wanted::all(model)?;
        let text = text(path)?;
        let table = Table::read(&text, columns::matches(&wanted))?;
        let table = table.ok_or_else(|| columns::none_found(&wanted, &text))?;
        let found = columns::find(&wanted, &table.header)?;
        let sources = || found.iter().flat_map(|(_, sources)| sources);
        let used: Vec<_> = sources().flat_map(Source::columns).collect();
        table.check(&used)?;
        let notation = Notation::of(&table, &used, mark)?;
        for (param, sources) in &found {
            param.check_rows(table.rows.len())?;
            let values = values(&table, sources, &notation)?;
            model
                .set(&param.name, values)
                .map_err(|it| it.to_string())?;
        }
        Ok(found.iter().map(|(param, _)| param.name.clone()).collect())
    };
    fill().map_err(|fault: String| Failure::input(format_args!("{}: {fault}", path.display())))
}

fn text(path: &Path) -> Checked<String> {
    let too_large = format!("it is larger than {MOST_MEGABYTES} MiB");
    let (mut bytes, most) = (Vec::new(), MOST_MEGABYTES << 20);
    let file = File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|it| it.len() > most) {
        return Err(too_large);
    }
    let read = file.take(most + 1).read_to_end(&mut bytes);
    match (read.map_err(|error| error.to_string())?, &bytes[..]) {
        (size, _) if size as u64 > most => Err(too_large),
        (_, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..]) => {
            Err("it is a workbook or an archive\nhelp: save the sheet as CSV".into())
        }
        _ => Ok(ncsp_lang::load::decode(&bytes) + "\n"),
    }
}

/// The scalars of one param, row by row, as the library reads them.
fn values(table: &Table, sources: &[Source], notation: &Notation) -> Checked<Vec<String>> {
    let mut values = Vec::with_capacity(table.rows.len() * sources.len());
    for row in &table.rows {
        let number = |column| {
            let number = notation.read(table::cell(row, column));
            number.map_err(|fault| table.blame(row, column, &fault))
        };
        for source in sources {
            values.push(match *source {
                Source::Range(column) if table::cell(row, column).starts_with('[') => {
                    table::cell(row, column).to_owned()
                }
                Source::Number(column) | Source::Range(column) => number(column)?,
                Source::Bounds(lower, upper) => {
                    let (inf, sup) = (number(lower)?, number(upper)?);
                    if inf.parse::<f64>().ok() > sup.parse().ok() {
                        return Err(table.blame(row, lower, "is above its upper bound"));
                    }
                    format!("[{inf}, {sup}]")
                }
            });
        }
    }
    Ok(values)
}
