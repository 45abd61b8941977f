//! Bad input on any rank is the same error on all.

use std::fs;
use std::time::Duration;

use ncsp::{Loaded, Solver, Strategy};
use ncsp_mpi::Ranks;

use crate::launch::on_three_ranks;

fn circle(radius: f64) -> Loaded {
    let mut model = Loaded::parse("param r: f64; var x, y in [-9, 9]; x^2 + y^2 == r^2;").unwrap();
    model.set("r", radius).unwrap();
    model
}

#[track_caller]
fn assert_refused(ranks: &Ranks, solver: &Solver<Loaded>, words: &str) {
    let message = ranks.solve(solver).expect_err("it is refused").to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn ranks_must_have_one_problem() {
    on_three_ranks(|ranks, _| {
        let (model, wider) = (circle(1.0), circle(2.0));
        let line = Loaded::parse("var x, y in [-9, 9]; x == y;").unwrap();
        let solver = Solver::new(&model).epsilon(0.1);
        for (odd, words) in [
            (
                Solver::new(&wider).epsilon(0.1),
                "rank 2: it differs from rank 0 in its model or params",
            ),
            (Solver::new(&line).epsilon(0.1), "in its model or params"),
            (solver.clone().epsilon(0.2), "in its epsilon"),
            (solver.clone().epsilon(-1.0), "rank 2: epsilon"),
            (
                solver.clone().strategy(Strategy::Mdfs),
                "needs a single process",
            ),
        ] {
            assert_refused(
                &ranks,
                if ranks.rank() == 2 { &odd } else { &solver },
                words,
            );
        }
        assert!(ranks.solve(&solver).is_ok());
    });
}

#[test]
fn a_bad_file_is_named() {
    on_three_ranks(|ranks, folder| {
        let (model, path) = (circle(1.0), folder.join("saved.json"));
        let solver = Solver::new(&model).epsilon(0.1);
        let saved = solver.clone().max_splits(20).solve().unwrap().checkpoint();
        let other = Solver::new(&circle(2.0))
            .max_splits(20)
            .solve()
            .unwrap()
            .checkpoint();
        let parts = saved.split(3).unwrap();
        let json = serde_json::to_string(&parts).unwrap();

        let ranks = ranks.resume(&path);
        assert_refused(&ranks, &solver, "cannot resume from");
        for (text, words) in [
            (json[..json.len() - 9].to_owned(), "EOF"),
            (
                serde_json::to_string(&parts[..2]).unwrap(),
                "part 2 of 0..3 is missing",
            ),
            (serde_json::to_string(&other).unwrap(), "another model"),
            ("[]".to_owned(), "is empty"),
            ("7".to_owned(), "a checkpoint, or an array of them"),
            (serde_json::to_string(&saved).unwrap(), ""),
        ] {
            if ranks.rank() == 0 {
                fs::write(&path, text).unwrap();
            }
            match words {
                "" => assert!(ranks.solve(&solver).is_ok()),
                _ => assert_refused(&ranks, &solver, words),
            }
        }
        let ranks = ranks.save(folder.join("missing/saved.json"), Duration::from_secs(1));
        assert_refused(&ranks, &solver, "cannot write");
    });
}
