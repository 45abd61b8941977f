//! The peers' configurations, run against each other on one model.

use std::fs;
use std::path::{Path, PathBuf};

use crate::models::Model;
use crate::peer::{self, Outcome};
use crate::realpaver::{self, NO_RELAXATION, Settings};
use crate::table::{self, Cells};
use crate::{Result, boxes, ibex, process, translate};

pub const EPSILON: f64 = 1e-8;

pub struct Configuration {
    /// In the table's header.
    pub name: &'static str,
    program: &'static str,
    /// RealPaver's parameters. `None` for IBEX.
    parameters: Option<&'static str>,
}

pub const CONFIGURATIONS: [Configuration; 4] = [
    Configuration {
        name: "ibex_nolp",
        program: "ibexsolve-nolp",
        parameters: None,
    },
    Configuration {
        name: "ibex",
        program: "ibexsolve",
        parameters: None,
    },
    Configuration {
        name: "rp_nolp",
        program: "rp_solver",
        parameters: Some(NO_RELAXATION),
    },
    Configuration {
        name: "rp",
        program: "rp_solver",
        parameters: Some(""),
    },
];

/// What one configuration made of one model.
#[derive(Default)]
pub struct Entry {
    /// Seconds, `>` and the limit at which it was stopped, `failed`, or blank if it was not run.
    pub time: String,
    /// Distinct roots, if no box was left unproved.
    pub roots: Option<usize>,
}

pub type Entries = [Entry; CONFIGURATIONS.len()];

/// The entries in a row of an earlier table.
pub fn entries(row: &Cells) -> Entries {
    CONFIGURATIONS.map(|Configuration { name, .. }| Entry {
        time: table::cell(row, &format!("{name}_seconds")).unwrap_or_default(),
        roots: table::cell(row, &format!("{name}_roots")),
    })
}

pub fn best(entries: &Entries) -> Option<f64> {
    entries
        .iter()
        .filter_map(|entry| entry.time.parse().ok())
        .reduce(f64::min)
}

/// Where a peer is. Says so if it is missing.
pub fn locate(program: &str) -> Option<PathBuf> {
    let path = process::find_on_path(program);
    if path.is_none() {
        println!("`{program}` is not on PATH, and is left out");
    }
    path
}

pub struct Race {
    programs: Vec<Option<PathBuf>>,
}

impl Race {
    pub fn new() -> Self {
        let mut programs = Vec::new();
        for kin in CONFIGURATIONS.chunk_by(|a, b| a.program == b.program) {
            programs.extend(vec![locate(kin[0].program); kin.len()]);
        }
        Self { programs }
    }

    /// Only the best time counts, so none runs for much longer than the best so far. A first heat
    /// with a short limit spares the wait for a slow configuration that comes before a fast one.
    pub fn run(&self, model: &Model, limit: f64) -> Result<Entries> {
        let minibex = minibex_file(model)?;
        let short = model
            .peer_seconds
            .map_or(0.5, |seconds| 3.0 * seconds + 0.1);
        if short < limit / 2.0 {
            let entries = self.heat(model, minibex.as_deref(), short)?;
            if best(&entries).is_some() {
                return Ok(entries);
            }
        }
        self.heat(model, minibex.as_deref(), limit)
    }

    fn heat(&self, model: &Model, minibex: Option<&Path>, most: f64) -> Result<Entries> {
        let mut entries = Entries::default();
        for (k, configuration) in CONFIGURATIONS.iter().enumerate() {
            let limit = best(&entries).map_or(most, |best| most.min(1.2 * best + 0.02));
            let outcome = match (&self.programs[k], configuration.parameters, minibex) {
                (Some(program), None, Some(file)) => {
                    peer::median(|| ibex::solve(program, file, EPSILON, limit))?
                }
                (Some(program), Some(parameters), _) if model.is_realpaver() => {
                    let settings = Settings {
                        epsilon: EPSILON,
                        limit,
                        boxes: None,
                        parameters,
                    };
                    peer::median(|| realpaver::solve(program, model, &settings))?
                }
                _ => continue,
            };
            entries[k].time = match outcome {
                Outcome::Finished(run) if run.seconds <= most => {
                    entries[k].roots = run.is_proved.then(|| boxes::count_distinct(&run.boxes));
                    format!("{:.6}", run.seconds)
                }
                Outcome::Failed => "failed".into(),
                _ => format!(">{limit:.3}"),
            };
        }
        Ok(entries)
    }
}

fn minibex_file(model: &Model) -> Result<Option<PathBuf>> {
    if !model.is_realpaver() {
        return Ok(Some(model.path.clone()));
    }
    let Some(text) = translate::to_minibex(&model.realpaver_text()?) else {
        return Ok(None);
    };
    let path = process::scratch("run")?.join("model.mbx");
    fs::write(&path, text)?;
    Ok(Some(path))
}
