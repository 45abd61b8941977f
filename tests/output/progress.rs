use std::sync::mpsc::channel;
use std::time::Duration;

use ncsp::{Progress, Stop};

use super::*;

fn watch<T>(run: impl FnOnce(Solver<'_, Disc>) -> T) -> (T, Vec<Progress>) {
    let (sender, reports) = channel();
    let result = run(Solver::new(&DISC).on_progress(move |&report| sender.send(report).unwrap()));
    (result, reports.try_iter().collect())
}

#[test]
fn the_last_report_of_a_complete_solve_has_everything_settled() {
    let (paving, reports) = watch(|solver| solver.epsilon(0.1).solve().unwrap());
    let last = reports.last().unwrap();
    assert_eq!((last.settled, last.gap), (1.0, 0.0));
    assert_eq!(last.statistics.splits, paving.statistics().splits);
    assert_eq!(last.statistics.solutions, paving.solutions().len() as u64);
}

#[test]
fn a_long_solve_reports_as_it_goes() {
    let limit = Duration::from_millis(600);
    let (paving, reports) =
        watch(|solver| solver.epsilon(1e-12).time_limit(limit).solve().unwrap());
    assert_eq!(paving.stop(), Stop::Time);
    assert!((2..=8).contains(&reports.len()), "{reports:?}");
    assert!(reports.is_sorted_by_key(|report| report.statistics.splits));
    assert!(reports[0].statistics.splits < paving.statistics().splits);
}

#[test]
fn a_stopped_search_reports_its_gap_and_the_share_still_open() {
    let (mut search, reports) = watch(|solver| {
        let mut search = solver.max_splits(500).search().unwrap();
        assert!(search.by_ref().count() > 0);
        search
    });
    let last = reports.last().unwrap();
    let open: f64 = search.pending().map(|s| s.x.wid() * s.y.wid()).sum();
    assert!(
        (last.settled - (1.0 - open / 16.0)).abs() < 1e-9,
        "{last:?}, {open}"
    );
    assert_eq!(last.gap, search.gap());
}
