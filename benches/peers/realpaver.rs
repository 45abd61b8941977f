//! `rp_solver`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::models::Model;
use crate::peer::{Outcome, Run};
use crate::process::{self, Exit, figures};
use crate::{Result, boxes};

/// RealPaver prints its times to the millisecond.
const SHORTEST: f64 = 0.0005;

pub const NO_RELAXATION: &str = "PROPAGATION_WITH_POLYTOPE_HULL=NO\n";

/// Bisection of the widest variable, and nothing but HC4 before, during or after the search.
pub const PLAIN: &str = "\
PROPAGATION_WITH_POLYTOPE_HULL=NO
PROPAGATION_WITH_ACID=NO
PROPAGATION_WITH_NEWTON=NO
SPLIT_SELECTION=LF
SPLIT_INTERVAL_POINT=0.5
CERTIFICATION=NO
SOLUTION_CLUSTER_GAP=-1
";

pub struct Settings<'a> {
    pub epsilon: f64,
    pub limit: f64,
    /// Stop at this many boxes, rather than at the end of the search.
    pub boxes: Option<usize>,
    /// Lines of a parameter file.
    pub parameters: &'a str,
}

pub fn solve(program: &Path, model: &Model, settings: &Settings) -> Result<Outcome> {
    let Settings {
        epsilon,
        limit,
        boxes: wanted,
        parameters,
    } = *settings;
    let most = i32::MAX as usize;
    let solutions = wanted.unwrap_or(most);
    let folder = process::scratch("run")?;
    let parameters = format!(
        "{parameters}VAR_ABS_TOL={epsilon:e}\nTIME_LIMIT={limit}\nSOLUTION_LIMIT={solutions}\n\
         NODE_LIMIT={most}\nDEPTH_LIMIT={most}\nTRACE=NO\nDISPLAY_REGION=VEC\nFLOAT_PRECISION=16\n"
    );
    fs::write(folder.join("parameters.txt"), parameters)?;
    fs::write(folder.join("model.rp"), model.realpaver_text()?)?;
    // RealPaver exits with success even when it fails, so an older report must not be left.
    let report = folder.join("model.sol");
    fs::write(&report, "")?;
    let mut command = Command::new(program);
    match process::run(command.args(["model.rp", "-p", "parameters.txt"]), limit)? {
        Exit::Finished(_) => Ok(read(&fs::read_to_string(report)?, wanted)),
        Exit::Killed => Ok(Outcome::Stopped),
        Exit::Crashed => Ok(Outcome::Failed),
    }
}

fn read(report: &str, wanted: Option<usize>) -> Outcome {
    let Some((report, _)) = report.split_once("--- INPUT PROBLEM") else {
        return Outcome::Failed;
    };
    let next_lines = report.lines().skip(1);
    let solutions = report
        .lines()
        .zip(next_lines)
        .filter(|(line, _)| line.starts_with("SOLUTION"));
    let boxes: Vec<_> = solutions.map(|(_, line)| boxes::parse(line)).collect();
    let is_partial = report.lines().any(|line| line.ends_with(" partial"));
    if is_partial && wanted != Some(boxes.len()) {
        return Outcome::Stopped;
    }
    Outcome::Finished(Run {
        // Preprocessing, then the search.
        seconds: figures(report, "Elapsed time").sum::<f64>().max(SHORTEST),
        nodes: figures(report, "Number of nodes").sum(),
        boxes,
        is_proved: !report.contains("[unvalidated]"),
    })
}
