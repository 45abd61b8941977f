//! Exact serialization of an interval.

use alloc::format;
use alloc::string::String;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Interval;

/// The pair of its bounds, which are +∞ and −∞ if it is empty. In a text format each is a string,
/// such as `"1e-1"` or `"-inf"`: JSON has no infinity, and its readers may round a number wrongly.
impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bounds = [self.inf(), self.sup()];
        if serializer.is_human_readable() {
            bounds
                .map(|bound| format!("{bound:e}"))
                .serialize(serializer)
        } else {
            bounds.serialize(serializer)
        }
    }
}

/// A string stands for the double nearest to it. Bounds that make no interval are an error.
impl<'de> Deserialize<'de> for Interval {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bounds: [f64; 2] = if deserializer.is_human_readable() {
            let [inf, sup] = <[String; 2]>::deserialize(deserializer)?.map(|text| text.parse());
            let not_a_number = |_| D::Error::custom("a bound of the interval is no number");
            [inf.map_err(not_a_number)?, sup.map_err(not_a_number)?]
        } else {
            Deserialize::deserialize(deserializer)?
        };
        match bounds {
            [f64::INFINITY, f64::NEG_INFINITY] => Ok(Self::EMPTY),
            [inf, sup] => Self::new(inf, sup).map_err(D::Error::custom),
        }
    }
}
