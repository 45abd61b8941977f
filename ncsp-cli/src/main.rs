//! The `ncsp` command. Each of its `commands` reads a `model`, applies the `settings`, runs under a
//! `monitor`, and hands its result to `output` and `checkpoint`.

mod checkpoint;
mod commands;
mod data;
mod exit;
mod files;
mod message;
mod model;
mod monitor;
mod mpi;
mod output;
mod params;
mod settings;
mod units;

use std::process::ExitCode;

use clap::Parser;

use commands::{check::Check, optimize::Optimize, sample::Sample, solve::Solve, trace::Trace};

const EPILOGUE: &str = "\
Example:
  echo 'var x, y in [-2, 2]; x^2 + y^2 == 1; y == x^2;' > crossing.ncsp
  ncsp solve crossing.ncsp

Exit codes:
    0  complete, which includes a proof that there is no solution
    1  a result could not be written
    2  bad input
    3  stopped by a limit; what is known was printed
  130  interrupted; what is known was printed";

/// Solves nonlinear constraints over the reals, and loses no solution.
#[derive(Parser)]
#[command(name = "ncsp", version, after_help = EPILOGUE)]
enum Command {
    /// Cover every solution with boxes: all roots, a region, or a proof that there is none
    Solve(Solve),
    /// Find solutions that are spread over a set too large to cover
    Sample(Sample),
    /// Enclose the global optimum of a model that has `minimize` or `maximize`
    #[command(visible_alias = "optimise")]
    Optimize(Optimize),
    /// Follow every curve of a model with one more variable than equations
    Trace(Trace),
    /// Read a model, report its mistakes and describe it
    Check(Check),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Solve(solve) => solve.run(),
        Command::Sample(sample) => sample.run(),
        Command::Optimize(optimize) => optimize.run(),
        Command::Trace(trace) => trace.run(),
        Command::Check(check) => check.run(),
    };
    result.unwrap_or_else(exit::Failure::report).into()
}
