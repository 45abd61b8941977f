//! Section 4.1: a connected set of area π, and how evenly points cover it.

use super::distance;

ncsp::ncsp! {
    /// A flower with six petals.
    pub model Flower {
        var x, y in [-2, 2];
        11*x^8 - x^6 - 183*x^4*y^2 + 44*x^6*y^2 + 117*x^2*y^4 + 66*x^4*y^4
            - 21*y^6 + 44*x^2*y^6 + 11*y^8 <= 0;
    }
}

pub const EPSILON: f64 = 1e-5;

/// The spacing of a square grid of `count` points on the flower's area.
pub fn ideal_spacing(count: usize) -> f64 {
    (std::f64::consts::PI / count as f64).sqrt()
}

/// The mean and the standard deviation of the distance from each point to its nearest neighbour.
pub fn spacing(points: &[Vec<f64>]) -> (f64, f64) {
    let to_nearest = |at: usize| {
        let others = points[..at].iter().chain(&points[at + 1..]);
        let distances = others.map(|other| distance(&points[at], other));
        distances.fold(f64::INFINITY, f64::min)
    };
    let nearest: Vec<f64> = (0..points.len()).map(to_nearest).collect();
    let count = points.len() as f64;
    let mean = nearest.iter().sum::<f64>() / count;
    let variance = nearest.iter().map(|d| (d - mean).powi(2)).sum::<f64>() / count;
    (mean, variance.sqrt())
}
