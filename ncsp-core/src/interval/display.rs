//! Decimal output that rounds outward, without allocation.

use core::fmt::{self, Write};

use super::Interval;

/// The exact decimal expansion of a double has at most this many significant digits.
const MAX_DIGITS: usize = 767;

/// `±0.d₁d₂… × 10^point`, without trailing zeros. Zero has no digits.
#[derive(Clone)]
struct Decimal {
    negative: bool,
    digits: [u8; MAX_DIGITS],
    len: usize,
    point: i32,
}

/// Collects the output of `{:.766e}`.
struct Scientific {
    text: [u8; MAX_DIGITS + ".e-324".len()],
    len: usize,
}

impl Write for Scientific {
    fn write_str(&mut self, s: &str) -> fmt::Result {
        let free = self.text.get_mut(self.len..self.len + s.len());
        free.ok_or(fmt::Error)?.copy_from_slice(s.as_bytes());
        self.len += s.len();
        Ok(())
    }
}

impl Decimal {
    /// The exact value of `x`, or `None` if it is infinite.
    fn exact(x: f64) -> Option<Self> {
        let mut out = Scientific {
            text: [0; _],
            len: 0,
        };
        write!(out, "{:.*e}", MAX_DIGITS - 1, x.abs()).ok()?;
        let (mantissa, exponent) = str::from_utf8(&out.text[..out.len]).ok()?.split_once('e')?;
        let mut decimal = Self {
            negative: x < 0.0,
            digits: [0; _],
            len: MAX_DIGITS,
            point: exponent.parse::<i32>().ok()? + 1,
        };
        let digits = mantissa.bytes().filter(u8::is_ascii_digit);
        for (slot, digit) in decimal.digits.iter_mut().zip(digits) {
            *slot = digit - b'0';
        }
        decimal.drop_trailing(0);
        Some(decimal)
    }

    fn drop_trailing(&mut self, digit: u8) {
        while self.len > 0 && self.digits[self.len - 1] == digit {
            self.len -= 1;
        }
    }

    /// Rounds to a multiple of `10^place`.
    fn round(&mut self, place: i32, up: bool) {
        let keep = usize::try_from(self.point - place).unwrap_or(0);
        if keep >= self.len {
            return;
        }
        self.len = keep;
        if up == self.negative {
            self.drop_trailing(0);
            return;
        }
        self.drop_trailing(9);
        if self.len == 0 {
            (self.digits[0], self.len) = (1, 1);
            self.point = self.point.max(place) + 1;
        } else {
            self.digits[self.len - 1] += 1;
        }
    }

    /// Writes the number divided by `10^exponent`, with so many decimals or else all it has.
    fn write(&self, out: &mut dyn Write, exponent: i32, decimals: Option<i32>) -> fmt::Result {
        let point = if self.len == 0 {
            0
        } else {
            self.point - exponent
        };
        if self.negative && self.len > 0 {
            out.write_char('-')?;
        }
        let end = decimals.map_or(point.max(self.len as i32), |decimals| point + decimals);
        for index in (point - 1).min(0)..end {
            if index == point {
                out.write_char('.')?;
            }
            let digit = usize::try_from(index)
                .ok()
                .and_then(|i| self.digits[..self.len].get(i));
            write!(out, "{}", digit.unwrap_or(&0))?;
        }
        Ok(())
    }
}

/// Writes a bound, rounded away from the inside of `x`.
fn write_bound(out: &mut dyn Write, x: Interval, up: bool, decimals: Option<i32>) -> fmt::Result {
    let Some(mut bound) = Decimal::exact(if up { x.sup() } else { x.inf() }) else {
        return out.write_str(if up { "inf" } else { "-inf" });
    };
    if let Some(decimals) = decimals {
        bound.round(-decimals, up);
        return bound.write(out, 0, Some(decimals));
    }
    // From 6 to 17 significant digits: down to the second digit of the width.
    let place = match Decimal::exact(x.wid()) {
        Some(width) if width.len == 0 => i32::MIN,
        Some(width) => width.point - 2,
        None => i32::MAX,
    };
    bound.round(place.clamp(bound.point - 17, bound.point - 6), up);
    if (-4..=16).contains(&bound.point) {
        bound.write(out, 0, None)
    } else {
        bound.write(out, bound.point - 1, None)?;
        write!(out, "e{}", bound.point - 1)
    }
}

fn write_interval(out: &mut dyn Write, x: Interval, decimals: Option<i32>) -> fmt::Result {
    if x.is_empty() {
        return out.write_str("[empty]");
    }
    out.write_char('[')?;
    write_bound(out, x, false, decimals)?;
    out.write_str(", ")?;
    write_bound(out, x, true, decimals)?;
    out.write_char(']')
}

/// Counts the characters written.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, s: &str) -> fmt::Result {
        self.0 += s.len();
        Ok(())
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `core::fmt` limits a precision to 16 bits.
        let decimals = f.precision().map(|decimals| decimals as i32);
        let mut padding = 0;
        if let Some(width) = f.width() {
            let mut length = Length(0);
            write_interval(&mut length, *self, decimals)?;
            padding = width.saturating_sub(length.0);
        }
        let before = match f.align() {
            Some(fmt::Alignment::Left) => 0,
            Some(fmt::Alignment::Center) => padding / 2,
            Some(fmt::Alignment::Right) | None => padding,
        };
        let fill = f.fill();
        (0..before).try_for_each(|_| f.write_char(fill))?;
        write_interval(f, *self, decimals)?;
        (before..padding).try_for_each(|_| f.write_char(fill))
    }
}
