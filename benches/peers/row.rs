//! Both sides' results on one model: a row of the table.

use crate::models::Model;
use crate::ours::Run;
use crate::race::{self, CONFIGURATIONS, Entries};
use crate::table::show;

pub struct Row {
    pub model: Model,
    /// `None` if our side was not run, or failed.
    pub ours: Option<Run>,
    pub compile_seconds: Option<f64>,
    pub peers: Entries,
}

impl Row {
    pub fn header() -> String {
        let ours = "model\tseconds\tpeer_seconds\tratio\tsplits\tunique\tother\treference_roots\tcompile_seconds";
        let peers = CONFIGURATIONS.map(|peer| format!("\t{0}_seconds\t{0}_roots", peer.name));
        format!("{ours}{}", peers.concat())
    }

    pub fn line(&self) -> String {
        let ours = self.ours.as_ref();
        let time = |run: &Run| {
            format!(
                "{}{:.6}",
                if run.is_complete { "" } else { ">" },
                run.seconds
            )
        };
        let mut cells = vec![
            self.model.name.clone(),
            show(ours.map(time)),
            show(self.peer_seconds()),
            show(
                self.peer_seconds()
                    .zip(self.seconds())
                    .map(|(a, b)| format!("{:.2}", a / b)),
            ),
            show(ours.map(|run| run.splits)),
            show(ours.map(|run| run.unique)),
            show(ours.map(|run| run.other)),
            show(self.model.roots),
            show(self.compile_seconds.map(|seconds| format!("{seconds:.2}"))),
        ];
        cells.extend(
            self.peers
                .iter()
                .flat_map(|entry| [entry.time.clone(), show(entry.roots)]),
        );
        cells.join("\t")
    }

    /// Our time, if we finished.
    pub fn seconds(&self) -> Option<f64> {
        self.ours
            .as_ref()
            .filter(|run| run.is_complete)
            .map(|run| run.seconds)
    }

    pub fn peer_seconds(&self) -> Option<f64> {
        race::best(&self.peers)
    }

    /// Whether our boxes cannot hold exactly this many roots, at one root a box at most.
    pub fn contradicts(&self, roots: usize) -> bool {
        self.ours.as_ref().is_some_and(|run| {
            run.unique > roots || (run.is_complete && run.unique + run.other < roots)
        })
    }

    /// Every count of roots but ours, with its source.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let peers = CONFIGURATIONS
            .iter()
            .zip(&self.peers)
            .map(|(peer, entry)| (peer.name, entry.roots));
        let all = peers.chain([("reference", self.model.roots)]);
        all.filter_map(|(source, roots)| Some((source, roots?)))
    }
}
