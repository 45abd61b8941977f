//! Box consistency: pushes each bound inward until the constraint cannot refute it.

use super::machine::Machine;
use super::strict::refute_strictly;
use super::{BATCH, Propagation, lanes_of};
use crate::interval::{Arith, Interval, Mask, clamp, interval};

/// A bound is consistent when a slice of this share of the width cannot be refuted.
const FINEST_SLICE: f64 = 1.0 / 1024.0;
const MAX_STEPS: usize = 64;

pub(super) fn revise_bounds<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    active: Mask,
    how: &Propagation,
) -> Mask {
    A::enter(
        #[inline(always)]
        || {
            let scope = machine.program.scope(constraint);
            // Slices need finite bounds, which HC4 may find.
            let mut unbounded = if scope.is_empty() { active } else { 0 };
            for &variable in scope {
                unbounded |= active & !machine.frame.slots[variable as usize].is_bounded();
            }
            let mut alive = active;
            if unbounded != 0 {
                alive &= machine.revise(constraint, unbounded) | !unbounded;
            }
            for &variable in scope {
                for from_below in [true, false] {
                    alive = push(
                        machine,
                        constraint,
                        variable as usize,
                        from_below,
                        alive,
                        how,
                    );
                }
            }
            alive & !refute_strictly(machine, constraint)
        },
    )
}

/// Takes a slice at one end. What Newton removes of it is gone for good; the slice doubles if
/// that was most of it, and shrinks otherwise.
#[inline(always)]
fn push<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    variable: usize,
    from_below: bool,
    mut alive: Mask,
    how: &Propagation,
) -> Mask {
    // Seen in a mirror, the upper bound is a lower one.
    let mirror = |x: Interval| if from_below { x } else { -x };
    let mut x = machine.frame.slots[variable];
    let mut working = alive & x.is_bounded();
    let mut shares = [FINEST_SLICE; BATCH];
    for _ in 0..MAX_STEPS {
        if working == 0
            || machine
                .poll
                .stops(3 * machine.program.scope(constraint).len())
        {
            break;
        }
        let mut slices = x;
        for lane in lanes_of(working) {
            let whole = mirror(x.lane(lane));
            let end = whole.inf() * (1.0 - shares[lane]) + whole.sup() * shares[lane];
            let end = clamp(end, whole.inf(), whole.sup());
            slices.set_lane(lane, mirror(interval(whole.inf(), end)));
        }
        let left = newton_on_slice(machine, constraint, variable, slices, working);
        for lane in lanes_of(working) {
            let [whole, slice, left] = [x, slices, left].map(|x| mirror(x.lane(lane)));
            if left.is_empty() && slice.sup() == whole.sup() {
                alive &= !(1 << lane);
                continue;
            }
            let inf = if left.is_empty() {
                slice.sup()
            } else {
                left.inf()
            };
            x.set_lane(lane, mirror(interval(inf, whole.sup())));
            if inf > slice.mid() {
                shares[lane] = (shares[lane] * 8.0).min(1.0);
            } else if shares[lane] > FINEST_SLICE && slice.wid() > how.floor {
                shares[lane] /= 4.0;
            } else {
                working &= !(1 << lane);
            }
        }
        working &= alive;
    }
    machine.frame.slots[variable] = x;
    alive
}

/// What may be left of `slice` after an evaluation and a univariate interval Newton step.
#[inline(always)]
fn newton_on_slice<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    variable: usize,
    slice: A,
    lanes: Mask,
) -> A {
    let target = machine.target(constraint);
    machine.frame.slots[variable] = slice;
    let refuted = machine.evaluate(constraint).meet(target).is_empty();
    let mut left = A::select(refuted, A::splat(Interval::EMPTY), slice);
    if lanes & !refuted != 0 {
        machine.reverse::<false>(constraint);
        let (slope, smooth) = (machine.frame.adjoints[variable], machine.frame.regular);
        let centre = slice.centre();
        machine.frame.slots[variable] = centre;
        let room = target.sub(machine.evaluate(constraint));
        let step = slice.sub(centre).mul_rev(slope, room);
        left = A::select(smooth, left.meet(centre.add(step)), left);
    }
    left
}
