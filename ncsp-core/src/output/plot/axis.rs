//! The scale and the ticks of an axis, for any range of doubles.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::interval::Interval;

/// Shows the values from `low` to `high`, which are finite and many ulps apart.
pub(super) struct Axis {
    low: f64,
    high: f64,
    /// Ticks count from here. It is 0 unless their labels would need many digits.
    origin: f64,
    /// Whether a box runs to −∞, and to +∞, past an end that was fitted.
    pub is_open: [bool; 2],
}

impl Axis {
    /// Takes each end from `window` if it is finite there, and otherwise from the finite bounds
    /// of `sides`.
    pub fn fit(sides: impl Iterator<Item = Interval>, window: Interval) -> Self {
        let given = [window.inf(), window.sup()];
        let mut is_open = [false; 2];
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        let mut include = |bound: f64| {
            if bound.is_finite() {
                (low, high) = (low.min(bound), high.max(bound));
            }
        };
        given.into_iter().for_each(&mut include);
        let visible = sides.map(|side| side.intersection(window));
        for side in visible.filter(|side| !side.is_empty()) {
            for (open, bound) in is_open.iter_mut().zip([side.inf(), side.sup()]) {
                *open |= bound.is_infinite();
                include(bound);
            }
        }
        if low > high {
            (low, high) = (0.0, 0.0);
        }

        // Halves keep the widest range from overflowing.
        let radius = 0.5 * high - 0.5 * low;
        let magnitude = low.abs().max(high.abs());
        let least = (1e-14 * magnitude).max(1e-300);
        let [below, above] = [0, 1].map(|end| match radius {
            _ if low == high => (0.5 * magnitude).max(1.0),
            _ if radius < least => least,
            _ if given[end].is_finite() => 0.0,
            _ if is_open[end] => 0.4 * radius,
            _ => 0.06 * radius,
        });
        let (low, high) = ((low - below).max(f64::MIN), (high + above).min(f64::MAX));
        let is_narrow = high - low < 1e-4 * magnitude;
        Self {
            low,
            high,
            origin: if is_narrow { roundest(low, high) } else { 0.0 },
            is_open,
        }
    }

    /// Where `value` lies: 0 at the low end, 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        (0.5 * value - 0.5 * self.low) / (0.5 * self.high - 0.5 * self.low)
    }

    /// What the ticks measure: the variable, less the origin.
    pub fn label(&self, name: &str) -> String {
        match self.origin {
            0.0 => name.into(),
            ..0.0 => format!("{name} + {}", number(-self.origin)),
            _ => format!("{name} − {}", number(self.origin)),
        }
    }

    /// The share and the label of at most `gaps + 1` ticks, spaced by 1, 2 or 5 times a power of ten.
    pub fn ticks(&self, gaps: u32) -> Vec<(f64, String)> {
        let (low, high) = (self.low - self.origin, self.high - self.origin);
        let least_step = high / f64::from(gaps) - low / f64::from(gaps);
        let exponent = least_step.log10().floor();
        // Parsing gives the double nearest the decimal, which then prints as that decimal.
        let decimal = |digits: i64| format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN);
        let mut multiples = [1, 2, 5].into_iter();
        let multiple = multiples.find(|&m| decimal(m) >= least_step).unwrap_or(10);
        let step = decimal(multiple);
        ((low / step).floor() as i64..=(high / step).ceil() as i64)
            .map(|count| decimal(count * multiple))
            .filter(|tick| (low..=high).contains(tick))
            .map(|tick| (self.share(self.origin + tick), number(tick)))
            .collect()
    }
}

/// A number from `low` to `high` with few digits.
fn roundest(low: f64, high: f64) -> f64 {
    let middle = low.midpoint(high);
    (0..17)
        .filter_map(|digits| format!("{middle:.digits$e}").parse().ok())
        .find(|rounded| (low..=high).contains(rounded))
        .unwrap_or(middle)
}

fn number(value: f64) -> String {
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}
