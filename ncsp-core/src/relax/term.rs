//! One nonlinear operation `z = f(a, b)`, and the planes that enclose its graph over a box.
//!
//! A product has McCormick's four. A convex or concave curve has its chord, and a tangent wherever
//! one is wanted. Anything else has the band of the affine relaxation.

use alloc::boxed::Box;

use super::curve::{Curve, Power, XLnX, lift};
use crate::interval::{Arith, Interval, interval};
use crate::kernel::{Binary, BinaryOp, UnaryOp, op, point, with_binary, with_unary};
use crate::model::NONE;

/// A point that misses a plane by less than this share of the term's range is on it.
const NOTICEABLE: f64 = 1e-7;
/// The first tangent keeps this share of the range from its ends, where slopes may be vast.
const FIRST_MARGIN: f64 = 0.05;

const ABOVE: Interval = interval(0.0, f64::INFINITY);
const BELOW: Interval = interval(f64::NEG_INFINITY, 0.0);

pub(super) const fn exactly(x: f64) -> Interval {
    interval(x, x)
}

fn is_bounded(x: Interval) -> bool {
    x.span() < f64::INFINITY
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Operation {
    Unary(UnaryOp),
    Powi(i32),
    XLnX,
    Binary(BinaryOp),
    Select,
}

/// `Σ coefficient·form ∈ range`, at every point of the box at which the model is defined. Unused
/// parts have the form `NONE`.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub parts: [(u32, Interval); 3],
    pub range: Interval,
}

impl Cut {
    /// `z − α·a − β·b ∈ range`.
    fn new([z, a, b]: [u32; 3], [alpha, beta]: [Interval; 2], range: Interval) -> Self {
        let parts = [(z, exactly(1.0)), (a, -alpha), (b, -beta)];
        Self { parts, range }
    }

    pub fn of_form(form: u32, range: Interval) -> Self {
        Self::new([form, NONE, NONE], [exactly(0.0); 2], range)
    }
}

/// What has been worked out for a term on the present box.
#[derive(Clone, Copy, Default)]
pub(super) struct Memo {
    /// A bit for each plane that has been given.
    given: u8,
    /// 1 for a convex curve, −1 for a concave one, and otherwise 0.
    bend: Option<i8>,
}

impl Memo {
    /// Whether this is the first call for `plane`.
    fn claim(&mut self, plane: usize) -> bool {
        let is_new = self.given >> plane & 1 == 0;
        self.given |= 1 << plane;
        is_new
    }
}

/// The range of each form over the box, and its value at the point to cut off.
pub(super) struct Site<'a> {
    pub ranges: &'a [Interval],
    pub values: &'a [f64],
}

pub(super) struct Term {
    operation: Operation,
    operands: [u32; 3],
    /// The form that is just its column.
    pub own: u32,
    curve: Option<Box<dyn Curve>>,
}

impl Term {
    /// `constant` is the second operand, if that is one.
    pub fn new(
        operation: Operation,
        operands: [u32; 3],
        own: u32,
        constant: Option<Interval>,
    ) -> Self {
        let curve: Option<Box<dyn Curve>> = match (operation, constant) {
            (Operation::Unary(kind), _) => with_unary!(kind, |op| Some(Box::new(op))),
            (Operation::Powi(2), _) => Some(Box::new(op::Sqr)),
            (Operation::Powi(exponent), _) => Some(Box::new(op::Powi(exponent))),
            (Operation::XLnX, _) => Some(Box::new(XLnX)),
            (Operation::Binary(BinaryOp::Pow), Some(exponent)) => Some(Box::new(Power(exponent))),
            (Operation::Binary(_) | Operation::Select, _) => None,
        };
        let operands = curve
            .as_ref()
            .map_or(operands, |_| [operands[0], NONE, NONE]);
        Self {
            operation,
            operands,
            own,
            curve,
        }
    }

    /// Its first operand, if it is `operation`.
    pub fn operand_of(&self, operation: Operation) -> Option<u32> {
        (self.operation == operation).then_some(self.operands[0])
    }

