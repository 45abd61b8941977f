//! Compiles and runs models that exist only at test time.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");

/// Writes `source` as a crate under `target/`, beside the `modules` of this folder. Returns its root.
pub fn create(name: &str, modules: &[&str], source: &str) -> PathBuf {
    let (project, root) = (Path::new(PROJECT), Path::new(FOLDER).join(name));
    fs::create_dir_all(&root).unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = '2024'\n\
         [lib]\npath = 'lib.rs'\ndoctest = false\n\
         [dependencies]\nncsp.path = {project:?}\nfastrand = '2'\n\
         [profile.dev]\ndebug = false\n\
         [workspace]\n"
    );
    let mut lib = String::from("#![allow(dead_code, deprecated)]\n");
    for module in modules {
        let path = project.join(format!("tests/soundness/{module}.rs"));
        let name = module.rsplit('/').next().unwrap();
        lib += &format!("#[path = {path:?}]\nmod {name};\n");
    }
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::write(root.join("lib.rs"), lib + source).unwrap();
    fs::copy(project.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    root
}

/// Runs the tests of the crate at `root`.
pub fn run_tests(root: &Path) {
    // From the project's folder, so that its CPU flags apply and inari is among the back ends.
    let status = Command::new(env!("CARGO"))
        .current_dir(PROJECT)
        .args(["test", "--offline", "--manifest-path"])
        .arg(root.join("Cargo.toml"))
        .env("CARGO_TARGET_DIR", Path::new(FOLDER).join("scratch-target"))
        .status()
        .unwrap();
    assert!(status.success(), "the tests in {} failed", root.display());
}
