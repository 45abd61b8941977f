#![deny(deprecated)]

ncsp::ncsp! {
    model M {
        var x, y, _spare, q[4] in [0, 1];
        x == q[0];
    }
}

fn main() {}
