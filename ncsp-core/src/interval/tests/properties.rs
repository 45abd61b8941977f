//! Soundness, tightness and lane independence of every function, on seeded operands.

use std::vec::Vec;

use super::operations::{Function, Unknown};
use super::random::{Random, cases};
use super::reference::Reference;
use super::{point, span, step, widen};
use crate::interval::{Backend, Interval};

const ENTIRE: Interval = Interval::ENTIRE;

/// Checks each case's result on each back end.
#[track_caller]
fn check(
    f: Function,
    unknown: Unknown,
    cases: &[[Interval; 3]],
    mut holds: impl FnMut(usize, Interval) -> bool,
) {
    for backend in Backend::available() {
        for (index, result) in f.solve(unknown, backend, cases).into_iter().enumerate() {
            let case = cases[index];
            assert!(
                holds(index, result),
                "{f:?} on {backend}: {unknown:?} = {result:?} in {case:?}"
            );
        }
    }
}

/// A true `z = f(x, y)` survives in every direction, whatever intervals surround it.
#[test]
fn results_hold_the_reference_and_little_more() {
    let (mut random, mut reference) = (Random::new(1), Reference::new());
    for f in Function::all() {
        let mut truths = Vec::new();
        for _ in 0..cases(150) {
            let (x, y) = (random.number(), random.number());
            truths.push([point(x), point(y), reference.at(f, x, y)]);
        }
        check(f, Unknown::Z, &truths, |i, z| {
            truths[i][2].subset(z) && z.subset(f.allowance(truths[i][2]))
        });

        truths.retain(|[_, _, z]| !z.is_empty());
        let truths = truths.repeat(4);
        let boxes: Vec<_> = truths
            .iter()
            .map(|truth| truth.map(|x| random.around(x)))
            .collect();
        check(f, Unknown::Z, &boxes, |i, z| truths[i][2].subset(z));

        // To 128 bits, sin 10⁻³⁰ and its like pass for doubles.
        let exact = |z: Interval| z.wid() > 0.0 || f.slack(z) <= 1;
        let boxes: Vec<_> = (boxes.iter().zip(&truths))
            .map(|(&[x, y, z], &[.., t])| {
                [
                    x,
                    y,
                    if exact(t) {
                        z
                    } else {
                        z.convex_hull(widen(t, 1))
                    },
                ]
            })
            .collect();
        for (operand, &unknown) in f.operands().iter().enumerate() {
            check(f, unknown, &boxes, |i, x| {
                truths[i][operand].subset(x) && x.subset(boxes[i][operand])
            });
        }
    }
}

/// The members of a bounded `x` at which a function other than sin, cos and tan can be extreme.
fn turning_points(x: Interval) -> impl Iterator<Item = Interval> + Clone {
    let inside = [0.0, 1.0, -1.0, 5e-324, -5e-324].into_iter();
    inside
        .filter(move |&p| x.inf() < p && p < x.sup())
        .chain([x.inf(), x.sup()])
        .map(point)
}

/// The image of a bounded box, from the values at points, which the test above vouches for.
fn image(f: Function, x: Interval, y: Interval, reference: &mut Reference) -> Interval {
    let pairs = turning_points(x).flat_map(|x| turning_points(y).map(move |y| [x, y, ENTIRE]));
    let values = f.solve(Unknown::Z, Backend::Portable, &pairs.collect::<Vec<_>>());
    let mut image = values
        .iter()
        .fold(Interval::EMPTY, |all, &z| all.convex_hull(z));
    let mut add_if = |reached: bool, z| image = if reached { image.convex_hull(z) } else { image };
    match f {
        Function::Sin | Function::Cos => {
            let peak = if f == Function::Sin { 1.0 } else { 0.0 };
            add_if(reference.holds_multiple(x, peak, 4.0), point(1.0));
            add_if(reference.holds_multiple(x, peak + 2.0, 4.0), point(-1.0));
        }
        Function::Atan2 => {
            let crosses_the_cut = y.inf() < 0.0 && x.inf() < 0.0 && x.sup() >= 0.0;
            add_if(crosses_the_cut, point(-core::f64::consts::PI));
        }
        Function::Tan => add_if(reference.holds_multiple(x, 1.0, 2.0), ENTIRE),
        Function::Ln
        | Function::Log2
        | Function::Log10
        | Function::Atanh
        | Function::Div
        | Function::Pow => {
            // These approach a pole too slowly for a double to show the limit.
            let defined = values.iter().filter(|z| !z.is_empty()).count();
            add_if(0 < defined && defined < values.len(), ENTIRE);
        }
        _ => {}
    }
    image
}

