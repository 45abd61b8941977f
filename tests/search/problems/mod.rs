//! The problems of the paper. The benchmarks and the experiments include this module too.

pub mod balls;
pub mod flower;

ncsp::ncsp! {
    /// Equation (1).
    pub model Circle {
        var x, y in [-2, 2];
        x^2 + y^2 == 1;
    }
}

/// The midpoint of a box.
pub fn centre(intervals: impl AsRef<[ncsp::Interval]>) -> Vec<f64> {
    intervals.as_ref().iter().map(|x| x.mid()).collect()
}

/// The Euclidean distance, over the axes that both points have.
pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    let squares = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b));
    squares.sum::<f64>().sqrt()
}
