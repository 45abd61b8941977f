//! Figure 1: the circle after 100 bisections.

use std::fmt::Write;
use std::path::Path;

use ncsp::Strategy;
use plotters::prelude::*;

use crate::chart::{DEEP_BLUE, SKY, dots, figure, plane};
use crate::problems::{self, centre};
use crate::{Result, plain};

/// Each strategy, with the number of ε-boxes that the paper found.
const STRATEGIES: [(&str, Strategy, usize); 3] = [
    ("DFS", Strategy::Dfs, 56),
    ("BFS", Strategy::Bfs, 0),
    ("DMDFS", Strategy::Dmdfs, 6),
];

pub fn run(folder: &Path) -> Result<String> {
    let mut table = String::from(
        "## The circle after 100 bisections\n\n\
         | strategy | ε-boxes | in the paper | pending boxes |\n|---|---|---|---|\n",
    );
    figure(&folder.join("strategies.svg"), (1500, 560), |area| {
        let panels = area.margin(10, 0, 0, 0).split_evenly((1, 3));
        for (panel, (name, strategy, published)) in panels.iter().zip(STRATEGIES) {
            let solver = plain(&problems::Circle).epsilon(1e-2).strategy(strategy);
            let mut search = solver.max_splits(100).search()?;
            let found: Vec<_> = search.by_ref().map(centre).collect();
            let (count, pending) = (found.len(), search.statistics().pending);
            writeln!(table, "| {name} | {count} | {published} | {pending} |")?;

            let mut plane = plane(panel, &format!("{name}: {count} ε-boxes"), 1.08)?;
            for open in search.pending() {
                let (x, y) = (open.x, open.y);
                let [a, b] = [(x.inf(), y.inf()), (x.sup(), y.sup())];
                // A path shows even where the box is thinner than a pixel.
                let edge = [a, (a.0, b.1), b, (b.0, a.1), a];
                plane.draw_series([Polygon::new(edge, SKY.mix(0.3))])?;
                plane.draw_series([PathElement::new(edge, DEEP_BLUE.stroke_width(2))])?;
            }
            let angles = (0..=72).map(|step| f64::from(5 * step).to_radians());
            plane.draw_series(LineSeries::new(angles.map(f64::sin_cos), BLACK.mix(0.5)))?;
            dots(&mut plane, &found, 8)?;
        }
        Ok(())
    })?;
    Ok(table)
}
