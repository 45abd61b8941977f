//! Running a solver in the scratch folder, under a deadline.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::Result;

/// Seconds past a solver's own limit, for it to read its input and write its output.
const GRACE: f64 = 30.0;

pub enum Exit {
    /// With its standard output.
    Finished(String),
    Crashed,
    Killed,
}

/// A folder under `target/`. Two benchmarks would read each other's output there, so the first one
/// holds a lock until it ends.
pub fn scratch(name: &str) -> Result<PathBuf> {
    static LOCK: OnceLock<File> = OnceLock::new();
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    let folder = root.join(name);
    fs::create_dir_all(&folder)?;
    if LOCK.get().is_none() {
        let file = File::create(root.join("lock"))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(format!("another benchmark is using {}", root.display()).into());
        }
        LOCK.get_or_init(|| file);
    }
    Ok(folder)
}

pub fn find_on_path(program: &str) -> Option<PathBuf> {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    let path = env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(&file))
        .find(|path| path.is_file())?;
    std::path::absolute(path).ok()
}

/// `limit` is the time limit that the solver was given.
pub fn run(command: &mut Command, limit: f64) -> Result<Exit> {
    let folder = scratch("run")?;
    let output = folder.join("stdout");
    let mut child = command
        .current_dir(&folder)
        .stdin(Stdio::null())
        .stdout(File::create(&output)?)
        .stderr(File::create(folder.join("stderr"))?)
        .spawn()?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed().as_secs_f64() > limit + GRACE {
            child.kill()?;
            child.wait()?;
            return Ok(Exit::Killed);
        }
        thread::sleep(Duration::from_millis(10));
    };
    if !status.success() {
        return Ok(Exit::Crashed);
    }
    Ok(Exit::Finished(
        String::from_utf8_lossy(&fs::read(output)?).into_owned(),
    ))
}

/// The numbers that follow `label`, one for each line that starts with it.
pub fn figures<'a>(output: &'a str, label: &'a str) -> impl Iterator<Item = f64> + 'a {
    output.lines().filter_map(move |line| {
        let rest = line.trim_start().strip_prefix(label)?;
        let word = rest
            .trim_start_matches(['.', ':'])
            .split_whitespace()
            .next()?;
        word.trim_end_matches('s').parse().ok()
    })
}
