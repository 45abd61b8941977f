// Written by generator.rs.

ncsp::ncsp! {
    model M0 {
        param p: f64;
        param lo, hi: [Interval; 5];
        param c: [Interval; 8];
        var x0 in [lo[0], hi[0]];
        var x1 in [lo[1], hi[1]];
        powi(ceil((p - 0.0)), 1) >= tan(x0) + c[0];
        asinh(((x1 - p) + x0)) <= min((x0 * 2.7), (x0 * 2.7)) + c[1];
    }
    model M1 {
        param p: f64;
        param lo, hi: [Interval; 5];
        param c: [Interval; 8];
        var x0 in [lo[0], hi[0]];
        var x1 in [lo[1], hi[1]];
        powi(sqrt(powi(x1, 6)), 2) == ln((powi(x1, 6) / 0.1)) + c[0];
        acos(((x0 * x1) / 2.7)) == ((x1 * 0.0) * x0) + c[1];
        hypot(atanh(powi(p, -1)), x1) >= abs(x0) + c[2];
    }
    model M2 {
        param p: f64;
        param lo, hi: [Interval; 5];
        param c: [Interval; 8];
        var x0 in [lo[0], hi[0]];
        var x1 in [lo[1], hi[1]];
        aux x2 in [lo[2], hi[2]];
        sinh((log10(x1) / 2.7)) == x2 + c[0];
        ((sqr(((x1 / x2) / 2.7)) > (x1 + 2.0) + c[3] && ((powi((p - x0), 1) - x0) >= floor(pow(x0, x1)) + c[1] || ((cos(p) * (x1 + 0.1)) - tanh(x1)) == (p - x2) + c[2])) || ((exp(p) + x0) * 0.5) < (x2 / 0.5) + c[4]);
    }
    model M3 {
        param p: f64;
        param lo, hi: [Interval; 5];
        param c: [Interval; 8];
        var x0 in [lo[0], hi[0]];
        var x1: int in [lo[1], hi[1]];
        var x2 in [lo[2], hi[2]];
        ((log2(((x1 * 2.0) * 0.5)) >= ((p - x0) * 0.1) + c[2] && ((powi((p + x2), 1) - asin(x1)) <= (x2 - x2) + c[0] || max(acosh((x0 - x2)), cbrt((x2 - x2))) == x1 + c[1])) || powi(atan((x1 * x0)), 2) < (x1 * p) + c[3]);
        atan2(((x0 + x0) / 2.0), (x0 + x0)) >= sign(powi((x0 + x0), 0)) + c[4];
    }
    model M4 {
        param p: f64;
        param lo, hi: [Interval; 5];
        param c: [Interval; 8];
        var x0: int in [lo[0], hi[0]];
        var x1 in [lo[1], hi[1]];
        var x2 in [lo[2], lo[2]];
        var x3 in [lo[3], hi[3]];
        var x4 in [lo[4], hi[4]];
        cosh(sin((x3 * x4))) == -((x2 * x0)) + c[0];
        tan(powi(ceil(x2), 2)) == (asinh(x4) * 2.7) + c[1];
        sqrt(powi(min(x3, x4), -2)) == ((x3 * p) + 2.7) + c[2];
    }
    model M5 {
        param p: f64;
        param lo, hi: [Interval; 5];
        param c: [Interval; 8];
        var x0 in [lo[0], hi[0]];
        var x1 in [lo[1], hi[1]];
        (((((((((((((((((((((((((acos(ln(x1)) - (x1 - x1)) + hypot(atanh((x1 - x1)), (x1 - x1))) - ((x0 / 0.1) * 0.0)) + ((x1 + (x1 - x1)) * x1)) - ((p + atanh((x1 - x1))) / 0.1)) - (powi(x1, 2) * x0)) - ((ln(x1) + x0) + x0)) - log10(abs(x0))) + powi((p * x0), 2)) - ((x1 - x1) - x1)) + (powi(atanh((x1 - x1)), 2) + ln(x1))) - ((p * (x1 - x1)) - 0.0)) - powi((x0 * 0.0), 2)) - sinh((x0 - x1))) - (((x1 - x1) + 0.1) - ((x1 - x1) * (x1 - x1)))) + powi((x0 * x0), 2)) + ((p * x1) + (x1 * x0))) + ((x1 + 0.3) / 0.5)) - powi((atanh((x1 - x1)) + x1), 2)) - ((x1 - x1) + (x0 / 1.0))) + ((x0 * 0.1) + (x0 / 1.0))) + powi((x0 + x1), 2)) + ((ln(x1) * 0.3) - 0.3)) - ((x1 - p) - ((x1 - x1) * x1))) + ((x1 - 0.5) - p)) == (x1 * x1) + c[0];
        (pow((x0 - 0.5), x1) + 1.0) == (x0 * 2.0) + c[1];
    }
}

pub fn build(index: usize, params: check::Params) -> Box<dyn crate::mix::Subject> {
    let check::Params { p, lo, hi, c } = params;
    match index {
        0 => Box::new(M0 { p, lo, hi, c }),
        1 => Box::new(M1 { p, lo, hi, c }),
        2 => Box::new(M2 { p, lo, hi, c }),
        3 => Box::new(M3 { p, lo, hi, c }),
        4 => Box::new(M4 { p, lo, hi, c }),
        5 => Box::new(M5 { p, lo, hi, c }),
        _ => unreachable!(),
    }
}