    /// The two forms of which it is the product, if it is one.
    pub fn factors(&self) -> Option<[u32; 2]> {
        let [a, b, _] = self.operands;
        match self.operation {
            Operation::Powi(2) => Some([a, a]),
            Operation::Binary(BinaryOp::Mul) => Some([a, b]),
            _ => None,
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = u32> {
        self.operands.into_iter().take_while(|&form| form != NONE)
    }

    /// Whether its domain may narrow an operand: a cheap test, which need not be exact.
    pub fn is_partial(&self) -> bool {
        use UnaryOp::{Ln, Log2, Log10, Sqrt};
        matches!(
            self.operation,
            Operation::Unary(Sqrt | Ln | Log2 | Log10)
                | Operation::XLnX
                | Operation::Binary(BinaryOp::Pow)
        )
    }

    /// Its range, given that of each operand.
    pub fn range(&self, of: impl Fn(usize) -> Interval) -> Interval {
        let operand = |position: usize| of(self.operands[position] as usize);
        match (&self.curve, self.operation) {
            (Some(curve), _) => curve.height(operand(0)),
            (None, Operation::Binary(kind)) => {
                let (a, b) = (lift(operand(0)), lift(operand(1)));
                with_binary!(kind, |op| op.value(a, b).lane(0))
            }
            (None, _) => match taken(operand(0)) {
                Some(branch) => operand(branch),
                None => operand(1).convex_hull(operand(2)),
            },
        }
    }

    /// Narrows the ranges of its operands to what its own range allows.
    pub fn project(&self, ranges: &mut [Interval]) {
        let ([a, b, _], z) = (
            self.operands.map(|it| it as usize),
            ranges[self.own as usize],
        );
        if let Some(curve) = &self.curve {
            ranges[a] = curve.preimage(ranges[a], z);
        } else if let Operation::Binary(kind) = self.operation {
            let (x, y, z) = (lift(ranges[a]), lift(ranges[b]), lift(z));
            let (x, y) = with_binary!(kind, |op| (
                op.project_left(x, y, z),
                op.project_right(x, y, z)
            ));
            (ranges[a], ranges[b]) = (x.lane(0), y.lane(0));
        }
    }

    /// How far the point is from the graph, in z. NaN where the term is undefined.
    pub fn violation(&self, site: &Site<'_>) -> f64 {
        let height = self.range(|form| exactly(site.inside(form)));
        (site.values[self.own as usize] - height.mid()).abs()
    }

    /// Gives `add` the planes that may cut the point off.
    pub fn separate(&self, site: &Site<'_>, memo: &mut Memo, add: &mut impl FnMut(Cut)) {
        let ([a, b, _], z) = (self.operands, self.own);
        match (&self.curve, self.operation) {
            (Some(curve), _) => self.separate_curve(&**curve, site, memo, add),
            (None, Operation::Binary(BinaryOp::Mul)) => mccormick([z, a, b], site, memo, add),
            (None, Operation::Binary(BinaryOp::Div)) => mccormick([a, z, b], site, memo, add),
            (None, Operation::Binary(kind)) if memo.claim(0) => {
                let [x, y] = [a, b].map(|form| lift(site.ranges[form as usize]));
                let mut error = point(0.0);
                let slopes = with_binary!(kind, |op| op.relax(
                    point(1.0),
                    x,
                    y,
                    op.value(x, y),
                    &mut error
                ));
                add(Cut::new(
                    [z, a, b],
                    [slopes.0.lane(0), slopes.1.lane(0)],
                    error.lane(0),
                ));
                let side = match kind {
                    BinaryOp::Max => ABOVE,
                    BinaryOp::Min => BELOW,
                    _ => return,
                };
                for operand in [a, b] {
                    add(Cut::new([z, operand, NONE], [exactly(1.0); 2], side));
                }
            }
            (None, Operation::Select) if memo.claim(0) => {
                if let Some(branch) = taken(site.ranges[a as usize]) {
                    add(Cut::new(
                        [z, self.operands[branch], NONE],
                        [exactly(1.0); 2],
                        exactly(0.0),
                    ));
                }
            }
            (None, _) => {}
        }
    }

    /// A second derivative shows this only where the curve has no kink and its domain no gap.
    fn bend(&self, curve: &dyn Curve, a: Interval, z: Interval) -> i8 {
        use UnaryOp::{Abs, Ln, Log2, Log10, Sqrt};
        let is_unbroken = match self.operation {
            Operation::Unary(Abs) | Operation::Powi(2) | Operation::XLnX => return 1,
            Operation::Unary(Sqrt | Ln | Log2 | Log10) => return -1,
            Operation::Binary(_) => true,
            // The exponents of its derivatives do not fit, so their signs may be wrong.
            Operation::Powi(exponent) if exponent < i32::MIN + 2 => false,
            Operation::Powi(_) if a.inf() >= 0.0 || a.sup() <= 0.0 => true,
            _ => curve.is_smooth(a, z),
        };
        match curve.second_derivative(a, z).ends() {
            (least, _) if is_unbroken && least >= 0.0 => 1,
            (_, most) if is_unbroken && most <= 0.0 => -1,
            _ => 0,
        }
    }

    fn separate_curve(
        &self,
        curve: &dyn Curve,
        site: &Site<'_>,
        memo: &mut Memo,
        add: &mut impl FnMut(Cut),
    ) {
        let (forms, operand) = (
            [self.own, self.operands[0], NONE],
            self.operands[0] as usize,
        );
        let (a, own) = (site.ranges[operand], self.own as usize);
        // The column's range may be narrower than the curve's, which the derivatives need whole.
        let bend = *memo
            .bend
            .get_or_insert_with(|| self.bend(curve, a, curve.height(a)));
        if bend == 0 {
            if memo.claim(0) {
                let (slope, error) = curve.band(a, curve.height(a));
                add(Cut::new(forms, [slope; 2], error));
            }
            return;
        }
        let (inside, mut x) = (if bend > 0 { ABOVE } else { BELOW }, site.inside(operand));
        let mut height = curve.height(exactly(x));
        let miss = f64::from(bend) * (height.mid() - site.values[own]);
        let noticeable = NOTICEABLE * site.ranges[own].span().min(1.0 + site.values[own].abs());
        if miss < -noticeable {
            let ends = [a.inf(), a.sup()];
            if memo.claim(0) && is_bounded(a) {
                let heights = ends.map(|end| curve.height(exactly(end)));
                let slope = (heights[1].mid() - heights[0].mid()) / a.span();
                if slope.is_finite() && heights.into_iter().all(is_bounded) {
                    let offset = |end: usize| heights[end] - exactly(slope) * exactly(ends[end]);
                    let range = offset(0).convex_hull(offset(1)) - inside;
                    add(Cut::new(forms, [exactly(slope); 2], range));
                }
            }
        } else if miss > noticeable || miss.is_nan() {
            if memo.claim(1) && is_bounded(a) {
                let margin = FIRST_MARGIN * a.span();
                let moved = x.max(a.inf() + margin).min(a.sup() - margin);
                if moved != x && a.contains(moved) {
                    (x, height) = (moved, curve.height(exactly(moved)));
                }
            }
            let slope = curve.first_derivative(exactly(x), height);
            if is_bounded(slope) && is_bounded(height) {
                add(Cut::new(
                    forms,
                    [slope; 2],
                    height - slope * exactly(x) + inside,
                ));
            }
        }
    }
}

/// The operand that a choice takes wherever its condition lies in `condition`.
fn taken(condition: Interval) -> Option<usize> {
    (condition.inf() > 0.0)
        .then_some(1)
        .or((condition.sup() <= 0.0).then_some(2))
}

impl Site<'_> {
    /// The form's value, moved into its range.
    fn inside(&self, form: usize) -> f64 {
        let range = self.ranges[form];
        self.values[form]
            .max(range.inf().max(f64::MIN))
            .min(range.sup().min(f64::MAX))
    }
}

/// For `z = a·b`: at each corner (p, q) of the box, `(a − p)(b − q)` has a known sign.
fn mccormick(forms: [u32; 3], site: &Site<'_>, memo: &mut Memo, add: &mut impl FnMut(Cut)) {
    let [z, a, b] = forms.map(|form| site.values[form as usize]);
    let [_, ps, qs] = forms.map(|form| <[f64; 2]>::from(site.ranges[form as usize].ends()));
    let noticeable = NOTICEABLE * site.ranges[forms[0] as usize].span().min(1.0 + z.abs());
    for corner in 0..4 {
        let (p, q) = (ps[corner & 1], qs[corner >> 1]);
        let (sign, side) = if corner % 3 == 0 {
            (1.0, ABOVE)
        } else {
            (-1.0, BELOW)
        };
        let is_violated = sign * (z - q * a - p * b + p * q) < -noticeable;
        if is_violated && (p * q).is_finite() && memo.claim(corner) {
            let (p, q) = (exactly(p), exactly(q));
            add(Cut::new(forms, [q, p], side - p * q));
        }
    }
}