#[test]
fn images_of_boxes_are_tight() {
    let (mut random, mut reference) = (Random::new(2), Reference::new());
    for f in Function::all() {
        let mut boxes = random.intervals::<3>(cases(300));
        for [_, y, _] in &mut boxes {
            *y = if f.is_binary() { *y } else { point(0.0) };
        }
        boxes.retain(|[x, y, _]| x.mag().is_finite() && y.mag().is_finite());
        let images: Vec<_> = boxes
            .iter()
            .map(|&[x, y, _]| image(f, x, y, &mut reference))
            .collect();
        check(f, Unknown::Z, &boxes, |i, z| {
            z.subset(f.allowance(images[i]))
        });
    }
}

/// Each bound of a reverse is close to a solution.
#[test]
fn reverses_are_tight() {
    let mut random = Random::new(3);
    for f in Function::all() {
        let boxes = random.intervals::<3>(cases(200));
        for (operand, &unknown) in f.operands().iter().enumerate() {
            // A quotient's reverses are a product and its reverse, which allow the divisor 0.
            let boxes: Vec<_> = (boxes.iter().copied())
                .filter(|[_, y, _]| f != Function::Div || !y.contains(0.0))
                .collect();
            check(f, unknown, &boxes, |i, result| {
                let ends = [result.inf(), result.sup()]
                    .into_iter()
                    .filter(|end| end.is_finite());
                ends.into_iter()
                    .all(|end| is_nearly_a_solution(f, boxes[i], operand, end))
            });
        }
    }
}

fn is_nearly_a_solution(f: Function, mut case: [Interval; 3], operand: usize, end: f64) -> bool {
    let slack = match f {
        Function::Pow => f.slack(point(end)).max(32) * 2,
        _ => 32,
    };
    let near = span(step(end, -slack), step(end, slack));
    case[operand] = near + span(-f64::MIN_POSITIVE, f64::MIN_POSITIVE);
    let image = f.solve(Unknown::Z, Backend::Portable, &[case])[0];
    !image.intersection(f.allowance(case[2])).is_empty()
}

#[test]
fn an_empty_operand_gives_an_empty_result() {
    let mut random = Random::new(4);
    for f in Function::all() {
        for empty in [0, 2, 1].into_iter().take(f.operands().len() + 1) {
            let mut boxes = random.intervals::<3>(cases(40));
            boxes
                .iter_mut()
                .for_each(|case| case[empty] = Interval::EMPTY);
            for &unknown in f
                .operands()
                .iter()
                .chain((empty != 2).then_some(&Unknown::Z))
            {
                check(f, unknown, &boxes, |_, result| result.is_empty());
            }
        }
    }
}

#[test]
fn a_lane_does_not_depend_on_its_neighbours() {
    let mut random = Random::new(5);
    for backend in Backend::available().filter(|backend| backend.lanes() > 1) {
        for f in Function::all() {
            let boxes = random.intervals::<3>(cases(48));
            for &unknown in f.operands().iter().chain(&[Unknown::Z]) {
                for (case, among_others) in boxes.iter().zip(f.solve(unknown, backend, &boxes)) {
                    let alone = f.solve(unknown, backend, &[*case])[0];
                    assert_eq!(
                        alone, among_others,
                        "{f:?} on {backend}: {unknown:?} in {case:?}"
                    );
                }
            }
        }
    }
}

/// The lanes give exactly inari's results, and the portable bounds are at most a double beyond.
#[cfg(has_inari)]
#[test]
fn basic_operations_agree_with_inari() {
    use Function::*;

    let mut random = Random::new(6);
    for f in [
        Add, Sub, Mul, Div, Min, Max, Sqr, Sqrt, Abs, Sign, Floor, Ceil,
    ] {
        let boxes = random.intervals::<3>(cases(3000));
        let reverse = matches!(f, Mul | Sqr | Abs).then_some(Unknown::X);
        for unknown in reverse.into_iter().chain([Unknown::Z]) {
            let expected = f.solve(unknown, Backend::Inari, &boxes);
            for backend in Backend::available() {
                let results = f.solve(unknown, backend, &boxes);
                for ((case, &inari), result) in boxes.iter().zip(&expected).zip(results) {
                    let agree = match (backend, unknown) {
                        (Backend::Portable, Unknown::Z) => {
                            inari.subset(result) && result.subset(f.allowance(inari))
                        }
                        // One double more can reach into `x`, and so keep a whole branch.
                        (Backend::Portable, _) => inari.subset(result),
                        _ => result == inari,
                    };
                    assert!(
                        agree,
                        "{f:?} on {backend}: {unknown:?} = {result:?}, not {inari:?}, in {case:?}"
                    );
                }
            }
        }
    }
}
