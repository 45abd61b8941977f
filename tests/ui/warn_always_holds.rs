#![deny(deprecated)]

ncsp::ncsp! {
    model M {
        var x, y in [-1, 1];
        x^2 + y^2 <= 2;
    }
}

fn main() {}
