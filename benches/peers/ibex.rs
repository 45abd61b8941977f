//! `ibexsolve`.

use std::path::Path;
use std::process::Command;

use crate::peer::{Outcome, Run};
use crate::process::{self, Exit, figures};
use crate::{Result, boxes};

pub fn solve(program: &Path, model: &Path, epsilon: f64, limit: f64) -> Result<Outcome> {
    let mut command = Command::new(program);
    command.args([
        format!("--eps-min={epsilon:e}"),
        format!("--timeout={limit}"),
    ]);
    command.args(["--sols", "--output=ibex.cov"]).arg(model);
    let output = match process::run(&mut command, limit)? {
        Exit::Finished(output) => output,
        Exit::Killed => return Ok(Outcome::Stopped),
        Exit::Crashed => return Ok(Outcome::Failed),
    };
    let Some(seconds) = figures(&output, "cpu time used").next() else {
        return Ok(Outcome::Failed);
    };
    let verdicts = ["solving successful", "infeasible problem", "done! but"];
    if !verdicts.iter().any(|verdict| output.contains(verdict)) {
        return Ok(Outcome::Stopped);
    }
    let is_present = |label| figures(&output, label).next().is_some();
    let solutions = output
        .lines()
        .filter(|line| line.starts_with(" solution n"));
    Ok(Outcome::Finished(Run {
        seconds,
        nodes: figures(&output, "number of cells").sum(),
        boxes: solutions.map(boxes::parse).collect(),
        is_proved: !is_present("number of unknown boxes")
            && !is_present("number of boundary boxes"),
    }))
}
