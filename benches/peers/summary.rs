//! What a table of complete solves comes to.

use crate::row::Row;

/// Below this, a peer's time is mostly set-up and rounding.
const MEASURABLE: f64 = 0.02;

pub fn print(rows: &[Row], limit: f64) {
    let solved = rows.iter().filter(|row| row.seconds().is_some()).count();
    let by_peers = rows
        .iter()
        .filter(|row| row.peer_seconds().is_some())
        .count();
    let share = 100.0 * solved as f64 / rows.len() as f64;
    println!(
        "\nsolved within {limit} s: {solved} of {} ({share:.1}%); by a peer: {by_peers}",
        rows.len()
    );

    let ratio = |row: &Row| Some(row.peer_seconds()? / row.seconds().unwrap_or(limit));
    let measurable = rows
        .iter()
        .filter(|row| row.peer_seconds() >= Some(MEASURABLE));
    let logarithms: Vec<f64> = measurable.filter_map(ratio).map(f64::ln).collect();
    if !logarithms.is_empty() {
        let count = logarithms.len();
        let mean = (logarithms.iter().sum::<f64>() / count as f64).exp();
        println!(
            "faster peer ÷ ours: {mean:.1}×, the geometric mean over the {count} models that take \
             the peer {MEASURABLE} s or more (one that we leave unsolved counts at the limit)"
        );
    }

    let mut builds: Vec<_> = rows
        .iter()
        .filter_map(|row| Some((row.compile_seconds?, &row.model.name)))
        .collect();
    builds.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((longest, name)) = builds.last() {
        let median = builds[builds.len() / 2].0;
        println!("compile time: median {median:.1} s, longest {longest:.1} s ({name})");
    }

    list("unsolved", rows, |row| {
        let why = if row.ours.is_some() {
            "stopped"
        } else {
            "failed"
        };
        row.seconds().is_none().then(|| why.into())
    });
    list("slower than a peer", rows, |row| {
        let (ours, peer) = (row.seconds()?, row.peer_seconds()?);
        (ours > peer).then(|| format!("{ours:.4} s against {peer:.4} s"))
    });
    list("root counts that contradict ours", rows, |row| {
        counts(row, |roots| row.contradicts(roots))
    });
    list(
        "root counts that our other boxes may make up",
        rows,
        |row| {
            let run = row.ours.as_ref().filter(|run| run.is_complete)?;
            counts(row, |roots| {
                !row.contradicts(roots) && (run.unique, run.other) != (roots, 0)
            })
        },
    );
}

fn counts(row: &Row, is_shown: impl Fn(usize) -> bool) -> Option<String> {
    let run = row.ours.as_ref()?;
    let shown = row.counts().filter(|&(_, roots)| is_shown(roots));
    let theirs: Vec<_> = shown
        .map(|(source, roots)| format!("{source} {roots}"))
        .collect();
    (!theirs.is_empty()).then(|| {
        format!(
            "{} unique and {} other; {}",
            run.unique,
            run.other,
            theirs.join(", ")
        )
    })
}

fn list(title: &str, rows: &[Row], remark: impl Fn(&Row) -> Option<String>) {
    let lines: Vec<_> = rows
        .iter()
        .filter_map(|row| Some((&row.model.name, remark(row)?)))
        .collect();
    println!("{title}: {}", lines.len());
    for (name, remark) in lines {
        println!("  {name}: {remark}");
    }
}
