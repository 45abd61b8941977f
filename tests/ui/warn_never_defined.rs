#![deny(deprecated)]

ncsp::ncsp! {
    model M {
        var x in [1, 2];
        sqrt(x - 3) + 1 == x;
        (-x)^0.5 == 1 / (2 - 2);
    }
}

fn main() {}
