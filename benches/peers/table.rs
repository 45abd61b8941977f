//! Tab-separated tables with a header.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::str::FromStr;

use crate::Result;

/// Cells by the name of their column.
pub type Cells = HashMap<String, String>;

/// The rows, by their cell in the column `key`.
pub fn read(path: &Path, key: &str) -> Result<HashMap<String, Cells>> {
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<_> = lines.next().into_iter().flatten().collect();
    let keyed = lines.map(|line| {
        let cells: Cells = header.iter().cloned().zip(line).collect();
        let name = cells
            .get(key)
            .ok_or(format!("{} has no column `{key}`", path.display()))?;
        Ok((name.clone(), cells))
    });
    keyed.collect()
}

pub fn cell<T: FromStr>(row: &Cells, column: &str) -> Option<T> {
    row.get(column)?.parse().ok()
}

/// Blank for `None`.
pub fn show(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
