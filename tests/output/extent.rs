use std::f64::consts::PI;

use ncsp::{Interval, Status, ncsp};

use super::*;

ncsp! {
    model Lattice {
        var i, j: int in [-9, 9];
        i^2 + j^2 <= 25;
    }

    model Pythagoras {
        var i, j: int in [-9, 9];
        i^2 + j^2 == 25;
    }

    /// Segments of lengths 1, 2 and 3.
    model Stairs {
        var k: int in [1, 3];
        var x in [0, 5];
        var fixed in [0.5, 0.5];
        aux spare in [0, 100];
        x <= k;
        spare + fixed >= x - 10 * k^2 + 6;
    }
}

#[test]
fn the_volume_encloses_the_area_of_a_disc() {
    let volume = pave(&DISC, 0.01).volume();
    assert!(volume.contains(PI) && volume.wid() < 0.06, "{volume}");
    assert!(unfinished().volume().contains(PI));
    assert_eq!(pave(&NOTHING, 0.1).volume(), Interval::point(0.0).unwrap());
}

#[test]
fn integers_are_counted() {
    assert_eq!(pave(&Lattice, 0.1).volume(), Interval::point(81.0).unwrap());
    assert_eq!(
        pave(&Pythagoras, 0.1).volume(),
        Interval::point(12.0).unwrap()
    );
}

#[test]
fn aux_and_fixed_variables_are_projected_away() {
    let volume = pave(&Stairs, 0.01).volume();
    assert!(volume.contains(6.0) && volume.wid() < 0.1, "{volume}");
}

#[test]
fn an_unbounded_box_is_infinite_unless_flat() {
    let volume = |low, high| pave(&Slab { low, high }, 0.1).volume();
    assert!(volume(0.0, 1.0).inf() > 1e308);
    assert_eq!(volume(0.0, 1e-300).sup(), f64::INFINITY);
    assert_eq!(volume(1.0, 1.0), Interval::point(0.0).unwrap());
}

#[test]
fn the_volume_is_rounded_outward() {
    ncsp! {
        model Square {
            param side: f64;
            #[allow(unused_variables)]
            var x, y in [0, side];
            x <= side;
        }
    }
    // (1 + 2⁻⁵²)² lies strictly between two doubles.
    let side = 1.0_f64.next_up();
    let volume = pave(&Square { side }, 0.1).volume();
    assert!(volume.inf() <= side.next_up() && side.next_up() < volume.sup());
    assert!(volume.wid() < 1e-14);
}

#[test]
fn the_hull_holds_pending_boxes_too() {
    let hull = unfinished().hull().unwrap();
    for side in hull.intervals() {
        assert!(side.contains(-1.0) && side.contains(1.0) && side.wid() < 2.001);
    }
    assert_eq!(pave(&Roots, 1e-6).hull().unwrap().status(), Status::Exists);
    assert_eq!(pave(&NOTHING, 0.1).hull(), None);
}
