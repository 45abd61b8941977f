//! A program never solves a stale copy of a model file.

use std::fs;

use crate::scratch;

/// It reads the answer when it runs, so only the model file can cause a rebuild.
const SOURCE: &str = r#"
ncsp::ncsp! { model Edited = include("edited.rp"); }

#[test]
fn the_root_is_that_of_the_file() {
    let answer = std::fs::read_to_string("answer").unwrap().parse().unwrap();
    let paving = ncsp::Solver::new(&Edited).solve().unwrap();
    assert!(paving.hull().unwrap().x.contains(answer));
}
"#;

#[test]
#[ignore = "compiles a crate twice"]
fn editing_an_included_file_triggers_a_rebuild() {
    let root = scratch::create("edited-file", &[], SOURCE);
    for answer in ["1", "2"] {
        let model = format!("Variables x in [0, 9];\nConstraints x == {answer};\n");
        fs::write(root.join("edited.rp"), model).unwrap();
        fs::write(root.join("answer"), answer).unwrap();
        scratch::run_tests(&root);
    }
}
